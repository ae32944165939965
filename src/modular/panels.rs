//! The right factor of a product, cut into panels for a kernel, and the loops around that kernel.

use std::ops::Range;

use super::kernel::{HEIGHT, Kernel, MAX_PAIRS, Pair, Path, Size, WIDTH};
use super::prime::{LongSum, Prime};
use super::{Grid, ranges, share, threads_for};
use crate::thresholds::{ENTRY_CYCLES, PACKED_ROWS, SPARSE_RATIO};

/// What the words of a product are.
#[derive(Clone, Copy)]
pub(super) enum Arithmetic {
    /// Residues. A sum is some number below 2^118 with the right residue.
    Modular(Prime),
    /// Integers in two's complement: in `-2^49..2^50` on the left and `-2^49..=2^49` on the right.
    /// A sum has at most 2^27 terms, so it is within ±2^126, and is exact in two's complement.
    Exact,
}

impl Arithmetic {
    /// What is added to each word on the left, so that the factors of a kernel are positive.
    fn offset(self) -> u64 {
        match self {
            Self::Modular(_) => 0,
            Self::Exact => 1 << 50,
        }
    }

    /// The sum of the products of these words.
    #[inline(always)]
    fn sum(self, terms: impl Iterator<Item = (u64, u64)>) -> u128 {
        match self {
            Self::Modular(p) => {
                let mut sum = LongSum::default();
                terms.for_each(|(a, b)| sum.add_product(a, b));
                sum.modulo(p).into()
            }
            Self::Exact => {
                terms.fold(0u128, |sum, (a, b)| sum.wrapping_add_signed(a as i64 as i128 * b as i64 as i128))
            }
        }
    }

    /// Minus a value of [`sum`](Self::sum).
    fn negated(self, sum: u128) -> u128 {
        match self {
            Self::Modular(p) => u128::from(p.value()) - sum,
            Self::Exact => sum.wrapping_neg(),
        }
    }
}

/// Up to [`WIDTH`] columns.
enum Panel {
    /// The rows in pairs, and for each column minus its own terms of Winograd's identity.
    Dense { pairs: Vec<Pair>, corrections: Box<[u128; WIDTH]> },
    /// For each column, the rows at which it is not zero and its entries there.
    Sparse(Vec<Vec<(usize, u64)>>),
}

/// A matrix that is ready to multiply rows.
pub(super) struct Panels {
    arithmetic: Arithmetic,
    kernel: Kernel,
    depth: usize,
    width: usize,
    panels: Vec<Panel>,
    /// Roughly the cycles that one row takes.
    row_cost: usize,
}

/// Rows of the left factor, in the order in which a kernel reads them.
struct PackedRows {
    /// Tile by tile, and in a tile pair by pair.
    pairs: Vec<[u64; 2]>,
    /// For each row, minus its own terms of Winograd's identity.
    corrections: Vec<u128>,
}

/// Writes the entries of row k in the given columns.
pub(super) type Source<'a> = &'a (dyn Fn(usize, Range<usize>, &mut [u64]) + Sync);

