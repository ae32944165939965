//! Products modulo a long number, up to a power of ten, by Montgomery's method.

use num_integer::Integer;

use super::number::carry_on;
use super::products::Columns;
use super::{Decimal, RADIX};
use crate::modular::kernel::Path;

/// A modulus N that is coprime to 10, with a power S of the radix that is at least N times the radix.
pub(super) struct Montgomery<'a> {
    modulus: &'a [u64],
    /// `-1/N` modulo S. It has as many limbs as S has zero ones.
    inverse: Vec<u64>,
    columns: Columns,
}

/// The limbs of `Σ sums[i] 10^(15 i)`, without what is carried out of the last.
pub(super) fn carried(sums: &[i128]) -> Vec<u64> {
    let mut carry = 0;
    sums.iter().map(|&sum| carry_on(&mut carry, sum)).collect()
}

/// The lowest `length` limbs of `-1/N`, for the number N with these limbs, which is coprime to 10.
pub(super) fn negated_inverse(columns: &mut Columns, modulus: &[u64], length: usize) -> Vec<u64> {
    let lowest = i128::from(modulus[0]).extended_gcd(&RADIX.into());
    assert_eq!(lowest.gcd, 1, "the modulus is not coprime to 10");
    // Newton's step from v to v (2 + N v) doubles the limbs in which N v is -1.
    let mut inverse = vec![(-lowest.x).rem_euclid(RADIX.into()) as u64];
    while inverse.len() < length {
        let known = length.min(2 * inverse.len());
        columns.clear(known);
        columns.sums[0] = 2;
        columns.add(modulus, &inverse, false, 0..known);
        let factor = carried(&columns.sums);
        columns.clear(known);
        columns.add(&inverse, &factor, false, 0..known);
        inverse = carried(&columns.sums);
    }
    inverse
}

impl<'a> Montgomery<'a> {
    /// For factors of at most `longest` limbs. `None` if they are too long to be worth it.
    pub(super) fn new(path: Path, modulus: Decimal<'a>, longest: usize) -> Option<Self> {
        let (modulus, mut columns) = (modulus.limbs, Columns::new(path));
        let length = longest.max(modulus.len()).max(2) + 1;
        if !columns.suits(length) {
            return None;
        }
        let inverse = negated_inverse(&mut columns, modulus, length);
        Some(Self { modulus, inverse, columns })
    }

    /// A number congruent to `x y / S`, and below `x y / S + N`. So it is below S/2 if both are.
    pub(super) fn product(&mut self, x: &[u64], y: &[u64]) -> Vec<u64> {
        self.columns.clear(2 * self.inverse.len());
        self.columns.add(x, y, false, 0..usize::MAX);
        self.reduce()
    }

    /// Whether N divides a number below `N S`.
    pub(super) fn divides(&mut self, number: Decimal) -> bool {
        self.columns.clear(2 * self.inverse.len());
        self.columns.add(number.limbs, &[1], false, 0..2 * self.inverse.len());
        let reduced = self.reduce();
        reduced.is_empty() || reduced == self.modulus
    }

    /// Adds to the sums the multiple of N that makes them one of S, and divides by S.
    fn reduce(&mut self) -> Vec<u64> {
        let length = self.inverse.len();
        let (low, sums) = (carried(&self.columns.sums[..length]), self.columns.sums.split_off(length - 3));
        self.columns.clear(2 * length);
        self.columns.add(&low, &self.inverse, false, 0..length);
        let multiple = carried(&self.columns.sums[..length]);
        self.columns.sums[length - 3..].copy_from_slice(&sums);
        self.columns.add(&multiple, self.modulus, false, length - 3..usize::MAX);
        // The lower columns, each below 2^27 R², add less than S. The total is a multiple of S, so
        // it is what these give, rounded up.
        let mut carry = 0;
        let (guard, upper) = self.columns.sums[length - 3..].split_at(3);
        let inexact = guard.iter().fold(0, |seen, &sum| seen | carry_on(&mut carry, sum)) != 0;
        carry += i128::from(inexact);
        let mut limbs = Vec::from_iter(upper.iter().map(|&sum| carry_on(&mut carry, sum)));
        while limbs.last() == Some(&0) {
            limbs.pop();
        }
        limbs
    }
}
