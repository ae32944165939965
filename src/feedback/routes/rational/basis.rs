//! The Brunovsky basis, from the relation that ends each chain.
//!
//! A chain of length k ends in `Σ Â^i B̂ ρ_i = 0`, where i runs to k. The partial sums of Horner's
//! rule, `u_(i-1) = Â u_i + B̂ ρ_i`, are its basis vectors: `t_i = u_i / (b d a^(k-1-i))`, where d is
//! the entry of ρ_k at the chain's own input.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::claim;
use super::krylov::Vectors;
use super::pair::Pair;
use super::rows::{Chain, Tally, chains_in_lowest_terms};
use super::selection::Selection;
use crate::budget;
use crate::error::Result;
use crate::modular::decimal::{Decimal, Decimals, FractionRow, Operator};
use crate::modular::{Grid, share};

/// What ends the chain of one input.
pub(super) struct Relation {
    /// ρ_0 to ρ_k, as rows.
    pub coefficients: Grid<BigInt>,
    /// d.
    pub denominator: BigInt,
}

/// From the coordinates of the first column that is not selected, for each of `inputs`, after a
/// check that it depends only on the columns before it.
pub(super) fn relations(selection: &Selection, inputs: &[usize], ends: Vectors) -> Result<Vec<Relation>> {
    let (columns, Vectors { numerators, denominators }) = (selection.columns(), ends);
    let relation = |(j, (&input, denominator)): (usize, (&usize, BigInt))| {
        let (before, after) = numerators.row(j).split_at(selection.selected_before_end(input));
        claim(after.iter().all(BigInt::is_zero), "a chain does not end where it seemed to")?;
        let length = selection.lengths()[input];
        let mut coefficients = Grid::zero(length + 1, selection.lengths().len());
        before.iter().zip(&columns).for_each(|(x, &(other, power))| coefficients[(power, other)] = -x);
        coefficients[(length, input)] = denominator.clone();
        Ok(Relation { coefficients, denominator })
    };
    inputs.iter().zip(denominators).enumerate().map(relation).collect()
}

/// The columns of T that span the reachable subspace, from the relations of the leading inputs.
pub(super) fn reachable_basis(pair: &Pair, relations: &[Relation], tally: &Tally) -> Result<Vec<FractionRow>> {
    let (m, longest) = (pair.inputs(), relations.first().map_or(0, |relation| relation.coefficients.rows()));
    let step = Operator::new(&pair.joined().transpose());
    let mut all = Grid::zero(0, m);
    relations.iter().for_each(|relation| all.append(relation.coefficients.clone()));
    let mut decimals = Decimals::of_rows(&all).into_iter();
    let tasks: Vec<(_, Vec<_>)> =
        relations.iter().map(|x| (x, decimals.by_ref().take(x.coefficients.rows()).collect())).collect();
    let limbs = tasks.iter().flat_map(|task| &task.1).map(|row| row.limb_count() / m + 1).sum::<usize>();
    let chains = share(limbs * step.limb_cost(), tasks, &|(relation, coefficients)| {
        let (mut rows, mut denominator) = (Vec::new(), &relation.denominator * &pair.b.denominator);
        for sum in partial_sums(&step, pair.states(), &coefficients, tally)? {
            let next = &denominator * &pair.a.denominator;
            rows.push((sum, BigRational::new_raw(BigInt::one(), std::mem::replace(&mut denominator, next))));
        }
        rows.reverse();
        let padded = coefficients.iter().flat_map(Decimals::iter).chain(std::iter::repeat(Decimal::default()));
        let seed = padded.take(longest * m).collect();
        Ok(Chain { seed, denominator: relation.denominator.clone(), rows })
    });
    chains_in_lowest_terms(chains.into_iter().collect::<Result<_>>()?, false)
}

/// `u_(k-1)` down to `u_0`, after a check that the next is zero.
fn partial_sums(step: &Operator, n: usize, coefficients: &[Decimals], tally: &Tally) -> Result<Vec<Decimals>> {
    let mut sums: Vec<Decimals> = Vec::new();
    for coefficient in coefficients.iter().rev() {
        budget::step("the basis", sums.len(), coefficients.len())?;
        let mut row = sums.last().map_or_else(|| vec![Decimal::default(); n], |sum| sum.iter().collect());
        row.extend(coefficient.iter());
        let next = step.apply(&row);
        tally.add(next.bytes())?;
        sums.push(next);
    }
    let closes = sums.pop().is_some_and(|last| last.iter().all(Decimal::is_zero));
    claim(closes, "the relation that ends a chain does not hold").map(|()| sums)
}
