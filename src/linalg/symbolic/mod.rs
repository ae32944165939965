//! Elimination over a field of rational functions.

use super::Matrix;
use super::echelon::Echelon;
use crate::error::Result;
use crate::ring::PrincipalRing;

pub(super) fn echelon<R: PrincipalRing>(_matrix: &Matrix<R>) -> Result<Option<Echelon<R>>> {
    Ok(None)
}
