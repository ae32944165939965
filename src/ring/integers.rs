//! Z.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::{Bezout, PrincipalRing, Ring, big};

/// The ring Z. Ideals are normalised to their non-negative generators.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Integers;

impl Ring for Integers {
    type Element = BigInt;

    fn name(&self) -> String {
        "Z".into()
    }

    fn integer(&self, value: BigInt) -> BigInt {
        value
    }

    fn add(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a + b
    }

    fn sub(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a - b
    }

    fn neg(&self, a: &BigInt) -> BigInt {
        -a
    }

    fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        big::mul(a, b)
    }

    fn add_product(&self, sum: &mut BigInt, a: &BigInt, b: &BigInt) {
        *sum += big::mul(a, b);
    }

    fn divide(&self, a: &BigInt, b: &BigInt) -> Option<BigInt> {
        if b.is_zero() {
            return None;
        }
        let (quotient, remainder) = big::div_rem(a, b);
        remainder.is_zero().then_some(quotient)
    }

    fn is_zero(&self, a: &BigInt) -> bool {
        a.is_zero()
    }

    fn is_unit(&self, a: &BigInt) -> bool {
        a.magnitude().is_one()
    }

    fn spell(&self, a: &BigInt) -> String {
        big::to_decimal(a)
    }

    fn bits(&self, a: &BigInt) -> u64 {
        a.bits()
    }
}

impl PrincipalRing for Integers {
    /// The remainder lies in `0..|b|`.
    fn div_rem(&self, a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
        let (quotient, remainder) = big::div_rem(a, b);
        if remainder.is_negative() { (quotient + 1, remainder - b) } else { (quotient, remainder) }
    }

    fn normalizing_unit(&self, a: &BigInt) -> BigInt {
        if a.is_negative() { -BigInt::one() } else { BigInt::one() }
    }

    fn bezout(&self, a: &BigInt, b: &BigInt) -> Bezout<BigInt> {
        let (gcd, s, t) = big::extended_gcd(a, b);
        if gcd.is_zero() {
            return Bezout { gcd, combination: [1.into(), 0.into()], relation: [0.into(), 1.into()] };
        }
        let relation = [-big::div_exact(b, &gcd), big::div_exact(a, &gcd)];
        Bezout { gcd, combination: [s, t], relation }
    }

    fn gcd(&self, a: &BigInt, b: &BigInt) -> BigInt {
        big::gcd(a, b)
    }

    fn cheap_factors(&self, a: &BigInt) -> Vec<BigInt> {
        big::cheap_factors(a)
    }
}
