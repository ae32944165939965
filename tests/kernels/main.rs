//! The modular routes against the generic ones.

#[path = "../support/mod.rs"]
mod support;

mod paths;
mod prime_route;
mod primitives;

use brunovsky::ring::{PrimeField, Ring};
use brunovsky::{BigInt, Matrix};
use support::Rng;

/// Primes for every kernel, and one that fits no word.
fn prime_fields() -> impl Iterator<Item = PrimeField> {
    let primes = [2, 3, 65_521, (1 << 31) - 1, (1 << 61) - 1, (1 << 64) - 59, (1u128 << 89) - 1];
    primes.into_iter().map(|p| PrimeField::new(p).unwrap())
}

/// An integer of about so many words, of either sign.
fn long(rng: &mut Rng, words: usize) -> BigInt {
    (0..words).fold(rng.within(9).into(), |high: BigInt, _| (high << 64) + rng.word())
}

fn long_matrix<R: Ring>(rng: &mut Rng, ring: &R, rows: usize, columns: usize, words: usize) -> Matrix<R> {
    Matrix::from_fn(ring, rows, columns, |_, _| ring.integer(long(rng, words)))
}
