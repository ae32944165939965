//! The right factor of a product, cut into panels for a kernel, and the loops around that kernel.

use std::ops::Range;

use super::kernel::{HEIGHT, Kernel, MAX_PAIRS, Pair, Path, Target, Tile, WIDTH};
use super::modulus::Source;
use super::prime::{LongSum, Prime};
use super::{Grid, ranges, share, threads_for};
use crate::thresholds::{ENTRY_CYCLES, PACKED_ROWS, SPARSE_RATIO};

/// What the words of a product mean.
pub(crate) trait Arithmetic: Copy + Send + Sync {
    /// An entry of the left factor.
    type Entry: Copy + Sync;
    /// An entry of the product.
    type Sum: Copy + Default + Send + Sync;
    /// What is added to each word on the left, so that the factors of a kernel are positive.
    const OFFSET: u64;

    fn word(entry: Self::Entry) -> u64;

    fn kernel(self, path: Path) -> Kernel;

    /// `start` and the products of these words.
    fn sum(self, start: Self::Sum, terms: impl Iterator<Item = [u64; 2]>) -> Self::Sum;

    fn opposite(self, sum: Self::Sum) -> Self::Sum;

    fn add_tile<const ROWS: usize>(self, kernel: &Kernel, tile: Tile<ROWS>, target: Target<Self::Sum, ROWS>);
}

impl Arithmetic for Prime {
    type Entry = u64;
    type Sum = u64;
    const OFFSET: u64 = 0;

    #[inline(always)]
    fn word(entry: u64) -> u64 {
        entry
    }

    fn kernel(self, path: Path) -> Kernel {
        Kernel::modular(path, self)
    }

    #[inline(always)]
    fn sum(self, start: u64, terms: impl Iterator<Item = [u64; 2]>) -> u64 {
        terms.fold(LongSum::from(start), |sum, [a, b]| sum.plus_product(a, b)).modulo(self)
    }

    fn opposite(self, sum: u64) -> u64 {
        self.neg(sum)
    }

    fn add_tile<const ROWS: usize>(self, kernel: &Kernel, tile: Tile<ROWS>, target: Target<u64, ROWS>) {
        kernel.add_residues(self, tile, target);
    }
}

/// Integers in two's complement: in `-2^49..2^50` on the left and `-2^49..=2^49` on the right. A
/// sum of at most 2^27 terms is within ±2^126, so it is known by its residue modulo 2^128.
#[derive(Clone, Copy)]
pub(super) struct Exact;

impl Arithmetic for Exact {
    type Entry = i64;
    type Sum = i128;
    const OFFSET: u64 = 1 << 50;

    #[inline(always)]
    fn word(entry: i64) -> u64 {
        entry as u64
    }

    fn kernel(self, path: Path) -> Kernel {
        Kernel::exact(path)
    }

    #[inline(always)]
    fn sum(self, start: i128, terms: impl Iterator<Item = [u64; 2]>) -> i128 {
        terms.fold(start, |sum, [a, b]| sum.wrapping_add(a as i64 as i128 * b as i64 as i128))
    }

    fn opposite(self, sum: i128) -> i128 {
        sum.wrapping_neg()
    }

    fn add_tile<const ROWS: usize>(self, kernel: &Kernel, tile: Tile<ROWS>, target: Target<i128, ROWS>) {
        kernel.add_integers(tile, target);
    }
}

/// A [`Source`] that may own its entries.
pub(super) type OwnSource<'a> = Box<dyn Fn(usize, Range<usize>, &mut [u64]) + Send + Sync + 'a>;

/// Up to [`WIDTH`] columns.
enum Panel<Sum> {
    /// The rows in pairs, and for each column minus its own terms of Winograd's identity.
    Dense { pairs: Vec<Pair>, terms: [Sum; WIDTH] },
    /// Column by column, the entries that are not zero after their rows, and where each column ends.
    Sparse { entries: Vec<(usize, u64)>, ends: [usize; WIDTH] },
}

/// A matrix that is ready to multiply rows.
pub(crate) struct Panels<A: Arithmetic> {
    arithmetic: A,
    kernel: Kernel,
    depth: usize,
    width: usize,
    panels: Vec<Panel<A::Sum>>,
    /// Roughly the cycles that one row takes.
    row_cost: usize,
}

