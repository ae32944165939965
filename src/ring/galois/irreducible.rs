//! Irreducible and primitive polynomials over GF(p).

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use crate::budget;
use crate::error::Result;
use crate::ring::residues::power_modulo;
use crate::ring::{Polynomial, Polynomials, PrimeField, PrincipalRing, Ring};

/// The coefficients of a default modulus are below this, so that a large p does not hold the search
/// in the constant term. Every prime below 2^32 has a smaller primitive root of either sign.
const COEFFICIENT_BOUND: u64 = 1024;

/// Past 2^64 elements the bound is the least that leaves this many candidates. Then the search soon
/// leaves a family that is all but always reducible, such as the `x^p + a x + b`.
const CANDIDATES: u64 = COEFFICIENT_BOUND * COEFFICIENT_BOUND;

/// Ben-Or's test: a reducible polynomial shares a factor with `x^(p^i) - x` for an i of at most
/// half its degree.
pub(super) fn is_irreducible(ring: &Polynomials<PrimeField>, a: &Polynomial<BigUint>) -> Result<bool> {
    let (x, half) = (ring.with_integers(&[0, 1]), a.degree().unwrap_or(0) / 2);
    let mut frobenius = x.clone();
    for i in 0..half {
        budget::step("testing the modulus", i, half)?;
        frobenius = power_modulo(ring, &frobenius, ring.field().characteristic(), a);
        if !ring.is_unit(&ring.gcd(&ring.sub(&frobenius, &x), a)) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The first monic polynomial, counting its lower coefficients as digits, that is not a binomial
/// and is irreducible, and also primitive if the order of the field fits a word.
pub(super) fn default_modulus(ring: &Polynomials<PrimeField>, degree: usize) -> Result<Polynomial<BigUint>> {
    let p = ring.field().characteristic();
    let units = (p.pow(degree as u32) - 1u8).to_u64();
    let is_enough = |bound: &u64| units.is_none() && bound.saturating_pow(degree as u32) >= CANDIDATES;
    let bound = (2..COEFFICIENT_BOUND).find(is_enough).unwrap_or(COEFFICIENT_BOUND);
    let (base, exponents) = (p.to_u64().map_or(bound, |p| p.min(bound)), units.map_or_else(Vec::new, maximal_divisors));
    let x = ring.with_integers(&[0, 1]);
    let mut count = base;
    loop {
        let digits = std::iter::successors(Some(count), |rest| Some(rest / base)).map(|rest| BigInt::from(rest % base));
        let candidate =
            ring.polynomial(digits.take(degree).chain([1.into()]).map(|c| ring.field().integer(c)).collect());
        let generates = |exponent: &u64| !ring.is_one(&power_modulo(ring, &x, &(*exponent).into(), &candidate));
        if !count.is_multiple_of(base) && is_irreducible(ring, &candidate)? && exponents.iter().all(generates) {
            return Ok(candidate);
        }
        count += 1;
    }
}

/// `order / prime` for each prime of `order`. An element generates a cyclic group of that order
/// exactly when none of these powers of it is 1.
pub(super) fn maximal_divisors(order: u64) -> Vec<u64> {
    num_prime::nt_funcs::factorize64(order).into_keys().map(|prime| order / prime).collect()
}
