//! Flat outputs, the transform and the basis, modulo a prime.

use crate::budget;
use crate::error::{Error, Result};
use crate::feedback::{Indices, Scaling};
use crate::modular::{Chains, Grid, Modulus, Multiplier, inverse, product, solve};

/// A and B, ready for products.
pub(super) struct Pair<M: Modulus> {
    pub prime: M,
    /// Takes a row c to `c A`.
    pub rows: Multiplier<M>,
    /// Takes a column v, written as a row, to `A v`.
    columns: Multiplier<M>,
    pub b: Grid<M::Residue>,
}

/// The linear forms from which the new coordinates are made.
pub(super) struct Frame<M: Modulus> {
    indices: Indices,
    /// The input that starts each chain: longest first, and among equals in their own order.
    leading_inputs: Vec<usize>,
    /// Row j is 1 on the last Krylov column of chain j, and 0 on every other that was selected.
    flat_outputs: Grid<M::Residue>,
    /// A basis of the forms that vanish on the reachable subspace.
    pub annihilator: Grid<M::Residue>,
}

/// (P, Q, K) and `P^-1`, not yet checked.
pub(super) struct Certificate<M: Modulus> {
    pub indices: Indices,
    pub p: Grid<M::Residue>,
    pub q: Grid<M::Residue>,
    pub k: Grid<M::Residue>,
    pub basis: Option<Grid<M::Residue>>,
}

impl<M: Modulus> Pair<M> {
    pub(super) fn new(prime: M, a: &Grid<M::Residue>, b: Grid<M::Residue>) -> Self {
        Self { prime, rows: Multiplier::new(prime, a), columns: Multiplier::transposed(prime, a), b }
    }

    pub(super) fn frame(&self) -> Result<Frame<M>> {
        let Chains { lengths, span, .. } = Chains::new(&self.columns, &self.b.transpose())?;
        let indices = Indices::new(lengths.iter().copied());
        let mut leading_inputs: Vec<_> = (0..lengths.len()).filter(|&j| lengths[j] > 0).collect();
        leading_inputs.sort_by_key(|&j| std::cmp::Reverse(lengths[j]));
        // The vectors come depth by depth, and at each depth in the order of the inputs.
        let at_depth = |depth| lengths.iter().enumerate().filter(move |x| *x.1 > depth).map(move |x| (x.0, depth));
        let places: Vec<_> = (0..indices.longest()).flat_map(at_depth).collect();
        let last = |j: usize| (leading_inputs[j], indices[j] - 1);
        let outputs = span.solve(Grid::from_fn(places.len(), indices.len(), |i, j| (places[i] == last(j)).into()))?;
        Ok(Frame { indices, leading_inputs, flat_outputs: outputs.transpose(), annihilator: span.kernel() })
    }

    /// The certificate whose P ends in the rows `autonomous`.
    pub(super) fn certificate(
        &self,
        frame: Frame<M>,
        autonomous: Grid<M::Residue>,
        scaling: Scaling,
    ) -> Result<Certificate<M>> {
        let Frame { indices, leading_inputs, flat_outputs, .. } = frame;
        let (prime, n, m) = (self.prime, self.b.rows(), self.b.columns());
        let squares = if scaling == Scaling::Paper { 2 } else { 1 };
        budget::afford("the certificate", (prime.residue_bytes() * (squares * n * n + m * (m + n))) as u64)?;
        let mut p = iterate(&indices, flat_outputs, Order::Forward, &|rows| self.rows.apply(rows))?;
        let last_rows = p.select_rows(&Vec::from_iter(indices.chains().map(|chain| chain.end - 1)));
        p.append(autonomous);

        let mut decoupling = product(prime, &last_rows, &self.b);
        let spare: Vec<_> = (0..m).filter(|j| !leading_inputs.contains(j)).collect();
        decoupling.append(Grid::from_fn(spare.len(), m, |i, j| (j == spare[i]).into()));
        let q = inverse(prime, &decoupling)?.ok_or_else(|| Error::check("the chains do not reach the inputs"))?;
        let driving = q.select_columns(&Vec::from_iter(0..indices.len()));
        let k = product(prime, &driving, &self.rows.apply(&last_rows)).map(|x| prime.negated(x));
        let basis = (scaling == Scaling::Paper).then(|| self.basis(&indices, &p, &driving, &k)).transpose()?;
        Ok(Certificate { indices, p, q, k, basis })
    }

    /// `P^-1`. Each chain ends in a column of `B driving`, and the closed loop takes each vector to
    /// the one before.
    fn basis(
        &self,
        indices: &Indices,
        p: &Grid<M::Residue>,
        driving: &Grid<M::Residue>,
        k: &Grid<M::Residue>,
    ) -> Result<Grid<M::Residue>> {
        let (prime, n, reached) = (self.prime, p.rows(), indices.total());
        let (gain, inputs) =
            (Multiplier::transposed(prime, &k.map(|x| prime.negated(x))), Multiplier::transposed(prime, &self.b));
        let closed_loop = |vectors: &Grid<M::Residue>| {
            let mut image = self.columns.apply(vectors);
            inputs.subtract_from(&mut image, &gain.apply(vectors));
            image
        };
        let mut vectors = iterate(indices, inputs.apply(&driving.transpose()), Order::Backward, &closed_loop)?;
        if reached < n {
            let rest = solve(prime, p, &Grid::from_fn(n, n - reached, |i, j| (i == reached + j).into()))?;
            vectors.append(rest.ok_or_else(|| Error::check("P is singular"))?.transpose());
        }
        Ok(vectors.transpose())
    }
}

/// Whether a chain is written from its first row, or from its last.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    Forward,
    Backward,
}

/// For each index k, its row of `rows` and that row's next k - 1 images under `step`.
fn iterate<T: Clone + Default>(
    indices: &Indices,
    mut rows: Grid<T>,
    order: Order,
    step: &dyn Fn(&Grid<T>) -> Grid<T>,
) -> Result<Grid<T>> {
    let mut chains = Grid::zero(indices.total(), rows.columns());
    for depth in 0..indices.longest() {
        budget::step("chains", depth, indices.longest())?;
        if depth > 0 {
            rows.truncate(indices.longer_than(depth));
            rows = step(&rows);
        }
        for (j, chain) in indices.chains().enumerate().take(rows.rows()) {
            let place = if order == Order::Forward { chain.start + depth } else { chain.end - 1 - depth };
            chains.row_mut(place).clone_from_slice(rows.row(j));
        }
    }
    Ok(chains)
}