/// Some rows of the left factor, some panels, and the entries to which their product is added.
struct Task<'a, A: Arithmetic> {
    left: &'a [&'a [A::Entry]],
    panels: &'a [Panel<A::Sum>],
    target: Vec<&'a mut [A::Sum]>,
}

/// Rows of the left factor, in the order in which a kernel reads them.
struct PackedRows<Sum> {
    /// Tile by tile, and in a tile pair by pair.
    pairs: Vec<[u64; 2]>,
    /// For each row, minus its own terms of Winograd's identity.
    terms: Vec<Sum>,
}

impl<A: Arithmetic> Panels<A> {
    pub(super) fn new(path: Path, arithmetic: A, depth: usize, width: usize, source: Source<u64>) -> Self {
        let sources = (0..width).step_by(WIDTH).map(|_| Box::new(source) as OwnSource);
        Self::of_sources(path, arithmetic, depth, width, sources.collect())
    }

    /// From a source for each panel, which is dropped once that is made.
    pub(super) fn of_sources(path: Path, arithmetic: A, depth: usize, width: usize, sources: Vec<OwnSource>) -> Self {
        let kernel = arithmetic.kernel(path);
        let mut this = Self { arithmetic, kernel, depth, width, panels: Vec::new(), row_cost: 0 };
        let zero_row = this.pack(&[&[]]);
        let tasks = ranges(width, WIDTH).into_iter().zip(sources).collect();
        this.panels = share(2 * depth * width, tasks, &|(columns, source)| this.panel(columns, &*source, &zero_row));
        let cost = |panel: &Panel<A::Sum>| match panel {
            Panel::Dense { pairs, .. } => kernel.pair_cycles() * pairs.len() + size_of::<A::Sum>() / 2 * WIDTH,
            Panel::Sparse { entries, .. } => 2 * entries.len() + ENTRY_CYCLES * WIDTH,
        };
        this.row_cost = this.panels.iter().map(cost).sum();
        this
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn row_cost(&self) -> usize {
        self.row_cost
    }

    fn panel(&self, columns: Range<usize>, source: Source<u64>, zero_row: &PackedRows<A::Sum>) -> Panel<A::Sum> {
        let mut pairs = vec![Pair::default(); self.depth.div_ceil(2)];
        for (k, row) in pairs.iter_mut().flat_map(|pair| &mut pair.0).take(self.depth).enumerate() {
            source(k, columns.clone(), &mut row[..columns.len()]);
        }
        let mut nonzero = pairs.iter().flat_map(|pair| pair.0.as_flattened()).filter(|&&word| word != 0);
        if nonzero.nth(self.depth * WIDTH / SPARSE_RATIO).is_none() {
            let mut entries = Vec::new();
            let ends = std::array::from_fn(|j| {
                let depth = if j < columns.len() { self.depth } else { 0 };
                entries.extend((0..depth).map(|k| (k, pairs[k / 2].0[k % 2][j])).filter(|entry| entry.1 != 0));
                entries.len()
            });
            return Panel::Sparse { entries, ends };
        }
        pairs.iter_mut().for_each(|pair| self.kernel.encode(pair.0.as_flattened_mut()));
        // All that the kernel finds for a row of zeros is the terms of the columns.
        let [mut terms, none] = [[A::Sum::default(); WIDTH]; 2];
        self.tile::<1>(zero_row, 0, (&pairs, &none), &mut [&mut terms], 0);
        Panel::Dense { pairs, terms: terms.map(|sum| self.arithmetic.opposite(sum)) }
    }

    /// Adds `left` times this matrix to the rows of `target`. Rows of zeros cost nothing.
    pub(super) fn add_product(&self, target: Vec<&mut [A::Sum]>, left: &Grid<A::Entry>) {
        assert_eq!(left.columns(), self.depth, "the shapes do not fit a product");
        let rows = (0..left.rows()).map(|i| left.row(i)).zip(target);
        let (left, target): (Vec<_>, Vec<_>) = rows.filter(|(row, _)| row.iter().any(|&x| A::word(x) != 0)).unzip();
        if left.is_empty() || self.width == 0 {
            return;
        }
        // Few rows are shared out by columns, so that each thread reads only its own panels.
        let cost = left.len().saturating_mul(self.row_cost);
        let threads = threads_for(cost);
        let span = self.panels.len().div_ceil(if left.len() < 4 * threads * PACKED_ROWS { threads } else { 1 });
        let (mut target, mut tasks) = (target, Vec::new());
        for panels in self.panels.chunks(span) {
            for (left, rows) in left.chunks(PACKED_ROWS).zip(target.chunks_mut(PACKED_ROWS)) {
                let pieces = rows.iter_mut().filter_map(|row| row.split_off_mut(..row.len().min(span * WIDTH)));
                tasks.push(Task { left, panels, target: pieces.collect() });
            }
        }
        share(cost, tasks, &|task| self.run(task));
    }

    fn run(&self, Task { left, panels, mut target }: Task<A>) {
        let mut packed = None;
        for (panel, column) in panels.iter().zip((0..).step_by(WIDTH)) {
            match panel {
                Panel::Dense { pairs, terms } => {
                    let packed = packed.get_or_insert_with(|| self.pack(left));
                    for (rows, first) in target.chunks_mut(HEIGHT).zip((0..).step_by(HEIGHT)) {
                        let tile = [Self::tile::<1>, Self::tile::<2>, Self::tile::<3>, Self::tile::<HEIGHT>];
                        tile[rows.len() - 1](self, packed, first, (pairs, terms), rows, column);
                    }
                }
                Panel::Sparse { entries, .. } if entries.is_empty() => {}
                Panel::Sparse { entries, ends } => {
                    for (row, sums) in left.iter().zip(&mut target) {
                        let mut start = 0;
                        for (sum, &end) in sums[column..].iter_mut().zip(ends) {
                            let listed = &entries[std::mem::replace(&mut start, end)..end];
                            *sum = self.arithmetic.sum(*sum, listed.iter().map(|&(k, word)| [A::word(row[k]), word]));
                        }
                    }
                }
            }
        }
    }

    /// Adds the packed rows from `first` on, times a dense panel, to `rows` from `column` on.
    fn tile<const ROWS: usize>(
        &self,
        packed: &PackedRows<A::Sum>,
        first: usize,
        (pairs, terms): (&[Pair], &[A::Sum; WIDTH]),
        rows: &mut [&mut [A::Sum]],
        column: usize,
    ) {
        let rows: &mut [_; ROWS] = rows.try_into().expect("the height is that of the tile");
        let left = packed.pairs[first * pairs.len()..][..ROWS * pairs.len()].as_chunks().0;
        let none = [A::Sum::default(); WIDTH];
        let (mut row_terms, mut column_terms) = (std::array::from_fn(|i| packed.terms[first + i]), terms);
        for (left, pairs) in left.chunks(MAX_PAIRS).zip(pairs.chunks(MAX_PAIRS)) {
            let target = Target { rows: rows.each_mut().map(|row| &mut row[column..]), row_terms, column_terms };
            self.arithmetic.add_tile(&self.kernel, Tile::new(left, pairs), target);
            (row_terms, column_terms) = ([none[0]; ROWS], &none);
        }
    }

    /// A row that is short of the depth goes on with zeros.
    fn pack(&self, rows: &[&[A::Entry]]) -> PackedRows<A::Sum> {
        let count = self.depth.div_ceil(2);
        let (mut pairs, mut terms) = (vec![[A::OFFSET; 2]; rows.len() * count], Vec::with_capacity(rows.len()));
        for (tile, rows) in pairs.chunks_mut(HEIGHT * count.max(1)).zip(rows.chunks(HEIGHT)) {
            for (i, row) in rows.iter().enumerate() {
                let (whole, odd) = row.as_chunks::<2>();
                let shifted = |entry| A::word(entry).wrapping_add(A::OFFSET);
                tile.chunks_exact_mut(rows.len())
                    .zip(whole)
                    .for_each(|(slots, &[a0, a1])| slots[i] = [shifted(a0), shifted(a1)]);
                if let [last] = *odd {
                    tile[whole.len() * rows.len() + i][0] = shifted(last);
                }
                let sum = self.arithmetic.sum(A::Sum::default(), tile.chunks_exact(rows.len()).map(|slots| slots[i]));
                terms.push(self.arithmetic.opposite(sum));
            }
        }
        self.kernel.encode(pairs.as_flattened_mut());
        PackedRows { pairs, terms }
    }
}
