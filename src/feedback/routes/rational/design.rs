//! The parts of a certificate that controller forms and pole placement need, without P.

use super::basis::{reachable_basis, relations};
use super::krylov::{Krylov, Vectors};
use super::pair::Pair;
use super::rows::{Rows, Tally, in_lowest_terms};
use super::selection::Selection;
use crate::error::Result;
use crate::feedback::basis::Frame;
use crate::feedback::{Indices, System};
use crate::linalg::Matrix;
use crate::modular::Grid;
use crate::modular::decimal::Decimals;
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
    Ok(Frame { indices, flat_outputs, annihilator: selection.annihilator.matrix(), leading_inputs })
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
