//! Q.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::{Field, Ring, big};
use crate::thresholds::SHARED_GCD_BITS;

/// The field Q. Its elements are in lowest terms, with positive denominators.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rationals;

/// `a` and `b`, each divided by their greatest common divisor.
fn cancel(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    let common = big::gcd(a, b);
    if common.is_one() {
        return (a.clone(), b.clone());
    }
    (big::div_rem(a, &common).0, big::div_rem(b, &common).0)
}

impl Rationals {
    /// `numerator / denominator` in lowest terms, by a faster gcd than `BigRational::new` takes.
    pub(crate) fn fraction(numerator: &BigInt, denominator: &BigInt) -> BigRational {
        assert!(!denominator.is_zero(), "the denominator is zero");
        let (top, bottom) = cancel(numerator, denominator);
        if bottom.is_negative() { BigRational::new_raw(-top, -bottom) } else { BigRational::new_raw(top, bottom) }
    }

    /// Divides each numerator by its gcd with `denominator`, and returns what each leaves of that.
    ///
    /// Every such gcd divides the gcd of `denominator` with the product of the numerators, which is
    /// usually short, so only one gcd is long.
    pub(crate) fn cancel_all(numerators: &mut [BigInt], denominator: &BigInt) -> Vec<BigInt> {
        let mut shared = denominator.clone();
        if denominator.bits() >= SHARED_GCD_BITS {
            let factors = numerators.iter().filter(|x| !x.is_zero());
            let product = factors.fold(BigInt::one(), |product, x| big::modulo(&big::mul(&product, x), denominator));
            shared = big::gcd(&product, denominator);
        }
        let part = |x: &mut BigInt| {
            if x.is_zero() {
                return BigInt::one();
            }
            let common = big::gcd(x, &shared);
            if !common.is_one() {
                *x = big::div_exact(x, &common);
            }
            big::div_exact(denominator, &common)
        };
        numerators.iter_mut().map(part).collect()
    }
}

impl Ring for Rationals {
    type Element = BigRational;

    fn name(&self) -> String {
        "Q".into()
    }

    fn integer(&self, value: BigInt) -> BigRational {
        BigRational::from_integer(value)
    }

    fn add(&self, a: &BigRational, b: &BigRational) -> BigRational {
        if a.is_integer() && b.is_integer() {
            return self.integer(a.numer() + b.numer());
        }
        // Only the factor that the denominators share can cancel from the sum.
        let shared = big::gcd(a.denom(), b.denom());
        let [a_rest, b_rest] = [a, b].map(|x| big::div_rem(x.denom(), &shared).0);
        let (top, shared) = cancel(&(big::mul(a.numer(), &b_rest) + big::mul(b.numer(), &a_rest)), &shared);
        BigRational::new_raw(top, big::mul(&big::mul(&a_rest, &b_rest), &shared))
    }

    fn neg(&self, a: &BigRational) -> BigRational {
        -a
    }

    fn mul(&self, a: &BigRational, b: &BigRational) -> BigRational {
        if a.is_integer() && b.is_integer() {
            return self.integer(big::mul(a.numer(), b.numer()));
        }
        let (a_top, b_bottom) = cancel(a.numer(), b.denom());
        let (b_top, a_bottom) = cancel(b.numer(), a.denom());
        BigRational::new_raw(big::mul(&a_top, &b_top), big::mul(&a_bottom, &b_bottom))
    }

    fn inverse(&self, a: &BigRational) -> Option<BigRational> {
        (!a.is_zero()).then(|| a.recip())
    }

    fn divide(&self, a: &BigRational, b: &BigRational) -> Option<BigRational> {
        Some(self.mul(a, &self.inverse(b)?))
    }

    fn is_zero(&self, a: &BigRational) -> bool {
        a.is_zero()
    }

    fn is_one(&self, a: &BigRational) -> bool {
        a.is_one()
    }

    fn spell(&self, a: &BigRational) -> String {
        let numerator = big::to_decimal(a.numer());
        if a.is_integer() { numerator } else { format!("{numerator}/{}", big::to_decimal(a.denom())) }
    }

    fn bits(&self, a: &BigRational) -> u64 {
        a.numer().bits() + a.denom().bits()
    }
}

impl Field for Rationals {}
