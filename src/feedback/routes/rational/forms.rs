//! P, Q and K from the flat outputs.
//!
//! With y/d a flat output of the integer pair and k its index, row i of its chain in P is
//! `y Â^i b a^(k-1-i) / d`. The compact scaling leaves out b and d.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::claim;
use super::krylov::Vectors;
use super::pair::{Pair, over_one_denominator};
use super::rows::{Chain, Rows, Tally, chains_in_lowest_terms, in_lowest_terms};
use super::selection::Selection;
use crate::budget;
use crate::error::Result;
use crate::feedback::Scaling;
use crate::linalg::Matrix;
use crate::linalg::echelon::add_multiple;
use crate::linalg::fast::lowest_terms;
use crate::modular::decimal::{Decimal, Decimals, FractionRow, Operator};
use crate::modular::{self, Grid, Multiplier, share};
use crate::ring::{Rationals, Ring};

/// The transform, without the rows of P that no input reaches.
pub(super) struct Forms {
    pub p: Vec<FractionRow>,
    pub q: Matrix<Rationals>,
    pub k: Matrix<Rationals>,
}

/// What follows the last row of a chain.
struct End {
    /// `y Â^k`.
    next: Decimals,
    /// `y Â^(k-1) B̂`.
    inputs: Vec<BigInt>,
}

pub(super) fn forms(
    pair: &Pair,
    selection: &Selection,
    outputs: Vectors,
    scaling: Scaling,
    tally: &Tally,
) -> Result<Forms> {
    let (indices, step) = (selection.indices(), Operator::new(&pair.joined()));
    let seeds = Decimals::of_rows(&outputs.numerators);
    let cost = seeds.iter().zip(&*indices).map(|(seed, k)| k * (seed.limb_count() / seed.len() + 1)).sum::<usize>();
    let orbits = share(cost * step.limb_cost(), Vec::from_iter(seeds.into_iter().zip(&*indices)), &|(seed, &index)| {
        orbit(&step, seed, index, tally)
    });
    let (orbits, ends): (Vec<_>, Vec<_>) = orbits.into_iter().collect::<Result<Vec<_>>>()?.into_iter().unzip();
    let (inputs, next): (Vec<_>, Vec<_>) = ends.into_iter().map(|end| (end.inputs, end.next)).unzip();
    let mut q = input_change(selection, inputs, &outputs.denominators)?;
    let scales =
        outputs.denominators.iter().map(|d| Rationals::fraction(&-&pair.b.denominator, &(d * &pair.a.denominator)));
    let k = feedback(&q, &next, pair.states(), &Vec::from_iter(scales), tally)?;

    let powers = Vec::from_iter((0..indices.longest()).map(|exponent| pair.a_power(exponent)));
    let with_powers = |rows: Vec<Decimals>| {
        let length = rows.len();
        rows.into_iter().zip(powers[..length].iter().rev())
    };
    if scaling == Scaling::Compact {
        for (j, d) in outputs.denominators.iter().enumerate() {
            let scale = Rationals::fraction(&pair.b.denominator, d);
            (0..q.rows()).for_each(|i| q[(i, j)] = Rationals.mul(&q[(i, j)], &scale));
        }
        let rows = Vec::from_iter(orbits.into_iter().flat_map(with_powers));
        let scaled = |(row, power): (Decimals, &BigInt)| FractionRow::whole(row.times(power));
        return Ok(Forms { p: share(16 * cost * pair.states(), rows, &scaled), q, k });
    }
    let chain = |(rows, denominator): (Vec<Decimals>, BigInt)| {
        let seed = rows[0].clone();
        let scale = |power: &BigInt| Rationals::fraction(&(power * &pair.b.denominator), &denominator);
        let rows = with_powers(rows).map(|(row, power)| (row, scale(power))).collect();
        Chain { seed, rows, denominator }
    };
    let chains = orbits.into_iter().zip(outputs.denominators).map(chain).collect();
    Ok(Forms { p: chains_in_lowest_terms(chains, true)?, q, k })
}

