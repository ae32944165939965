//! The kernels in scalar arithmetic, for any processor.

use super::{Pair, Size, Tile, WIDTH};
use crate::modular::prime::{LongSum, Prime};

pub(super) fn sums<const ROWS: usize>(size: Size, tile: Tile<ROWS>) -> [[u128; WIDTH]; ROWS] {
    let mut sums = [[0; WIDTH]; ROWS];
    for (i, row) in sums.iter_mut().enumerate() {
        let terms = || tile.terms().map(|(rows, pair)| (rows[i], pair));
        for (two, j) in row.as_chunks_mut().0.iter_mut().zip((0..WIDTH).step_by(2)) {
            *two = match size {
                Size::Narrow | Size::Medium => exact(terms(), j),
                Size::Wide(p) => modular(p, terms(), j, u64::wrapping_add),
                Size::Full(p) => modular(p, terms(), j, |a, b| p.add(a, b)),
            };
        }
    }
    sums
}

/// Columns j and j + 1. At most 2^10 products below 2^103 stay below 2^113.
#[inline(always)]
fn exact<'a>(terms: impl Iterator<Item = ([u64; 2], &'a Pair)>, j: usize) -> [u128; 2] {
    let mut sums = [0; 2];
    for ([a0, a1], Pair([b0, b1])) in terms {
        sums[0] += a0.wrapping_add(b1[j]) as u128 * a1.wrapping_add(b0[j]) as u128;
        sums[1] += a0.wrapping_add(b1[j + 1]) as u128 * a1.wrapping_add(b0[j + 1]) as u128;
    }
    sums
}

/// Columns j and j + 1, modulo p.
#[inline(always)]
fn modular<'a>(
    p: Prime,
    terms: impl Iterator<Item = ([u64; 2], &'a Pair)>,
    j: usize,
    add: impl Fn(u64, u64) -> u64,
) -> [u128; 2] {
    let mut sums = [LongSum::default(); 2];
    for ([a0, a1], Pair([b0, b1])) in terms {
        sums[0] = sums[0].plus_product(add(a0, b1[j]), add(a1, b0[j]));
        sums[1] = sums[1].plus_product(add(a0, b1[j + 1]), add(a1, b0[j + 1]));
    }
    sums.map(|sum| sum.modulo(p).into())
}
