//! The kernels in AVX-512, eight lanes at a time.
//!
//! Its multiply-add reads the low 52 bits of each factor, and adds the low or the high 52 bits of
//! their product to a lane. 2^10 such pieces stay below 2^62.

use std::arch::x86_64::*;

use super::{Pair, Size, Target, Tile, WIDTH};
use crate::modular::prime::Prime;

/// A prime below 2^61, so that a lane holds 6p, with what reduces [`Limbs`] modulo it.
#[derive(Clone, Copy)]
pub(super) struct Reducer {
    p: u64,
    /// For each limb, the residue r of its weight, and `r 2^52 / p` rounded down.
    weights: [[u64; 2]; 3],
}

impl Reducer {
    pub(super) fn new(p: Prime) -> Option<Self> {
        let mut residue = 1;
        let weight = |()| {
            let (share, next) = p.divide(residue >> 12, residue << 52);
            [std::mem::replace(&mut residue, next), share]
        };
        (p.value() < 1 << 61).then(|| Self { p: p.value(), weights: [(); 3].map(weight) })
    }
}

/// Eight sums, in parts of weight 1, 2^52 and 2^104. The parts are below 2^62, 2^62 and 2^34.
type Limbs = [__m512i; 3];

#[target_feature(enable = "avx512dq,avx512ifma")]
pub(super) fn sums<const ROWS: usize>(size: Size, tile: Tile<ROWS>) -> [[u128; WIDTH]; ROWS] {
    let top_weight = match size {
        Size::Narrow | Size::Medium => None,
        Size::Wide(p) | Size::Full(p) => Some(p.of_u128(1 << 104)),
    };
    let mut sums = [[0; WIDTH]; ROWS];
    for (row, [first, second]) in sums.iter_mut().zip(&limbs(size, tile)) {
        let [low, middle, top] = [0, 1, 2].map(|part| lanes([first[part], second[part]]));
        *row = std::array::from_fn(|j| low[j] as u128 + ((middle[j] as u128) << 52));
        if let Some(weight) = top_weight {
            row.iter_mut().zip(top).for_each(|(sum, top)| *sum += top as u128 * weight as u128);
        }
    }
    sums
}

/// Three residues and a low part stay below `3 · 2^61 + 2^62 < 2^64`. After the carries, each limb x
/// is below 2^52, and with the residue r of its weight, the high half of its product with
/// `r 2^52 / p` is less than 2 short of `x r / p`. So what is left of the three is below 6p.
#[target_feature(enable = "avx512dq,avx512ifma")]
pub(super) fn add_residues<const ROWS: usize>(
    size: Size,
    reducer: &Reducer,
    tile: Tile<ROWS>,
    target: Target<u64, ROWS>,
) {
    let Reducer { p, weights: [[_, low_share], [middle_weight, middle_share], [top_weight, top_share]] } = *reducer;
    let (mask, columns) = (splat((1 << 52) - 1), vectors(*target.column_terms));
    let reduced = |[low, middle, top]: Limbs, residues| {
        let low = _mm512_add_epi64(low, residues);
        let middle = _mm512_add_epi64(middle, _mm512_srli_epi64::<52>(low));
        let top = _mm512_add_epi64(top, _mm512_srli_epi64::<52>(middle));
        let quotient = _mm512_madd52hi_epu64(splat(0), low, splat(low_share));
        let quotient = _mm512_madd52hi_epu64(quotient, middle, splat(middle_share));
        let quotient = _mm512_madd52hi_epu64(quotient, top, splat(top_share));
        let upper = _mm512_add_epi64(
            _mm512_mullo_epi64(_mm512_and_si512(middle, mask), splat(middle_weight)),
            _mm512_mullo_epi64(top, splat(top_weight)),
        );
        let lower = _mm512_sub_epi64(_mm512_and_si512(low, mask), _mm512_mullo_epi64(quotient, splat(p)));
        let lessened = |x, times: u64| _mm512_min_epu64(x, _mm512_sub_epi64(x, splat(times * p)));
        lessened(lessened(lessened(_mm512_add_epi64(upper, lower), 4), 2), 1)
    };
    let add = |entries: &mut [u64; WIDTH], own, sums: &[Limbs; 2]| {
        let mut halves = vectors(*entries);
        for half in 0..2 {
            halves[half] = reduced(sums[half], _mm512_add_epi64(_mm512_add_epi64(halves[half], own), columns[half]));
        }
        *entries = lanes(halves);
    };
    for ((row, own), sums) in target.rows.into_iter().zip(target.row_terms).zip(&limbs(size, tile)) {
        if let Some(entries) = row.first_chunk_mut() {
            add(entries, splat(own), sums);
        } else {
            let mut padded = [0; WIDTH];
            padded[..row.len()].copy_from_slice(row);
            add(&mut padded, splat(own), sums);
            row.copy_from_slice(&padded[..row.len()]);
        }
    }
}

