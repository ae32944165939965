//! A denominator as its small primes, which divide many numerators, and a rough part, which seldom does.

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

use super::WordDivisor;
use crate::ring::big;
use crate::thresholds::SMALL_PRIME_BOUND;

/// The small primes, other than 2 and 5, that may divide some denominators.
pub(crate) struct SmallPrimes(Vec<u64>);

/// A positive number as `2^twos 5^fives`, times words, times a rough part.
pub(super) struct Split {
    pub twos: u64,
    pub fives: u64,
    /// Each is below 2^63, and they may share primes.
    pub words: Vec<u64>,
    /// 1, or too long for a word. It is coprime to the other parts.
    pub rough: BigInt,
}

impl SmallPrimes {
    /// Those that divide one of the numbers. A number that fits a word is as cheap to use whole.
    pub(crate) fn dividing<'a>(numbers: impl IntoIterator<Item = &'a BigInt>) -> Self {
        let mut long = Vec::from_iter(numbers.into_iter().filter(|x| x.to_i64().is_none()));
        long.dedup();
        if long.is_empty() {
            return Self(Vec::new());
        }
        let mut primes = num_prime::nt_funcs::primes(SMALL_PRIME_BOUND);
        primes.retain(|q| 10 % q != 0);
        let divisors = primes.chunks((u64::BITS / (SMALL_PRIME_BOUND.ilog2() + 1)) as usize).flat_map(|some| {
            let residues =
                Vec::from_iter(long.iter().map(|x| big::word_remainder(x.magnitude(), some.iter().product())));
            some.iter().copied().filter(move |q| residues.iter().any(|residue| residue % q == 0))
        });
        Self(divisors.collect())
    }

    /// The rough part of a positive number: 1, or too long for a word.
    pub(crate) fn rough_part(&self, number: &BigInt) -> BigInt {
        self.split(number).rough
    }

    pub(super) fn split(&self, number: &BigInt) -> Split {
        let twos = number.trailing_zeros().expect("a denominator is not zero");
        let (mut rough, mut words) = (number >> twos, Vec::<u64>::new());
        let fives = remove(&mut rough, 5);
        let mut gather = |factor: u64| match words.last_mut() {
            Some(word) if *word <= WordDivisor::LARGEST / factor => *word *= factor,
            _ => words.push(factor),
        };
        for &q in &self.0 {
            (0..remove(&mut rough, q)).for_each(|_| gather(q));
        }
        if let Some(word @ 2..) = rough.to_i64() {
            gather(word as u64);
            rough = BigInt::one();
        }
        Split { twos, fives, words, rough }
    }
}

/// Divides the prime q out of a positive number, and says how often it could.
fn remove(number: &mut BigInt, q: u64) -> u64 {
    let (most, mut removed) = (u64::MAX.ilog(q), 0);
    loop {
        let residue = big::word_remainder(number.magnitude(), q.pow(most));
        let exponent = (1..=most).take_while(|&e| residue.is_multiple_of(q.pow(e))).count() as u32;
        if exponent > 0 {
            *number /= q.pow(exponent);
        }
        removed += u64::from(exponent);
        if exponent < most {
            return removed;
        }
    }
}
