//! Upper bounds on the Krylov ranks from where the zeros of A and B lie.

use super::Symbolic;
use crate::feedback::Time;

/// The most entries of `[B … A^(i-1)B]` that can be nonzero with no two in a row or a column, for
/// i from 1 to `depth`. Every term of a larger minor is zero.
pub(super) fn term_ranks(system: &Symbolic, depth: usize) -> Vec<usize> {
    let (n, a, b) = (system.states(), system.a(), system.b());
    let differentiates = system.varying().is_some() && system.time() == Time::Continuous;
    let support = |can_be_nonzero: &dyn Fn(usize) -> bool| Vec::from_iter((0..n).filter(|&i| can_be_nonzero(i)));
    let mut block = Vec::from_iter((0..b.columns()).map(|j| support(&|i| !b[(i, j)].is_zero())));
    let mut matching = Matching { columns: Vec::new(), owners: vec![None; n] };
    let rank = |_| {
        for column in &mut block {
            let next = support(&|i| column.iter().any(|&k| !a[(i, k)].is_zero() || (differentiates && i == k)));
            matching.columns.push(std::mem::replace(column, next));
            matching.augment(matching.columns.len() - 1, &mut vec![false; n]);
        }
        matching.owners.iter().flatten().count()
    };
    (0..depth).map(rank).collect()
}

/// A largest matching of columns to rows in which they can be nonzero.
struct Matching {
    columns: Vec<Vec<usize>>,
    /// The column that each row is matched to.
    owners: Vec<Option<usize>>,
}

impl Matching {
    /// Finds `column` a row, by moving other columns on if need be.
    fn augment(&mut self, column: usize, seen: &mut [bool]) -> bool {
        let mut rows = self.columns[column].clone();
        rows.sort_by_key(|&row| self.owners[row].is_some());
        for row in rows {
            if !std::mem::replace(&mut seen[row], true)
                && self.owners[row].is_none_or(|other| self.augment(other, seen))
            {
                self.owners[row] = Some(column);
                return true;
            }
        }
        false
    }
}
