//! Products and exact quotients in `Z[x]`, as those of the values at a large power of two.

use num_bigint::{BigInt, Sign};
use num_traits::{One, Zero};

use super::{Polynomial, Polynomials};
use crate::ring::{Integers, Ring, big};
use crate::thresholds::SUBSTITUTED_TERMS;

pub(crate) type Integral = Polynomial<BigInt>;

pub(crate) fn ring() -> Polynomials<Integers> {
    Polynomials::over(Integers, "")
}

/// The bits of the largest coefficient.
pub(super) fn height(a: &Integral) -> u64 {
    a.0.iter().map(BigInt::bits).max().unwrap_or(0)
}

/// A point x = 2^(32 words). A polynomial whose coefficients are below half of it is known by its value there.
#[derive(Clone, Copy)]
pub(super) struct Point {
    words: usize,
}

impl Point {
    /// The least that tells apart the polynomials of this height.
    pub(super) fn beyond(height: u64) -> Self {
        Self { words: height as usize / 32 + 1 }
    }

    fn bits(self) -> u64 {
        32 * self.words as u64
    }

    pub(super) fn value(self, a: &Integral) -> BigInt {
        if height(a) > self.bits() {
            return a.0.iter().rev().fold(BigInt::ZERO, |high, c| (high << self.bits()) + c);
        }
        let part = |sign| {
            let mut words = vec![0; a.0.len() * self.words];
            for (slot, c) in words.chunks_mut(self.words).zip(&a.0).filter(|(_, c)| c.sign() == sign) {
                slot.iter_mut().zip(c.iter_u32_digits()).for_each(|(word, digit)| *word = digit);
            }
            BigInt::new(sign, words)
        };
        part(Sign::Plus) + part(Sign::Minus)
    }

    /// The polynomial with the smallest coefficients that takes this value.
    pub(super) fn polynomial(self, value: &BigInt) -> Integral {
        let ((sign, words), radix, mut carry) = (value.to_u32_digits(), BigInt::one() << self.bits(), false);
        let balanced = |digit: &[u32]| {
            let digit = BigInt::from_slice(Sign::Plus, digit) + u32::from(carry);
            carry = digit.bits() >= self.bits();
            let digit = if carry { digit - &radix } else { digit };
            if sign == Sign::Minus { -digit } else { digit }
        };
        ring().polynomial(words.chunks(self.words).chain([&[][..]]).map(balanced).collect())
    }
}

/// A bound on the height of a sum of `count` products such as `a b`.
fn product_height(a: &Integral, b: &Integral, count: usize) -> u64 {
    height(a) + height(b) + u64::from((count * a.0.len().min(b.0.len())).next_power_of_two().ilog2())
}

/// Whether the values are dense enough for their product to cost less than those of the terms.
fn is_worth_substituting(a: &Integral, b: &Integral) -> bool {
    let terms = |a: &Integral| a.0.iter().filter(|c| !c.is_zero()).count();
    [a, b].iter().all(|a| terms(a) >= SUBSTITUTED_TERMS.max(a.0.len() / SUBSTITUTED_TERMS))
}

/// The sum of the products of polynomials that are not zero.
pub(crate) fn dot(pairs: &[(&Integral, &Integral)]) -> Integral {
    let (long, short): (Vec<_>, Vec<_>) = pairs.iter().partition(|(a, b)| is_worth_substituting(a, b));
    let Some(height) = long.iter().map(|(a, b)| product_height(a, b, long.len())).max() else {
        return ring().convolve(&short);
    };
    let point = Point::beyond(height);
    let value = long.iter().map(|(a, b)| big::mul(&point.value(a), &point.value(b))).sum();
    ring().add(&point.polynomial(&value), &ring().convolve(&short))
}

/// The exact quotient by `b ≠ 0`, if there is one.
pub(crate) fn divide(a: &Integral, b: &Integral) -> Option<Integral> {
    if a.0.len() >= b.0.len() + SUBSTITUTED_TERMS && is_worth_substituting(a, b) {
        let point = Point::beyond(height(a).max(height(b)) + 32);
        let (value, remainder) = big::div_rem(&point.value(a), &point.value(b));
        let quotient = remainder.is_zero().then(|| point.polynomial(&value))?;
        // Then `quotient b` and `a` have one value, and both are known by it.
        if product_height(&quotient, b, 1) < point.bits() {
            return Some(quotient);
        }
    }
    ring().divide(a, b)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every coefficient has the greatest magnitude of its height, so the product meets its bound.
    #[test]
    fn products_and_quotients_agree_with_the_definition_at_every_height() {
        for (bits, length) in (1..70).flat_map(|bits| [7, 8, 9, 16].map(|length| (bits, length))) {
            let largest: BigInt = (BigInt::one() << bits) - 1u8;
            let signed = |period: usize| {
                Polynomial((0..length).map(|k| if k % period == 0 { -&largest } else { largest.clone() }).collect())
            };
            for (a, b) in [(1, 1), (1, 99), (2, 3)].map(|(a, b)| (signed(a), signed(b))) {
                let pairs = [(&a, &b), (&b, &a)];
                let product = ring().convolve(&pairs);
                assert_eq!(dot(&pairs), product);
                assert_eq!(divide(&product, &b), Some(ring().add(&a, &a)));
                assert_eq!(divide(&ring().add(&product, &ring().one()), &b), None);
            }
        }
    }

    #[test]
    fn a_quotient_may_be_far_higher_than_the_dividend() {
        let power = |a: &[i64]| ring().pow(&ring().with_integers(a), 40);
        assert_eq!(divide(&power(&[-1, 0, 0, 0, 1]), &power(&[-1, 1])), Some(power(&[1, 1, 1, 1])));
    }
}