#[target_feature(enable = "avx512dq,avx512ifma")]
fn limbs<const ROWS: usize>(size: Size, tile: Tile<ROWS>) -> [[Limbs; 2]; ROWS] {
    match size {
        Size::Narrow => short::<ROWS, false>(tile),
        Size::Medium => short::<ROWS, true>(tile),
        Size::Wide(p) => wide::<ROWS, false>(p, tile),
        Size::Full(p) => wide::<ROWS, true>(p, tile),
    }
}

/// For factors below 2^52. Without `HIGH` their product is below 2^52 too.
#[target_feature(enable = "avx512dq,avx512ifma")]
fn short<const ROWS: usize, const HIGH: bool>(tile: Tile<ROWS>) -> [[Limbs; 2]; ROWS] {
    let mut sums = [[[splat(0); 3]; 2]; ROWS];
    for (rows, Pair([b0, b1])) in tile.terms() {
        let (b0, b1) = (vectors(*b0), vectors(*b1));
        for i in 0..ROWS {
            let (a0, a1) = (splat(rows[i][0]), splat(rows[i][1]));
            for half in 0..2 {
                let (s, t) = (_mm512_add_epi64(a0, b1[half]), _mm512_add_epi64(a1, b0[half]));
                let [low, high, _] = &mut sums[i][half];
                *low = _mm512_madd52lo_epu64(*low, s, t);
                if HIGH {
                    *high = _mm512_madd52hi_epu64(*high, s, t);
                }
            }
        }
    }
    sums
}

/// For factors of 64 bits. With `CARRY`, p is taken from a factor that passes 2^64.
///
/// Four pieces of each product give the sum modulo 2^104. A fifth, from the top 52 bits of the
/// factors, is less than 3 short of the product over 2^76. So 2^10 of those leave out less than
/// 2^88, which its residue modulo 2^104 determines.
#[target_feature(enable = "avx512dq,avx512ifma")]
fn wide<const ROWS: usize, const CARRY: bool>(p: Prime, tile: Tile<ROWS>) -> [[Limbs; 2]; ROWS] {
    let (p, mut sums) = (splat(p.value()), [[[splat(0); 3]; 2]; ROWS]);
    for half in [0, 1] {
        let [mut low, mut middle, mut cross, mut rough] = [[splat(0); ROWS]; 4];
        for (rows, Pair([b0, b1])) in tile.terms() {
            let (b0, b1) = (vectors(*b0)[half], vectors(*b1)[half]);
            for i in 0..ROWS {
                let mut s = _mm512_add_epi64(splat(rows[i][0]), b1);
                let mut t = _mm512_add_epi64(splat(rows[i][1]), b0);
                if CARRY {
                    s = _mm512_mask_sub_epi64(s, _mm512_cmplt_epu64_mask(s, b1), s, p);
                    t = _mm512_mask_sub_epi64(t, _mm512_cmplt_epu64_mask(t, b0), t, p);
                }
                low[i] = _mm512_madd52lo_epu64(low[i], s, t);
                middle[i] = _mm512_madd52hi_epu64(middle[i], s, t);
                cross[i] = _mm512_madd52lo_epu64(cross[i], _mm512_srli_epi64::<52>(s), t);
                cross[i] = _mm512_madd52lo_epu64(cross[i], s, _mm512_srli_epi64::<52>(t));
                rough[i] = _mm512_madd52hi_epu64(rough[i], _mm512_srli_epi64::<12>(s), _mm512_srli_epi64::<12>(t));
            }
        }
        let mask = splat((1 << 52) - 1);
        for (i, sum) in sums.iter_mut().enumerate() {
            let known = _mm512_add_epi64(_mm512_add_epi64(middle[i], cross[i]), _mm512_srli_epi64::<52>(low[i]));
            let shifted = _mm512_and_si512(_mm512_slli_epi64::<24>(rough[i]), mask);
            let left_out = _mm512_and_si512(_mm512_sub_epi64(known, shifted), mask);
            let top = _mm512_srli_epi64::<28>(rough[i]);
            sum[half] = [_mm512_and_si512(low[i], mask), _mm512_add_epi64(shifted, left_out), top];
        }
    }
    sums
}

#[inline]
#[target_feature(enable = "avx512f")]
fn splat(word: u64) -> __m512i {
    _mm512_set1_epi64(word as i64)
}

#[inline(always)]
fn vectors(words: [u64; WIDTH]) -> [__m512i; 2] {
    // SAFETY: both types are 128 bytes, of which any bits are valid.
    unsafe { std::mem::transmute(words) }
}

#[inline(always)]
fn lanes(vectors: [__m512i; 2]) -> [u64; WIDTH] {
    // SAFETY: both types are 128 bytes, of which any bits are valid.
    unsafe { std::mem::transmute(vectors) }
}
