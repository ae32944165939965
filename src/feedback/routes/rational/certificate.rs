//! The whole certificate, from its parts.

use super::audit::audit;
use super::basis::{Relation, reachable_basis, relations};
use super::complement::Complement;
use super::forms::{Forms, entries_of_p, forms};
use super::krylov::{Krylov, Vectors};
use super::pair::Pair;
use super::rows::{Rows, Tally};
use super::selection::Selection;
use crate::budget::Budget;
use crate::error::Result;
use crate::feedback::{BrunovskyForm, Scaling, System, Transform};
use crate::modular::decimal::FractionRow;
use crate::modular::{Fractions, threads_for};
use crate::ring::Rationals;
use crate::thresholds::SEQUENTIAL_STATES;

/// The Brunovsky form. Its checks fail unless the selection is the true one.
pub(super) fn form(
    system: &System<Rationals>,
    selection: &Selection,
    scaling: Scaling,
) -> Result<BrunovskyForm<Rationals>> {
    let (pair, tally, n) = (Pair::new(system)?, Tally::default(), system.states());
    let (krylov, complement) = (Krylov::new(&pair, selection)?, Complement::new(system, selection)?);
    let outputs = || krylov.flat_outputs(&|| entries_of_p(&pair, selection));
    let (outputs, seeds) = match scaling {
        Scaling::Paper => both(n, outputs, || basis_seeds(&pair, &krylov, &complement, &tally).map(Some))?,
        Scaling::Compact => (outputs()?, None),
    };
    // The rows that are made next take the memory of the Krylov columns.
    drop(krylov);
    let transform = || {
        let Forms { mut p, q, k } = forms(&pair, selection, outputs, scaling, &tally)?;
        p.extend(complement.forms(scaling, &tally)?);
        Ok(Transform { p: Rows::matrix(p, n), q, k })
    };
    let basis = |(relations, unreached): (Vec<Relation>, Vec<FractionRow>)| {
        let mut columns = reachable_basis(&pair, &relations, &tally)?;
        columns.extend(unreached);
        Ok(Some(Rows::as_columns(columns, n)))
    };
    let (transform, basis) = match seeds {
        Some(seeds) => both(n, transform, || basis(seeds))?,
        None => (transform()?, None),
    };
    let form = BrunovskyForm::new(system, selection.indices(), transform, basis, complement.j)?;
    drop(pair);
    audit(system, &form, selection.prime).map(|()| form)
}

/// The relations that end the chains, and the columns of T that no input reaches. One solve gives
/// the coordinates of the ends of the chains, and of Â at the states without a pivot.
fn basis_seeds(
    pair: &Pair,
    krylov: &Krylov,
    complement: &Complement,
    tally: &Tally,
) -> Result<(Vec<Relation>, Vec<FractionRow>)> {
    let (selection, leading) = (krylov.selection, krylov.selection.leading_inputs());
    let mut targets = krylov.ends.select_rows(&leading);
    targets.append(pair.a.numerators.select_columns(selection.chains.span.free_columns()).into_transpose());
    let solved = krylov.coordinates(&targets)?;
    let relations = relations(selection, &leading, Vectors::of_columns(&solved, leading.len()))?;
    let numerators = solved.numerators.select_columns(&Vec::from_iter(leading.len()..targets.rows()));
    Ok((relations, complement.basis(pair, krylov, &Fractions { numerators, ..solved }, tally)?))
}

/// Both results: side by side if a system with so many states repays a thread, and is not large.
fn both<A: Send, B: Send>(
    states: usize,
    first: impl FnOnce() -> Result<A> + Send,
    second: impl FnOnce() -> Result<B> + Send,
) -> Result<(A, B)> {
    if states >= SEQUENTIAL_STATES || threads_for(8 * states.pow(3)) == 1 {
        return Ok((first()?, second()?));
    }
    let budget = Budget::current();
    let (first, second) = rayon::join(|| budget.clone().run(first), || budget.clone().run(second));
    Ok((first?, second?))
}
