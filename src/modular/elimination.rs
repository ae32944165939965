//! Gauss-Jordan elimination modulo a prime, in place and by halves, so that nearly all of it is products.
//!
//! Only the columns without a pivot are updated, which makes the reduced echelon form of an n × n
//! matrix cost n³/3 products, as a triangular factorisation does. The other columns keep the
//! multipliers that were used, so the steps can be repeated on any right-hand side.

use std::ops::Range;

use super::{Grid, Modulus, Multiplier, Prime, ranges};
use crate::budget;
use crate::error::Result;
use crate::thresholds::{ELIMINATION_BATCH, PLAIN_ELIMINATION_ROWS};

/// The reduced row echelon form of the rows taken in so far.
#[derive(Clone, Debug)]
pub(crate) struct Reduced<M: Modulus = Prime> {
    prime: M,
    /// How many rows were taken in.
    seen: usize,
    /// Those that did not depend on the ones before them.
    independent: Vec<usize>,
    /// A row for each of those. Row i has its pivot at place i: up to the rank the places hold
    /// multipliers, and from there on the form.
    table: Grid<M::Residue>,
    /// The column at each place, and the place of each column.
    columns: Vec<usize>,
    places: Vec<usize>,
    /// The columns without a pivot, ascending.
    free: Vec<usize>,
    steps: Vec<Step>,
    /// The product of the entries by which the rows were divided.
    scale: M::Residue,
}

/// Takes from `rows` their entries at the places `by`, times the rows `by`.
#[derive(Clone, Debug)]
struct Step {
    rows: Range<usize>,
    by: Range<usize>,
}

/// A row of a small block that does not depend on those before it.
struct Pivot<Residue> {
    row: usize,
    place: usize,
    /// Of the block's rows, the combination that is 1 at this place and 0 at the other pivots.
    combination: Vec<Residue>,
}

/// The reduced row echelon form modulo p.
pub(crate) fn echelon<M: Modulus>(p: M, matrix: &Grid<M::Residue>) -> Result<Reduced<M>> {
    Reduced::of_rows(p, matrix.rows(), matrix.columns(), &|i, row| row.clone_from_slice(matrix.row(i)))
}

/// The X with `a X = b` that is zero outside the rank profile of `a`, if there is any solution.
pub(crate) fn solve<M: Modulus>(p: M, a: &Grid<M::Residue>, b: &Grid<M::Residue>) -> Result<Option<Grid<M::Residue>>> {
    assert_eq!(a.rows(), b.rows(), "the heights differ");
    let reduced = echelon(p, a)?;
    let solution = reduced.solve(b.select_rows(reduced.independent_rows()))?;
    let others: Vec<_> = (0..a.rows()).filter(|i| reduced.independent.binary_search(i).is_err()).collect();
    let holds = others.is_empty() || super::product(p, &a.select_rows(&others), &solution) == b.select_rows(&others);
    Ok(holds.then_some(solution))
}

/// The inverse of a square matrix, if it has one.
pub(crate) fn inverse<M: Modulus>(p: M, a: &Grid<M::Residue>) -> Result<Option<Grid<M::Residue>>> {
    let (n, reduced) = (a.rows(), echelon(p, a)?);
    (reduced.rank() == n).then(|| reduced.solve(Grid::from_fn(n, n, |i, j| (i == j).into()))).transpose()
}

/// The determinant of a square matrix.
pub(crate) fn determinant<M: Modulus>(p: M, a: &Grid<M::Residue>) -> Result<M::Residue> {
    let Reduced { mut columns, free, mut scale, .. } = echelon(p, a)?;
    if !free.is_empty() {
        return Ok(false.into());
    }
    for i in 0..columns.len() {
        while columns[i] != i {
            let home = columns[i];
            columns.swap(i, home);
            scale = p.negated(&scale);
        }
    }
    Ok(scale)
}

impl<M: Modulus> Reduced<M> {
    /// The form of no rows.
    pub(crate) fn new(prime: M, width: usize) -> Self {
        let [columns, places, free] = [(); 3].map(|()| Vec::from_iter(0..width));
        let (table, independent, steps) = (Grid::zero(0, width), Vec::new(), Vec::new());
        Self { prime, seen: 0, independent, table, columns, places, free, steps, scale: true.into() }
    }

    /// The form of the matrix whose row i is written by `write(i, row)`.
    pub(crate) fn of_rows(p: M, rows: usize, columns: usize, write: &dyn Fn(usize, &mut [M::Residue])) -> Result<Self> {
        let (mut reduced, mut row) = (Self::new(p, columns), vec![M::Residue::default(); columns]);
        for batch in ranges(rows, ELIMINATION_BATCH) {
            budget::step("eliminating", batch.start, rows)?;
            for i in batch {
                row.fill(M::Residue::default());
                write(i, &mut row);
                reduced.push(&row);
            }
            reduced.eliminate_pushed();
        }
        Ok(reduced)
    }

