//! The generic indices, proved.
//!
//! The ranks at a point are lower bounds. Each is then met by an upper bound, the cheapest first:
//! the shape, the pattern of zeros, forms that annihilate every column, and exact elimination as
//! far as the step in doubt.

use super::flag::Flag;
use super::{Symbolic, annihilator, pattern, sample};
use crate::error::{Error, ErrorKind, Result};
use crate::feedback::Indices;
use crate::ring::functions::residues::Draws;
use crate::thresholds::{FIRST_ATTEMPT_WORK, SYMBOLIC_WORK};

pub(super) fn indices(system: &Symbolic) -> Result<Indices> {
    let mut draws = Draws::default();
    loop {
        let indices = Indices::new(sample::draw(system, &mut draws)?.lengths);
        if are_generic(system, &indices, &mut draws)? {
            return Ok(indices);
        }
    }
}

/// Whether the generic ranks are no larger than those of `indices`.
fn are_generic(system: &Symbolic, indices: &Indices, draws: &mut Draws) -> Result<bool> {
    let (n, total) = (system.states(), indices.total());
    // One step past the longest chain shows that the ranks have stopped.
    let ranks = Vec::from_iter((1..=indices.longest() + 1).map(|i| indices.iter().map(|&k| k.min(i)).sum::<usize>()));
    let in_doubt = doubtful(system, indices, &ranks);
    match agree(system, &ranks, &in_doubt, n, FIRST_ATTEMPT_WORK) {
        Err(error) if error.kind() == ErrorKind::Limit => {}
        verdict => return verdict,
    }
    let ceiling = if total < n && annihilator::exists(system, total, draws)? { total } else { n };
    agree(system, &ranks, &in_doubt, ceiling, SYMBOLIC_WORK).map_err(|error| match error.kind() {
        ErrorKind::Limit => Error::limit(format!(
            "the indices are {indices} at one point, and the proof of that for generic values swells"
        ))
        .with_hint("give some parameters values with --set"),
        _ => error,
    })
}

/// The steps whose ranks neither the shape nor the pattern of zeros proves, given those before them.
fn doubtful(system: &Symbolic, indices: &Indices, ranks: &[usize]) -> Vec<usize> {
    // No step adds more than the one before it, and the first adds at most m.
    let most = |step: usize| step.checked_sub(1).map_or(system.inputs(), |before| indices.longer_than(before));
    let short = |&step: &usize| ranks[step] < system.states() && indices.longer_than(step) < most(step);
    let mut steps = Vec::from_iter((0..ranks.len()).filter(short));
    if let Some(&last) = steps.last() {
        let bounds = pattern::rank_bounds(system, last + 1);
        steps.retain(|&step| ranks[step] < bounds[step]);
    }
    steps
}

/// Whether elimination finds `ranks` at the steps in doubt. No rank can pass `ceiling`.
fn agree(system: &Symbolic, ranks: &[usize], in_doubt: &[usize], ceiling: usize, allowance: u64) -> Result<bool> {
    let Some(&last) = in_doubt.iter().rfind(|&&step| ranks[step] < ceiling) else { return Ok(true) };
    let mut flag = Flag::new(system, allowance, usize::MAX);
    (0..last).try_for_each(|_| flag.advance(ceiling))?;
    Ok(flag.ranks == ranks[..last] && flag.stays_within(ranks[last])?)
}
