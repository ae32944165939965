//! The same operations by GMP, with the same results.

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::Signed;
use rug::Integer;
use rug::integer::Order;

fn lend_magnitude(a: &BigUint) -> Integer {
    Integer::from_digits(&a.to_u64_digits(), Order::Lsf)
}

fn lend(a: &BigInt) -> Integer {
    let magnitude = lend_magnitude(a.magnitude());
    if a.is_negative() { -magnitude } else { magnitude }
}

fn take_back(a: &Integer) -> BigInt {
    let sign = if a.is_negative() { Sign::Minus } else { Sign::Plus };
    BigInt::from_biguint(sign, super::from_limbs(&a.to_digits(Order::Lsf)))
}

pub(super) fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    take_back(&lend_magnitude(a).gcd(&lend_magnitude(b))).into_parts().1
}

/// GMP defines its cofactors as the smallest ones, ties included, so they are Euclid's.
pub(super) fn gcd_and_cofactor(a: &BigUint, b: &BigInt) -> (BigInt, BigInt) {
    let (gcd, _, t) = lend_magnitude(a).extended_gcd(lend(b), Integer::new());
    (take_back(&gcd), take_back(&t))
}

pub(super) fn mul(a: &BigInt, b: &BigInt) -> BigInt {
    take_back(&(lend(a) * lend(b)))
}

pub(super) fn div_rem(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    let (quotient, remainder) = lend(a).div_rem_floor(lend(b));
    (take_back(&quotient), take_back(&remainder))
}

pub(super) fn to_decimal(a: &BigInt) -> String {
    lend(a).to_string_radix(10)
}

pub(super) fn from_decimal(digits: &[u8]) -> BigInt {
    take_back(&Integer::parse(digits).expect("a decimal is made of digits").into())
}
