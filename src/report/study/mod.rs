//! Proofs, exercises, censuses and lists of classes.

pub(crate) mod census;
pub(crate) mod classes;
pub(crate) mod exercises;
pub(crate) mod proof;

use super::{Cells, Formula};

/// `A = …, B = …` side by side.
fn pair<'a>(names: [&str; 2], left: impl Cells + 'a, right: impl Cells + 'a) -> Formula<'a> {
    Formula::new().math(format!("{} =", names[0])).matrix(left).math(format!(", {} =", names[1])).matrix(right)
}

/// The spelled entries, row by row.
fn spelled(cells: &dyn Cells) -> Vec<Vec<String>> {
    let (rows, columns) = cells.shape();
    (0..rows).map(|i| (0..columns).map(|j| cells.spell(i, j)).collect()).collect()
}
