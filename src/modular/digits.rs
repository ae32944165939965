//! Integers as rows of signed digits, so that arithmetic on many of them is a product of words.

use num_bigint::{BigInt, Sign};
use num_traits::One;

use super::{ExactMultiplier, Grid, Prime, ranges, share};
use crate::ring::big;
use crate::thresholds::{ENTRY_CYCLES, PACKED_ROWS, TABLE_WEIGHTS};

/// The bits of a binary digit: the most that both factors of an exact product may have.
pub(super) const DIGIT_BITS: usize = 49;

const MASK: u128 = (1 << DIGIT_BITS) - 1;

/// The binary digits that the largest of these numbers has.
pub(super) fn digit_count<'a>(numbers: impl IntoIterator<Item = &'a BigInt>) -> usize {
    (numbers.into_iter().map(BigInt::bits).max().unwrap_or(0) as usize).div_ceil(DIGIT_BITS)
}

/// The digits of `x` in radix 2^49, least significant first, each with the sign of `x`.
pub(super) fn binary_digits(x: &BigInt) -> impl Iterator<Item = i64> {
    let (mut limbs, sign) = (x.iter_u64_digits(), if x.sign() == Sign::Minus { -1 } else { 1 });
    let (mut buffer, mut held) = (0u128, 0);
    (0..digit_count([x])).map(move |_| {
        if held < DIGIT_BITS {
            buffer |= u128::from(limbs.next().unwrap_or(0)) << held;
            held += 64;
        }
        let digit = (buffer & MASK) as i64;
        (buffer, held) = (buffer >> DIGIT_BITS, held - DIGIT_BITS);
        sign * digit
    })
}

/// A row of binary digits for each number.
pub(super) fn digit_rows(numbers: &[&BigInt]) -> Grid<i64> {
    let mut rows = Grid::zero(numbers.len(), digit_count(numbers.iter().copied()));
    for (i, x) in numbers.iter().enumerate() {
        rows.row_mut(i).iter_mut().zip(binary_digits(x)).for_each(|(slot, digit)| *slot = digit);
    }
    rows
}

/// The sum of `sums[i] 2^(49 i)`, where each of `sums` is within ±2^126.
pub(super) fn carried(sums: &[i128]) -> BigInt {
    if let [only] = sums {
        return (*only).into();
    }
    // Two more digits take up the last carry, and leave only its sign.
    let mut halves = Vec::with_capacity((sums.len() + 2) * DIGIT_BITS / 32 + 2);
    let (mut carry, mut buffer, mut held) = (0i128, 0u128, 0);
    for sum in sums.iter().chain(&[0, 0]) {
        carry += sum;
        buffer |= (carry as u128 & MASK) << held;
        (carry, held) = (carry >> DIGIT_BITS, held + DIGIT_BITS);
        while held >= 32 {
            halves.push(buffer as u32);
            (buffer, held) = (buffer >> 32, held - 32);
        }
    }
    halves.push((buffer | (carry as u128) << held) as u32);
    if carry == 0 {
        return BigInt::new(Sign::Plus, halves);
    }
    halves.iter_mut().for_each(|half| *half = !*half);
    BigInt::new(Sign::Minus, halves) - 1u8
}

/// For each row of `digits`, which are in `-2^49..2^50`, the sum of its digits times `weights`.
pub(super) fn weighted_sums(digits: &Grid<i64>, weights: &[BigInt]) -> Vec<BigInt> {
    let table = ExactMultiplier::new(&digit_rows(&Vec::from_iter(weights)));
    let cost = digits.rows() * (table.row_cost() + ENTRY_CYCLES * weights.len());
    let blocks = share(cost, ranges(digits.rows(), PACKED_ROWS), &|rows| {
        let sums = table.apply(&digits.select_rows(&Vec::from_iter(rows)));
        (0..sums.rows()).map(|i| carried(sums.row(i))).collect::<Vec<_>>()
    });
    blocks.into_iter().flatten().collect()
}

/// How many weights are worth a table when it serves `count` numbers.
pub(super) fn table_size(count: usize) -> usize {
    (8 * count).clamp(32, TABLE_WEIGHTS)
}

/// The balanced digits of `x` in the radix p, an odd prime below 2^50, least significant first.
pub(super) fn prime_digits(p: Prime, x: &BigInt) -> Vec<i64> {
    spent_on_digits(p, x, &mut Vec::new()).collect()
}

/// Row i holds that digit of each number. There is at least one row.
pub(super) fn prime_digit_rows(p: Prime, numbers: &[&BigInt]) -> Vec<Vec<i64>> {
    let (mut rows, mut limbs) = (vec![vec![0; numbers.len()]], Vec::new());
    for (k, x) in numbers.iter().enumerate() {
        for (place, digit) in spent_on_digits(p, x, &mut limbs).enumerate() {
            if place == rows.len() {
                rows.push(vec![0; numbers.len()]);
            }
            rows[place][k] = digit;
        }
    }
    rows
}

/// Those digits, by dividing a copy of `x` in `limbs` until nothing is left of it.
fn spent_on_digits(p: Prime, x: &BigInt, limbs: &mut Vec<u64>) -> impl Iterator<Item = i64> {
    limbs.clear();
    limbs.extend(x.iter_u64_digits());
    let (mut carry, sign) = (0, if x.sign() == Sign::Minus { -1 } else { 1 });
    std::iter::from_fn(move || {
        (!limbs.is_empty() || carry != 0).then(|| {
            let mut remainder = 0;
            limbs.iter_mut().rev().for_each(|limb| (*limb, remainder) = p.divide(remainder, *limb));
            limbs.pop_if(|limb| *limb == 0);
            remainder += carry;
            carry = u64::from(remainder > p.value() / 2);
            sign * p.balanced(remainder)
        })
    })
}

/// The number that each row of digits spells in the radix p, least significant first.
pub(super) fn from_prime_digits(p: Prime, digits: &Grid<i64>) -> Vec<BigInt> {
    let (length, radix) = (digits.columns(), BigInt::from(p.value()));
    if length <= table_size(digits.rows()) {
        let powers = std::iter::successors(Some(BigInt::one()), |power| Some(power * p.value()));
        return weighted_sums(digits, &Vec::from_iter(powers.take(length)));
    }
    let [low, high] = [0..length / 2, length / 2..length]
        .map(|half| from_prime_digits(p, &digits.select_columns(&Vec::from_iter(half))));
    let weight = radix.pow((length / 2) as u32);
    let cost = digits.rows() * length * length / 8;
    share(cost, low.into_iter().zip(high).collect(), &|(low, high)| big::mul(&high, &weight) + low)
}
