//! The arithmetic of chains g, Ag, A²g, …, shared by the prover and the checker.

use crate::feedback::{Indices, System};
use crate::linalg::Matrix;
use crate::ring::Ring;

/// A system, and the lengths of its chains.
pub(super) struct Chains<'a, R: Ring> {
    pub system: &'a System<R>,
    pub indices: &'a Indices,
}

impl<R: Ring> Chains<'_, R> {
    /// The chain l and the exponent r of each vector A^r g_l of a matrix of chains.
    pub(super) fn places(&self) -> Vec<(usize, usize)> {
        self.indices.iter().enumerate().flat_map(|(l, &k)| (0..k).map(move |r| (l, r))).collect()
    }

    /// The matrix of the chains of these generators, and that of their powers A^(k_j) g_j.
    pub(super) fn grow(&self, generators: &Matrix<R>) -> (Matrix<R>, Matrix<R>) {
        let (ring, n, places) = (self.system.ring(), self.system.states(), self.places());
        let mut blocks = vec![generators.clone()];
        for depth in 0..self.indices.longest() {
            let alive = blocks[depth].select_columns(0..self.indices.longer_than(depth));
            blocks.push(self.system.next_columns(&alive));
        }
        let chains = Matrix::from_fn(ring, n, n, |i, at| blocks[places[at].1][(i, places[at].0)].clone());
        (chains, Matrix::from_fn(ring, n, self.indices.len(), |i, j| blocks[self.indices[j]][(i, j)].clone()))
    }

    /// The generators of a matrix of chains.
    pub(super) fn generators(&self, chains: &Matrix<R>) -> Matrix<R> {
        chains.select_columns(self.indices.chains().map(|chain| chain.start))
    }

    /// The coefficient of A^r g_l in column j of `coefficients`: zero past the end of chain l.
    pub(super) fn coefficient(&self, coefficients: &Matrix<R>, j: usize, r: usize, l: usize) -> R::Element {
        let start: usize = self.indices[..l].iter().sum();
        if r < self.indices[l] { coefficients[(start + r, j)].clone() } else { self.system.ring().zero() }
    }

    /// The coefficients of exponent r, with a row for each l and a column for each j.
    pub(super) fn layer(&self, coefficients: &Matrix<R>, r: usize) -> Matrix<R> {
        let s = self.indices.len();
        Matrix::from_fn(self.system.ring(), s, s, |l, j| self.coefficient(coefficients, j, r, l))
    }

    /// For each column c of `coefficients`, the sum of the A^r (c_rl g_l), by Horner's rule.
    pub(super) fn combine(&self, generators: &Matrix<R>, coefficients: &Matrix<R>) -> Matrix<R> {
        let mut sum = Matrix::zero(self.system.ring(), self.system.states(), self.indices.len());
        for r in (0..self.indices.longest()).rev() {
            sum = &self.system.next_columns(&sum) + &(generators * &self.layer(coefficients, r));
        }
        sum
    }

    /// The unitriangular matrix that takes the ĝ to the g̃.
    pub(super) fn correction(&self, alpha: &Matrix<R>) -> Matrix<R> {
        let (ring, s) = (self.system.ring(), self.indices.len());
        let top = Matrix::from_fn(ring, s, s, |l, j| self.coefficient(alpha, j, self.indices[j], l));
        &Matrix::identity(ring, s) - &top
    }

    /// Γ, with a row for each input: `A T = T A_c + B Q Γ`.
    pub(super) fn feedback_rows(&self, gamma: &Matrix<R>) -> Matrix<R> {
        let (ring, places) = (self.system.ring(), self.places());
        Matrix::from_fn(ring, self.system.inputs(), places.len(), |l, at| {
            if l < self.indices.len() { self.coefficient(gamma, places[at].0, places[at].1, l) } else { ring.zero() }
        })
    }

    /// `K = -QΓP`.
    pub(super) fn feedback(&self, q: &Matrix<R>, rows: &Matrix<R>, p: &Matrix<R>) -> Matrix<R> {
        -&(&(q * &self.system.shifted(rows.clone(), 1)) * p)
    }
}
