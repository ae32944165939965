//! Matrices over Z, Q and Q(a, b, …) modulo one prime, with any parameters at fixed integers.
//!
//! An identity holds in the image too, and columns that are independent there are independent.

use num_rational::BigRational;
use num_traits::One;

use super::rational;
use crate::linalg::Matrix;
use crate::ring::{PrimeField, RationalFunctions, Ring};
use crate::route::as_known;

/// Any prime will do. This one seldom divides a denominator, and fits a word.
const PRIME: u32 = (1 << 31) - 1;

/// The images of these matrices, unless the ring is another or a denominator vanishes.
pub(crate) fn images<R: Ring, const N: usize>(matrices: [&Matrix<R>; N]) -> Option<[Matrix<PrimeField>; N]> {
    let (field, ring) = (PrimeField::new(PRIME).ok()?, matrices.first()?.ring());
    rational::<R>(&ring.one())?;
    let residue = |x: &R::Element| match value(ring, x)?.into_raw() {
        (top, bottom) if bottom.is_one() => Some(field.integer(top)),
        (top, bottom) => field.divide(&field.integer(top), &field.integer(bottom)),
    };
    let image = |matrix: &Matrix<R>| {
        let entries = matrix.entries().iter().map(residue).collect::<Option<_>>()?;
        Some(Matrix::from_entries(&field, matrix.rows(), matrix.columns(), entries))
    };
    matrices.into_iter().map(image).collect::<Option<Vec<_>>>()?.try_into().ok()
}

fn value<R: Ring>(ring: &R, x: &R::Element) -> Option<BigRational> {
    let Some((field, x)) = as_known::<RationalFunctions>(ring).zip(as_known(x)) else { return rational::<R>(x) };
    field.evaluate(x, &Vec::from_iter((0..field.arity()).map(|i| BigRational::from_integer((i * i + 101).into()))))
}
