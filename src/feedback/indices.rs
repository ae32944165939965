//! Kronecker indices: a partition of the number of reachable states.

use std::fmt;
use std::ops::{Deref, Range};

use crate::linalg::Matrix;
use crate::ring::Ring;

/// The lengths of the chains of integrators: positive, and descending. Prints as `(3,1)`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Indices(Vec<usize>);

impl Indices {
    /// The positive ones among these lengths, longest first.
    pub fn new(lengths: impl IntoIterator<Item = usize>) -> Self {
        let mut lengths: Vec<_> = lengths.into_iter().filter(|&length| length > 0).collect();
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        Self(lengths)
    }

    /// The indices of a system whose matrices `[B … A^(i-1)B]` have these ranks, for i = 1, 2, ….
    pub(crate) fn from_ranks(ranks: impl IntoIterator<Item = usize>) -> Self {
        let mut previous = 0;
        Self::new(ranks.into_iter().map(|rank| rank - std::mem::replace(&mut previous, rank))).conjugate()
    }

    /// Their sum: the dimension of the reachable part.
    pub fn total(&self) -> usize {
        self.iter().sum()
    }

    /// The conjugate partition, whose part i counts the indices that are at least i.
    #[must_use]
    pub fn conjugate(&self) -> Self {
        Self((0..self.longest()).map(|depth| self.longer_than(depth)).collect())
    }

    pub(crate) fn longest(&self) -> usize {
        self.first().copied().unwrap_or(0)
    }

    /// How many chains are longer than `depth`. They are the first ones.
    pub(crate) fn longer_than(&self, depth: usize) -> usize {
        self.partition_point(|&length| length > depth)
    }

    /// The states of each chain in the Brunovsky pair.
    pub(crate) fn chains(&self) -> impl Iterator<Item = Range<usize>> {
        self.iter().scan(0, |start, length| Some(std::mem::replace(start, *start + length)..*start))
    }

    /// The Brunovsky pair with these indices and at least as many inputs as chains.
    pub(crate) fn pair<R: Ring>(&self, ring: &R, inputs: usize) -> (Matrix<R>, Matrix<R>) {
        let n = self.total();
        let (mut a, mut b) = (Matrix::zero(ring, n, n), Matrix::zero(ring, n, inputs));
        for (j, chain) in self.chains().enumerate() {
            (chain.start + 1..chain.end).for_each(|i| a[(i - 1, i)] = ring.one());
            b[(chain.end - 1, j)] = ring.one();
        }
        (a, b)
    }
}

impl Deref for Indices {
    type Target = [usize];

    fn deref(&self) -> &[usize] {
        &self.0
    }
}

impl fmt::Display for Indices {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({})", self.iter().map(usize::to_string).collect::<Vec<_>>().join(","))
    }
}
