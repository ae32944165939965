//! Elimination over a field of rational functions, without fractions.
//!
//! A row is kept as polynomials that share no factor. For a dense matrix that is Bareiss's
//! elimination, and where the minors have common factors it does not carry them along.

use super::Matrix;
use super::echelon::Echelon;
use crate::budget;
use crate::error::{Error, Result};
use crate::ring::functions::polynomial::Polynomial;
use crate::ring::{PrincipalRing, RationalFunction, RationalFunctions, Ring};
use crate::route::{as_generic, as_known};
use crate::thresholds::SYMBOLIC_WORK;

/// The reduced row echelon form, if the matrix is over Q(a, b, …).
pub(super) fn echelon<R: PrincipalRing>(matrix: &Matrix<R>) -> Result<Option<Echelon<R>>> {
    let Some(matrix) = as_known::<Matrix<RationalFunctions>>(matrix) else { return Ok(None) };
    let (rows, pivots) = triangulate(matrix)?;
    Ok(Some(as_generic(substitute_back(matrix, rows, pivots)?)))
}

/// A row, up to a factor.
struct Row {
    entries: Vec<Polynomial>,
    /// The pivot by which it was last multiplied. That is likely to divide it after the next step.
    last_pivot: Option<Polynomial>,
}

impl Row {
    fn new(variables: usize, entries: &[RationalFunction]) -> Self {
        let (_, numerators) = RationalFunction::clear(variables, &Vec::from_iter(entries));
        let mut row = Self { entries: numerators.into_iter().map(|p| p.into_owned()).collect(), last_pivot: None };
        row.remove_content(variables);
        row
    }

    /// Divides the row by `divisor`, if it can.
    fn divide(&mut self, divisor: &Polynomial) {
        if let Some(quotients) = self.entries.iter().map(|entry| entry.divide(divisor)).collect() {
            self.entries = quotients;
        }
    }

    fn remove_content(&mut self, variables: usize) {
        let content = Polynomial::gcd_of(variables, &self.entries);
        if !content.is_zero() && !content.is_one() {
            self.divide(&content);
        }
    }

    /// Makes entry `j` zero with a multiple of `pivot`. Both rows are zero before it.
    fn eliminate(&mut self, pivot: &Self, j: usize) -> Result<()> {
        let variables = self.entries[j].variables();
        let entry = std::mem::replace(&mut self.entries[j], Polynomial::zero(variables));
        let longest = |row: &Self| row.entries.iter().map(Polynomial::len).max().unwrap_or(0);
        let (above, below) = (longest(pivot), longest(self).max(entry.len()));
        if above as u64 * below as u64 > SYMBOLIC_WORK {
            return Err(Error::limit(format!(
                "the answer swells: it needs products of {above} terms by {below} terms"
            ))
            .with_hint("`classify` finds the indices without it; or give some parameters values with --set"));
        }
        let [own, other] = pivot.entries[j].split(&entry.negated()).rest;
        let mut bits = 0;
        for (k, above) in pivot.entries.iter().enumerate().skip(j + 1) {
            budget::step("eliminating", j, pivot.entries.len())?;
            self.entries[k] = Polynomial::dot(variables, [(&own, &self.entries[k]), (&other, above)]);
            bits += self.entries[k].bits();
            budget::afford("a row of the elimination", bits / 8)?;
        }
        if let Some(divisor) = self.last_pivot.replace(own.over(&own.common_term())) {
            self.divide(&divisor);
        }
        self.remove_content(variables);
        Ok(())
    }
}

/// The rows of an echelon form that are not zero, and the column in which each starts.
fn triangulate(matrix: &Matrix<RationalFunctions>) -> Result<(Vec<Row>, Vec<usize>)> {
    let variables = matrix.ring().arity();
    let mut rows = Vec::from_iter((0..matrix.rows()).map(|i| Row::new(variables, matrix.row(i))));
    let (mut done, mut pivots) = (Vec::new(), Vec::new());
    for j in 0..matrix.columns() {
        let cost = |row: &Row| (row.entries[j].len(), row.entries.iter().map(Polynomial::bits).sum::<u64>());
        let candidates = (0..rows.len()).filter(|&i| !rows[i].entries[j].is_zero());
        let Some(cheapest) = candidates.min_by_key(|&i| cost(&rows[i])) else { continue };
        let pivot = rows.remove(cheapest);
        rows.iter_mut().filter(|row| !row.entries[j].is_zero()).try_for_each(|row| row.eliminate(&pivot, j))?;
        budget::afford("the elimination", rows.iter().map(|row| cost(row).1 / 8).sum())?;
        done.push(pivot);
        pivots.push(j);
    }
    Ok((done, pivots))
}

/// The reduced form, from the last row up. Only the columns without a pivot take any work.
fn substitute_back(
    matrix: &Matrix<RationalFunctions>,
    rows: Vec<Row>,
    pivots: Vec<usize>,
) -> Result<Echelon<RationalFunctions>> {
    let (ring, rank) = (matrix.ring(), pivots.len());
    let (mut reduced, minus_one) = (Matrix::zero(ring, rank, matrix.columns()), ring.integer((-1).into()));
    for (i, row) in rows.into_iter().enumerate().rev() {
        let row = Vec::from_iter(row.entries.into_iter().map(RationalFunction::from));
        let factor = ring.divide(&minus_one, &row[pivots[i]]).expect("a pivot is not zero");
        reduced[(i, pivots[i])] = ring.one();
        for j in (pivots[i]..row.len()).filter(|j| pivots.binary_search(j).is_err()) {
            budget::step("solving", rank - i, rank)?;
            let known = (i + 1..rank).map(|k| (&row[pivots[k]], &reduced[(k, j)]));
            let sum = ring.dot(&mut known.chain([(&minus_one, &row[j])]));
            reduced[(i, j)] = ring.mul(&sum, &factor);
        }
    }
    Ok(Echelon { reduced, pivots })
}
