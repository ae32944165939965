//! The operations on large integers whose cost matters. The `gmp` feature acts here alone.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_prime::PrimalityTestConfig;
use num_traits::{Signed, Zero};

/// The non-negative greatest common divisor.
pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (mut a, mut b) = (a.abs(), b.abs());
    while !b.is_zero() {
        (b, a) = (a % &b, b);
    }
    a
}

/// `(g, s, t)` with `g = s a + t b` the non-negative greatest common divisor.
pub(crate) fn extended_gcd(a: &BigInt, b: &BigInt) -> (BigInt, BigInt, BigInt) {
    let found = a.extended_gcd(b);
    (found.gcd, found.x, found.y)
}

/// `a b`.
pub(crate) fn mul(a: &BigInt, b: &BigInt) -> BigInt {
    a * b
}

/// The quotient rounded down, and the remainder, which has the sign of `b`.
pub(crate) fn div_rem(a: &BigInt, b: &BigInt) -> (BigInt, BigInt) {
    a.div_mod_floor(b)
}

/// The decimal digits, after a minus sign if `a` is negative.
pub(crate) fn to_decimal(a: &BigInt) -> String {
    a.to_string()
}

/// The Baillie-PSW test: a proof below 2^64, and with no known failure above.
pub(crate) fn is_prime(n: &BigUint) -> bool {
    num_prime::nt_funcs::is_prime(n, Some(PrimalityTestConfig::bpsw())).probably()
}
