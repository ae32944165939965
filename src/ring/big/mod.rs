//! The operations on large integers whose cost matters. The `gmp` feature acts here alone.

mod euclid;
mod factor;
#[cfg(feature = "gmp")]
mod gmp;
#[cfg(test)]
mod tests;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::thresholds;
use euclid::Euclid;
pub(crate) use factor::{cheap_factors, coprime_part, factor, is_prime};

/// The non-negative greatest common divisor.
pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (a, b) = (a.magnitude(), b.magnitude());
    let (large, small) = if a >= b { (a, b) } else { (b, a) };
    match small.to_u64() {
        Some(0) => return large.clone().into(),
        Some(1) => return BigInt::one(),
        Some(word) => return word.gcd(&word_remainder(large, word)).into(),
        None => {}
    }
    #[cfg(feature = "gmp")]
    if small.bits() >= thresholds::GMP_GCD_BITS {
        return gmp::gcd(large, small).into();
    }
    Euclid::gcd(large, small).into()
}

/// The non-negative least common multiple.
pub(crate) fn lcm(a: &BigInt, b: &BigInt) -> BigInt {
    if a.is_zero() { BigInt::ZERO } else { mul(a, &div_exact(b, &gcd(a, b))).abs() }
}

/// `(g, s, t)` with `g = s a + t b` the non-negative greatest common divisor. The cofactors are
/// those of Euclid's algorithm on `|a|` and `|b|`, which are the smallest.
pub(crate) fn extended_gcd(a: &BigInt, b: &BigInt) -> (BigInt, BigInt, BigInt) {
    if a.magnitude() < b.magnitude() {
        let (gcd, t, s) = extended_gcd(b, a);
        return (gcd, s, t);
    }
    if b.is_zero() {
        return (a.abs(), a.signum(), BigInt::ZERO);
    }
    if let (Some(x), Some(y)) = (a.abs().to_i64(), b.abs().to_i64()) {
        let found = i128::from(x).extended_gcd(&y.into());
        return (found.gcd.into(), a.signum() * found.x, b.signum() * found.y);
    }
    let (gcd, t) = gcd_and_cofactor(a.magnitude(), b);
    let s = div_exact(&(&gcd - mul(&t, b)), a);
    (gcd, s, t)
}

/// The gcd g and Euclid's t with `t b ≡ g` modulo `a`, for `a ≥ |b|`.
fn gcd_and_cofactor(a: &BigUint, b: &BigInt) -> (BigInt, BigInt) {
    #[cfg(feature = "gmp")]
    if b.bits() >= thresholds::GMP_GCD_BITS {
        return gmp::gcd_and_cofactor(a, b);
    }
    let [(gcd, t), _] = Euclid::remainders_around(a, b.magnitude(), &BigUint::ZERO);
    (gcd, if b.is_negative() { -t } else { t })
}

/// The x in `0..modulus` with `a x ≡ 1`, if there is one. The modulus is positive.
pub(crate) fn inverse_mod(a: &BigInt, modulus: &BigInt) -> Option<BigInt> {
    let (gcd, t) = gcd_and_cofactor(modulus.magnitude(), &modulo(a, modulus));
    gcd.is_one().then(|| modulo(&t, modulus))
}

/// Rational reconstruction: `(n, d)` with `n ≡ d residue`, `|n| ≤ bound` and `0 < d ≤ modulus / bound`.
///
/// If any fraction that is congruent to `residue` has a numerator of at most `bound` and a
/// denominator below `modulus / (2 bound)`, this is it, in lowest terms. The caller judges by d.
pub(crate) fn reconstruct(residue: &BigInt, modulus: &BigInt, bound: &BigInt) -> (BigInt, BigInt) {
    let residue = modulo(residue, modulus);
    let [_, (n, d)] = Euclid::remainders_around(modulus.magnitude(), residue.magnitude(), bound.magnitude());
    if d.is_negative() { (-n, -d) } else { (n, d) }
}

/// `a b`.
pub(crate) fn mul(a: &BigInt, b: &BigInt) -> BigInt {
    #[cfg(feature = "gmp")]
    if a.bits().min(b.bits()) >= thresholds::GMP_PRODUCT_BITS {
        return gmp::mul(a, b);
    }
    a * b
}

/// The quotient rounded down, and the remainder, which has the sign of `b`.
pub(crate) fn div_rem(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    #[cfg(feature = "gmp")]
    if b.bits().min(a.bits().saturating_sub(b.bits())) >= thresholds::GMP_PRODUCT_BITS {
        return gmp::div_rem(a, b);
    }
    a.div_mod_floor(b)
}

/// `a / b`, for a divisor `b` of `a`.
pub(crate) fn div_exact(a: &BigInt, b: &BigInt) -> BigInt {
    if b.is_one() { a.clone() } else { div_rem(a, b).0 }
}

