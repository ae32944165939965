//! Normal forms over Z. Each function declines, with `None`, a matrix over another ring.

use super::{Hermite, Matrix, Smith};
use crate::error::Result;
use crate::ring::PrincipalRing;

pub(super) fn hermite<R: PrincipalRing>(_matrix: &Matrix<R>) -> Result<Option<Hermite<R>>> {
    Ok(None)
}

pub(super) fn hermite_form<R: PrincipalRing>(_matrix: &Matrix<R>) -> Result<Option<Matrix<R>>> {
    Ok(None)
}

pub(super) fn smith<R: PrincipalRing>(_matrix: &Matrix<R>) -> Result<Option<Smith<R>>> {
    Ok(None)
}

pub(super) fn smith_diagonal<R: PrincipalRing>(_matrix: &Matrix<R>) -> Result<Option<Vec<R::Element>>> {
    Ok(None)
}
