//! Upper bounds on the Krylov ranks from where the zeros of A and B lie.
//!
//! Draw one layer of states for each power of A, with an edge for each entry that is not zero. A
//! minor of `[B … A^(i-1)B]` is a sum over sets of disjoint paths from its columns to its rows
//! (Lindström, Gessel and Viennot), so the rank is at most the most such paths.

use std::collections::VecDeque;

use super::Symbolic;
use crate::feedback::Time;
use crate::linalg::Matrix;
use crate::ring::RationalFunctions;

/// The bounds on the ranks of `[B … A^(i-1)B]`, for i from 1 to `depth`.
pub(super) fn rank_bounds(system: &Symbolic, depth: usize) -> Vec<usize> {
    let n = system.states();
    let (successors, mut starts) = (supports(system.a()), supports(system.b()));
    // A derivative is not linear, so there a path leaps from its column to any row that can be nonzero.
    let differentiates = system.varying().is_some() && system.time() == Time::Continuous;
    let (mut paths, mut rank) = (Paths { edges: Vec::new(), owners: vec![None; n] }, 0);
    let bound = |layer: usize| {
        let mut first = 0;
        if layer > 0 && differentiates {
            for start in &mut starts {
                start.extend(Vec::from_iter(start.iter().flat_map(|&state| successors[state].clone())));
                start.sort_unstable();
                start.dedup();
            }
        } else if layer > 0 {
            first = layer * n;
            successors.iter().for_each(|next| paths.add_vertex(next.iter().map(|state| first - n + state).collect()));
        }
        rank += starts.iter().filter(|start| paths.add_source(start.iter().map(|x| first + x).collect())).count();
        rank
    };
    (0..depth).map(bound).collect()
}

/// For each column, the rows in which it is not zero.
fn supports(matrix: &Matrix<RationalFunctions>) -> Vec<Vec<usize>> {
    let support = |j| Vec::from_iter((0..matrix.rows()).filter(|&i| !matrix[(i, j)].is_zero()));
    (0..matrix.columns()).map(support).collect()
}

/// Disjoint paths, as a matching of the ways out of vertices to the ways in. A vertex that is on no
/// path is matched to itself, and the first vertices, where paths end, have no way out.
struct Paths {
    /// For each way out, the vertices to which it leads.
    edges: Vec<Vec<usize>>,
    /// For each vertex, the way out that is matched to it.
    owners: Vec<Option<usize>>,
}

impl Paths {
    fn add_vertex(&mut self, mut successors: Vec<usize>) {
        successors.push(self.owners.len());
        self.owners.push(Some(self.edges.len()));
        self.edges.push(successors);
    }

    /// Adds a path from a new source, moving the others aside if need be, and says whether it could.
    fn add_source(&mut self, successors: Vec<usize>) -> bool {
        let source = self.edges.len();
        self.edges.push(successors);
        // For each vertex met, the one whose owner would move to it. The source moves from none.
        let mut came_from: Vec<Option<Option<usize>>> = vec![None; self.owners.len()];
        let mut pending = VecDeque::from([(source, None)]);
        while let Some((way, from)) = pending.pop_front() {
            for &vertex in &self.edges[way] {
                if came_from[vertex].is_some() {
                    continue;
                }
                came_from[vertex] = Some(from);
                let Some(owner) = self.owners[vertex] else {
                    let mut end = vertex;
                    while let Some(before) = came_from[end].flatten() {
                        (self.owners[end], end) = (self.owners[before], before);
                    }
                    self.owners[end] = Some(source);
                    return true;
                };
                pending.push_back((owner, Some(vertex)));
            }
        }
        false
    }
}
