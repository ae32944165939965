//! The feedback group.

use super::System;
use crate::error::{Error, Result};
use crate::linalg::{IntoMatrix, Matrix};
use crate::ring::{PrincipalRing, Ring};

/// The change of coordinates `z = Px` and of inputs `u = Kx + Qv`, with P and Q invertible.
///
/// It takes `(A, B)` to `(A2, B2)` when `P(A + BK) = A2 P` and `PBQ = B2`.
///
/// ```
/// use brunovsky::{System, Transform, ring::Integers};
///
/// let system = System::new(Integers, [[1, 2], [3, 4]], [[0], [1]])?;
/// let there = Transform::new(Integers, [[1, 1], [0, 1]], [[-1]], [[5, 6]])?;
/// assert_eq!(there.inverse()?.apply(&there.apply(&system)?)?, system);
/// assert_eq!(there.then(&there.inverse()?)?, Transform::identity(&Integers, 2, 1));
/// # Ok::<(), brunovsky::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Transform<R: Ring> {
    pub(crate) p: Matrix<R>,
    pub(crate) q: Matrix<R>,
    pub(crate) k: Matrix<R>,
}

impl<R: PrincipalRing> Transform<R> {
    /// Fails unless P and Q are invertible over the ring and K fits them.
    pub fn new(ring: R, p: impl IntoMatrix<R>, q: impl IntoMatrix<R>, k: impl IntoMatrix<R>) -> Result<Self> {
        let (p, q, k) = (p.into_matrix(&ring)?, q.into_matrix(&ring)?, k.into_matrix(&ring)?);
        inverse_of("P", &p)?;
        inverse_of("Q", &q)?;
        if k.shape() != (q.rows(), p.rows()) {
            let (m, n, (rows, columns)) = (q.rows(), p.rows(), k.shape());
            return Err(Error::input(format!("to fit Q and P, K must be {m}×{n}, and is {rows}×{columns}")));
        }
        Ok(Self { p, q, k })
    }

    /// The transform that changes nothing.
    pub fn identity(ring: &R, states: usize, inputs: usize) -> Self {
        let (p, q) = (Matrix::identity(ring, states), Matrix::identity(ring, inputs));
        Self { p, q, k: Matrix::zero(ring, inputs, states) }
    }

    /// The change of state coordinates.
    pub fn p(&self) -> &Matrix<R> {
        &self.p
    }

    /// The change of inputs.
    pub fn q(&self) -> &Matrix<R> {
        &self.q
    }

    /// The feedback, for the closed loop `A + BK`.
    pub fn k(&self) -> &Matrix<R> {
        &self.k
    }

    /// The system in the new coordinates and inputs, with its output if it has one.
    pub fn apply(&self, system: &System<R>) -> Result<System<R>> {
        self.require_fit(system.ring(), system.states(), system.inputs())?;
        let t = inverse_of("P", &self.p)?;
        let inputs = system.input_rows(&self.p);
        let a = &(&system.next_rows(&self.p) + &(&inputs * &self.k)) * &t;
        let moved = system.with_pair(a, &inputs * &self.q);
        match system.c().zip(system.d()) {
            Some((c, d)) => moved.with_output(&(c + &(d * &self.k)) * &t)?.with_feedthrough(d * &self.q),
            None => Ok(moved),
        }
    }

    /// This transform followed by `next`.
    pub fn then(&self, next: &Self) -> Result<Self> {
        self.require_fit(next.p.ring(), next.p.rows(), next.q.rows())?;
        let k = &self.k + &(&(&self.q * &next.k) * &self.p);
        Ok(Self { p: &next.p * &self.p, q: &self.q * &next.q, k })
    }

    /// The transform that undoes this one.
    pub fn inverse(&self) -> Result<Self> {
        let (p, q) = (inverse_of("P", &self.p)?, inverse_of("Q", &self.q)?);
        Ok(Self { k: -&(&(&q * &self.k) * &p), p, q })
    }

    fn require_fit(&self, ring: &R, states: usize, inputs: usize) -> Result<()> {
        let (own_ring, (m, n)) = (self.p.ring(), self.k.shape());
        if (own_ring, n, m) == (ring, states, inputs) {
            return Ok(());
        }
        let (own, other) = (own_ring.name(), ring.name());
        Err(Error::input(format!(
            "the transform is for n = {n}, m = {m} over {own}, not for n = {states}, m = {inputs} over {other}"
        )))
    }
}

fn inverse_of<R: PrincipalRing>(name: &str, matrix: &Matrix<R>) -> Result<Matrix<R>> {
    matrix.inverse()?.ok_or_else(|| Error::input(format!("{name} is not invertible over {}", matrix.ring().name())))
}
