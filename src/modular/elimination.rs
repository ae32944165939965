//! Elimination modulo a prime, by halves, so that nearly all of it is products.
//!
//! Only the columns without a pivot are stored, which makes the reduced echelon form of an n × n
//! matrix cost n³/3 products, as a triangular factorisation does.

use super::{Grid, Multiplier, Prime, ranges};
use crate::budget;
use crate::error::Result;
use crate::thresholds::{ELIMINATION_BATCH, PLAIN_ELIMINATION_ROWS};

/// The reduced row echelon form of the rows taken in so far.
#[derive(Clone, Debug)]
pub(crate) struct Reduced {
    prime: Prime,
    /// How many rows were taken in.
    seen: usize,
    /// Those that did not depend on the ones before them.
    independent: Vec<usize>,
    /// For each of those, its pivot.
    leading: Vec<usize>,
    /// The other columns, ascending.
    free: Vec<usize>,
    /// For each pivot, its row at the free columns.
    rest: Grid<u64>,
    /// The product of the entries by which the rows were divided.
    scale: u64,
}

/// The reduced row echelon form modulo p.
pub(crate) fn echelon(p: Prime, matrix: &Grid<u64>) -> Result<Reduced> {
    Reduced::of_rows(p, matrix.rows(), matrix.columns(), &|i, row| row.copy_from_slice(matrix.row(i)))
}

/// The X with `a X = b` that is zero outside the rank profile of `a`, if there is any solution.
pub(crate) fn solve(p: Prime, a: &Grid<u64>, b: &Grid<u64>) -> Result<Option<Grid<u64>>> {
    assert_eq!(a.rows(), b.rows(), "the heights differ");
    let reduced = Reduced::of_rows(p, a.rows(), a.columns() + b.columns(), &|i, row| {
        row[..a.columns()].copy_from_slice(a.row(i));
        row[a.columns()..].copy_from_slice(b.row(i));
    })?;
    Ok(reduced.solution(a.columns()))
}

/// The inverse of a square matrix, if it has one.
pub(crate) fn inverse(p: Prime, a: &Grid<u64>) -> Result<Option<Grid<u64>>> {
    solve(p, a, &Grid::from_fn(a.rows(), a.rows(), |i, j| u64::from(i == j)))
}

/// The determinant of a square matrix.
pub(crate) fn determinant(p: Prime, a: &Grid<u64>) -> Result<u64> {
    let Reduced { mut leading, free, mut scale, .. } = echelon(p, a)?;
    if !free.is_empty() {
        return Ok(0);
    }
    for i in 0..leading.len() {
        while leading[i] != i {
            let home = leading[i];
            leading.swap(i, home);
            scale = p.neg(scale);
        }
    }
    Ok(scale)
}

impl Reduced {
    /// The form of no rows.
    pub(crate) fn new(prime: Prime, columns: usize) -> Self {
        let (free, rest) = ((0..columns).collect(), Grid::zero(0, columns));
        Self { prime, seen: 0, independent: Vec::new(), leading: Vec::new(), free, rest, scale: 1 }
    }

    /// The form of the matrix whose row i is written by `write(i, row)`.
    pub(crate) fn of_rows(p: Prime, rows: usize, columns: usize, write: &dyn Fn(usize, &mut [u64])) -> Result<Self> {
        let mut reduced = Self::new(p, columns);
        for batch in ranges(rows, ELIMINATION_BATCH) {
            budget::step("eliminating", batch.start, rows)?;
            let mut block = Grid::zero(batch.len(), columns);
            batch.enumerate().for_each(|(k, i)| write(i, block.row_mut(k)));
            reduced.absorb(&block);
        }
        Ok(reduced)
    }

    pub(crate) fn rank(&self) -> usize {
        self.leading.len()
    }

