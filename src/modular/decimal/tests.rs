//! Decimal arithmetic beside num-bigint's, at the bounds that it states.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;

use super::divisor::divide;
use super::*;
use crate::modular::{Grid, integer_product};
use crate::thresholds::HORNER_LIMBS;

fn power(base: u64, exponent: usize) -> BigInt {
    BigInt::from(base).pow(exponent as u32)
}

/// Numbers of both signs whose limbs are 0, the largest, half the radix, or mixed.
fn awkward(longest: usize) -> Vec<BigInt> {
    let shapes = |length| {
        let whole = power(RADIX, length);
        [&whole - 1, (&whole - 1) / (RADIX - 1) * (RADIX / 2), &whole / 2 - 1, power(7, 17 * length), &whole + 1, whole]
    };
    [0, 1, 2, 3, longest].into_iter().flat_map(shapes).flat_map(|x| [-&x, x]).collect()
}

#[test]
fn conversions_keep_the_number_and_its_spelling() {
    for numbers in [awkward(40), vec![-power(3, 32 * HORNER_LIMBS)]] {
        let list = Decimals::of(&numbers);
        assert_eq!(list.to_integers(), numbers);
        assert_eq!(Decimals::of_rows(&Grid::new(1, numbers.len(), numbers.clone())), std::slice::from_ref(&list));
        for (decimal, number) in list.iter().zip(&numbers) {
            let mut text = b"x".to_vec();
            decimal.spell_into(&mut text);
            assert_eq!(text, format!("x{number}").into_bytes());
        }
    }
}

#[test]
fn sums_carry_up_to_their_bound() {
    for sum in [(1 << 126) - 1, 1 - (1 << 126), 1 << 78, -1 << 78, (1 << 78) - 1, -i128::from(RADIX), -1] {
        let mut list = Decimals::default();
        list.push_sums([sum; 3].into_iter());
        assert_eq!(list.to_integers(), [(power(RADIX, 2) + RADIX + 1u8) * sum]);
    }
}

#[test]
fn remainders_and_quotients_by_words() {
    for word in [1, 2, 3, 1000, RADIX - 1, RADIX, RADIX + 1, WordDivisor::LARGEST - 24, WordDivisor::LARGEST] {
        for number in awkward(300) {
            let list = Decimals::of([&number, &(&number * word)]);
            for length in [1, 1000] {
                let residue = WordDivisor::new(word, length).residue(list.get(0));
                assert_eq!(BigInt::from(residue), number.mod_floor(&word.into()));
            }
            let mut limbs = list.get(1).limbs.to_vec();
            divide(&mut limbs, word);
            assert_eq!(limbs, list.get(0).limbs);
        }
    }
}

#[test]
fn products_are_those_of_integers() {
    let (long, short) = (awkward(37), awkward(2));
    for factor in &short {
        let products = Decimals::of(&long).times(Decimals::of([factor]).get(0));
        assert_eq!(products.to_integers(), Vec::from_iter(long.iter().map(|x| x * factor)));
    }
    let (row, depth) = (Decimals::of(&long), long.len());
    let entries: [&dyn Fn(usize, usize) -> BigInt; 4] = [
        &|i, j| short[(7 * i + j) % short.len()].clone(),
        &|i, j| (((5 * i + 3 * j) % 19) as i64 - 9).into(),
        &|i, j| if i == 2 * j { (RADIX / 2).into() } else { BigInt::ZERO },
        &|_, _| BigInt::ZERO,
    ];
    for entry in entries {
        let matrix = Grid::from_fn(depth, 21, entry);
        let image = Operator::new(&matrix.map(|x| x)).apply(&Vec::from_iter(row.iter()));
        assert_eq!(image, Decimals::of(integer_product(&Grid::new(1, depth, long.clone()), &matrix).entries()));
    }
}

#[test]
fn rows_come_to_lowest_terms() {
    let mersenne = |exponent| power(2, exponent) - 1u8;
    let factors = [power(2, 40), power(5, 33), power(3, 90), power(4001, 1), mersenne(61), mersenne(89), mersenne(107)];
    let part = |mask: usize| (0..factors.len()).filter(|i| mask >> i & 1 == 1).map(|i| &factors[i]).product::<BigInt>();
    let mut numerators = Vec::from_iter((0..128).map(|mask| part(mask) * (mask as i64 - 64)));
    numerators.extend(awkward(5));
    for denominator in [0, 3, 12, 24, 45, 96, 127].map(part).into_iter().flat_map(|d| [&d * &d * 30, d]) {
        let rough = |row: &Decimals, rough: &BigInt| common_factors(&row.to_integers(), rough);
        let row =
            FractionRow::new(Decimals::of(&numerators), &denominator, &SmallPrimes::dividing([&denominator]), &rough);
        for (i, numerator) in numerators.iter().enumerate() {
            let mut text = Vec::new();
            row.spell_into(i, &mut text);
            assert_eq!(text, BigRational::new(numerator.clone(), denominator.clone()).to_string().into_bytes());
        }
    }
}

#[test]
fn only_a_unit_makes_a_unit_multiple() {
    let holds = |x: [i32; 3], y: [i32; 3]| is_unit_multiple(&x.map(BigInt::from), &y.map(BigInt::from), &35.into());
    assert!(holds([5, 0, 3], [10, 35, 41]));
    assert!(!holds([5, 0, 3], [10, 1, 41]));
    assert!(!holds([1, 2, 3], [7, 14, 21]));
}
