//! Products of decimal limbs in AVX-512, with consecutive limbs of a number in the lanes.

use std::arch::x86_64::*;

use super::RADIX;

/// The limbs in a vector.
pub(super) const LANES: usize = 8;

/// The columns of a product that [`add_columns`] takes at once.
pub(super) const BLOCK: usize = 4 * LANES;

/// The most terms of such a column: so many halves of 52 bits fit a lane.
pub(super) const MOST_TERMS: usize = 1 << 12;

/// Adds `Σ x[i] window[x.len() - 1 - i + c]` to `sums[c]`, with the sign given, for c below
/// [`BLOCK`]. The factors are below 2^52, and x has at most [`MOST_TERMS`] of them.
#[target_feature(enable = "avx512dq,avx512ifma")]
pub(super) fn add_columns(x: &[u64], window: &[u64], negative: bool, sums: &mut [i128]) {
    assert!(x.len() <= MOST_TERMS && window.len() == x.len() + BLOCK - 1, "the window does not fit");
    let [mut low, mut high] = [[_mm512_setzero_si512(); BLOCK / LANES]; 2];
    for (&factor, others) in x.iter().rev().zip(window.windows(BLOCK)) {
        let (factor, others) = (_mm512_set1_epi64(factor as i64), others.as_chunks::<LANES>().0);
        for v in 0..BLOCK / LANES {
            let other = vector(others[v].map(u64::cast_signed));
            low[v] = _mm512_madd52lo_epu64(low[v], factor, other);
            high[v] = _mm512_madd52hi_epu64(high[v], factor, other);
        }
    }
    let (low, high) = (low.map(lanes), high.map(lanes));
    for ((sum, &low), &high) in sums.iter_mut().zip(low.as_flattened()).zip(high.as_flattened()) {
        let column = i128::from(low as u64) + (i128::from(high as u64) << 52);
        *sum += if negative { -column } else { column };
    }
}

/// The columns of a matrix that [`short_product`] takes at once.
pub(super) const GROUP: usize = 8;

/// The most that the depth of such a matrix, times the sum of the magnitudes in a column, may be.
pub(super) const MOST_WEIGHT: u128 = 1 << 48;

/// One row of a group of columns, as integers and as the same in floating point.
#[derive(Clone, Copy)]
pub(super) struct Factors(pub [i64; GROUP], pub [f64; GROUP]);

/// Eight more places of the products of some numbers with a group of columns, as digits of
/// magnitude below the radix R. `limbs` has those places of each number, with its sign. `quotients`
/// is what the places before left over, and becomes what these leave.
///
/// A sum is at most `norm R`, so in floating point it is off by at most `depth norm R 2^-53 ≤ R/32`,
/// and dividing adds at most `norm R 2^-52 ≤ R/16`. The rounded quotient q leaves a remainder within
/// `0.6 R < 2^51`, which the sum's low 52 bits then give. With `|q| ≤ 2^48 + 1 < 0.3 R` from the
/// place before, a digit is within `0.9 R`.
#[target_feature(enable = "avx512dq,avx512ifma")]
pub(super) fn short_product(
    limbs: &[[i64; LANES]],
    group: &[Factors],
    quotients: &mut [[i64; LANES]; GROUP],
) -> [[i64; LANES]; GROUP] {
    let (mut exact, mut rough) = ([_mm512_setzero_si512(); GROUP], [_mm512_setzero_pd(); GROUP]);
    for (&limbs, Factors(integers, floats)) in limbs.iter().zip(group) {
        let (limbs, as_floats) = (vector(limbs), _mm512_cvtepi64_pd(vector(limbs)));
        for j in 0..GROUP {
            exact[j] = _mm512_madd52lo_epu64(exact[j], limbs, _mm512_set1_epi64(integers[j]));
            rough[j] = _mm512_fmadd_pd(as_floats, _mm512_set1_pd(floats[j]), rough[j]);
        }
    }
    let mut digits = [[0; LANES]; GROUP];
    for j in 0..GROUP {
        let quotient = _mm512_cvtpd_epi64(_mm512_mul_pd(rough[j], _mm512_set1_pd(1.0 / RADIX as f64)));
        let low_bits = _mm512_madd52lo_epu64(exact[j], quotient, _mm512_set1_epi64(-(RADIX as i64)));
        let remainder = _mm512_srai_epi64::<12>(_mm512_slli_epi64::<12>(low_bits));
        digits[j] = lanes(_mm512_add_epi64(remainder, _mm512_alignr_epi64::<7>(quotient, vector(quotients[j]))));
        quotients[j] = lanes(quotient);
    }
    digits
}

#[inline(always)]
fn vector(words: [i64; LANES]) -> __m512i {
    // SAFETY: both types are 64 bytes, of which any bits are valid.
    unsafe { std::mem::transmute(words) }
}

#[inline(always)]
fn lanes(vector: __m512i) -> [i64; LANES] {
    // SAFETY: both types are 64 bytes, of which any bits are valid.
    unsafe { std::mem::transmute(vector) }
}
