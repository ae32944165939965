//! Smith and Hermite forms against their definitions.

use brunovsky::Matrix;
use brunovsky::ring::PrincipalRing;

use crate::specimens::Specimen;
use crate::support::{ideals_by_minors, is_invertible, run_on, seeds};

#[test]
fn smith_forms_give_the_gcds_of_the_minors() {
    fn test<R: PrincipalRing>(specimen: &Specimen<R>) {
        let ring = &specimen.ring;
        for mut rng in seeds(20) {
            let (rows, inner, columns) = (rng.below(5), 1 + rng.below(4), rng.below(5));
            let matrix = &specimen.matrix(&mut rng, rows, inner) * &specimen.matrix(&mut rng, inner, columns);
            let smith = matrix.smith().unwrap();
            let entry = |i: usize, j| if i == j { smith.diagonal[i].clone() } else { ring.zero() };
            assert_eq!(&(&smith.u * &matrix) * &smith.v, Matrix::from_fn(ring, rows, columns, entry));
            assert!(is_invertible(&smith.u) && is_invertible(&smith.v));
            assert!(smith.diagonal.windows(2).all(|pair| ring.gcd(&pair[0], &pair[1]) == pair[0]), "{matrix:?}");
            assert_eq!(matrix.smith_diagonal().unwrap(), smith.diagonal, "{matrix:?}");
            assert_eq!(matrix.determinantal_ideals().unwrap(), ideals_by_minors(&matrix), "{matrix:?}");
        }
    }
    over_all_rings!(test);
}

fn assert_reduced_echelon<R: PrincipalRing>(h: &Matrix<R>) {
    let ring = h.ring();
    let pivots = Vec::from_iter((0..h.rows()).map(|i| h.row(i).iter().position(|x| !ring.is_zero(x))));
    assert!(pivots.windows(2).all(|pair| pair[1].is_none() || pair[0].is_some() && pair[0] < pair[1]), "{h:?}");
    for (i, j) in pivots.into_iter().flatten().enumerate() {
        assert_eq!(ring.normalize(&h[(i, j)]), h[(i, j)]);
        assert!((0..i).all(|above| ring.div_rem(&h[(above, j)], &h[(i, j)]).1 == h[(above, j)]), "{h:?}");
    }
}

#[test]
fn a_hermite_form_depends_only_on_the_span_of_the_rows() {
    fn test<R: PrincipalRing>(specimen: &Specimen<R>) {
        for mut rng in seeds(25) {
            let (rows, columns) = (1 + rng.below(4), 1 + rng.below(4));
            let matrix = specimen.matrix(&mut rng, rows, columns);
            let found = matrix.hermite().unwrap();
            assert_eq!(&found.u * &matrix, found.h);
            assert!(is_invertible(&found.u));
            assert_reduced_echelon(&found.h);
            assert_eq!(matrix.hermite_form().unwrap(), found.h);
            if specimen.ring.is_domain() || rows >= columns {
                let mixed = &rng.unimodular(&specimen.ring, rows, &|rng| specimen.draw(rng)) * &matrix;
                assert_eq!(mixed.hermite_form().unwrap(), found.h, "{matrix:?}");
            }
        }
    }
    over_all_rings!(test);
}

#[test]
fn over_z_mod_n_the_report_says_when_the_form_is_not_unique() {
    let says_so = |flags: &str, matrix: &str| {
        run_on(&format!("hermite - --ring Z/4 {flags}"), format!("matrix = {matrix}")).stdout.contains("not unique")
    };
    // Twice (2, 1) is (0, 2), which needs a row of its own.
    assert!(says_so("", "[2 1]") && says_so("--columns", "[2; 1]"));
    assert!(!says_so("", "[2 1; 0 0]") && !says_so("", "[1 2]") && !says_so("", "[2 2]"));
}
