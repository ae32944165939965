//! Smith and Hermite forms of any shape and rank.

use brunovsky::Matrix;
use brunovsky::ring::PrincipalRing;

use crate::over_each_ring;
use crate::support::*;

fn any_matrix<R: PrincipalRing>(ring: &R, rng: &mut Rng) -> Matrix<R> {
    let [rows, inner, columns] = [(); 3].map(|()| 1 + rng.below(5));
    &rng.matrix(ring, rows, inner, 4) * &rng.matrix(ring, inner, columns, 4)
}

#[test]
fn smith_forms_are_diagonal_with_the_ideals_of_the_minors() {
    fn over<R: PrincipalRing>(ring: &R) {
        for mut rng in seeds(40) {
            let matrix = any_matrix(ring, &mut rng);
            let smith = matrix.smith().unwrap();
            let entry = |i: usize, j| if i == j { smith.diagonal[i].clone() } else { ring.zero() };
            assert_eq!(&(&smith.u * &matrix) * &smith.v, Matrix::from_fn(ring, matrix.rows(), matrix.columns(), entry));
            assert!(is_invertible(&smith.u) && is_invertible(&smith.v));
            assert_eq!(matrix.smith_diagonal().unwrap(), smith.diagonal);
            assert_eq!(matrix.determinantal_ideals().unwrap(), ideals_by_minors(&matrix));
        }
    }
    over_each_ring!(over);
}

#[test]
fn the_hermite_form_depends_on_the_row_space_alone() {
    fn over<R: PrincipalRing>(ring: &R) {
        for mut rng in seeds(40) {
            let matrix = any_matrix(ring, &mut rng);
            let hermite = matrix.hermite().unwrap();
            assert_eq!(&hermite.u * &matrix, hermite.h);
            assert!(is_invertible(&hermite.u));
            let mixed = &rng.unimodular(ring, matrix.rows(), &|rng| ring.integer(rng.within(3).into())) * &matrix;
            assert_eq!(mixed.hermite_form().unwrap(), hermite.h);
        }
    }
    over_each_ring!(over);
}
