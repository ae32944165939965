//! The controllable subspace, the system within it and the dynamics outside it.

use super::chains::{Chains, indices};
use super::ensure;
use crate::error::Result;
use crate::feedback::{Indices, System};
use crate::linalg::Matrix;
use crate::linalg::echelon::echelon;
use crate::ring::PrincipalRing;

/// The least subspace that holds the columns of B and that A maps into itself.
pub(super) struct Reachable<R: PrincipalRing> {
    /// Columns in reduced echelon form, so that the rows at `pivots` form the identity.
    pub basis: Matrix<R>,
    pivots: Vec<usize>,
    /// The rows W that vanish on it. Their columns at `free` form the identity.
    pub annihilator: Matrix<R>,
    /// The states that are not pivots. Their unit vectors complete the basis.
    pub free: Vec<usize>,
    /// The J with `W A = J W`.
    pub autonomous: Matrix<R>,
}

impl<R: PrincipalRing> Reachable<R> {
    pub(super) fn of(system: &System<R>) -> Result<Self> {
        Self::with_indices(system, &indices(system)?)
    }

    pub(super) fn with_indices(system: &System<R>, indices: &Indices) -> Result<Self> {
        if indices.total() == system.states() {
            return Ok(Self::everything(system));
        }
        Self::spanned_by(system, &Chains::with_indices(system, indices)?)
    }

    fn everything(system: &System<R>) -> Self {
        let (ring, n) = (system.ring(), system.states());
        let (annihilator, autonomous) = (Matrix::zero(ring, 0, n), Matrix::zero(ring, 0, 0));
        Self {
            basis: Matrix::identity(ring, n),
            pivots: Vec::from_iter(0..n),
            annihilator,
            free: Vec::new(),
            autonomous,
        }
    }

    pub(super) fn spanned_by(system: &System<R>, chains: &Chains<R>) -> Result<Self> {
        if chains.basis.columns() == system.states() {
            return Ok(Self::everything(system));
        }
        let form = echelon(&chains.basis.transpose())?;
        let (annihilator, free) = (form.kernel().transpose(), form.free_columns());
        let image = &annihilator * system.a();
        let autonomous = image.select_columns(free.iter().copied());
        let is_closed = (&annihilator * system.b()).is_zero() && image.is_product(&autonomous, &annihilator);
        ensure(is_closed && form.rank() == chains.basis.columns(), "the controllable subspace is not invariant")?;
        Ok(Self { basis: form.reduced.transpose(), pivots: form.pivots, annihilator, free, autonomous })
    }

    pub(super) fn is_everything(&self) -> bool {
        self.free.is_empty()
    }

    /// The controllable part of the system, in the coordinates of the basis.
    pub(super) fn restrict(&self, system: &System<R>) -> Result<System<R>> {
        if self.is_everything() {
            return Ok(system.clone());
        }
        let [a, b] = [system.a(), system.b()].map(|matrix| matrix.select_rows(self.pivots.iter().copied()));
        let output = system.c().zip(system.d()).map(|(c, d)| (c * &self.basis, d.clone()));
        system.with_matrices(&a * &self.basis, b, output)
    }
}