    pub(crate) fn rank(&self) -> usize {
        self.independent.len()
    }

    /// The columns that do not depend on those before them, ascending.
    pub(crate) fn pivots(&self) -> Vec<usize> {
        (0..self.places.len()).filter(|&j| self.places[j] < self.rank()).collect()
    }

    /// The other columns, ascending.
    pub(crate) fn free_columns(&self) -> &[usize] {
        &self.free
    }

    /// The rows that do not depend on those before them, ascending.
    pub(crate) fn independent_rows(&self) -> &[usize] {
        &self.independent
    }

    /// The form, without its zero rows.
    pub(crate) fn to_grid(&self) -> Grid<M::Residue> {
        let pivots = self.pivots();
        Grid::from_fn(pivots.len(), self.places.len(), |i, j| match self.places[j] {
            place if place < self.rank() => (j == pivots[i]).into(),
            place => self.table[(self.places[pivots[i]], place)].clone(),
        })
    }

    /// A basis of the kernel, as rows. Its columns without a pivot form the identity.
    pub(crate) fn kernel(&self) -> Grid<M::Residue> {
        Grid::from_fn(self.free.len(), self.places.len(), |k, j| match self.places[j] {
            place if place < self.rank() => self.prime.negated(&self.table[(place, self.places[self.free[k]])]),
            _ => (j == self.free[k]).into(),
        })
    }

    /// The X that is zero outside the pivots, and that the independent rows take to `sides`.
    pub(crate) fn solve(&self, mut sides: Grid<M::Residue>) -> Result<Grid<M::Residue>> {
        assert_eq!(sides.rows(), self.rank(), "the heights differ");
        for (done, step) in self.steps.iter().enumerate() {
            budget::step("solving", done, self.steps.len())?;
            step.add_multiples(self.prime, &self.negated_multipliers(step), &mut sides, 0);
        }
        let mut solution = Grid::zero(self.places.len(), sides.columns());
        sides.rows_mut().zip(&self.columns).for_each(|(row, &j)| solution.row_mut(j).swap_with_slice(row));
        Ok(solution)
    }

    /// For each of `vectors`, which lie in the span, its coefficients in the independent rows.
    pub(crate) fn coordinates(&self, vectors: &Grid<M::Residue>) -> Grid<M::Residue> {
        let mut found = vectors.select_columns(&self.columns[..self.rank()]);
        for Step { rows, by } in self.steps.iter().rev() {
            let left = Grid::from_fn(found.rows(), rows.len(), |i, k| self.prime.negated(&found[(i, rows.start + k)]));
            let multipliers = Multiplier::of_rows(self.prime, rows.len(), by.len(), &|k, places, out| {
                out.clone_from_slice(&self.table.row(rows.start + k)[by.start..][places]);
            });
            multipliers.add_to(found.rows_mut().map(|row| &mut row[by.clone()]).collect(), &left);
        }
        found
    }

    /// Takes in more rows, and returns those of them that do not depend on the ones before them.
    pub(crate) fn absorb(&mut self, block: &Grid<M::Residue>) -> Vec<usize> {
        let (rank, seen) = (self.rank(), self.seen);
        (0..block.rows()).for_each(|i| self.push(block.row(i)));
        self.eliminate_pushed();
        self.independent[rank..].iter().map(|i| i - seen).collect()
    }

    fn push(&mut self, row: &[M::Residue]) {
        assert_eq!(row.len(), self.columns.len(), "the widths differ");
        self.table.push_entries(self.columns.iter().map(|&j| row[j].clone()));
    }

    fn eliminate_pushed(&mut self) {
        self.extend(0, self.rank()..self.table.rows());
        self.table.truncate(self.rank());
    }

    /// Takes in `pending`, which no pivot before `first` affects any more. The rows from `first` to
    /// the rank are reduced among themselves, and are so again afterwards.
    fn extend(&mut self, first: usize, pending: Range<usize>) {
        let (old, mark) = (first..self.rank(), self.steps.len());
        self.perform(&Step { rows: pending.clone(), by: old.clone() });
        if pending.len() <= PLAIN_ELIMINATION_ROWS || self.free.is_empty() {
            self.take_block(pending);
        } else {
            let middle = pending.start + pending.len().div_ceil(2 * PLAIN_ELIMINATION_ROWS) * PLAIN_ELIMINATION_ROWS;
            self.extend(old.end, pending.start..middle);
            self.extend(old.end, middle..pending.end);
        }
        let new = old.end..self.rank();
        if !old.is_empty() && !new.is_empty() {
            self.steps.insert(mark, Step { rows: new.clone(), by: old.clone() });
            self.record(Step { rows: old, by: new });
        }
    }

