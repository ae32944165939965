//! Exact sums of products of whole doubles, four lanes at a time, by fused multiply-add.

use std::arch::x86_64::*;

const HIGH: f64 = (1u128 << 103) as f64;
const LOW: f64 = (3u64 << 51) as f64;

/// Four sums of at most 2^12 products, each in `0..2^103`.
///
/// `st + 2^103` rounds to `2^103 + 2^51 h`, and a second fused product gives `r + 3 · 2^51` exactly,
/// where `r = st - 2^51 h` is within ±2^50. So h and r are the differences of those doubles' bits
/// from those of 2^103 and 3 · 2^51. The sum of the r is within ±2^62. That of the h must stay below
/// 2^64, as it does for 2^10 products, or for 2^12 that are below 2^100.
#[derive(Clone, Copy)]
pub(super) struct ProductSums {
    high: __m256i,
    low: __m256i,
}

impl ProductSums {
    /// Sums that are right once exactly `terms` products have been added.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub(super) fn expecting(terms: usize) -> Self {
        let start = |origin: f64| _mm256_set1_epi64x(origin.to_bits().wrapping_mul(terms as u64).wrapping_neg() as i64);
        Self { high: start(HIGH), low: start(LOW) }
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    pub(super) fn add(&mut self, s: __m256d, t: __m256d) {
        let rounded = _mm256_fmadd_pd(s, t, _mm256_set1_pd(HIGH));
        let rest = _mm256_fmadd_pd(s, t, _mm256_sub_pd(_mm256_set1_pd(HIGH + LOW), rounded));
        self.high = _mm256_add_epi64(self.high, _mm256_castpd_si256(rounded));
        self.low = _mm256_add_epi64(self.low, _mm256_castpd_si256(rest));
    }

    #[inline(always)]
    pub(super) fn totals(self) -> [u128; 4] {
        let (high, low) = (lanes(self.high), lanes(self.low));
        std::array::from_fn(|j| (u128::from(high[j]) << 51).wrapping_add_signed((low[j] as i64).into()))
    }
}

/// The doubles with these bits.
#[inline(always)]
pub(super) fn doubles(words: [u64; 4]) -> __m256d {
    // SAFETY: both types are 32 bytes, of which any bits are valid.
    unsafe { std::mem::transmute(words) }
}

#[inline(always)]
pub(super) fn lanes(vector: __m256i) -> [u64; 4] {
    // SAFETY: both types are 32 bytes, of which any bits are valid.
    unsafe { std::mem::transmute(vector) }
}
