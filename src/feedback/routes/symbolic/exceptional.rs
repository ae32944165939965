//! With one parameter, the exact values at which the indices are not the generic ones.

use std::collections::BTreeMap;

use super::Symbolic;
use super::flag::Flag;
use crate::budget;
use crate::error::Result;
use crate::feedback::{Exception, Indices, System};
use crate::linalg::Matrix;
use crate::ring::functions::factors::Factors;
use crate::ring::functions::polynomial::Polynomial;
use crate::ring::{RationalFunction, RationalFunctions, Rationals, Ring};

/// The exceptions of a system in which only `variable` occurs, and perhaps the time. They are among the
/// roots of `candidates`, which are square-free, and coprime to each other and to the system's denominators.
pub(super) fn exceptions(
    system: &Symbolic,
    variable: usize,
    generic: &Indices,
    candidates: &[RationalFunction],
) -> Result<Vec<Exception<RationalFunctions>>> {
    // No value of the parameter makes a factor that has the time zero at all times.
    let timeless = candidates.iter().filter(|candidate| system.clock().is_none_or(|t| !candidate.involves(t)));
    let mut pending = Vec::from_iter(timeless.map(|candidate| candidate.numerator().clone()));
    let mut by_indices = BTreeMap::<Indices, Polynomial>::new();
    while let Some(candidate) = pending.pop() {
        budget::step("exceptional values", by_indices.len(), 0)?;
        let (at, indices) = match candidate.degrees()[variable] {
            1 if system.clock().is_none() => (candidate.clone(), at_rational_root(system, variable, &candidate)?),
            _ => at_some_roots(system, generic.total(), candidate, &mut pending)?,
        };
        if indices != *generic {
            by_indices.entry(indices).and_modify(|product| *product = product.mul(&at)).or_insert(at);
        }
    }
    // Split afresh, so that the list does not depend on how the candidates were.
    let mut found = Vec::<Exception<RationalFunctions>>::new();
    for (indices, product) in by_indices {
        let (mut factors, reachable) = (Factors::default(), indices.total() == system.states());
        factors.multiply(&product, [1])?;
        found.extend(factors.iter().map(|(at, _)| Exception {
            at: at.clone().into(),
            indices: indices.clone(),
            reachable,
        }));
    }
    found.sort_by_cached_key(|exception| (exception.at.numerator().total_degree(), system.ring().spell(&exception.at)));
    Ok(found)
}

fn at_rational_root(system: &Symbolic, variable: usize, linear: &Polynomial) -> Result<Indices> {
    let (field, coefficients) = (system.ring(), linear.rational_coefficients(variable));
    let point = vec![-&coefficients[0] / &coefficients[1]; field.arity()];
    let value = |x: &RationalFunction| field.evaluate(x, &point).expect("a candidate is no pole");
    let [a, b] = [system.a(), system.b()].map(|matrix| Matrix::map(matrix, &Rationals, value));
    Ok(System::new(Rationals, a, b)?.classify()?.indices().unwrap_or_default())
}

/// A factor of `candidate`, and the indices at each of its roots. The other factors go to `pending`.
fn at_some_roots(
    system: &Symbolic,
    ceiling: usize,
    candidate: Polynomial,
    pending: &mut Vec<Polynomial>,
) -> Result<(Polynomial, Indices)> {
    let mut flag = Flag::new(system, u64::MAX, usize::MAX);
    flag.moduli.push(candidate);
    while flag.grows(ceiling) {
        flag.advance(ceiling)?;
    }
    pending.extend(flag.moduli.drain(1..));
    Ok((flag.moduli.remove(0), Indices::from_ranks(flag.ranks)))
}
