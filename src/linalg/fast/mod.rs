//! The primitives that Q, Z and GF(p) do by modular routes.
//!
//! Each function here declines, with `None`, a matrix that is not for it. What it does answer is
//! what the generic algorithm would.

mod characteristic;
mod elimination;
mod fractions;
mod prime;
pub(crate) mod residues;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use num_bigint::BigInt;

pub(crate) use characteristic::determinant_over;
pub(crate) use elimination::{Form, lifted_form};
pub(crate) use fractions::lowest_terms;

use self::fractions::Cleared;
use super::Matrix;
use super::echelon::Echelon;
use super::packed::Words;
use crate::error::Result;
use crate::modular::{self, Grid};
use crate::ring::{Integers, PrimeField, PrincipalRing, Rationals, Ring};
use crate::route::{as_generic, as_known};
use crate::thresholds::PLAIN_PRODUCT_TERMS;

/// A matrix over a ring that has fast routes.
enum Known<'a> {
    Rationals(&'a Matrix<Rationals>),
    Integers(&'a Matrix<Integers>),
    Residues(&'a Matrix<PrimeField>),
    Other,
}

fn known<R: Ring>(matrix: &Matrix<R>) -> Known<'_> {
    let fractions = as_known(matrix).map(Known::Rationals);
    fractions
        .or(as_known(matrix).map(Known::Integers))
        .or(as_known(matrix).map(Known::Residues))
        .unwrap_or(Known::Other)
}

/// `a b`.
pub(super) fn product<R: Ring>(a: &Matrix<R>, b: &Matrix<R>) -> Option<Matrix<R>> {
    let small = a.rows() * a.columns() * b.columns() <= PLAIN_PRODUCT_TERMS;
    match (known(a), known(b)) {
        (Known::Rationals(a), Known::Rationals(b)) => fractions::product(a, b).map(as_generic),
        _ if small => None,
        (Known::Integers(a), Known::Integers(b)) => Some(as_generic(integer_product(a, b))),
        (Known::Residues(a), Known::Residues(b)) => Some(as_generic(prime::product(a, b))),
        _ => None,
    }
}

/// Whether `c = a b`, for shapes that fit.
pub(super) fn is_product<R: Ring>(c: &Matrix<R>, a: &Matrix<R>, b: &Matrix<R>) -> Option<bool> {
    match (known(c), known(a), known(b)) {
        (Known::Rationals(c), Known::Rationals(a), Known::Rationals(b)) => Some(fractions::is_product(c, a, b)),
        (Known::Residues(c), Known::Residues(a), Known::Residues(b)) => Some(prime::is_product(c, a, b)),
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
        Known::Residues(matrix) => Some(as_generic(prime::echelon(matrix)?)),
        _ => None,
    })
}

/// The rank over a field.
pub(super) fn rank<R: Ring>(matrix: &Matrix<R>) -> Result<Option<usize>> {
    Ok(match known(matrix) {
        Known::Rationals(matrix) => Some(elimination::rank(matrix)?),
        Known::Residues(matrix) => Some(prime::rank(matrix)?),
        _ => None,
    })
}

/// What [`solve`](super::echelon::solve) gives. Over Q that function's own elimination is fast.
pub(super) fn solve<R: Ring>(a: &Matrix<R>, b: &Matrix<R>) -> Result<Option<Option<Matrix<R>>>> {
    let (Known::Residues(a), Known::Residues(b)) = (known(a), known(b)) else { return Ok(None) };
    Ok(Some(prime::solve(a, b)?.map(as_generic)))
}

/// The inverse of a square matrix, or that there is none.
pub(super) fn inverse<R: Ring>(matrix: &Matrix<R>) -> Result<Option<Option<Matrix<R>>>> {
    let Known::Integers(matrix) = known(matrix) else { return Ok(None) };
    Ok(Some(elimination::unimodular_inverse(&owned(matrix))?.map(|inverse| as_generic(from_grid(&Integers, inverse)))))
}

/// The entries of a matrix over Z. Machine integers are not unpacked.
fn integers(matrix: &Matrix<Integers>) -> Grid<Cow<'_, BigInt>> {
    let entries = match matrix.packed::<Words>() {
        Some(words) => words.numerators.iter().map(|&x| Cow::Owned(x.into())).collect(),
        None => matrix.entries().iter().map(Cow::Borrowed).collect(),
    };
    Grid::new(matrix.rows(), matrix.columns(), entries)
}

fn owned(matrix: &Matrix<Integers>) -> Grid<BigInt> {
    integers(matrix).into_map(Cow::into_owned)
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
        Known::Residues(matrix) => Some(as_generic(prime::determinant(matrix)?)),
        Known::Other => None,
    })
}

/// The coefficients of `det(sI - A)`, from the constant term.
pub(super) fn characteristic_polynomial<R: Ring>(matrix: &Matrix<R>) -> Result<Option<Vec<R::Element>>> {
    Ok(match known(matrix) {
        Known::Rationals(matrix) => {
            let multiple = characteristic::polynomial(&Cleared::cheapest(matrix).0)?;
            let leading = multiple[matrix.rows()].clone();
            Some(as_generic(lowest_terms(multiple, &leading)))
        }
        Known::Integers(matrix) => Some(as_generic(characteristic::polynomial(&Cleared::whole(owned(matrix)))?)),
        Known::Residues(matrix) => Some(as_generic(prime::characteristic_polynomial(matrix)?)),
        Known::Other => None,
    })
}
