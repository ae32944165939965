//! The kernels in AVX2, four lanes at a time.

use std::arch::x86_64::*;

use super::{Pair, Size, Tile, WIDTH};
use crate::modular::doubles::{ProductSums, lanes};

#[target_feature(enable = "avx2,fma")]
pub(super) fn sums<const ROWS: usize>(size: Size, tile: Tile<ROWS>) -> [[u128; WIDTH]; ROWS] {
    let mut sums = [[0; WIDTH]; ROWS];
    for quarter in 0..WIDTH / 4 {
        let found = if size == Size::Narrow { narrow(tile, quarter) } else { medium(tile, quarter) };
        sums.iter_mut().zip(found).for_each(|(row, found)| row.as_chunks_mut().0[quarter] = found);
    }
    sums
}

/// At most 2^10 products below 2^52 stay below 2^62.
#[target_feature(enable = "avx2,fma")]
fn narrow<const ROWS: usize>(tile: Tile<ROWS>, quarter: usize) -> [[u128; 4]; ROWS] {
    let mut sums = [_mm256_setzero_si256(); ROWS];
    for (rows, pair) in tile.terms() {
        let [b0, b1] = vectors(pair, quarter);
        for i in 0..ROWS {
            let s = _mm256_add_epi64(_mm256_set1_epi64x(rows[i][0] as i64), b1);
            let t = _mm256_add_epi64(_mm256_set1_epi64x(rows[i][1] as i64), b0);
            sums[i] = _mm256_add_epi64(sums[i], _mm256_mul_epu32(s, t));
        }
    }
    sums.map(|sum| lanes(sum).map(u128::from))
}

/// The words are doubles, and there are at most 2^10 products in `0..2^103`.
#[target_feature(enable = "avx2,fma")]
fn medium<const ROWS: usize>(tile: Tile<ROWS>, quarter: usize) -> [[u128; 4]; ROWS] {
    let mut sums = [ProductSums::expecting(tile.panel.len()); ROWS];
    for (rows, pair) in tile.terms() {
        let [b0, b1] = vectors(pair, quarter);
        for i in 0..ROWS {
            let s = _mm256_add_pd(_mm256_set1_pd(f64::from_bits(rows[i][0])), _mm256_castsi256_pd(b1));
            let t = _mm256_add_pd(_mm256_set1_pd(f64::from_bits(rows[i][1])), _mm256_castsi256_pd(b0));
            sums[i].add(s, t);
        }
    }
    sums.map(ProductSums::totals)
}

#[inline(always)]
fn vectors(pair: &Pair, quarter: usize) -> [__m256i; 2] {
    // SAFETY: a pair is 2 × 16 words aligned to 64 bytes, which are 2 × 4 vectors, and any bits are a vector.
    let rows = unsafe { &*std::ptr::from_ref(pair).cast::<[[__m256i; 4]; 2]>() };
    [rows[0][quarter], rows[1][quarter]]
}