/// How many entries of P's chains are not zero modulo the prime of the selection.
pub(super) fn entries_of_p(pair: &Pair, selection: &Selection) -> Result<usize> {
    let (prime, indices, ends) = (selection.prime, selection.indices(), selection.chain_ends());
    let sides = Grid::from_fn(selection.rank(), ends.len(), |i, j| u64::from(i == ends[j]));
    let Some(outputs) = modular::solve(prime, &selection.chains.vectors, &sides)? else { return Ok(0) };
    let step = Multiplier::new(prime, &pair.a.numerators.map(|x| prime.of_integer(x)));
    let (mut rows, mut count) = (outputs.transpose(), 0);
    for depth in 1..=indices.longest() {
        count += rows.entries().iter().filter(|&&residue| residue != 0).count();
        rows = step.apply(&rows.select_rows(&Vec::from_iter(0..indices.longer_than(depth))));
    }
    Ok(count)
}

/// `y Â^i` for i below the index, after a check that no input reaches any but the last.
fn orbit(step: &Operator, mut row: Decimals, index: usize, tally: &Tally) -> Result<(Vec<Decimals>, End)> {
    let mut rows = Vec::with_capacity(index);
    loop {
        budget::step("rows of P", rows.len(), index)?;
        tally.add(row.bytes())?;
        let mut next = step.apply(&Vec::from_iter(row.iter()));
        let inputs = next.split_off(row.len());
        rows.push(row);
        if rows.len() == index {
            return Ok((rows, End { next, inputs: inputs.to_integers() }));
        }
        claim(inputs.iter().all(Decimal::is_zero), "an input reaches a chain before its end")?;
        row = next;
    }
}

/// The Q with `D Q = [I 0]`, where row j of the decoupling matrix D is `inputs[j] / denominators[j]`.
///
/// The selection is the true one exactly when each chain meets its own input with 1, and meets no
/// other but later ones with shorter chains. D is then part of a unit triangular matrix.
fn input_change(selection: &Selection, inputs: Vec<Vec<BigInt>>, denominators: &[BigInt]) -> Result<Matrix<Rationals>> {
    let (lengths, m) = (selection.lengths(), selection.lengths().len());
    budget::afford("Q", (m * m * size_of::<BigRational>()) as u64)?;
    let mut inverse = Matrix::identity(&Rationals, m).to_rows();
    let mut chains = Vec::from_iter(selection.leading_inputs().into_iter().zip(inputs).zip(denominators));
    chains.sort_by_key(|((input, _), _)| std::cmp::Reverse(*input));
    for (done, ((input, mut row), denominator)) in chains.into_iter().enumerate() {
        budget::step("Q", done, denominators.len())?;
        let own = std::mem::take(&mut row[input]);
        let is_allowed = |(j, x): (usize, &BigInt)| x.is_zero() || (j > input && lengths[j] < lengths[input]);
        claim(own == *denominator && row.iter().enumerate().all(is_allowed), "the chains do not end in their inputs")?;
        let (earlier, later) = inverse.split_at_mut(input + 1);
        for (factor, source) in lowest_terms(row.split_off(input + 1), denominator).into_iter().zip(later) {
            if !factor.is_zero() {
                add_multiple(&Rationals, &mut earlier[input], &-factor, source);
            }
        }
    }
    Ok(Matrix::from_rows(&Rationals, m, inverse).select_columns(selection.inputs_in_order()))
}

/// The first columns of Q times the matrix whose row j is `scales[j]` times that of `rows`.
fn feedback(
    q: &Matrix<Rationals>,
    rows: &[Decimals],
    width: usize,
    scales: &[BigRational],
    tally: &Tally,
) -> Result<Matrix<Rationals>> {
    let weights = |i| Vec::from_iter(q.row(i).iter().zip(scales).map(|(x, scale)| Rationals.mul(x, scale)));
    let weights = (0..q.rows()).map(|i| over_one_denominator(&weights(i))).collect::<Result<Vec<_>>>()?;
    let (weights, denominators): (Vec<_>, Vec<_>) = weights.into_iter().unzip();
    let weights = Grid::new(q.rows(), scales.len(), weights.into_iter().flatten().collect());
    let weights = Decimals::of_rows(&weights);
    let longest = rows.iter().map(Decimals::longest).max().unwrap_or(0);
    let cost = weights.iter().map(|row| row.limb_count() * longest * width).sum();
    let sums = share(cost, Vec::from_iter(weights.iter().enumerate()), &|(i, row)| {
        budget::step("K", i, weights.len()).map(|()| Decimals::combination(row, rows, width))
    });
    Ok(Rows::matrix(in_lowest_terms(sums.into_iter().collect::<Result<_>>()?, &denominators, tally)?, width))
}
