//! What the public interface cannot reach: echelon forms of any shape, and packed input.

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::linalg::Matrix;
use crate::linalg::echelon::{echelon, gauss_jordan, solve};
use crate::linalg::packed::Words;
use crate::modular::working_primes;
use crate::ring::{Integers, PrimeField, PrincipalRing, Rationals, Ring};

/// Small numbers with no pattern that matters here.
fn scattered(i: usize, j: usize) -> i64 {
    ((i * 31 + j * 17 + 5).pow(3) % 1009 % 19) as i64 - 9
}

#[track_caller]
fn assert_generic_form<R: PrincipalRing>(matrix: &Matrix<R>) {
    let (fast, generic) = (echelon(matrix).unwrap(), gauss_jordan(matrix).unwrap());
    assert_eq!((fast.reduced, fast.pivots), (generic.reduced, generic.pivots));
}

#[test]
fn rational_forms_are_those_of_gauss_and_jordan() {
    for (rows, rank, columns) in [(0, 0, 3), (3, 0, 0), (10, 0, 10), (4, 3, 7), (14, 10, 17), (12, 12, 12), (15, 2, 9)]
    {
        let left = Matrix::from_fn(&Rationals, rows, rank, |i, j| Rationals.integer(scattered(i, j).into()));
        let right = Matrix::from_fn(&Rationals, rank, columns, |i, j| {
            Rationals.integer(scattered(j / 2 * 3 + j % 4, i).into())
        });
        let whole = &left * &right;
        for (down, across) in [(1, 0), (0, 1), (1, 1)] {
            let scaled = |i, j| &whole[(i, j)] / BigInt::from(1 + down * i + across * j);
            assert_generic_form(&Matrix::from_fn(&Rationals, rows, columns, scaled));
        }
    }
}

#[test]
fn multiples_of_the_working_primes_hide_no_pivot() {
    let multiple = BigRational::from_integer(working_primes().take(3).map(|p| p.value()).product());
    let base = Matrix::from_fn(&Rationals, 10, 13, |i, j| Rationals.integer(scattered(i, j).into()));
    for (row, column) in [(4, 99), (99, 0), (99, 9), (0, 12)] {
        let entry = |i, j| if i == row || j == column { &base[(i, j)] * &multiple } else { base[(i, j)].clone() };
        assert_generic_form(&Matrix::from_fn(&Rationals, 10, 13, entry));
    }
    assert_generic_form(&base.scale(&multiple));
}

fn assert_packing_changes_nothing<R: PrincipalRing>(ring: &R, denominator: u64) {
    let entry = |index: usize| [i64::MIN, i64::MAX].get(index).copied().unwrap_or(scattered(index / 9, index % 9));
    let packed = || Matrix::from_packed(ring, 9, 9, Words { numerators: (0..81).map(entry).collect(), denominator });
    let plain = Matrix::from_entries(ring, 9, 9, packed().entries().to_vec());
    assert_eq!(&packed() * &packed(), &plain * &plain);
    assert_eq!(packed().determinant(), plain.determinant());
    assert_eq!(packed().characteristic_polynomial(), plain.characteristic_polynomial());
    if R::IS_FIELD {
        assert_generic_form(&packed());
        assert_eq!(solve(&packed(), &packed()), solve(&plain, &plain));
    }
}

#[test]
fn machine_integers_are_read_as_their_elements() {
    assert_packing_changes_nothing(&Rationals, 1000);
    assert_packing_changes_nothing(&Integers, 1);
    assert_packing_changes_nothing(&PrimeField::new(7u8).unwrap(), 1000);
    assert_packing_changes_nothing(&PrimeField::new(u64::MAX - 58).unwrap(), 1);
}
