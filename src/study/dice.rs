//! Seeded choices that are the same on every platform.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::ring::Ring;

/// A stream of choices.
pub(super) struct Dice(ChaCha8Rng);

impl Dice {
    /// One of the independent streams of a seed.
    pub(super) fn new(seed: u64, stream: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(stream);
        Self(rng)
    }

    /// From `0..bound`.
    pub(super) fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    /// From `-bound..=bound`.
    pub(super) fn within(&mut self, bound: usize) -> i64 {
        self.below(2 * bound + 1) as i64 - bound as i64
    }

    /// 1 or -1.
    pub(super) fn sign(&mut self) -> i64 {
        2 * self.below(2) as i64 - 1
    }

    /// Two different numbers from `0..bound`, which is at least 2.
    pub(super) fn two_below(&mut self, bound: usize) -> (usize, usize) {
        let first = self.below(bound);
        (first, (first + 1 + self.below(bound - 1)) % bound)
    }

    /// `0..count` in some order.
    pub(super) fn permutation(&mut self, count: usize) -> Vec<usize> {
        let mut order = Vec::from_iter(0..count);
        (1..count).for_each(|last| order.swap(last, self.below(last + 1)));
        order
    }

    /// Numbers from `1..=largest` that sum to `total`.
    pub(super) fn parts(&mut self, mut total: usize, largest: usize) -> Vec<usize> {
        let mut parts = Vec::new();
        while total > 0 {
            let part = 1 + self.below(largest.min(total));
            parts.push(part);
            total -= part;
        }
        parts
    }

    /// `integer`, and one time in three that times one of `extras`.
    pub(super) fn element<R: Ring>(&mut self, ring: &R, integer: i64, extras: &[R::Element]) -> R::Element {
        let integer = ring.integer(integer.into());
        if extras.is_empty() || self.below(3) > 0 {
            return integer;
        }
        ring.mul(&integer, &extras[self.below(extras.len())])
    }
}

/// The runs of letters and digits in a spelling.
pub(super) fn words(spelled: &str) -> impl Iterator<Item = &str> {
    spelled.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The elements that the ring's name mentions, such as i in `Z[i]`.
pub(super) fn symbols<R: Ring>(ring: &R) -> Vec<R::Element> {
    let mut found = Vec::new();
    for symbol in words(&ring.name()).skip(1).filter_map(|word| ring.symbol(word)) {
        if !found.contains(&symbol) {
            found.push(symbol);
        }
    }
    found
}
