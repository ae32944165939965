//! Krylov chains modulo a prime, and the characteristic polynomial that they give.

use super::{Grid, Modulus, Multiplier, Prime, Reduced};
use crate::budget;
use crate::error::Result;
use crate::thresholds::{ELIMINATION_BATCH, PLAIN_ELIMINATION_ROWS};

/// The columns of `[B AB A²B …]` that do not depend on those before them.
pub(crate) struct Chains<M: Modulus = Prime> {
    /// For each input b, how many of b, Ab, A²b, … are among them.
    pub lengths: Vec<usize>,
    /// The columns, as rows, in their order.
    pub vectors: Grid<M::Residue>,
    /// Their reduced echelon form. Its pivots are states on which they are independent.
    pub span: Reduced<M>,
}

/// The row-by-row selection of Krylov columns, from the transposes of A and B.
pub(crate) fn krylov_chains(p: Prime, a_transposed: &Grid<u64>, b_transposed: &Grid<u64>) -> Result<Chains> {
    Chains::new(&Multiplier::new(p, a_transposed), b_transposed)
}

impl<M: Modulus> Chains<M> {
    /// The chains that `step` makes from the rows of `starts`.
    pub(crate) fn new(step: &Multiplier<M>, starts: &Grid<M::Residue>) -> Result<Self> {
        let mut chains = Self::none(step.prime(), starts.columns());
        chains.extend(step, starts.clone())?;
        Ok(chains)
    }

    fn none(p: M, n: usize) -> Self {
        Self { lengths: Vec::new(), vectors: Grid::zero(0, n), span: Reduced::new(p, n) }
    }

    /// Adds a chain for each row of `level`. The span must be invariant, and is so again afterwards.
    ///
    /// Once a vector depends on those before it, so does the rest of its chain. Batches double, so
    /// the vectors made in vain are about as many as those kept, at most.
    fn extend(&mut self, step: &Multiplier<M>, mut level: Grid<M::Residue>) -> Result<()> {
        let (n, before) = (self.vectors.columns(), self.span.rank());
        let mut live = Vec::from_iter(self.lengths.len()..self.lengths.len() + level.rows());
        self.lengths.extend(live.iter().map(|_| 0));
        while !live.is_empty() && self.span.rank() < n {
            let rank = self.span.rank();
            budget::step("Krylov columns", rank, n)?;
            let wanted = (rank - before).clamp(PLAIN_ELIMINATION_ROWS, ELIMINATION_BATCH).min(n - rank);
            let mut batch = level.clone();
            while batch.rows() < wanted {
                level = step.apply(&level);
                batch.append(level.clone());
            }
            let (kept, last_level) = (self.span.absorb(&batch), batch.rows() - live.len());
            kept.iter().for_each(|i| self.lengths[live[i % live.len()]] += 1);
            kept.iter().for_each(|&i| self.vectors.push_row(batch.row(i)));
            let survivors: Vec<_> = kept.iter().filter_map(|i| i.checked_sub(last_level)).collect();
            live = survivors.iter().map(|&j| live[j]).collect();
            if self.span.rank() < n {
                level = step.apply(&level.select_rows(&survivors));
            }
        }
        Ok(())
    }
}

/// The coefficients of `det(sI - a)`, from the constant term.
///
/// In a basis made of one chain after another, `a` is block triangular with a companion matrix for
/// each chain, and the vector that follows the chain holds that companion's coefficients.
pub(crate) fn characteristic_polynomial<M: Modulus>(p: M, a: &Grid<M::Residue>) -> Result<Vec<M::Residue>> {
    let (n, step) = (a.rows(), Multiplier::new(p, a));
    let (mut chains, mut ends) = (Chains::none(p, n), Vec::new());
    while let Some(&state) = chains.span.free_columns().first() {
        chains.extend(&step, Grid::from_fn(1, n, |_, j| (j == state).into()))?;
        ends.push(chains.span.rank() - 1);
    }
    let relations = chains.span.coordinates(&step.apply(&chains.vectors.select_rows(&ends)));
    let mut polynomial = vec![M::Residue::from(true)];
    for (chain, &length) in chains.lengths.iter().enumerate() {
        let first = polynomial.len() - 1;
        let mut next = [vec![false.into(); length], polynomial.clone()].concat();
        for k in 0..length {
            let coefficient = p.negated(&relations[(chain, first + k)]);
            next[k..].iter_mut().zip(&polynomial).for_each(|(sum, x)| *sum = p.product_plus(&coefficient, x, sum));
        }
        polynomial = next;
    }
    Ok(polynomial)
}
