//! Integer flat outputs, from the rational ones.
//!
//! Call `c A^t B` the response of the row c at time t. A flat output of index k first responds at
//! time k - 1. The system is Brunovsky exactly when there are integer ones whose indices add up to n
//! and whose first responses are part of a basis of Z^m.
//!
//! They are found longest first. Let x be a rational flat output of index k with its denominator
//! cleared, and f the content of its first response modulo those of the chains already found. Then
//! `x = f c + w`, for an integer flat output c and a combination w of the rows of those chains. Their
//! responses are unitriangular, so the responses of x give w modulo f.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::krylov::Krylov;
use crate::budget;
use crate::error::{Error, Result};
use crate::feedback::basis::Frame;
use crate::feedback::staircase::completing_columns;
use crate::linalg::Matrix;
use crate::linalg::integer::{grid, matrix};
use crate::modular::{Grid, IntegerMultiplier, Lifter, Prime, borrowed_product, integer_product};
use crate::ring::{Integers, big};

/// Proved flat outputs of a Brunovsky system, and `None` for any other.
pub(super) fn frame(krylov: &mut Krylov) -> Result<Option<Frame<Integers>>> {
    let (n, indices) = (krylov.states(), krylov.indices());
    // A Brunovsky system has the same indices at every prime, and most others fail at 2.
    if indices.total() < n || krylov.indices_modulo(Prime::new(2))? != indices {
        return Ok(None);
    }
    krylov.grow(indices.longest())?;
    let rational = rational_outputs(krylov)?;
    let (step, mut chains) = (IntegerMultiplier::new(&krylov.a), Chains::none(krylov));
    for time in (indices[indices.len() - 1] - 1..indices.longest()).rev() {
        budget::step("flat outputs", indices.longest() - time, indices.longest())?;
        let layer = chains.layers.last().map_or_else(|| Grid::zero(0, n), |(_, layer)| step.apply(layer));
        let group = Vec::from_iter(layer.rows()..indices.longer_than(time));
        chains.layers.push((time, layer));
        if !group.is_empty() && !chains.add(&rational.select_rows(&group))? {
            return Ok(None);
        }
    }
    let is_silent = |time: usize| {
        let longer = chains.outputs.select_rows(&Vec::from_iter(0..indices.longer_than(time + 1)));
        chains.response(&longer, time).entries().iter().all(Zero::is_zero)
    };
    if !(0..indices.longest() - 1).all(is_silent) {
        return Ok(None);
    }
    let annihilator = Matrix::zero(&Integers, 0, n);
    Ok(Some(Frame { indices, flat_outputs: matrix(chains.outputs), annihilator, leading_inputs: None }))
}

/// For each chain, longest first, an integer row that vanishes on every selected column but its last.
fn rational_outputs(krylov: &Krylov) -> Result<Grid<BigInt>> {
    let mut inputs = Vec::from_iter((0..krylov.lengths.len()).filter(|&j| krylov.lengths[j] > 0));
    inputs.sort_by_key(|&j| std::cmp::Reverse(krylov.lengths[j]));
    let (mut selected, mut ends) = (Grid::zero(0, krylov.states()), Vec::new());
    for j in inputs {
        (0..krylov.lengths[j]).for_each(|level| selected.push_row(krylov.block(level).row(j)));
        ends.push(selected.rows() - 1);
    }
    let lifter = Lifter::new(krylov.prime, &selected)?.ok_or_else(|| Error::check("the chains are dependent"))?;
    let sides = Grid::from_fn(selected.rows(), ends.len(), |i, j| u8::from(i == ends[j]).into());
    Ok(lifter.solve(&sides)?.numerators.into_transpose())
}

/// The chains found so far.
struct Chains<'a> {
    krylov: &'a Krylov,
    outputs: Grid<BigInt>,
    /// For each time, latest first, the row of each chain that first responds then.
    layers: Vec<(usize, Grid<BigInt>)>,
    /// An invertible Q that takes the first responses to `[I 0]`.
    inputs: Grid<BigInt>,
}

impl<'a> Chains<'a> {
    fn none(krylov: &'a Krylov) -> Self {
        let inputs = grid(&Matrix::identity(&Integers, krylov.lengths.len()));
        Self { krylov, outputs: Grid::zero(0, krylov.states()), layers: Vec::new(), inputs }
    }

    fn response(&self, rows: &Grid<BigInt>, time: usize) -> Grid<BigInt> {
        borrowed_product(&rows.map(|x| x), &self.krylov.block(time).map(|x| x).transpose())
    }

    /// The response to these columns of Q.
    fn response_to(&self, rows: &Grid<BigInt>, time: usize, inputs: std::ops::Range<usize>) -> Grid<BigInt> {
        let inputs = self.inputs.map(|x| x).select_columns(&Vec::from_iter(inputs));
        borrowed_product(&self.response(rows, time).map(|x| x), &inputs)
    }

    /// Adds the chains that start in the last layer, from their rational flat outputs. Fails if the
    /// system is not Brunovsky.
    fn add(&mut self, rational: &Grid<BigInt>) -> Result<bool> {
        let (last, m) = (self.layers.len() - 1, self.inputs.rows());
        let time = self.layers[last].0;
        // Column i holds the coordinates of response i in a basis of what the responses saturate.
        let fresh = self.response_to(rational, time, self.outputs.rows()..m);
        let contents = matrix(fresh.into_transpose()).hermite_form()?;
        let mut group = Grid::zero(0, rational.columns());
        for i in 0..rational.rows() {
            budget::step("flat outputs", i, rational.rows())?;
            let mut row = rational.select_rows(&[i]);
            take(&mut row, &Grid::from_fn(1, i, |_, h| contents[(h, i)].clone()), &group);
            let Some(output) = self.divided(row, &contents[(i, i)]) else { return Ok(false) };
            group.append(output);
        }
        self.outputs.append(group.clone());
        self.layers[last].1.append(group);
        let first = matrix(self.response(&self.layers[last].1, time));
        let inputs = completing_columns(&first)?;
        let is_basis = &first * &inputs == Matrix::identity(&Integers, m).select_rows(0..first.rows());
        self.inputs = grid(&inputs);
        Ok(is_basis)
    }

    /// `(row - w) / content`, if some combination w of the layers makes that integral.
    fn divided(&self, mut row: Grid<BigInt>, content: &BigInt) -> Option<Grid<BigInt>> {
        if content.is_zero() {
            return None;
        }
        for (time, layer) in self.layers.iter().rev().filter(|(_, layer)| layer.rows() > 0 && !content.is_one()) {
            let coefficients = self.response_to(&row, *time, 0..layer.rows()).map(|x| big::balanced(x, content));
            take(&mut row, &coefficients, layer);
        }
        let quotient = |x| Some(big::div_rem(x, content)).filter(|(_, rest)| rest.is_zero()).map(|(q, _)| q);
        Some(Grid::new(1, row.columns(), row.entries().iter().map(quotient).collect::<Option<_>>()?))
    }
}

/// Takes `coefficients` times `rows` from `row`.
fn take(row: &mut Grid<BigInt>, coefficients: &Grid<BigInt>, rows: &Grid<BigInt>) {
    row.entries_mut().iter_mut().zip(integer_product(coefficients, rows).entries()).for_each(|(x, y)| *x -= y);
}
