//! Proofs, generated exercises, censuses and lists of classes.

#[path = "../support/mod.rs"]
mod support;

mod census;
mod classes;
mod exercises;
mod falsified;
mod formats;
mod proofs;
mod worksheets;

/// One ring of each kind.
const RINGS: [&str; 10] = ["Q", "Z", "GF(7)", "GF(2^2)", "Z/12", "Z[i]", "Z[1/6]", "Q[x]", "GF(5)[x]", "Q(a,b)"];

/// The partitions of `total` into parts of at most `largest`.
fn partitions(total: usize, largest: usize) -> Vec<Vec<usize>> {
    if total == 0 {
        return vec![Vec::new()];
    }
    let starting = |first| partitions(total - first, first).into_iter().map(move |rest| [vec![first], rest].concat());
    (1..=largest.min(total)).flat_map(starting).collect()
}

fn joined(indices: &[usize], separator: &str) -> String {
    Vec::from_iter(indices.iter().map(usize::to_string)).join(separator)
}