    /// The columns that do not depend on those before them, ascending.
    pub(crate) fn pivots(&self) -> Vec<usize> {
        let mut pivots = self.leading.clone();
        pivots.sort_unstable();
        pivots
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
    pub(crate) fn to_grid(&self) -> Grid<u64> {
        let (pivots, mut form) = (self.pivots(), Grid::zero(self.rank(), self.rank() + self.free.len()));
        for (i, &pivot) in self.leading.iter().enumerate() {
            let row = form.row_mut(pivots.partition_point(|&other| other < pivot));
            row[pivot] = 1;
            self.free.iter().zip(self.rest.row(i)).for_each(|(&j, &entry)| row[j] = entry);
        }
        form
    }

    /// A basis of the kernel, as rows. Its columns without a pivot form the identity.
    pub(crate) fn kernel(&self) -> Grid<u64> {
        let mut kernel = Grid::zero(self.free.len(), self.rank() + self.free.len());
        for (k, &j) in self.free.iter().enumerate() {
            kernel[(k, j)] = 1;
            for (i, &pivot) in self.leading.iter().enumerate() {
                kernel[(k, pivot)] = self.prime.neg(self.rest[(i, k)]);
            }
        }
        kernel
    }

    /// For the form of `[a b]`, where `a` has `unknowns` columns: what [`solve`] gives.
    pub(crate) fn solution(&self, unknowns: usize) -> Option<Grid<u64>> {
        if self.leading.iter().any(|&pivot| pivot >= unknowns) {
            return None;
        }
        let first = unknowns - self.rank();
        let mut solution = Grid::zero(unknowns, self.free.len() - first);
        for (i, &pivot) in self.leading.iter().enumerate() {
            solution.row_mut(pivot).copy_from_slice(&self.rest.row(i)[first..]);
        }
        Some(solution)
    }

    /// Takes in more rows, and returns those of them that do not depend on the ones before them.
    pub(crate) fn absorb(&mut self, block: &Grid<u64>) -> Vec<usize> {
        let p = self.prime;
        if self.free.is_empty() {
            self.seen += block.rows();
            return Vec::new();
        }
        let new = Self::of_block(p, self.remainders(block));
        if new.rank() > 0 {
            let (at_pivots, mut rest) = (self.rest.select_columns(&new.leading), self.rest.select_columns(&new.free));
            subtract_product(p, &mut rest, &at_pivots, &new.rest);
            rest.append(new.rest);
            self.rest = rest;
            self.independent.extend(new.independent.iter().map(|i| self.seen + i));
            self.leading.extend(new.leading.iter().map(|&j| self.free[j]));
            self.free = new.free.iter().map(|&j| self.free[j]).collect();
            self.scale = p.mul(self.scale, new.scale);
        }
        self.seen += new.seen;
        new.independent
    }

    /// What is left of each row, at the free columns, once its entries at the pivots are cleared.
    fn remainders(&self, block: &Grid<u64>) -> Grid<u64> {
        let mut remainders = block.select_columns(&self.free);
        subtract_product(self.prime, &mut remainders, &block.select_columns(&self.leading), &self.rest);
        remainders
    }

    fn of_block(p: Prime, mut block: Grid<u64>) -> Self {
        if block.rows() <= PLAIN_ELIMINATION_ROWS {
            return Self::row_by_row(p, block);
        }
        let lower = block.split_off(block.rows().div_ceil(8) * 4);
        let mut reduced = Self::of_block(p, block);
        reduced.absorb(&lower);
        reduced
    }

    fn row_by_row(p: Prime, mut block: Grid<u64>) -> Self {
        let mut reduced = Self { seen: block.rows(), ..Self::new(p, block.columns()) };
        for i in 0..block.rows() {
            let Some(pivot) = block.row(i).iter().position(|&entry| entry != 0) else { continue };
            reduced.scale = p.mul(reduced.scale, block[(i, pivot)]);
            let inverse = p.inverse(block[(i, pivot)]);
            let row: Vec<_> = block.row(i)[pivot..].iter().map(|&entry| p.mul(inverse, entry)).collect();
            for other in (0..block.rows()).filter(|&other| other != i) {
                let factor = p.neg(block[(other, pivot)]);
                if factor != 0 {
                    block.row_mut(other)[pivot..]
                        .iter_mut()
                        .zip(&row)
                        .for_each(|(x, &y)| *x = p.mul_add(factor, y, *x));
                }
            }
            block.row_mut(i)[pivot..].copy_from_slice(&row);
            reduced.independent.push(i);
            reduced.leading.push(pivot);
        }
        reduced.free.retain(|j| !reduced.leading.contains(j));
        reduced.rest = block.select_rows(&reduced.independent).select_columns(&reduced.free);
        reduced
    }
}

/// Takes `a b` from `target`.
fn subtract_product(p: Prime, target: &mut Grid<u64>, a: &Grid<u64>, b: &Grid<u64>) {
    if a.entries().iter().any(|&entry| entry != 0) {
        Multiplier::new(p, b).subtract_from(target, a);
    }
}
