//! Normal forms over Z. Each function declines, with `None`, a matrix that is not for it.

mod decimal;
mod echelon;
mod insertion;
mod lattice;
mod smith;
mod span;

use num_bigint::BigInt;

pub(crate) use decimal::for_printing;
pub(crate) use echelon::RowSpan;

use super::{Matrix, Smith};
use crate::error::Result;
use crate::modular::Grid;
use crate::ring::{Integers, PrincipalRing};
use crate::route::{as_generic, as_known};
use crate::thresholds::PLAIN_NORMAL_FORM_ORDER;

/// The entries of an integer matrix.
pub(crate) fn grid(matrix: &Matrix<Integers>) -> Grid<BigInt> {
    Grid::new(matrix.rows(), matrix.columns(), matrix.entries().to_vec())
}

/// The integer matrix with these entries.
pub(crate) fn matrix(grid: Grid<BigInt>) -> Matrix<Integers> {
    Matrix::from_entries(&Integers, grid.rows(), grid.columns(), grid.into_entries())
}

fn accepted<R: PrincipalRing>(matrix: &Matrix<R>) -> Option<&Matrix<Integers>> {
    as_known(matrix).filter(|_| matrix.rows().min(matrix.columns()) > PLAIN_NORMAL_FORM_ORDER && !matrix.is_zero())
}

pub(super) fn hermite_form<R: PrincipalRing>(original: &Matrix<R>) -> Result<Option<Matrix<R>>> {
    accepted(original).map(|original| Ok(as_generic(matrix(echelon::hermite_form(&grid(original))?)))).transpose()
}

pub(super) fn smith<R: PrincipalRing>(matrix: &Matrix<R>) -> Result<Option<Smith<R>>> {
    accepted(matrix).map(|matrix| smith::checked(matrix).map(as_generic)).transpose()
}

pub(super) fn smith_diagonal<R: PrincipalRing>(matrix: &Matrix<R>) -> Result<Option<Vec<R::Element>>> {
    accepted(matrix).map(|matrix| smith::diagonal(matrix).map(as_generic)).transpose()
}
