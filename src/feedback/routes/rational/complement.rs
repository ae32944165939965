//! The part that no input reaches: the last rows of P, J, and the last columns of T.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::claim;
use super::krylov::Krylov;
use super::pair::{Pair, cleared, over_one_denominator};
use super::rows::{Tally, in_lowest_terms};
use super::selection::Selection;
use crate::budget;
use crate::error::{Error, Result};
use crate::feedback::basis::Autonomous;
use crate::feedback::{Scaling, System};
use crate::linalg::Matrix;
use crate::modular::decimal::{Decimals, FractionRow};
use crate::modular::{Fractions, Grid, IntegerMultiplier, integer_product, solve_rational, working_primes};
use crate::ring::{Rationals, big};

/// Rows W with `WA = JW` and `WB = 0`, of full rank, where J is in Frobenius form.
pub(super) struct Complement {
    w: Matrix<Rationals>,
    /// The F with `W = F W0`, for the annihilator W0.
    mixing: Matrix<Rationals>,
    pub j: Matrix<Rationals>,
}

impl Complement {
    pub(super) fn new(system: &System<Rationals>, selection: &Selection) -> Result<Self> {
        let Autonomous { rows: w, j } = Autonomous::new(system, selection.annihilator.matrix())?;
        let mixing = w.select_columns(selection.chains.span.free_columns().iter().copied());
        if w.rows() > 0 {
            claim((&w * system.b()).is_zero() && &w * system.a() == &j * &w, "J is not what no input reaches")?;
            claim(mixing.rank()? == w.rows(), "P is singular")?;
        }
        Ok(Self { w, mixing, j })
    }

    /// The rows of W. The compact scaling clears the denominators of each block of J.
    pub(super) fn forms(&self, scaling: Scaling, tally: &Tally) -> Result<Vec<FractionRow>> {
        let (count, n) = self.w.shape();
        let (mut numerators, mut denominators) = (Vec::new(), Vec::new());
        let ends_a_group = |&i: &usize| scaling == Scaling::Paper || i == count || self.j[(i - 1, i)].is_zero();
        for end in (1..=count).filter(ends_a_group) {
            let (group, denominator) = over_one_denominator(&self.w.entries()[numerators.len()..end * n])?;
            numerators.extend(group);
            denominators.resize(end, if scaling == Scaling::Paper { denominator } else { BigInt::one() });
        }
        in_lowest_terms(Decimals::of_rows(&Grid::new(count, n, numerators)), &denominators, tally)
    }

    /// The columns X with `WX = I` on which every chain of P vanishes. `coordinates` has a column
    /// for each state without a pivot: the coordinates of that column of Â.
    pub(super) fn basis(
        &self,
        pair: &Pair,
        krylov: &Krylov,
        coordinates: &Fractions,
        tally: &Tally,
    ) -> Result<Vec<FractionRow>> {
        if self.w.rows() == 0 {
            return Ok(Vec::new());
        }
        let (section, mixing) = (section(pair, krylov, coordinates)?, cleared(&self.mixing.transpose())?);
        let scale = |i, j| if i == j { mixing.denominator.clone() } else { BigInt::ZERO };
        let scale = Grid::from_fn(self.w.rows(), self.w.rows(), scale);
        let inverse = working_primes().find_map(|p| solve_rational(p, &mixing.numerators, &scale).transpose());
        let inverse = inverse.ok_or_else(|| Error::check("P is singular"))??;
        let denominators = vec![big::mul(&inverse.denominator, &section.denominator); self.w.rows()];
        in_lowest_terms(
            Decimals::of_rows(&integer_product(&inverse.numerators, &section.numerators)),
            &denominators,
            tally,
        )
    }
}

/// The transpose of the X0 with `W0 X0 = I` on which every chain of P vanishes.
///
/// Write `X0 = E + V Y`, for the unit columns E at the states without a pivot and the selected
/// columns V. The flat outputs vanish on it if Y is zero at the last column of each chain. So do
/// their images if `Â X0 - X0 J0` is a combination of the columns of B, where `J0 = W0 Â E`. With H
/// for the coordinates, that reads `Y_(i-1) = Y_i J0 - H_i` along each chain.
fn section(pair: &Pair, krylov: &Krylov, h: &Fractions) -> Result<Fractions> {
    let (columns, free) = (krylov.selection.columns(), krylov.selection.chains.span.free_columns());
    let w = krylov.selection.annihilator.cleared();
    let step = IntegerMultiplier::new(&integer_product(&w.numerators, &pair.a.numerators.select_columns(free)));
    // Every power of J0 is some W0 Â^l E, so the denominators of H and of W0 serve throughout.
    let (mut y, mut end) = (Grid::<BigInt>::zero(columns.len(), free.len()), columns.len());
    for power in (1..=columns.last().map_or(0, |last| last.1)).rev() {
        budget::step("the basis", columns.len() - end, columns.len())?;
        let level = Vec::from_iter(columns.partition_point(|column| column.1 < power)..end);
        let moved = step.apply(&y.select_rows(&level));
        for (row, &i) in level.iter().enumerate() {
            let before = columns.partition_point(|&(input, depth)| (depth, input) < (power - 1, columns[i].0));
            for (l, slot) in y.row_mut(before).iter_mut().enumerate() {
                *slot = big::div_exact(&moved[(row, l)], &w.denominator) - &w.denominator * &h.numerators[(i, l)];
            }
        }
        end -= level.len();
    }
    let denominator = big::mul(&h.denominator, &w.denominator);
    let mut numerators = integer_product(&y.into_transpose(), &krylov.vectors);
    free.iter().enumerate().for_each(|(l, &state)| numerators[(l, state)] += &denominator);
    Ok(Fractions { numerators, denominator })
}
