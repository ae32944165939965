//! Remainders and exact quotients by one word.

use super::{Decimal, RADIX};

/// The most limbs summed between two reductions. Each term is below 2^50 2^63 and the remainder
/// carried in adds less than 2^126, so the sum fits a `u128`.
const RUN: usize = 128;

/// A word, prepared for taking many remainders.
pub(crate) struct WordDivisor {
    value: u64,
    /// The powers of the radix modulo the value: one more than the limbs of a run.
    powers: Vec<u64>,
}

impl WordDivisor {
    /// The largest word that can be one.
    pub(crate) const LARGEST: u64 = (1 << 63) - 1;

    /// For numbers of any length, and fastest for those of about `limbs` limbs.
    pub(crate) fn new(value: u64, limbs: usize) -> Self {
        assert!((1..=Self::LARGEST).contains(&value), "a divisor is positive and below 2^63");
        let next = |&power: &u64| Some((u128::from(power) * u128::from(RADIX) % u128::from(value)) as u64);
        Self { value, powers: std::iter::successors(Some(1 % value), next).take(limbs.clamp(1, RUN) + 1).collect() }
    }

    pub(crate) fn value(&self) -> u64 {
        self.value
    }

    /// The least residue of `number` that is not negative.
    pub(crate) fn residue(&self, number: Decimal) -> u64 {
        let length = self.powers.len() - 1;
        let remainder = number.limbs.chunks(length).rev().fold(0, |higher, run| {
            let terms = run.iter().zip(&self.powers).map(|(&limb, &power)| u128::from(limb) * u128::from(power));
            let sum = terms.sum::<u128>() + u128::from(higher) * u128::from(self.powers[length]);
            (sum % u128::from(self.value)) as u64
        });
        if number.negative && remainder != 0 { self.value - remainder } else { remainder }
    }
}

/// Divides the number with these limbs by a word below 2^63. Panics unless the division is exact.
pub(super) fn divide(limbs: &mut Vec<u64>, divisor: u64) {
    match (divisor, limbs.first()) {
        (1, _) => return,
        (RADIX, Some(0)) => return drop(limbs.drain(..1)),
        _ => {}
    }
    // With radix = whole divisor + part, the remainder r above a limb adds r whole to the quotient
    // and r part to the limb. Each product with a reciprocal is a quotient, at most 1 too low.
    let (whole, part, reciprocal) = (RADIX / divisor, RADIX % divisor, u64::MAX / divisor);
    let high = |x: u64, y: u64| ((u128::from(x) * u128::from(y)) >> 64) as u64;
    let reduced = |x: u64| std::hint::select_unpredictable(x >= divisor, (x.wrapping_sub(divisor), 1), (x, 0));
    let own = |limb: u64| {
        let quotient = high(limb, reciprocal);
        let (rest, fix) = reduced(limb - quotient * divisor);
        (quotient + fix, rest)
    };
    let mut remainder = 0u64;
    if part == 0 {
        for limb in limbs.iter_mut().rev() {
            let (quotient, rest) = own(*limb);
            (*limb, remainder) = (remainder * whole + quotient, rest);
        }
    } else {
        let fraction = ((u128::from(part) << 64) / u128::from(divisor)) as u64;
        for limb in limbs.iter_mut().rev() {
            let ((quotient, own_rest), carried) = (own(*limb), high(remainder, fraction));
            let (rest, fix) = reduced(remainder.wrapping_mul(part).wrapping_sub(carried.wrapping_mul(divisor)));
            let (rest, last_fix) = reduced(rest + own_rest);
            (*limb, remainder) = (remainder * whole + carried + quotient + fix + last_fix, rest);
        }
    }
    assert_eq!(remainder, 0, "the division is not exact");
    while limbs.last() == Some(&0) {
        limbs.pop();
    }
}
