//! The Hermite form of any integer matrix: its echelon form over Q, times the Hermite basis of the
//! lattice that its rows span at the pivot columns.

use num_bigint::BigInt;
use num_traits::Zero;

use super::lattice::Lattice;
use super::span::row_lattice;
use crate::budget;
use crate::error::{Error, Result};
use crate::linalg::fast::{Form, lifted_form};
use crate::modular::{Fractions, Grid, Lifter, ranges, share, working_primes};
use crate::ring::big;
use crate::thresholds::PACKED_ROWS;

/// The span over Z of the rows of a matrix that is not zero.
pub(crate) struct RowSpan {
    /// The proved echelon form over Q.
    rational: Form,
    /// Rows that are independent and span the others over Q.
    independent: Vec<usize>,
    /// Solves for the block at those rows and the pivot columns.
    lifter: Lifter,
    /// The span at the pivot columns.
    lattice: Lattice,
}

/// The Hermite form of a matrix that is not zero, checked to span each of its rows.
pub(super) fn hermite_form(matrix: &Grid<BigInt>) -> Result<Grid<BigInt>> {
    let span = RowSpan::new(matrix)?;
    if span.lattice.coordinates(&matrix.select_columns(span.pivots())).is_none() {
        return Err(Error::check("the Hermite form does not span the rows"));
    }
    let (rank, mut form, mut bytes) = (span.pivots().len(), Grid::zero(0, matrix.columns()), 0);
    for batch in ranges(rank, PACKED_ROWS) {
        budget::step("Hermite form", batch.start, rank)?;
        let rows = span.hermite_rows(&Vec::from_iter(batch))?;
        bytes += rows.entries().iter().map(|x| x.bits() / 8).sum::<u64>();
        budget::afford("the Hermite form", bytes)?;
        form.append(rows);
    }
    form.append(Grid::zero(matrix.rows() - rank, matrix.columns()));
    Ok(form)
}

impl RowSpan {
    pub(crate) fn new(matrix: &Grid<BigInt>) -> Result<Self> {
        let (rational, independent) = lifted_form(matrix)?;
        let block = |rows: &[usize]| {
            Grid::from_fn(rows.len(), rational.pivots.len(), |i, j| matrix[(rows[i], rational.pivots[j])].clone())
        };
        let square = block(&independent);
        let lifter = working_primes().find_map(|p| Lifter::new(p, &square).transpose());
        let lifter = lifter.expect("only the primes that divide the determinant fail")?;
        let mut lattice = row_lattice(&square, &lifter)?;
        let others = Vec::from_iter((0..matrix.rows()).filter(|i| independent.binary_search(i).is_err()));
        if !others.is_empty() {
            lattice = lattice.with_rows(&block(&others))?;
        }
        Ok(Self { rational, independent, lifter, lattice })
    }

    /// The columns that do not depend on those before them: row i of the form has its pivot in the i-th.
    pub(crate) fn pivots(&self) -> &[usize] {
        &self.rational.pivots
    }

    /// The rows of the Hermite form whose pivots are not 1, ascending.
    pub(crate) fn essential(&self) -> &[usize] {
        self.lattice.essential()
    }

    /// These rows of the Hermite form.
    pub(crate) fn hermite_rows(&self, rows: &[usize]) -> Result<Grid<BigInt>> {
        let Form { pivots, free, rest } = &self.rational;
        let mut rest = self.combined(rows, rest)?;
        Ok(Grid::from_fn(rows.len(), pivots.len() + free.len(), |i, j| match pivots.binary_search(&j) {
            Ok(pivot) => self.lattice.entry(rows[i], pivot),
            Err(before) => std::mem::take(&mut rest[(i, j - before)]),
        }))
    }

    /// How these rows of the form would go on if the matrix had `columns` too, which lie in its image over Q.
    pub(crate) fn continued(&self, rows: &[usize], columns: &Grid<BigInt>) -> Result<Grid<BigInt>> {
        self.combined(rows, &self.lifter.solve(&columns.select_rows(&self.independent))?)
    }

    /// These rows of the combinations of the form's pivot columns that have the given coefficients.
    fn combined(&self, rows: &[usize], Fractions { numerators, denominator }: &Fractions) -> Result<Grid<BigInt>> {
        let mut sums = self.lattice.times(rows, numerators);
        let cost = sums.entries().len() * (100 + (denominator.bits() as usize / 32).pow(2));
        let divide = |sum: &mut BigInt| {
            let remainder;
            (*sum, remainder) = big::div_rem(sum, denominator);
            remainder.is_zero()
        };
        let is_exact = share(cost, sums.entries_mut().chunks_mut(64).collect(), &|sums| sums.iter_mut().all(divide));
        is_exact.iter().all(|&exact| exact).then_some(sums).ok_or_else(|| Error::check("the form is not integral"))
    }
}
