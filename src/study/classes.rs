//! The feedback classes of reachable pairs over a field.

use super::require_size;
use crate::budget;
use crate::error::{Error, Result};
use crate::feedback::Indices;

/// The most states, and the most inputs, whose classes are listed or counted.
pub(super) const LARGEST: usize = 1000;

/// The most classes that are listed.
const LONGEST_LIST: u128 = 100_000;

/// The reachable pairs with the same indices: one orbit of the feedback group.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Class {
    /// The rows of its Young diagram.
    pub indices: Indices,
    /// Its dimension within the space of all pairs.
    pub dimension: usize,
    /// What that falls short of n² + nm. It is 0 for the generic class alone.
    pub codimension: usize,
}

/// One class for each partition of `states` into at most `inputs` parts, the largest first.
///
/// Fails past 1000 states or inputs, or 100 000 classes.
///
/// ```
/// let found = brunovsky::study::classes(4, 2)?;
/// let listed = found.iter().map(|class| (class.indices.to_string(), class.dimension));
/// assert!(listed.eq([("(2,2)".into(), 24), ("(3,1)".into(), 23), ("(4)".into(), 21)]));
/// # Ok::<(), brunovsky::Error>(())
/// ```
pub fn classes(states: usize, inputs: usize) -> Result<Vec<Class>> {
    require_size(states, inputs, LARGEST)?;
    let count = partition_count(states, inputs);
    if count > LONGEST_LIST {
        return Err(Error::limit(format!("there are {count} classes, and at most {LONGEST_LIST} are listed")));
    }
    let mut found = Vec::new();
    let mut columns = Vec::new();
    fill(&mut columns, states, inputs);
    loop {
        budget::step("classes", found.len(), count as usize)?;
        let indices = Indices::new(columns.iter().copied()).conjugate();
        let dimension = dimension(&indices, inputs);
        found.push(Class { indices, dimension, codimension: states * (states + inputs) - dimension });
        // The next diagram has the last column that can be shortened one box shorter.
        let Some(last) = columns.iter().rposition(|&height| height > 1) else { break };
        let (height, boxes) = (columns[last] - 1, columns.drain(last..).sum());
        fill(&mut columns, boxes, height);
    }
    found.sort_by(|a, b| (a.codimension, &a.indices).cmp(&(b.codimension, &b.indices)));
    Ok(found)
}

/// Adds `boxes` boxes in columns as tall as `height` allows.
fn fill(columns: &mut Vec<usize>, boxes: usize, height: usize) {
    columns.extend((0..boxes).step_by(height).map(|placed| height.min(boxes - placed)));
}

/// The number of partitions of `total` into at most `parts` parts. That of 1000 has 105 bits.
fn partition_count(total: usize, parts: usize) -> u128 {
    let mut counts = vec![0; total + 1];
    counts[0] = 1;
    for part in 1..=parts {
        (part..=total).for_each(|sum| counts[sum] += counts[sum - part]);
    }
    counts[total]
}

/// The pairs (s_(i-1), s_i), where s_0 = m and s_i indices are at least i.
pub(super) fn steps(indices: &Indices, inputs: usize) -> Vec<(usize, usize)> {
    let heights = indices.conjugate();
    [inputs].into_iter().chain(heights.iter().copied()).zip(heights.iter().copied()).collect()
}

/// n² + Σ s_(i-1) s_i.
pub(super) fn dimension(indices: &Indices, inputs: usize) -> usize {
    indices.total().pow(2) + steps(indices, inputs).into_iter().map(|(before, after)| before * after).sum::<usize>()
}