/// The residue in `0..modulus`, for a positive modulus.
pub(crate) fn modulo(a: &BigInt, modulus: &BigInt) -> BigInt {
    match (a.magnitude() < modulus.magnitude(), a.sign()) {
        (true, Sign::Minus) => a + modulus,
        (true, _) => a.clone(),
        (false, _) => div_rem(a, modulus).1,
    }
}

/// The residue r with `-modulus < 2 r ≤ modulus`, for a positive modulus.
pub(crate) fn balanced(a: &BigInt, modulus: &BigInt) -> BigInt {
    if a.bits() + 1 < modulus.bits() {
        return a.clone();
    }
    let residue = modulo(a, modulus);
    if &residue << 1u8 > *modulus { residue - modulus } else { residue }
}

/// `a` modulo a positive word.
pub(crate) fn word_remainder(a: &BigUint, word: u64) -> u64 {
    let step = |high: u64, limb: u64| ((u128::from(high) << 64 | u128::from(limb)) % u128::from(word)) as u64;
    a.iter_u64_digits().rev().fold(0, step)
}

/// The number with these limbs, least significant first.
pub(crate) fn from_limbs(limbs: &[u64]) -> BigUint {
    match *limbs {
        [] => BigUint::ZERO,
        [limb] => limb.into(),
        _ => BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect()),
    }
}

/// The number with these digits, most significant first, by Horner's rule.
pub(crate) fn from_digits(radix: u64, digits: impl ExactSizeIterator<Item = u64>) -> BigInt {
    let mut limbs: Vec<u64> = Vec::with_capacity(digits.len());
    for mut carry in digits {
        for limb in &mut limbs {
            let product = u128::from(*limb) * u128::from(radix) + u128::from(carry);
            (*limb, carry) = (product as u64, (product >> 64) as u64);
        }
        limbs.extend((carry != 0).then_some(carry));
    }
    from_limbs(&limbs).into()
}

/// The number that eight bytes spell, if all are ASCII digits. Each step joins neighbouring fields of one word.
#[inline]
pub(crate) fn from_eight_digits(bytes: [u8; 8]) -> Option<u64> {
    const ONES: u64 = u64::MAX / 255;
    let digits = u64::from_le_bytes(bytes) ^ (0x30 * ONES);
    ((digits | digits.wrapping_add(0x06 * ONES)) & (0xf0 * ONES) == 0).then(|| {
        let twos = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
        (fours & 0xffff) * 10_000 + (fours >> 32)
    })
}

/// The decimal digits, after a minus sign if `a` is negative.
pub(crate) fn to_decimal(a: &BigInt) -> String {
    #[cfg(feature = "gmp")]
    if a.bits() >= thresholds::GMP_PRODUCT_BITS {
        return gmp::to_decimal(a);
    }
    a.to_i64().map_or_else(|| a.to_string(), |word| word.to_string())
}

/// Whether all are ASCII digits. With no early exit, the loop takes a vector at a time.
pub(crate) fn are_digits(bytes: &[u8]) -> bool {
    bytes.iter().fold(true, |all, byte| all & byte.is_ascii_digit())
}

/// The number that these bytes spell, in subquadratic time. All are ASCII digits; none spell 0.
pub(crate) fn from_decimal(digits: &[u8]) -> BigInt {
    assert!(are_digits(digits), "a decimal is made of digits");
    #[cfg(feature = "gmp")]
    if digits.len() > thresholds::SPLIT_DIGITS {
        return gmp::from_decimal(digits);
    }
    let sixteen = |digits: &[u8]| {
        let (head, eights) = digits.as_rchunks();
        let head = head.iter().fold(0, |high, digit| 10 * high + u64::from(digit - b'0'));
        eights.iter().filter_map(|&eight| from_eight_digits(eight)).fold(head, |high, low| high * 100_000_000 + low)
    };
    let piece = |digits: &[u8]| from_digits(10u64.pow(16), digits.rchunks(16).rev().map(sixteen));
    if digits.len() <= thresholds::SPLIT_DIGITS {
        return piece(digits);
    }
    let mut pieces: Vec<_> = digits.rchunks(thresholds::SPLIT_DIGITS).map(piece).collect();
    let mut radix = BigInt::from(10).pow(thresholds::SPLIT_DIGITS as u32);
    loop {
        let join = |pair: &[BigInt]| pair.get(1).map_or_else(|| pair[0].clone(), |high| high * &radix + &pair[0]);
        pieces = pieces.chunks(2).map(join).collect();
        if pieces.len() == 1 {
            return pieces.remove(0);
        }
        radix = &radix * &radix;
    }
}
