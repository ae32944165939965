//! Products of word matrices: modulo a prime, and exact.

use super::kernel::{Path, WIDTH};
use super::panels::{Arithmetic, Panels};
use super::{Grid, Prime};

/// `a b` modulo p.
pub(crate) fn product(p: Prime, a: &Grid<u64>, b: &Grid<u64>) -> Grid<u64> {
    assert_eq!(a.columns(), b.rows(), "the shapes do not fit a product");
    if b.columns() < WIDTH / 2 {
        // Most lanes of a panel would be idle.
        let columns = b.transpose();
        return Grid::from_fn(a.rows(), b.columns(), |i, j| p.dot(a.row(i), columns.row(j)));
    }
    Multiplier::new(p, b).apply(a)
}

/// A matrix of residues, prepared once to be the right factor of many products.
pub(crate) struct Multiplier {
    prime: Prime,
    panels: Panels,
}

impl Multiplier {
    pub(crate) fn new(p: Prime, right: &Grid<u64>) -> Self {
        Self::on_path(Path::chosen(), p, right)
    }

    pub(super) fn on_path(path: Path, p: Prime, right: &Grid<u64>) -> Self {
        let source = |k, columns, out: &mut [u64]| out.copy_from_slice(&right.row(k)[columns]);
        Self { prime: p, panels: Panels::new(path, Arithmetic::Modular(p), right.rows(), right.columns(), &source) }
    }

    /// For the transpose of `matrix`: it takes each row v to `matrix` times the column v.
    pub(crate) fn transposed(p: Prime, matrix: &Grid<u64>) -> Self {
        Self::from_fn(p, matrix.columns(), matrix.rows(), |k, j| matrix[(j, k)])
    }

    /// For the `depth` × `width` matrix with these residues.
    pub(crate) fn from_fn(p: Prime, depth: usize, width: usize, entry: impl Fn(usize, usize) -> u64 + Sync) -> Self {
        let source = |k, columns, out: &mut [u64]| out.iter_mut().zip(columns).for_each(|(x, j)| *x = entry(k, j));
        Self { prime: p, panels: Panels::new(Path::chosen(), Arithmetic::Modular(p), depth, width, &source) }
    }

    pub(crate) fn prime(&self) -> Prime {
        self.prime
    }

    /// `rows` times this matrix.
    pub(crate) fn apply(&self, rows: &Grid<u64>) -> Grid<u64> {
        let (p, mut image) = (self.prime, Grid::zero(rows.rows(), self.panels.width()));
        self.panels.multiply(rows, &mut image, move |entry, sum| *entry = p.of_u128(sum));
        image
    }

    /// Takes `rows` times this matrix from `target`.
    pub(crate) fn subtract_from(&self, target: &mut Grid<u64>, rows: &Grid<u64>) {
        let p = self.prime;
        self.panels.multiply(rows, target, move |entry, sum| *entry = p.sub(*entry, p.of_u128(sum)));
    }
}

/// A matrix of integers in `-2^49..=2^49`, prepared once to be the right factor of exact products.
pub(crate) struct ExactMultiplier(Panels);

impl ExactMultiplier {
    pub(crate) fn new(right: &Grid<i64>) -> Self {
        Self::from_fn(right.rows(), right.columns(), |k, j| right[(k, j)])
    }

    /// For the `depth` × `width` matrix with these entries.
    pub(crate) fn from_fn(depth: usize, width: usize, entry: impl Fn(usize, usize) -> i64 + Sync) -> Self {
        Self::on_path(Path::chosen(), depth, width, entry)
    }

    pub(super) fn on_path(path: Path, depth: usize, width: usize, entry: impl Fn(usize, usize) -> i64 + Sync) -> Self {
        let source = |k, columns, out: &mut [u64]| {
            for (word, j) in out.iter_mut().zip(columns) {
                *word = entry(k, j) as u64;
                debug_assert!((*word as i64).abs() <= 1 << 49, "an entry is too large for an exact product");
            }
        };
        Self(Panels::new(path, Arithmetic::Exact, depth, width, &source))
    }

    /// Roughly the cycles that one row takes.
    pub(crate) fn row_cost(&self) -> usize {
        self.0.row_cost()
    }

    /// `rows`, whose entries are in `-2^49..2^50`, times this matrix.
    pub(crate) fn apply(&self, rows: &Grid<i64>) -> Grid<i128> {
        debug_assert!(rows.entries().iter().all(|x| (-1 << 49..1 << 50).contains(x)), "an entry is too large");
        let mut image = Grid::zero(rows.rows(), self.0.width());
        self.0.multiply(&rows.map(|&x| x as u64), &mut image, |entry, sum| *entry = sum as i128);
        image
    }
}
