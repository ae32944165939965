//! Inverses over any principal ideal ring.

use super::echelon::solve;
use super::hermite::hermite_carrying;
use super::{Matrix, fast};
use crate::error::Result;
use crate::ring::PrincipalRing;

impl<R: PrincipalRing> Matrix<R> {
    /// The inverse, if there is one over the ring.
    pub fn inverse(&self) -> Result<Option<Self>> {
        if self.rows() != self.columns() {
            return Ok(None);
        }
        if let Some(found) = fast::inverse(self)? {
            return Ok(found);
        }
        let identity = Self::identity(self.ring(), self.rows());
        if R::IS_FIELD {
            return solve(self, &identity);
        }
        let (form, inverse) = hermite_carrying(self, &identity)?;
        Ok((form == identity).then_some(inverse))
    }
}
