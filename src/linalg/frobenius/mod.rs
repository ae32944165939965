//! The Frobenius form of a square matrix over a field.
//!
//! Rows are a module over F[s], on which s acts as the matrix. [`tower`] finds generators, each of
//! the greatest order that is possible modulo those before it. Corrected by multiples of those,
//! they generate a direct sum, and their orders are the invariant factors.

mod tower;

use super::Matrix;
use crate::error::Result;
use crate::ring::polynomials::Over;
use crate::ring::{Polynomials, PrincipalRing, Ring};

/// `transform M = form transform`, with `transform` invertible.
pub(crate) struct Frobenius<R: Ring> {
    /// The companion matrices of the invariant factors, each of which divides the next.
    pub form: Matrix<R>,
    pub transform: Matrix<R>,
}

/// The Frobenius form of a square matrix over a field. One that is in that form is left as it is.
pub(crate) fn frobenius<R: PrincipalRing>(matrix: &Matrix<R>) -> Result<Frobenius<R>> {
    assert!(R::IS_FIELD, "the Frobenius form needs a field");
    if invariant_factors(matrix).is_some() {
        return Ok(Frobenius { form: matrix.clone(), transform: Matrix::identity(matrix.ring(), matrix.rows()) });
    }
    let (factors, transform) = tower::cyclic_decomposition(matrix)?;
    Ok(Frobenius { form: companion_blocks(matrix.ring(), &factors), transform })
}

/// The direct sum of the companion matrices of monic polynomials. Each has ones above its diagonal
/// and the negated coefficients in its last row.
pub(crate) fn companion_blocks<R: Ring>(field: &R, factors: &[Over<R>]) -> Matrix<R> {
    let n = factors.iter().filter_map(Over::<R>::degree).sum();
    let (mut form, mut start) = (Matrix::zero(field, n, n), 0);
    for factor in factors {
        let end = start + factor.degree().unwrap_or(0);
        (start + 1..end).for_each(|i| form[(i - 1, i)] = field.one());
        (start..end).zip(factor.coefficients()).for_each(|(j, c)| form[(end - 1, j)] = field.neg(c));
        start = end;
    }
    form
}

/// The invariant factors of a square matrix, if it is in Frobenius form. They are only read off.
pub(crate) fn invariant_factors<R: Ring>(form: &Matrix<R>) -> Option<Vec<Over<R>>> {
    let (field, n) = (form.ring(), form.rows());
    let ring = Polynomials::over(field.clone(), "s");
    let (mut factors, mut start) = (Vec::new(), 0);
    for last in (0..n).filter(|&i| i + 1 == n || !field.is_one(&form[(i, i + 1)])) {
        let lower = form.row(last)[start..=last].iter().map(|c| field.neg(c));
        factors.push(ring.polynomial(lower.chain([field.one()]).collect()));
        start = last + 1;
    }
    let ascending = || factors.windows(2).all(|pair| ring.divide(&pair[1], &pair[0]).is_some());
    (companion_blocks(field, &factors) == *form && ascending()).then_some(factors)
}
