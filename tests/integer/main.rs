//! The route over Z and the integer normal forms, against the generic route and planted answers.

#[path = "../support/mod.rs"]
mod support;

mod normal_forms;
mod systems;

use brunovsky::ring::Integers;
use brunovsky::{BigInt, Matrix};

type Z = Matrix<Integers>;

/// The product of the two largest primes below 2^50, which are the first that the routes work with.
fn working_primes() -> BigInt {
    BigInt::from((1u64 << 50) - 27) * ((1u64 << 50) - 35)
}

/// The product of two Mersenne primes, which no cheap method splits.
fn huge_composite() -> BigInt {
    ((BigInt::from(1) << 89) - 1) * ((BigInt::from(1) << 107) - 1)
}

/// Small numbers with common factors, the longest modulus worked with in words, and long numbers.
fn awkward_factor(rng: &mut support::Rng) -> BigInt {
    match rng.below(8) {
        0 => working_primes(),
        1 => huge_composite(),
        2 => (BigInt::from(1) << 50) - 1,
        other => [2, 3, 4, 6, 12][other - 3].into(),
    }
}
