//! Arithmetic modulo a prime that fits a word, and the primes that the routes work with.

use std::sync::{Mutex, PoisonError};

use num_bigint::{BigInt, Sign};

/// A prime below 2^64. Its residues are `0..p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Prime {
    value: u64,
    /// The leading zeros of p.
    shift: u32,
    /// `(2^128 - 1) / (p << shift) - 2^64`, as in Möller and Granlund's division.
    reciprocal: u64,
}

/// The bits of a working prime: the most that every vector path multiplies in one piece.
pub(super) const WORKING_BITS: u32 = 50;

/// The primes below 2^50, descending. Each is above 2^49.
pub(crate) fn working_primes() -> impl Iterator<Item = Prime> {
    static FOUND: Mutex<Vec<Prime>> = Mutex::new(Vec::new());
    const LARGEST: Prime = Prime::new((1 << WORKING_BITS) - 27);
    std::iter::once(LARGEST).chain((0..).map(|index| {
        let mut found = FOUND.lock().unwrap_or_else(PoisonError::into_inner);
        let mut candidate = found.last().unwrap_or(&LARGEST).value;
        while found.len() <= index {
            candidate -= 2;
            if num_prime::nt_funcs::is_prime64(candidate) {
                found.push(Prime::new(candidate));
            }
        }
        found[index]
    }))
}

impl Prime {
    /// `value` must be prime.
    pub(crate) const fn new(value: u64) -> Self {
        let shift = value.leading_zeros();
        Self { value, shift, reciprocal: (u128::MAX / (value << shift) as u128) as u64 }
    }

    pub(crate) fn value(self) -> u64 {
        self.value
    }

    /// The quotient and the remainder of `high 2^64 + low`, for `high < p`.
    #[inline(always)]
    pub(super) fn divide(self, high: u64, low: u64) -> (u64, u64) {
        let divisor = self.value << self.shift;
        let dividend = ((high as u128) << 64 | low as u128) << (self.shift & 63);
        let estimate = (self.reciprocal as u128 * (dividend >> 64)).wrapping_add(dividend);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let remainder = (dividend as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let excess = (remainder > estimate as u64) as u64;
        let (quotient, remainder) =
            (quotient.wrapping_sub(excess), remainder.wrapping_add(divisor & excess.wrapping_neg()));
        if remainder >= divisor {
            return (quotient + 1, (remainder - divisor) >> self.shift);
        }
        (quotient, remainder >> self.shift)
    }

    #[inline(always)]
    pub(crate) fn of_u128(self, x: u128) -> u64 {
        let high = (x >> 64) as u64;
        self.divide(if high < self.value { high } else { self.divide(0, high).1 }, x as u64).1
    }

    #[inline(always)]
    pub(crate) fn of_i128(self, x: i128) -> u64 {
        self.signed(self.of_u128(x.unsigned_abs()), x < 0)
    }

    #[inline(always)]
    pub(crate) fn of_i64(self, x: i64) -> u64 {
        let magnitude = x.unsigned_abs();
        self.signed(if magnitude < self.value { magnitude } else { self.divide(0, magnitude).1 }, x < 0)
    }

    pub(crate) fn of_integer(self, x: &BigInt) -> u64 {
        let residue = x.iter_u64_digits().rev().fold(0, |high, limb| self.divide(high, limb).1);
        self.signed(residue, x.sign() == Sign::Minus)
    }

    #[inline(always)]
    fn signed(self, residue: u64, negative: bool) -> u64 {
        std::hint::select_unpredictable(negative, self.neg(residue), residue)
    }

    /// The integer of least magnitude with this residue, for p below 2^63.
    #[inline(always)]
    pub(crate) fn balanced(self, a: u64) -> i64 {
        a as i64 - std::hint::select_unpredictable(a > self.value / 2, self.value as i64, 0)
    }

    #[inline(always)]
    pub(crate) fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.value - b)
    }

    #[inline(always)]
    pub(crate) fn sub(self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b).wrapping_add(std::hint::select_unpredictable(a < b, self.value, 0))
    }

    #[inline(always)]
    pub(crate) fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline(always)]
    pub(crate) fn mul(self, a: u64, b: u64) -> u64 {
        self.mul_add(a, b, 0)
    }

    /// `a b + c`, which is below p², so that its high word is below p.
    #[inline(always)]
    pub(crate) fn mul_add(self, a: u64, b: u64, c: u64) -> u64 {
        let sum = a as u128 * b as u128 + c as u128;
        self.divide((sum >> 64) as u64, sum as u64).1
    }

    pub(crate) fn pow(self, a: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, a) } else { square }
        })
    }

    /// The inverse of a residue that is not zero.
    pub(crate) fn inverse(self, a: u64) -> u64 {
        assert!(a != 0, "zero has no inverse");
        // Euclid's cofactors alternate in sign, so only their magnitudes are kept.
        let (mut upper, mut lower, mut negative) = ((self.value, 0), (a, 1), false);
        while lower.0 > 1 {
            let next = (upper.0 % lower.0, upper.1 + upper.0 / lower.0 * lower.1);
            (upper, lower, negative) = (lower, next, !negative);
        }
        self.signed(lower.1, negative)
    }
}

/// A sum of fewer than 2^64 products of words, which three words hold.
#[derive(Clone, Copy, Default)]
pub(super) struct LongSum {
    low: u128,
    high: u64,
}

impl From<u64> for LongSum {
    fn from(word: u64) -> Self {
        Self { low: word.into(), high: 0 }
    }
}

impl LongSum {
    #[inline(always)]
    pub(super) fn plus_product(self, a: u64, b: u64) -> Self {
        let (low, carry) = self.low.overflowing_add(a as u128 * b as u128);
        Self { low, high: self.high + carry as u64 }
    }

    #[inline(always)]
    pub(super) fn modulo(self, p: Prime) -> u64 {
        if self.high == 0 {
            return p.of_u128(self.low);
        }
        p.divide(p.of_u128((self.high as u128) << 64 | self.low >> 64), self.low as u64).1
    }
}
