//! The parts of a certificate that controller forms and pole placement need, without P.

use num_bigint::BigInt;
use num_traits::Zero;

use super::basis::{reachable_basis, relations};
use super::claim;
use super::forms::{feedback, input_change};
use super::krylov::{Krylov, Vectors};
use super::pair::{Pair, cleared};
use super::rows::{Rows, Tally, in_lowest_terms};
use super::selection::Selection;
use crate::budget;
use crate::error::Result;
use crate::feedback::basis::Frame;
use crate::feedback::{Indices, System};
use crate::linalg::Matrix;
use crate::modular::decimal::Decimals;
use crate::modular::{Grid, IntegerMultiplier, integer_product};
use crate::ring::{Rationals, big};

/// The flat outputs, scaled as the papers do, and the annihilator in echelon form.
pub(crate) fn frame(system: &System<Rationals>) -> Result<Frame<Rationals>> {
    let (selection, pair) = (Selection::proved(system)?, Pair::new(system)?);
    let (indices, Vectors { numerators, denominators }) =
        (selection.indices(), Krylov::new(&pair, &selection)?.flat_outputs(&|| Ok(0))?);
    let scales = Vec::from_iter(indices.iter().map(|index| pair.a_power(index - 1) * &pair.b.denominator));
    let numerators = Grid::from_fn(indices.len(), pair.states(), |j, i| big::mul(&numerators[(j, i)], &scales[j]));
    let flat_outputs =
        Rows::matrix(in_lowest_terms(Decimals::of_rows(&numerators), &denominators, &Tally::default())?, pair.states());
    let leading_inputs = Some(selection.leading_inputs());
    Ok(Frame { indices, flat_outputs, annihilator: selection.annihilator, leading_inputs })
}

/// The reachable part of a system in its Brunovsky basis: `AT = T A_c + BG` and `BQ = T B_c`.
pub(crate) struct Controller {
    pub indices: Indices,
    /// The input that starts each chain.
    pub leading_inputs: Vec<usize>,
    /// The columns of the Brunovsky basis that span the reachable subspace.
    pub t: Matrix<Rationals>,
    pub q: Matrix<Rationals>,
    pub g: Matrix<Rationals>,
}

pub(crate) fn controller(system: &System<Rationals>) -> Result<Controller> {
    Selection::until_checked(system, &|selection| {
        let (pair, tally, inputs) = (Pair::new(system)?, Tally::default(), selection.inputs_in_order());
        let (krylov, indices, m) = (Krylov::new(&pair, selection)?, selection.indices(), inputs.len());
        let solved = krylov.coordinates(&krylov.ends.select_rows(&inputs))?;
        let relations = relations(selection, &inputs, Vectors::of_columns(&solved, m))?;
        let t = Rows::as_columns(reachable_basis(&pair, &relations[..indices.len()], &tally)?, pair.states());
        // The relation's last coefficient is a column of Q, and the others are columns of -G.
        let (mut q, mut g) = ((Grid::zero(0, m), Vec::new()), (Grid::zero(0, m), Vec::new()));
        for relation in relations {
            let (mut lower, length) = (relation.coefficients.clone(), relation.coefficients.rows() - 1);
            q.0.append(lower.split_off(length));
            g.0.append(lower.map(|x| -x));
            g.1.extend((0..length).map(|i| pair.a_power(length - i) * &relation.denominator));
            q.1.push(relation.denominator);
        }
        let [q, g] = [q, g]
            .map(|(rows, over)| Ok(Rows::as_columns(in_lowest_terms(Decimals::of_rows(&rows), &over, &tally)?, m)));
        let (q, g): (Result<_>, Result<_>) = (q, g);
        Ok(Controller { leading_inputs: selection.leading_inputs(), indices, t, q: q?, g: g? })
    })
}

/// The K that makes the reachable part `A_c + B_c Φ` in the coordinates of P. Given the indices,
/// `last_rows` returns Φ, with a row for each chain and a column for each reachable state.
///
/// It is `Q (Φ P - L A)`, where L is the last rows of the chains, found by Horner's rule in A.
pub(crate) fn gain(
    system: &System<Rationals>,
    last_rows: &dyn Fn(&Indices) -> Result<Matrix<Rationals>>,
) -> Result<Matrix<Rationals>> {
    let (selection, pair) = (Selection::proved(system)?, Pair::new(system)?);
    let (krylov, indices) = (Krylov::new(&pair, &selection)?, selection.indices());
    let (outputs, phi, chains) =
        (krylov.flat_outputs(&|| Ok(0))?, cleared(&last_rows(&indices)?)?, Vec::from_iter(indices.chains()));
    claim(phi.numerators.rows() == indices.len() && phi.numerators.columns() == indices.total(), "Φ does not fit")?;

    // Row l of P's chain j is y_j Â^l b a^(k_j - 1 - l) / d_j. Over a d, with d their lcm, all is integral.
    let common = outputs.denominators.iter().fold(BigInt::from(1), |common, d| big::lcm(&common, d));
    let cofactors = Vec::from_iter(outputs.denominators.iter().map(|d| big::div_exact(&common, d)));
    let seeds =
        Grid::from_fn(indices.len(), pair.states(), |j, i| big::mul(&outputs.numerators[(j, i)], &cofactors[j]));
    let step = IntegerMultiplier::new(&pair.a.numerators);
    let mut sums = Grid::zero(indices.len(), pair.states());
    for power in (0..=indices.longest()).rev() {
        budget::step("the gain", indices.longest() - power, indices.longest())?;
        let weights = Grid::from_fn(indices.len(), indices.len(), |i, j| match indices[j].checked_sub(power) {
            Some(0) if i == j => -&phi.denominator,
            Some(0) | None => BigInt::ZERO,
            Some(left) => &phi.numerators[(i, chains[j].start + power)] * pair.a_power(left),
        });
        sums = step.apply(&sums);
        if !weights.entries().iter().all(BigInt::is_zero) {
            let terms = integer_product(&weights, &seeds).into_entries();
            sums.entries_mut().iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
        }
    }
    let q = input_change(&selection, decoupling(&pair, &indices, &outputs), &outputs.denominators)?;
    let scale = Rationals::fraction(&pair.b.denominator, &(common * phi.denominator * &pair.a.denominator));
    feedback(&q, &Decimals::of_rows(&sums), pair.states(), &vec![scale; indices.len()], &Tally::default())
}

/// `y Â^(k-1) B̂` for each flat output y and its index k.
fn decoupling(pair: &Pair, indices: &Indices, outputs: &Vectors) -> Vec<Vec<BigInt>> {
    let (step, mut level) = (IntegerMultiplier::new(&pair.a.numerators.transpose()), pair.b.numerators.transpose());
    let mut rows = Vec::new();
    for power in 0..indices.longest() {
        let ending = Vec::from_iter(indices.longer_than(power + 1)..indices.longer_than(power));
        let values = integer_product(&outputs.numerators.select_rows(&ending), &level.transpose());
        rows.extend((0..ending.len()).rev().map(|j| values.row(j).to_vec()));
        level = step.apply(&level);
    }
    rows.reverse();
    rows
}
