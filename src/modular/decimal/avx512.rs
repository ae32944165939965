//! Products and digits of decimal limbs in AVX-512, with consecutive limbs of a number in the lanes.

use std::arch::x86_64::*;

use super::{DIGITS, RADIX};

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

/// Writes the digits of the limbs, the first of them at the end of `room`, which has one spare byte in front.
///
/// With `M = ⌈2^78 / 10^8⌉ < 2^52`, `x M / 2^78` passes `x / 10^8` by less than `2^-28 < 10^-8` for a
/// limb `x < 2^50`, so both have the same whole part.
#[target_feature(enable = "avx512dq,avx512ifma")]
pub(super) fn spell(limbs: &[[u64; LANES]], room: &mut [u8]) {
    const HALF: i64 = 100_000_000;
    const RECIPROCAL: i64 = (1u128 << 78).div_ceil(HALF as u128) as i64;
    for (some, end) in limbs.iter().zip((0..=room.len()).rev().step_by(DIGITS * LANES)) {
        let whole = vector(some.map(u64::cast_signed));
        let high = _mm512_madd52hi_epu64(_mm512_setzero_si512(), whole, _mm512_set1_epi64(RECIPROCAL));
        let high = _mm512_srli_epi64::<26>(high);
        let low = _mm512_sub_epi64(whole, _mm512_mul_epu32(high, _mm512_set1_epi64(HALF)));
        let (high, low) = (lanes(eight_digits(high)), lanes(eight_digits(low)));
        let room = &mut room[end - DIGITS * LANES - 1..end];
        // Each limb writes over the leading zero of the one before.
        for lane in 0..LANES {
            let digits = &mut room[DIGITS * (LANES - 1 - lane)..][..16];
            digits[..8].copy_from_slice(&high[lane].to_le_bytes());
            digits[8..].copy_from_slice(&low[lane].to_le_bytes());
        }
    }
}

/// The ASCII digits of numbers below 10^8. The products are quotients: by 10^4 below 10^8, by 100
/// below 10^4, and by 10 below 100.
#[inline]
#[target_feature(enable = "avx512dq")]
fn eight_digits(numbers: __m512i) -> __m512i {
    let times = |x, factor| _mm512_mullo_epi32(x, _mm512_set1_epi32(factor));
    let high = _mm512_srli_epi64::<40>(_mm512_mul_epu32(numbers, _mm512_set1_epi64(109_951_163)));
    let fours = _mm512_or_si512(high, _mm512_slli_epi64::<32>(_mm512_sub_epi32(numbers, times(high, 10_000))));
    let high = _mm512_srli_epi32::<20>(times(fours, 10_486));
    let twos = _mm512_or_si512(high, _mm512_slli_epi32::<16>(_mm512_sub_epi32(fours, times(high, 100))));
    let high = _mm512_and_si512(_mm512_srli_epi32::<10>(times(twos, 103)), _mm512_set1_epi32(0x000f_000f));
    let ones = _mm512_or_si512(high, _mm512_slli_epi32::<8>(_mm512_sub_epi32(twos, times(high, 10))));
    _mm512_or_si512(ones, _mm512_set1_epi32(0x3030_3030))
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
