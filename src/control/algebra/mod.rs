//! Scalars and polynomials as the toolbox needs them. Nothing here knows of systems.

pub(crate) mod decimal;
pub(crate) mod factors;
mod functions;
mod image;
pub(crate) mod sturm;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

pub use functions::{TransferFunction, TransferFunctions};
pub(super) use image::images;

use crate::feedback::Time;
use crate::linalg::Matrix;
use crate::ring::finite::FiniteField;
use crate::ring::{Polynomials, RationalFunction, Ring, big};
use crate::route::as_known;

/// The rational number that `x` is, if it belongs to Z, Q or Q(a, b, …) and has no symbol.
pub(crate) fn rational<R: Ring>(x: &R::Element) -> Option<BigRational> {
    let integer = || as_known::<BigInt>(x).cloned().map(BigRational::from_integer);
    as_known::<BigRational>(x).cloned().or_else(integer).or_else(|| as_known::<RationalFunction>(x)?.to_rational())
}

/// Whether `field` is one of this crate's finite fields.
pub(crate) fn is_finite<F: Ring>(field: &F) -> bool {
    FiniteField::of(field).is_some()
}

/// `(d matrix, d)` for a unit d that clears the denominators of a rational matrix, and over any
/// other ring is 1. Sums and products of such matrices take no greatest common divisors.
pub(super) fn integral<R: Ring>(matrix: &Matrix<R>) -> (Matrix<R>, R::Element) {
    let ring = matrix.ring();
    let fractions = Vec::from_iter(matrix.entries().iter().filter_map(as_known::<BigRational>));
    let common = fractions.iter().fold(BigInt::one(), |common, x| match x.is_integer() || *x.denom() == common {
        true => common,
        false => big::lcm(&common, x.denom()),
    });
    if common.is_one() {
        return (matrix.clone(), ring.one());
    }
    let cleared = fractions.iter().map(|x| ring.integer(big::mul(x.numer(), &big::div_exact(&common, x.denom()))));
    (Matrix::from_entries(ring, matrix.rows(), matrix.columns(), cleared.collect()), ring.integer(common))
}

/// The names that the variable of a transfer function may have, the likeliest first.
pub(crate) fn frequency_names(time: Time) -> [&'static str; 4] {
    if time == Time::Discrete { ["z", "s", "lambda", "λ"] } else { ["s", "z", "lambda", "λ"] }
}

/// The first of `names` that is not a symbol of the ring, or else the first with a number after it.
pub(crate) fn free_name<R: Ring>(ring: &R, names: &[&str]) -> String {
    let numbered = (1..).map(|k| format!("{}{k}", names[0]));
    let mut candidates = names.iter().map(ToString::to_string).chain(numbered);
    candidates.find(|name| ring.symbol(name).is_none()).expect("a ring has finitely many symbols")
}

/// The polynomials in s, or in z for discrete time, unless the ring has taken that name.
pub(crate) fn frequency_ring<R: Ring>(ring: &R, time: Time) -> Polynomials<R> {
    Polynomials::over(ring.clone(), &free_name(ring, &frequency_names(time)))
}

/// `[blocks[0] blocks[1] …]`, for blocks of this many rows.
pub(super) fn side_by_side<R: Ring>(ring: &R, rows: usize, blocks: &[Matrix<R>]) -> Matrix<R> {
    let entries = (0..rows).flat_map(|i| blocks.iter().flat_map(move |block| block.row(i).iter().cloned()));
    Matrix::from_entries(ring, rows, blocks.iter().map(Matrix::columns).sum(), entries.collect())
}
