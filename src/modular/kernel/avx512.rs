//! The kernels in AVX-512, eight lanes at a time.
//!
//! Its multiply-add reads the low 52 bits of each factor, and adds the low or the high 52 bits of
//! their product to a lane. A lane gets at most three such pieces for each of 2^10 pairs, so it
//! stays below 2^64.

use std::arch::x86_64::*;

use super::{Pair, Size, WIDTH};

#[target_feature(enable = "avx512f,avx512ifma")]
pub(super) fn tile<const ROWS: usize>(
    size: Size,
    fold: u64,
    left: &[[[u64; 2]; ROWS]],
    panel: &[Pair],
    sums: &mut [[u128; WIDTH]; ROWS],
) {
    match size {
        Size::Narrow => exact::<ROWS, false>(left, panel, sums),
        Size::Medium => exact::<ROWS, true>(left, panel, sums),
        Size::Wide(p) => wide::<ROWS, false>(p.value(), fold, left, panel, sums),
        Size::Full(p) => wide::<ROWS, true>(p.value(), fold, left, panel, sums),
    }
}

/// For factors below 2^52. Without `HIGH` their product is below 2^52 too.
#[target_feature(enable = "avx512f,avx512ifma")]
fn exact<const ROWS: usize, const HIGH: bool>(
    left: &[[[u64; 2]; ROWS]],
    panel: &[Pair],
    sums: &mut [[u128; WIDTH]; ROWS],
) {
    let [mut low, mut high] = [[[_mm512_setzero_si512(); 2]; ROWS]; 2];
    for (rows, pair) in left.iter().zip(panel) {
        let [b0, b1] = vectors(pair);
        for i in 0..ROWS {
            let (a0, a1) = (_mm512_set1_epi64(rows[i][0] as i64), _mm512_set1_epi64(rows[i][1] as i64));
            for half in 0..2 {
                let (s, t) = (_mm512_add_epi64(a0, b1[half]), _mm512_add_epi64(a1, b0[half]));
                low[i][half] = _mm512_madd52lo_epu64(low[i][half], s, t);
                if HIGH {
                    high[i][half] = _mm512_madd52hi_epu64(high[i][half], s, t);
                }
            }
        }
    }
    for i in 0..ROWS {
        let (low, high) = (lanes(low[i]), lanes(high[i]));
        for j in 0..WIDTH {
            sums[i][j] = sums[i][j].wrapping_add(low[j] as u128 + ((high[j] as u128) << 52));
        }
    }
}

/// For factors of 52 + 12 bits. With `CARRY`, p is taken from a factor that passes 2^64. The lane
/// of weight 2^104 stays below 2^35, and is multiplied by `fold`, the residue of that weight.
#[target_feature(enable = "avx512f,avx512ifma")]
fn wide<const ROWS: usize, const CARRY: bool>(
    p: u64,
    fold: u64,
    left: &[[[u64; 2]; ROWS]],
    panel: &[Pair],
    sums: &mut [[u128; WIDTH]; ROWS],
) {
    let [mut low, mut middle, mut top] = [[[_mm512_setzero_si512(); 2]; ROWS]; 3];
    let p = _mm512_set1_epi64(p as i64);
    for half in 0..2 {
        let [mut w0, mut w52, mut w104] = [[_mm512_setzero_si512(); ROWS]; 3];
        for (rows, pair) in left.iter().zip(panel) {
            let [b0, b1] = vectors(pair);
            let (b0, b1) = (b0[half], b1[half]);
            for i in 0..ROWS {
                let mut s = _mm512_add_epi64(_mm512_set1_epi64(rows[i][0] as i64), b1);
                let mut t = _mm512_add_epi64(_mm512_set1_epi64(rows[i][1] as i64), b0);
                if CARRY {
                    s = _mm512_mask_sub_epi64(s, _mm512_cmplt_epu64_mask(s, b1), s, p);
                    t = _mm512_mask_sub_epi64(t, _mm512_cmplt_epu64_mask(t, b0), t, p);
                }
                let (s_top, t_top) = (_mm512_srli_epi64::<52>(s), _mm512_srli_epi64::<52>(t));
                w0[i] = _mm512_madd52lo_epu64(w0[i], s, t);
                w52[i] = _mm512_madd52hi_epu64(w52[i], s, t);
                w52[i] = _mm512_madd52lo_epu64(w52[i], s_top, t);
                w52[i] = _mm512_madd52lo_epu64(w52[i], s, t_top);
                w104[i] = _mm512_madd52hi_epu64(w104[i], s_top, t);
                w104[i] = _mm512_madd52hi_epu64(w104[i], s, t_top);
                w104[i] = _mm512_madd52lo_epu64(w104[i], s_top, t_top);
            }
        }
        for i in 0..ROWS {
            (low[i][half], middle[i][half], top[i][half]) = (w0[i], w52[i], w104[i]);
        }
    }
    for i in 0..ROWS {
        let (low, middle, top) = (lanes(low[i]), lanes(middle[i]), lanes(top[i]));
        for j in 0..WIDTH {
            let sum = low[j] as u128 + ((middle[j] as u128) << 52) + top[j] as u128 * fold as u128;
            sums[i][j] = sums[i][j].wrapping_add(sum);
        }
    }
}

#[inline(always)]
fn vectors(pair: &Pair) -> &[[__m512i; 2]; 2] {
    // SAFETY: a pair is 2 × 16 words aligned to 64 bytes, which are 2 × 2 vectors, and any bits are a vector.
    unsafe { &*std::ptr::from_ref(pair).cast() }
}

#[inline(always)]
fn lanes(vectors: [__m512i; 2]) -> [u64; WIDTH] {
    // SAFETY: both types are 128 bytes, of which any bits are valid.
    unsafe { std::mem::transmute(vectors) }
}
