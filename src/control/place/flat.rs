//! From a law on the chains to the gain, by Ackermann's formula for each flat output.

use crate::budget;
use crate::control::algebra::{integral, side_by_side};
use crate::control::chains::{Chains, krylov_blocks};
use crate::control::ensure;
use crate::error::{Error, Result};
use crate::feedback::routes::rational::frame;
use crate::feedback::{BrunovskyForm, Indices, System, Transform};
use crate::linalg::Matrix;
use crate::linalg::echelon::solve;
use crate::ring::{PrincipalRing, Rationals};
use crate::route::{as_generic, as_known};

/// Rows c, one for each index k, that are checked to have `c A^i B = 0` for i < k - 1.
pub(super) struct Flat<R: PrincipalRing> {
    pub indices: Indices,
    /// The rows, times `scale`.
    outputs: Matrix<R>,
    scale: R::Element,
    /// The rows `c A^(k-1) B`: how the inputs enter the chains.
    pub decoupling: Matrix<R>,
    /// The transform whose P starts each chain with these rows, if it is at hand.
    transform: Option<Transform<R>>,
}

impl<R: PrincipalRing> Flat<R> {
    /// The flat outputs dual to the chains of a system over a field.
    pub(super) fn dual_to_chains(system: &System<R>, indices: Indices) -> Result<Self> {
        if let Some(rational) = as_known::<System<Rationals>>(system) {
            return Self::new(system, indices, &as_generic(frame(rational)?.flat_outputs));
        }
        let chains = Chains::with_indices(system, &indices)?;
        let mut inputs = chains.leading_inputs();
        inputs.sort_by_key(|&j| std::cmp::Reverse(chains.lengths[j]));
        Self::new(system, indices, &chains.flat_outputs(&inputs)?)
    }

    /// Those of a certificate, which has been checked.
    pub(super) fn of_form(system: &System<R>, form: BrunovskyForm<R>) -> Self {
        let (outputs, BrunovskyForm { indices, transform, .. }) = (form.flat_outputs(), form);
        let decoupling = &transform.p().select_rows(indices.chains().map(|chain| chain.end - 1)) * system.b();
        Self { indices, outputs, scale: system.ring().one(), decoupling, transform: Some(transform) }
    }

    fn new(system: &System<R>, indices: Indices, outputs: &Matrix<R>) -> Result<Self> {
        let (ring, m, (outputs, scale)) = (system.ring(), system.inputs(), integral(outputs));
        let blocks = krylov_blocks(system.a(), system.b(), indices.longest(), "Krylov columns")?;
        let images = &outputs * &side_by_side(ring, system.states(), &blocks);
        let is_flat = |(j, k): (usize, &usize)| images.row(j)[..(k - 1) * m].iter().all(|x| ring.is_zero(x));
        ensure(indices.iter().enumerate().all(is_flat), "an input reaches a flat output too soon")?;
        let decoupling = Matrix::from_fn(ring, indices.len(), m, |j, input| {
            ring.divide(&images[(j, (indices[j] - 1) * m + input)], &scale).expect("the scale is a unit")
        });
        Ok(Self { indices, outputs, scale, decoupling, transform: None })
    }

    /// Recombines the chains of each length, so that `input` enters only the first of them.
    pub(super) fn gather(&mut self, input: usize) {
        let ring = self.outputs.ring().clone();
        self.transform = None;
        for j in (1..self.indices.len()).rev().filter(|&j| self.indices[j - 1] == self.indices[j]) {
            let bezout = ring.bezout(&self.decoupling[(j - 1, input)], &self.decoupling[(j, input)]);
            for matrix in [&mut self.outputs, &mut self.decoupling] {
                for column in 0..matrix.columns() {
                    let pair = [matrix[(j - 1, column)].clone(), matrix[(j, column)].clone()];
                    matrix[(j - 1, column)] = ring.dot(&mut bezout.combination.iter().zip(&pair));
                    matrix[(j, column)] = ring.dot(&mut bezout.relation.iter().zip(&pair));
                }
            }
        }
    }

    /// The K for which `c A^(k-1) (A + BK)` is that chain's row of `law` times the rows `c A^i`.
    ///
    /// Without a transform those rows are never stored: Horner's rule sums them, with all denominators cleared.
    pub(super) fn gain(&self, system: &System<R>, law: &Matrix<R>) -> Result<Matrix<R>> {
        let (ring, chains, longest) = (system.ring(), Vec::from_iter(self.indices.chains()), self.indices.longest());
        if let Some(transform) = &self.transform {
            let rows = &law.beside(&Matrix::zero(ring, chains.len(), system.states() - law.columns())) * transform.p();
            return Ok(transform.k() + &(&transform.q().select_columns(0..chains.len()) * &rows));
        }
        let ((a, a_scale), (law, law_scale)) = (integral(system.a()), integral(law));
        let (mut sum, mut power) = (Matrix::zero(ring, chains.len(), system.states()), ring.one());
        for i in (0..=longest).rev() {
            budget::step("the gain", longest - i, longest)?;
            let weights = Matrix::from_fn(ring, chains.len(), chains.len(), |row, j| match chains[j].len() {
                k if i < k => ring.mul(&law[(row, chains[j].start + i)], &power),
                k if i == k && row == j => ring.neg(&ring.mul(&law_scale, &power)),
                _ => ring.zero(),
            });
            sum = &(&sum * &a) + &(&weights * &self.outputs);
            budget::afford("the gain", sum.bytes())?;
            if i > 0 {
                power = ring.mul(&power, &a_scale);
            }
        }
        let scale = ring.inverse(&ring.mul(&ring.mul(&self.scale, &law_scale), &power)).expect("the scales are units");
        Ok(&self.section()?.scale(&scale) * &sum)
    }

    /// A right inverse of the decoupling matrix. That there is one proves the rows `c A^i` independent.
    fn section(&self) -> Result<Matrix<R>> {
        let identity = Matrix::identity(self.outputs.ring(), self.indices.len());
        let section = match R::IS_FIELD {
            true => solve(&self.decoupling, &identity)?,
            false => Some(self.decoupling.transpose().hermite()?.u.select_rows(0..self.indices.len()).transpose()),
        };
        let section = section.filter(|section| &self.decoupling * section == identity);
        section.ok_or_else(|| Error::check("the chains do not reach the inputs"))
    }
}
