//! The primitives that Q, Z and GF(p) do by modular routes.
//!
//! Each function here declines, with `None`, a matrix that is not for it. What it does answer is
//! what the generic algorithm would.

mod characteristic;
mod elimination;
mod fractions;
pub(crate) mod residues;
#[cfg(test)]
mod tests;

use num_bigint::{BigInt, BigUint};

pub(crate) use characteristic::determinant_over;
pub(crate) use elimination::{Form, lifted_form};
pub(crate) use fractions::lowest_terms;

use self::fractions::Cleared;
use self::residues::{WordField, integers};
use super::Matrix;
use super::echelon::Echelon;
use crate::error::Result;
use crate::modular::{self, Grid};
use crate::ring::{Integers, PrimeField, PrincipalRing, Rationals, Ring};
use crate::route::{as_generic, as_known};
use crate::thresholds::PLAIN_PRODUCT_TERMS;

/// A matrix over a ring that has fast routes.
enum Known<'a> {
    Rationals(&'a Matrix<Rationals>),
    Integers(&'a Matrix<Integers>),
    /// Over GF(p), for a prime that fits a word.
    Words(WordField<'a>, &'a Matrix<PrimeField>),
    /// Over GF(p), for a larger prime.
    Residues(&'a Matrix<PrimeField>),
    Other,
}

fn known<R: Ring>(matrix: &Matrix<R>) -> Known<'_> {
    if let Some(matrix) = as_known::<Matrix<PrimeField>>(matrix) {
        return WordField::new(matrix.ring()).map_or(Known::Residues(matrix), |field| Known::Words(field, matrix));
    }
    as_known(matrix).map(Known::Rationals).or(as_known(matrix).map(Known::Integers)).unwrap_or(Known::Other)
}

/// `a b`.
pub(super) fn product<R: Ring>(a: &Matrix<R>, b: &Matrix<R>) -> Option<Matrix<R>> {
    let small = a.rows() * a.columns() * b.columns() <= PLAIN_PRODUCT_TERMS;
    match (known(a), known(b)) {
        (Known::Rationals(a), Known::Rationals(b)) => fractions::product(a, b).map(as_generic),
        _ if small => None,
        (Known::Integers(a), Known::Integers(b)) => Some(as_generic(integer_product(a, b))),
        (Known::Words(field, a), Known::Words(_, b)) => {
            Some(as_generic(field.matrix(modular::product(field.prime, &field.grid(a), &field.grid(b)))))
        }
        (Known::Residues(a), Known::Residues(b)) => Some(as_generic(residues::long_product(a, b))),
        _ => None,
    }
}

fn integer_product(a: &Matrix<Integers>, b: &Matrix<Integers>) -> Matrix<Integers> {
    let (a, b) = (integers(a), integers(b));
    from_grid(&Integers, modular::borrowed_product(&a.map(|x| &**x), &b.map(|x| &**x)))
}

fn from_grid<R: Ring>(ring: &R, grid: Grid<R::Element>) -> Matrix<R> {
    Matrix::from_entries(ring, grid.rows(), grid.columns(), grid.into_entries())
}

/// The reduced row echelon form over a field.
pub(super) fn echelon<R: PrincipalRing>(matrix: &Matrix<R>) -> Result<Option<Echelon<R>>> {
    Ok(match known(matrix) {
        Known::Rationals(matrix) => Some(as_generic(elimination::echelon(matrix)?)),
        Known::Words(field, matrix) => {
            let form = modular::echelon(field.prime, &field.grid(matrix))?;
            Some(as_generic(Echelon { reduced: field.matrix(form.to_grid()), pivots: form.pivots() }))
        }
        _ => None,
    })
}

/// The rank over a field.
pub(super) fn rank<R: Ring>(matrix: &Matrix<R>) -> Result<Option<usize>> {
    Ok(match known(matrix) {
        Known::Rationals(matrix) => Some(elimination::rank(matrix)?),
        Known::Words(field, matrix) => Some(modular::echelon(field.prime, &field.grid(matrix))?.rank()),
        _ => None,
    })
}

/// What [`solve`](super::echelon::solve) gives. Over Q that function's own elimination is fast.
pub(super) fn solve<R: Ring>(a: &Matrix<R>, b: &Matrix<R>) -> Result<Option<Option<Matrix<R>>>> {
    let (Known::Words(field, a), Known::Words(_, b)) = (known(a), known(b)) else { return Ok(None) };
    Ok(Some(modular::solve(field.prime, &field.grid(a), &field.grid(b))?.map(|x| as_generic(field.matrix(x)))))
}

/// The inverse of a square matrix, or that there is none.
pub(super) fn inverse<R: Ring>(matrix: &Matrix<R>) -> Result<Option<Option<Matrix<R>>>> {
    let Known::Integers(matrix) = known(matrix) else { return Ok(None) };
    Ok(Some(elimination::unimodular_inverse(&owned(matrix))?.map(|inverse| as_generic(from_grid(&Integers, inverse)))))
}

fn owned(matrix: &Matrix<Integers>) -> Grid<BigInt> {
    integers(matrix).map(|x| x.as_ref().clone())
}

/// The determinant of a square matrix.
pub(super) fn determinant<R: Ring>(matrix: &Matrix<R>) -> Result<Option<R::Element>> {
    Ok(match known(matrix) {
        Known::Rationals(matrix) => {
            let Cleared { integers, denominators } = Cleared::cheapest(matrix).0;
            let determinant = characteristic::determinant(&integers)?;
            Some(as_generic(Rationals::fraction(&determinant, &denominators.iter().product())))
        }
        Known::Integers(matrix) => Some(as_generic(characteristic::determinant(&owned(matrix))?)),
        Known::Words(field, matrix) => {
            Some(as_generic(BigUint::from(modular::determinant(field.prime, &field.grid(matrix))?)))
        }
        Known::Residues(_) | Known::Other => None,
    })
}

/// The coefficients of `det(sI - A)`, from the constant term.
pub(super) fn characteristic_polynomial<R: Ring>(matrix: &Matrix<R>) -> Result<Option<Vec<R::Element>>> {
    let over_z = |integers| characteristic::polynomial(&Cleared::whole(integers));
    Ok(match known(matrix) {
        Known::Rationals(matrix) => {
            let multiple = characteristic::polynomial(&Cleared::cheapest(matrix).0)?;
            let leading = multiple[matrix.rows()].clone();
            Some(as_generic(lowest_terms(multiple, &leading)))
        }
        Known::Integers(matrix) => Some(as_generic(over_z(owned(matrix))?)),
        Known::Words(field, matrix) => {
            let coefficients = modular::characteristic_polynomial(field.prime, &field.grid(matrix))?;
            Some(as_generic(Vec::from_iter(coefficients.into_iter().map(BigUint::from))))
        }
        Known::Residues(matrix) => {
            let coefficients = over_z(residues::lifted(matrix))?;
            Some(as_generic(Vec::from_iter(coefficients.into_iter().map(|x| matrix.ring().integer(x)))))
        }
        Known::Other => None,
    })
}
