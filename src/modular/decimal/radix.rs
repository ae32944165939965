//! Between binary and decimal.

use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;

use super::{DIGITS, Decimal, Decimals, RADIX};
use crate::modular::digits::{DIGIT_BITS, digit_count, digit_rows};
use crate::modular::{ExactMultiplier, Grid, share};
use crate::ring::big;
use crate::thresholds::{HORNER_LIMBS, PACKED_ROWS, RADIX_TABLE_NUMBERS, TABLE_WEIGHTS};

impl Decimal<'_> {
    /// The same number in binary.
    pub(crate) fn to_integer(self) -> BigInt {
        let magnitude = if self.limbs.len() > HORNER_LIMBS {
            let mut text = Vec::new();
            Self { negative: false, ..self }.spell_into(&mut text);
            big::from_decimal(&text)
        } else {
            big::from_digits(RADIX, self.limbs.iter().rev().copied())
        };
        if self.negative { -magnitude } else { magnitude }
    }
}

impl Decimals {
    /// The same numbers in binary.
    pub(crate) fn to_integers(&self) -> Vec<BigInt> {
        self.iter().map(Decimal::to_integer).collect()
    }

    /// These numbers, converted one by one.
    pub(crate) fn of<'a>(numbers: impl IntoIterator<Item = &'a BigInt>) -> Self {
        let mut list = Self::default();
        for number in numbers {
            if let Some(short) = number.to_i64() {
                let magnitude = short.unsigned_abs();
                list.push_limbs(short < 0, [magnitude % RADIX, magnitude / RADIX].into_iter());
                continue;
            }
            let (text, negative) = (big::to_decimal(number), number.sign() == Sign::Minus);
            let limb = |digits: &[u8]| digits.iter().fold(0, |limb, digit| 10 * limb + u64::from(digit - b'0'));
            let limbs = Vec::from_iter(text.as_bytes()[usize::from(negative)..].rchunks(DIGITS).map(limb));
            list.push(Decimal { negative, limbs: &limbs });
        }
        list
    }

    /// Each row of a matrix. For many numbers it is a product with a table of the powers of two.
    pub(crate) fn of_rows(matrix: &Grid<BigInt>) -> Vec<Self> {
        let (rows, length) = (Vec::from_iter(0..matrix.rows()), digit_count(matrix.entries()));
        let cost = matrix.entries().len() * length * length / 4;
        if matrix.entries().len() < RADIX_TABLE_NUMBERS || !(2..=TABLE_WEIGHTS).contains(&length) {
            return share(4 * cost, rows, &|i| Self::of(matrix.row(i)));
        }
        let table = powers_of_two(length);
        share(cost, rows, &|i| {
            let mut list = Self::default();
            for some in matrix.row(i).chunks(PACKED_ROWS) {
                let digits = digit_rows(&Vec::from_iter(some));
                let sums = table.apply(&digits.beside(&Grid::zero(some.len(), length - digits.columns())));
                (0..some.len()).for_each(|k| list.push_sums(sums.row(k).iter().copied()));
            }
            list
        })
    }
}

/// Row i holds the balanced limbs of `2^(49 i)`, which is below `10^(15 i)` unless it is 1.
fn powers_of_two(length: usize) -> ExactMultiplier {
    let (mut table, mut power) = (Grid::zero(length, length), Decimals::of([&BigInt::from(1)]));
    for i in 0..length {
        table.row_mut(i).iter_mut().zip(power.get(0).balanced_limbs()).for_each(|(slot, limb)| *slot = limb);
        power = power.times(&(1u64 << DIGIT_BITS).into());
    }
    ExactMultiplier::new(&table)
}
