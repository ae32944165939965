//! A row of fractions in lowest terms, which holds each of its denominators once.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive};

use super::divisor::divide;
use super::long_divisor::LongDivisor;
use super::small_primes::Split;
use super::{DIGITS, Decimal, Decimals, SmallPrimes, WordDivisor};
use crate::modular::kernel::Path;
use crate::ring::big;

/// Fractions in lowest terms, with positive denominators.
pub(crate) struct FractionRow {
    numerators: Decimals,
    denominators: Decimals,
    /// For each numerator, the place of its denominator. Empty if all have the first.
    choices: Vec<u32>,
}

/// Given the rough part of a denominator, the gcd with it of each numerator that is not zero.
type RoughFactors<'a> = &'a dyn Fn(&Decimals, &BigInt) -> Vec<BigInt>;

impl FractionRow {
    pub(crate) fn whole(numerators: Decimals) -> Self {
        Self { numerators, denominators: Decimals::of([&BigInt::one()]), choices: Vec::new() }
    }

    /// Each of `numerators` over the positive `denominator`.
    pub(crate) fn new(numerators: Decimals, denominator: &BigInt, primes: &SmallPrimes, rough: RoughFactors) -> Self {
        if denominator.is_one() {
            return Self::whole(numerators);
        }
        let (split, count) = (primes.split(denominator), numerators.len());
        let rough = if split.rough.is_one() { Vec::new() } else { rough(&numerators, &split.rough) };
        let length = numerators.limb_count() / count.max(1) + 1;
        let words = Vec::from_iter(split.words.iter().map(|&word| WordDivisor::new(word, length)));
        let (full, one) = (Decimals::of([denominator]), BigInt::one());
        let mut row = Self::whole(Decimals::with_capacity(count, numerators.limb_count()));
        let (mut known, mut limbs, mut divisors) = (BTreeMap::new(), Vec::new(), Vec::new());
        for (i, numerator) in numerators.iter().enumerate() {
            if numerator.is_zero() {
                row.numerators.push(numerator);
                row.choices.push(0);
                continue;
            }
            let factor = rough.get(i).unwrap_or(&one);
            let (factor, known) = known.entry(factor).or_insert_with(|| (Factor::new(factor), BTreeMap::new()));
            factor.quotient(numerator, &mut limbs);
            cancel(&mut limbs, &split, &words, &mut divisors);
            row.numerators.push(Decimal { limbs: &limbs, ..numerator });
            let place = known.get(&divisors).copied().unwrap_or_else(|| {
                factor.quotient(full.get(0), &mut limbs);
                divisors.iter().for_each(|&divisor| divide(&mut limbs, divisor));
                let place = row.denominators.len() as u32;
                row.denominators.push(Decimal { negative: false, limbs: &limbs });
                known.insert(divisors.clone(), place);
                place
            });
            row.choices.push(place);
        }
        row
    }

    fn choice(&self, index: usize) -> usize {
        self.choices.get(index).map_or(0, |&place| place as usize)
    }

    pub(crate) fn entry(&self, index: usize) -> BigRational {
        let denominator = self.denominators.get(self.choice(index));
        BigRational::new_raw(self.numerators.get(index).to_integer(), denominator.to_integer())
    }

    /// Appends an entry, such as `-3` or `1/2`.
    pub(crate) fn spell_into(&self, index: usize, out: &mut Vec<u8>) {
        self.numerators.get(index).spell_into(out);
        let denominator = self.denominators.get(self.choice(index));
        if !denominator.is_one() {
            out.push(b'/');
            denominator.spell_into(out);
        }
    }

    /// The residues of each entry's numerator and denominator.
    pub(crate) fn residues(&self, modulus: &WordDivisor) -> impl Iterator<Item = (u64, u64)> {
        let denominators = Vec::from_iter(self.denominators.iter().map(|x| modulus.residue(x)));
        self.numerators.iter().enumerate().map(move |(i, x)| (modulus.residue(x), denominators[self.choice(i)]))
    }

    /// The bytes that it takes.
    pub(crate) fn bytes(&self) -> u64 {
        self.numerators.bytes() + self.denominators.bytes() + size_of_val(&self.choices[..]) as u64
    }
}

/// A positive number that is coprime to 10, in the form in which it divides fastest.
enum Factor<'a> {
    Word(u64),
    Decimal(LongDivisor),
    Binary(&'a BigInt),
}

impl<'a> Factor<'a> {
    fn new(factor: &'a BigInt) -> Self {
        match factor.to_i64() {
            Some(word) => Self::Word(word as u64),
            None => LongDivisor::new(Path::chosen(), Decimals::of([factor]).get(0))
                .map_or(Self::Binary(factor), Self::Decimal),
        }
    }

    /// Writes the limbs of `|number|` over this factor of it.
    fn quotient(&mut self, number: Decimal, limbs: &mut Vec<u64>) {
        limbs.clear();
        match self {
            Self::Word(word) => {
                limbs.extend_from_slice(number.limbs);
                divide(limbs, *word);
            }
            Self::Decimal(divisor) => {
                let (quotient, rest) = divisor.divide(number.limbs);
                assert!(rest.get(0).is_zero(), "the division is not exact");
                *limbs = quotient;
            }
            Self::Binary(factor) => {
                limbs.extend_from_slice(Decimals::of([&big::div_exact(&number.to_integer(), factor)]).get(0).limbs);
            }
        }
    }
}

/// Divides a positive number by its gcd with all of `split` but the rough part, and lists in
/// `divisors` words whose product is that gcd. `words` are those of `split`.
fn cancel(limbs: &mut Vec<u64>, split: &Split, words: &[WordDivisor], divisors: &mut Vec<u64>) {
    divisors.clear();
    // The lowest limb shows which powers of 2 and of 5, up to the fifteenth, divide the number.
    let (mut twos, mut fives) = (split.twos, split.fives);
    loop {
        let two = u64::from(limbs[0].trailing_zeros()).min(twos).min(DIGITS as u64);
        let (mut five, mut power) = (0, 1);
        while five < fives.min(DIGITS as u64) && (limbs[0] / power).is_multiple_of(5) {
            (five, power) = (five + 1, 5 * power);
        }
        if two + five == 0 {
            break;
        }
        divisors.push(power << two);
        divide(limbs, power << two);
        (twos, fives) = (twos - two, fives - five);
    }
    for word in words {
        let common = word.residue(Decimal { negative: false, limbs }).gcd(&word.value());
        if common > 1 {
            divisors.push(common);
            divide(limbs, common);
        }
    }
}
