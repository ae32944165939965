//! The selected Krylov columns of the integer pair, and the two linear systems that they make.

use std::cell::OnceCell;

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::claim;
use super::pair::Pair;
use super::selection::Selection;
use crate::budget;
use crate::error::{Error, Result};
use crate::modular::{Fractions, Grid, IntegerMultiplier, Lifter, borrowed_product, share};
use crate::ring::big;

/// Columns `Â^i b̂`, as rows.
pub(super) struct Krylov<'a> {
    pub selection: &'a Selection,
    /// The selected ones, in their order.
    pub vectors: Grid<BigInt>,
    /// For each input, the first that is not selected.
    pub ends: Grid<BigInt>,
}

/// Counts some entries of a certificate. It is called only if the memory limit is near.
type Count<'a> = &'a dyn Fn() -> Result<usize>;

/// Rational vectors, each over its own least denominator.
pub(super) struct Vectors {
    pub numerators: Grid<BigInt>,
    pub denominators: Vec<BigInt>,
}

impl Vectors {
    /// The first `count` columns of a matrix.
    pub(super) fn of_columns(matrix: &Fractions, count: usize) -> Self {
        let (length, words) = (matrix.numerators.rows(), matrix.denominator.bits() as usize / 64);
        let found = share(8 * count * words * words, Vec::from_iter(0..count), &|j| {
            let column = || (0..length).map(|i| &matrix.numerators[(i, j)]);
            let common = column().fold(matrix.denominator.clone(), |common, x| big::gcd(&common, x));
            (Vec::from_iter(column().map(|x| big::div_exact(x, &common))), big::div_exact(&matrix.denominator, &common))
        });
        let (rows, denominators): (Vec<_>, _) = found.into_iter().unzip();
        Self { numerators: Grid::new(count, length, rows.into_iter().flatten().collect()), denominators }
    }
}

impl<'a> Krylov<'a> {
    pub(super) fn new(pair: &Pair, selection: &'a Selection) -> Result<Self> {
        Self::up_to(pair, selection, &Vec::from_iter(0..pair.inputs()))
    }

    /// The columns as far as the ends of the chains of `inputs`. Later ends are left zero.
    pub(super) fn up_to(pair: &Pair, selection: &'a Selection, inputs: &[usize]) -> Result<Self> {
        let (n, lengths) = (pair.states(), selection.lengths());
        let deepest = inputs.iter().map(|&j| lengths[j]).max().unwrap_or(0);
        let step = (deepest > 0).then(|| IntegerMultiplier::new(&pair.a.numerators.transpose()));
        let (mut vectors, mut ends) = (Grid::zero(0, n), Grid::zero(pair.inputs(), n));
        let (mut level, mut live, mut bytes) = (pair.b.numerators.transpose(), Vec::from_iter(0..pair.inputs()), 0);
        for power in 0..=deepest {
            budget::step("Krylov columns", power, deepest)?;
            bytes += level.entries().iter().map(|x| x.bits() / 8).sum::<u64>();
            budget::afford("the Krylov columns", bytes)?;
            let mut kept = Vec::new();
            for (i, &input) in live.iter().enumerate() {
                match lengths[input] > power {
                    true => kept.extend(level.row_mut(i).iter_mut().map(std::mem::take)),
                    false => ends.row_mut(input).swap_with_slice(level.row_mut(i)),
                }
            }
            live.retain(|&input| lengths[input] > power);
            let kept = Grid::new(live.len(), n, kept);
            if let Some(step) = step.as_ref().filter(|_| power < deepest) {
                level = step.apply(&kept);
            }
            vectors.append(kept);
        }
        Ok(Self { selection, vectors, ends })
    }

    /// For each chain, the form that is 1 on its last column and 0 on every other column selected,
    /// and that involves only the pivot states.
    ///
    /// The columns deeper than the shortest chain are checked here, and the others along the rows of P.
    /// `made` counts the entries that will be made from them, and be as long.
    pub(super) fn flat_outputs(&self, made: Count) -> Result<Vectors> {
        let Selection { pivots, .. } = self.selection;
        let (columns, leading, lengths) =
            (self.selection.columns(), self.selection.leading_inputs(), self.selection.lengths());
        let ends = self.selection.chain_ends();
        let is_last = |i: usize, j: usize| i == ends[j];
        let sides = Grid::from_fn(columns.len(), leading.len(), |i, j| u8::from(is_last(i, j)).into());
        let solved = self.solve(&self.vectors.map(|x| x).select_columns(pivots), &sides, made)?;
        let Vectors { numerators: at_pivots, denominators } = Vectors::of_columns(&solved, leading.len());
        let mut numerators = Grid::zero(leading.len(), self.vectors.columns());
        for (index, x) in at_pivots.into_entries().into_iter().enumerate() {
            numerators[(index / pivots.len(), pivots[index % pivots.len()])] = x;
        }

        let shortest = leading.last().map_or(0, |&input| lengths[input]);
        let deep = Vec::from_iter((0..columns.len()).filter(|&i| columns[i].1 >= shortest));
        let values = borrowed_product(&self.vectors.map(|x| x).select_rows(&deep), &numerators.map(|x| x).transpose());
        let dual = |i: usize, j: usize| if is_last(deep[i], j) { denominators[j].clone() } else { BigInt::ZERO };
        claim(values == Grid::from_fn(deep.len(), leading.len(), dual), "the flat outputs are not dual to the chains")?;
        Ok(Vectors { numerators, denominators })
    }

    /// A column for each row of `targets`: the combination of the selected columns that agrees with
    /// it at the pivot states, and so everywhere if it is reachable.
    ///
    /// The basis that is made from them is taken to be no sparser than the selected columns.
    pub(super) fn coordinates(&self, targets: &Grid<BigInt>) -> Result<Fractions> {
        let (pivots, made) =
            (&self.selection.pivots, || Ok(self.vectors.entries().iter().filter(|x| !x.is_zero()).count()));
        let matrix = Grid::from_fn(pivots.len(), pivots.len(), |i, j| &self.vectors[(j, pivots[i])]);
        self.solve(&matrix, &targets.select_columns(pivots).into_transpose(), &made)
    }

    /// Stops as soon as the solution is so long that half of the entries `made` would pass the
    /// memory limit. A certificate that is nearer to the limit is measured as it is built.
    fn solve(&self, matrix: &Grid<&BigInt>, sides: &Grid<BigInt>, made: Count) -> Result<Fractions> {
        if sides.entries().is_empty() {
            return Ok(Fractions { numerators: sides.clone(), denominator: BigInt::one() });
        }
        let lifter = Lifter::new(self.selection.prime, matrix)?;
        let (lifter, count) =
            (lifter.ok_or_else(|| Error::check("the selected Krylov columns are dependent"))?, OnceCell::new());
        lifter.solve_within(sides, &|bytes| {
            let afford = |entries: usize| budget::afford("the certificate", entries as u64 * bytes / 2);
            afford(self.vectors.entries().len()).or_else(|_| afford(count.get_or_init(made).clone()?))
        })
    }
}
