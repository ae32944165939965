//! Products of decimal limbs in AVX2, with consecutive limbs of a number in the lanes.

use std::arch::x86_64::*;

use crate::modular::doubles::{ProductSums, doubles};

/// The limbs in a vector.
const LANES: usize = 4;

/// The columns of a product that [`add_columns`] takes at once.
pub(super) const BLOCK: usize = 4 * LANES;

/// The most terms of such a column. A product of two limbs is below 2^100, so [`ProductSums`] takes this many.
pub(super) const MOST_TERMS: usize = 1 << 12;

/// Adds `Σ x[i] window[x.len() - 1 - i + c]` to `sums[c]`, with the sign given, for c below
/// [`BLOCK`]. The factors are limbs encoded as doubles, and x has at most [`MOST_TERMS`] of them.
#[target_feature(enable = "avx2,fma")]
pub(super) fn add_columns(x: &[u64], window: &[u64], negative: bool, sums: &mut [i128]) {
    assert!(x.len() <= MOST_TERMS && window.len() == x.len() + BLOCK - 1, "the window does not fit");
    let mut columns = [ProductSums::expecting(x.len()); BLOCK / LANES];
    for (&factor, others) in x.iter().rev().zip(window.windows(BLOCK)) {
        let (factor, others) = (_mm256_set1_pd(f64::from_bits(factor)), others.as_chunks::<LANES>().0);
        for v in 0..BLOCK / LANES {
            columns[v].add(factor, doubles(others[v]));
        }
    }
    for (sum, &column) in sums.iter_mut().zip(columns.map(ProductSums::totals).as_flattened()) {
        *sum += if negative { -(column as i128) } else { column as i128 };
    }
}