    /// Takes in a few rows that no pivot affects any more. Their pivots and the matrix U that
    /// reduces them are found from the first columns alone, and one product does the rest.
    fn take_block(&mut self, block: Range<usize>) {
        let (p, first, mut pivots) = (self.prime, self.rank(), Vec::new());
        for row in 0..block.len() {
            if !self.free.is_empty() {
                self.try_row(block.start, row, &mut pivots);
            }
        }
        let kept: Vec<_> = pivots.iter().map(|pivot| pivot.row).collect();
        let columns: Vec<_> = pivots.iter().map(|pivot| self.columns[pivot.place]).collect();
        kept.iter().zip(first..).for_each(|(row, place)| self.table.swap_rows(place, block.start + row));
        self.bring_forward(&columns);
        for (i, pivot) in pivots.iter().enumerate() {
            // The step that applies U has the multipliers I - U.
            let multipliers = &mut self.table.row_mut(first + i)[first..];
            multipliers.iter_mut().zip(&kept).for_each(|(x, &row)| *x = p.negated(&pivot.combination[row]));
            multipliers[i] = p.product_plus(&true.into(), &true.into(), &multipliers[i]);
        }
        self.independent.extend(kept.iter().map(|row| self.seen + row));
        self.seen += block.len();
        if !kept.is_empty() {
            self.record(Step { rows: first..self.rank(), by: first..self.rank() });
        }
    }

    /// Adds a pivot for this row of the block that starts at `start`, unless it depends on those before it.
    fn try_row(&mut self, start: usize, row: usize, pivots: &mut Vec<Pivot<M::Residue>>) {
        let (p, table) = (self.prime, &self.table);
        let own = table.row(start + row);
        if own[self.rank()..].iter().all(M::is_zero) {
            return;
        }
        pivots.iter_mut().for_each(|pivot| pivot.combination.resize(row + 1, false.into()));
        let weights: Vec<_> = pivots.iter().map(|pivot| p.negated(&own[pivot.place])).collect();
        let share = |k: usize| p.sum_of_products(weights.iter().zip(pivots.iter().map(|pivot| &pivot.combination[k])));
        let mut combination: Vec<_> = (0..row).map(share).chain([true.into()]).collect();
        let used: Vec<_> = combination.iter().zip(start..).filter(|(x, _)| !M::is_zero(x)).collect();
        let entry = |&j: &usize| p.sum_of_products(used.iter().map(|&(x, i)| (x, &table[(i, self.places[j])])));
        let Some((index, leading)) = self.free.iter().map(entry).enumerate().find(|(_, x)| !M::is_zero(x)) else {
            return;
        };
        let (place, inverse) = (self.places[self.free.remove(index)], p.inverted(&leading));
        self.scale = p.times(&self.scale, &leading);
        combination.iter_mut().for_each(|x| *x = p.times(x, &inverse));
        for Pivot { combination: earlier, .. } in pivots.iter_mut() {
            let excess =
                p.negated(&p.sum_of_products(earlier.iter().zip(start..).map(|(x, i)| (x, &table[(i, place)]))));
            earlier.iter_mut().zip(&combination).for_each(|(x, y)| *x = p.product_plus(&excess, y, x));
        }
        pivots.push(Pivot { row, place, combination });
    }

    /// Moves these columns to the first places without a pivot.
    fn bring_forward(&mut self, columns: &[usize]) {
        let mut swaps = Vec::new();
        for (&column, to) in columns.iter().zip(self.rank()..) {
            let from = self.places[column];
            if from != to {
                self.places.swap(column, self.columns[to]);
                self.columns.swap(from, to);
                swaps.push((from, to));
            }
        }
        if !swaps.is_empty() {
            self.table.rows_mut().for_each(|row| swaps.iter().for_each(|&(from, to)| row.swap(from, to)));
        }
    }

    fn record(&mut self, step: Step) {
        self.perform(&step);
        self.steps.push(step);
    }

    /// Makes the step at the places without a pivot.
    fn perform(&mut self, step: &Step) {
        if step.by.end < self.table.columns() {
            step.add_multiples(self.prime, &self.negated_multipliers(step), &mut self.table, step.by.end);
        }
    }

    fn negated_multipliers(&self, Step { rows, by }: &Step) -> Grid<M::Residue> {
        let mut negated = Grid::zero(0, by.len());
        for i in rows.clone() {
            negated.push_entries(self.table.row(i)[by.clone()].iter().map(|x| self.prime.negated(x)));
        }
        negated
    }
}

impl Step {
    /// Adds to the rows of `grid` these multiples of the others, from the column `first` on.
    fn add_multiples<M: Modulus>(&self, p: M, multiples: &Grid<M::Residue>, grid: &mut Grid<M::Residue>, first: usize) {
        if multiples.entries().iter().all(M::is_zero) {
            return;
        }
        let others = Multiplier::of_rows(p, self.by.len(), grid.columns() - first, &|k, columns, out| {
            out.clone_from_slice(&grid.row(self.by.start + k)[first..][columns]);
        });
        let rows = grid.rows_mut().take(self.rows.end).skip(self.rows.start);
        others.add_to(rows.map(|row| &mut row[first..]).collect(), multiples);
    }
}