impl Panels {
    pub(super) fn new(path: Path, arithmetic: Arithmetic, depth: usize, width: usize, source: Source) -> Self {
        let size = match arithmetic {
            Arithmetic::Modular(p) => Size::of(p),
            Arithmetic::Exact => Size::Medium,
        };
        assert!(matches!(arithmetic, Arithmetic::Modular(_)) || depth <= 1 << 27, "an exact sum could overflow");
        let kernel = Kernel::new(path, size);
        let mut this = Self { arithmetic, kernel, depth, width, panels: Vec::new(), row_cost: 0 };
        this.panels = share(3 * depth * width, ranges(width, WIDTH), &|columns| this.panel(columns, source));
        let dense_cost = if matches!(size, Size::Narrow | Size::Medium) { 2 * depth } else { 7 * depth };
        let cost = |panel: &Panel| match panel {
            Panel::Dense { .. } => dense_cost,
            Panel::Sparse(columns) => 2 * columns.iter().map(Vec::len).sum::<usize>(),
        };
        this.row_cost = this.panels.iter().map(cost).sum::<usize>() + ENTRY_CYCLES * width;
        this
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn row_cost(&self) -> usize {
        self.row_cost
    }

    fn panel(&self, columns: Range<usize>, source: Source) -> Panel {
        let (mut pairs, mut nonzero) = (vec![Pair::default(); self.depth.div_ceil(2)], 0);
        for k in 0..self.depth {
            let row = &mut pairs[k / 2].0[k % 2];
            source(k, columns.clone(), &mut row[..columns.len()]);
            nonzero += row.iter().filter(|&&word| word != 0).count();
        }
        if nonzero * SPARSE_RATIO <= self.depth * WIDTH {
            let column =
                |j: usize| (0..self.depth).map(|k| (k, pairs[k / 2].0[k % 2][j])).filter(|x| x.1 != 0).collect();
            return Panel::Sparse((0..columns.len()).map(column).collect());
        }
        let (mut corrections, offset) = (Box::new([0; WIDTH]), self.arithmetic.offset());
        for (j, correction) in corrections.iter_mut().enumerate().take(columns.len()) {
            // With an offset c the column's terms are b0 b1 + c (b0 + b1) = (b0 + c)(b1 + c) - c².
            let terms = pairs.iter().map(|Pair([b0, b1])| (b0[j].wrapping_add(offset), b1[j].wrapping_add(offset)));
            let squares = pairs.len() as u128 * u128::from(offset).pow(2);
            *correction = self.arithmetic.negated(self.arithmetic.sum(terms)).wrapping_add(squares);
        }
        pairs.iter_mut().for_each(|pair| self.kernel.encode(pair.0.as_flattened_mut()));
        Panel::Dense { pairs, corrections }
    }

    /// Calls `finish` on each entry of `target` with that entry of `left` times this matrix.
    pub(super) fn multiply<T: Send>(
        &self,
        left: &Grid<u64>,
        target: &mut Grid<T>,
        finish: impl Fn(&mut T, u128) + Sync,
    ) {
        assert_eq!(left.columns(), self.depth, "the shapes do not fit a product");
        assert_eq!((target.rows(), target.columns()), (left.rows(), self.width), "the target does not fit");
        if target.entries().is_empty() {
            return;
        }
        // Few rows are shared out by columns, so that each thread reads only its own panels.
        let cost = left.rows().saturating_mul(self.row_cost);
        let threads = threads_for(cost);
        let parts = if left.rows() < 4 * threads * PACKED_ROWS { threads } else { 1 };
        let span = self.panels.len().div_ceil(parts);
        let mut tasks: Vec<(usize, &[Panel], Vec<&mut [T]>)> = Vec::new();
        for (i, row) in target.entries_mut().chunks_mut(self.width).enumerate() {
            if i % PACKED_ROWS == 0 {
                let height = PACKED_ROWS.min(left.rows() - i);
                tasks.extend(self.panels.chunks(span).map(|panels| (i, panels, Vec::with_capacity(height))));
            }
            let latest = tasks.iter_mut().rev();
            latest.zip(row.chunks_mut(span * WIDTH).rev()).for_each(|(task, piece)| task.2.push(piece));
        }
        share(cost, tasks, &|(first, panels, mut rows)| {
            self.block(left, first..first + rows.len(), panels, &mut |i, panel, sums| {
                for (row, sums) in rows[i..].iter_mut().zip(sums) {
                    row[panel * WIDTH..].iter_mut().zip(sums).for_each(|(entry, &sum)| finish(entry, sum));
                }
            });
        });
    }

    /// Hands `sink` each tile of some rows times some panels, after its first row and its panel.
    fn block(&self, left: &Grid<u64>, rows: Range<usize>, panels: &[Panel], sink: Sink) {
        let (mut packed, mut tile) = (None, [[0; WIDTH]; HEIGHT]);
        for (index, panel) in panels.iter().enumerate() {
            for i in (0..rows.len()).step_by(HEIGHT) {
                let sums = &mut tile[..HEIGHT.min(rows.len() - i)];
                match panel {
                    Panel::Dense { pairs, corrections } => {
                        let packed = packed.get_or_insert_with(|| self.pack(left, rows.clone()));
                        for (sums, own) in sums.iter_mut().zip(&packed.corrections[i..]) {
                            sums.iter_mut().zip(corrections.iter()).for_each(|(sum, x)| *sum = own.wrapping_add(*x));
                        }
                        self.dense_tile(&packed.pairs[i * pairs.len()..], pairs, sums);
                    }
                    Panel::Sparse(columns) => {
                        for (sums, row) in sums.iter_mut().zip((rows.start + i..).map(|i| left.row(i))) {
                            for (sum, column) in sums.iter_mut().zip(columns) {
                                *sum = self.arithmetic.sum(column.iter().map(|&(k, word)| (row[k], word)));
                            }
                        }
                    }
                }
                sink(i, index, sums);
            }
        }
    }

    fn dense_tile(&self, left: &[[u64; 2]], pairs: &[Pair], sums: &mut [[u128; WIDTH]]) {
        for (chunk, pairs) in pairs.chunks(MAX_PAIRS).enumerate() {
            if let (Arithmetic::Modular(p), 1..) = (self.arithmetic, chunk) {
                sums.as_flattened_mut().iter_mut().for_each(|sum| *sum = p.of_u128(*sum).into());
            }
            self.kernel.accumulate(&left[chunk * MAX_PAIRS * sums.len()..][..pairs.len() * sums.len()], pairs, sums);
        }
    }

    fn pack(&self, left: &Grid<u64>, rows: Range<usize>) -> PackedRows {
        let (count, offset) = (self.depth.div_ceil(2), self.arithmetic.offset());
        let (mut pairs, mut corrections) = (vec![[offset; 2]; rows.len() * count], Vec::with_capacity(rows.len()));
        for (tile, first) in pairs.chunks_mut(HEIGHT * count).zip(rows.step_by(HEIGHT)) {
            let height = tile.len() / count;
            for i in 0..height {
                let (whole, odd) = left.row(first + i).as_chunks::<2>();
                let last = odd.first().map(|&a0| [a0, 0]);
                let slots = tile[i..].iter_mut().step_by(height);
                let terms = slots.zip(whole.iter().copied().chain(last)).map(|(slot, [a0, a1])| {
                    *slot = [a0.wrapping_add(offset), a1.wrapping_add(offset)];
                    (slot[0], slot[1])
                });
                corrections.push(self.arithmetic.negated(self.arithmetic.sum(terms)));
            }
        }
        self.kernel.encode(pairs.as_flattened_mut());
        PackedRows { pairs, corrections }
    }
}

type Sink<'a> = &'a mut dyn FnMut(usize, usize, &[[u128; WIDTH]]);
