//! From flat outputs to the transform and the Brunovsky basis, over any ring.

use super::staircase::completing_columns;
use super::{Indices, System, Transform};
use crate::budget;
use crate::error::{Error, Result};
use crate::linalg::Matrix;
use crate::linalg::echelon::solve;
use crate::linalg::frobenius::{Frobenius, frobenius};
use crate::ring::PrincipalRing;

/// The linear forms from which the new coordinates are made.
pub(crate) struct Frame<R: PrincipalRing> {
    pub indices: Indices,
    /// One row c for each index k: c, cA, …, cA^(k-1) are the coordinates of its chain.
    pub flat_outputs: Matrix<R>,
    /// A basis of the forms that vanish on the reachable subspace. It has rows only over a field.
    pub annihilator: Matrix<R>,
    /// Over a field, the input that starts each chain.
    pub leading_inputs: Option<Vec<usize>>,
}

impl<R: PrincipalRing> Frame<R> {
    /// The transform that takes the system to `diag(A_c, J)`.
    pub(crate) fn transform(&self, system: &System<R>) -> Result<Transform<R>> {
        let chains = iterate(&self.indices, self.flat_outputs.clone(), &|rows| system.next_rows(rows))?;
        let p = Matrix::from_rows(system.ring(), system.states(), chains.into_iter().flatten().collect());
        let last_rows = p.select_rows(self.indices.chains().map(|chain| chain.end - 1));
        let q = self.input_change(&system.input_rows(&last_rows))?;
        let k = -&(&q.select_columns(0..self.indices.len()) * &system.next_rows(&last_rows));
        Ok(Transform { p: p.above(&self.annihilator), q, k })
    }

    /// An invertible Q with `decoupling Q = [I 0]`.
    fn input_change(&self, decoupling: &Matrix<R>) -> Result<Matrix<R>> {
        let Some(leading) = &self.leading_inputs else { return completing_columns(decoupling) };
        let m = decoupling.columns();
        let spare = Matrix::identity(decoupling.ring(), m).select_rows((0..m).filter(|j| !leading.contains(j)));
        decoupling.above(&spare).inverse()?.ok_or_else(|| Error::check("the chains do not reach the inputs"))
    }
}

/// The last rows W of P, and the J with `(Wx)' = J Wx`.
pub(crate) struct Autonomous<R: PrincipalRing> {
    pub rows: Matrix<R>,
    /// In Frobenius form, unless the system varies in time.
    pub j: Matrix<R>,
}

impl<R: PrincipalRing> Autonomous<R> {
    /// From any basis of the forms that vanish on the reachable subspace.
    pub(crate) fn new(system: &System<R>, annihilator: Matrix<R>) -> Result<Self> {
        if !R::IS_FIELD || annihilator.rows() == 0 {
            return Ok(Self { rows: annihilator, j: Matrix::zero(system.ring(), 0, 0) });
        }
        let j = solve(&annihilator.transpose(), &system.next_rows(&annihilator).transpose())?;
        let j = j.ok_or_else(|| Error::check("the reachable subspace is not invariant"))?.transpose();
        if system.varying().is_some() {
            return Ok(Self { rows: annihilator, j });
        }
        let Frobenius { form, transform } = frobenius(&j)?;
        Ok(Self { rows: &transform * &annihilator, j: form })
    }
}

/// `P^-1`. Each chain ends in a column of BQ, and the closed loop takes each vector to the one before.
pub(crate) fn basis<R: PrincipalRing>(
    system: &System<R>,
    indices: &Indices,
    transform: &Transform<R>,
) -> Result<Matrix<R>> {
    let (ring, n) = (system.ring(), system.states());
    let Transform { p, q, k } = transform;
    let ends = system.shifted(system.b() * &q.select_columns(0..indices.len()), -1);
    let step = |rows: &Matrix<R>| {
        let columns = rows.transpose();
        let image = &(system.a() * &columns) + &(system.b() * &(k * &columns));
        system.columns_after(&columns, image).transpose()
    };
    let chains = iterate(indices, ends.transpose(), &step)?;
    let vectors = chains.into_iter().flat_map(|chain| chain.into_iter().rev()).collect();
    let reachable = Matrix::from_rows(ring, n, vectors).transpose();
    if !R::IS_FIELD || indices.total() == n {
        return Ok(reachable);
    }
    let rest = solve(p, &Matrix::identity(ring, n).select_columns(indices.total()..n))?;
    Ok(reachable.beside(&rest.ok_or_else(|| Error::check("P is singular"))?))
}

/// For each index k, its row of `rows` and that row's next k - 1 images under `step`.
fn iterate<R: PrincipalRing>(
    indices: &Indices,
    mut rows: Matrix<R>,
    step: &dyn Fn(&Matrix<R>) -> Matrix<R>,
) -> Result<Vec<Vec<Vec<R::Element>>>> {
    let (mut chains, mut bytes) = (vec![Vec::new(); indices.len()], 0);
    for depth in 0..indices.longest() {
        budget::step("chains", depth, indices.longest())?;
        if depth > 0 {
            rows = step(&rows.select_rows(0..indices.longer_than(depth)));
        }
        bytes += rows.bytes();
        budget::afford("the certificate", bytes)?;
        chains.iter_mut().zip(rows.to_rows()).for_each(|(chain, row)| chain.push(row));
    }
    Ok(chains)
}
