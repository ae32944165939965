//! Products of matrices: modulo a prime, and exact on words.

use std::ops::Range;

use super::kernel::{Path, WIDTH};
use super::modulus::Source;
use super::panels::{Exact, OwnSource, Panels};
use super::{Grid, Modulus, Prime};
use crate::thresholds::SPARSE_RATIO;

/// `a b` modulo p. It costs less where either is sparse.
pub(crate) fn product<M: Modulus>(p: M, a: &Grid<M::Residue>, b: &Grid<M::Residue>) -> Grid<M::Residue> {
    assert_eq!(a.columns(), b.rows(), "the shapes do not fit a product");
    let dense_enough = a.entries().len() / SPARSE_RATIO;
    if a.entries().iter().filter(|x| !M::is_zero(x)).nth(dense_enough).is_some() {
        return Multiplier::new(p, b).apply(a);
    }
    let mut image = Grid::zero(a.rows(), b.columns());
    for (i, row) in image.rows_mut().enumerate() {
        let terms: Vec<_> =
            (0..b.rows()).filter(|&k| !M::is_zero(&a[(i, k)])).map(|k| (&a[(i, k)], b.row(k))).collect();
        for (j, entry) in row.iter_mut().enumerate() {
            *entry = p.sum_of_products(terms.iter().map(|&(factor, row)| (factor, &row[j])));
        }
    }
    image
}

/// A matrix of residues, prepared once to be the right factor of many products.
pub(crate) struct Multiplier<M: Modulus = Prime> {
    prime: M,
    width: usize,
    factor: M::Factor,
}

impl<M: Modulus> Multiplier<M> {
    pub(crate) fn new(p: M, right: &Grid<M::Residue>) -> Self {
        Self::of_rows(p, right.rows(), right.columns(), &|k, columns, out| out.clone_from_slice(&right.row(k)[columns]))
    }

    /// For the transpose of `matrix`: it takes each row v to `matrix` times the column v.
    pub(crate) fn transposed(p: M, matrix: &Grid<M::Residue>) -> Self {
        Self::from_fn(p, matrix.columns(), matrix.rows(), |k, j| matrix[(j, k)].clone())
    }

    /// For the `depth` × `width` matrix with these residues.
    pub(crate) fn from_fn(p: M, depth: usize, width: usize, entry: impl Fn(usize, usize) -> M::Residue + Sync) -> Self {
        Self::of_rows(p, depth, width, &|k, columns, out| {
            out.iter_mut().zip(columns).for_each(|(x, j)| *x = entry(k, j));
        })
    }

    pub(super) fn of_rows(p: M, depth: usize, width: usize, source: Source<M::Residue>) -> Self {
        Self { prime: p, width, factor: p.prepare(depth, width, source) }
    }

    pub(crate) fn prime(&self) -> M {
        self.prime
    }

    /// `rows` times this matrix.
    pub(crate) fn apply(&self, rows: &Grid<M::Residue>) -> Grid<M::Residue> {
        let mut image = Grid::of_sums(rows.rows(), self.width);
        self.add_to(image.rows_mut().collect(), rows);
        image
    }

    /// Adds `rows` times this matrix to the rows of `target`.
    pub(crate) fn add_to(&self, target: Vec<&mut [M::Residue]>, rows: &Grid<M::Residue>) {
        let fits = target.len() == rows.rows() && target.iter().all(|row| row.len() == self.width);
        assert!(fits, "the target does not fit");
        self.prime.add_product(target, rows, &self.factor);
    }

    /// Takes `rows` times this matrix from `target`.
    pub(crate) fn subtract_from(&self, target: &mut Grid<M::Residue>, rows: &Grid<M::Residue>) {
        self.add_to(target.rows_mut().collect(), &rows.map(|x| self.prime.negated(x)));
    }
}

/// A matrix of integers in `-2^49..=2^49`, prepared once to be the right factor of exact products.
pub(crate) struct ExactMultiplier(Panels<Exact>);

impl ExactMultiplier {
    pub(crate) fn new(right: &Grid<i64>) -> Self {
        Self::from_fn(right.rows(), right.columns(), |k, j| right[(k, j)])
    }

    /// For the `depth` × `width` matrix with these entries.
    pub(crate) fn from_fn(depth: usize, width: usize, entry: impl Fn(usize, usize) -> i64 + Sync) -> Self {
        Self::on_path(Path::chosen(), depth, width, entry)
    }

    pub(super) fn on_path(path: Path, depth: usize, width: usize, entry: impl Fn(usize, usize) -> i64 + Sync) -> Self {
        Self::of_sources(path, depth, width, (0..width).step_by(WIDTH).map(|_| exact_source(&entry)).collect())
    }

    /// For the matrix with these columns. Each is freed as it is taken in.
    pub(super) fn of_columns(depth: usize, columns: Vec<Vec<i64>>) -> Self {
        let (width, mut columns) = (columns.len(), columns.into_iter());
        let source = |first: usize| {
            let own = Vec::from_iter(columns.by_ref().take(WIDTH));
            exact_source(move |k, j| own[j - first][k])
        };
        Self::of_sources(Path::chosen(), depth, width, (0..width).step_by(WIDTH).map(source).collect())
    }

    fn of_sources(path: Path, depth: usize, width: usize, sources: Vec<OwnSource>) -> Self {
        assert!(depth <= 1 << 27, "an exact sum could overflow");
        Self(Panels::of_sources(path, Exact, depth, width, sources))
    }

    /// Roughly the cycles that one row takes.
    pub(crate) fn row_cost(&self) -> usize {
        self.0.row_cost()
    }

    /// `rows`, whose entries are in `-2^49..2^50`, times this matrix.
    pub(crate) fn apply(&self, rows: &Grid<i64>) -> Grid<i128> {
        debug_assert!(rows.entries().iter().all(|x| (-1 << 49..1 << 50).contains(x)), "an entry is too large");
        let mut image = Grid::of_sums(rows.rows(), self.0.width());
        self.0.add_product(image.rows_mut().collect(), rows);
        image
    }
}

fn exact_source<'a>(entry: impl Fn(usize, usize) -> i64 + Send + Sync + 'a) -> OwnSource<'a> {
    Box::new(move |k: usize, columns: Range<usize>, out: &mut [u64]| {
        for (word, j) in out.iter_mut().zip(columns) {
            *word = entry(k, j) as u64;
            debug_assert!((*word as i64).abs() <= 1 << 49, "an entry is too large for an exact product");
        }
    })
}
