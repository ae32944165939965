//! Decimal arithmetic beside num-bigint's, at the bounds that it states.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;

use super::divisor::divide;
use super::long_divisor::LongDivisor;
use super::montgomery::Montgomery;
use super::products::Columns;
use super::*;
use crate::modular::kernel::Path;
use crate::modular::{Grid, integer_product};
use crate::thresholds::{DECIMAL_PRODUCT_LIMBS, HORNER_LIMBS, SHARED_CYCLES};

/// Every path that this processor can run.
fn paths() -> impl Iterator<Item = Path> {
    [Path::Portable, Path::Avx2, Path::Avx512].into_iter().filter(|path| path.is_available())
}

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

/// The limbs lie on either side of each multiple that a quotient is taken by.
#[test]
fn every_path_spells_the_same_digits() {
    let edges = (0..=DIGITS as u32).flat_map(|k| [10u64.pow(k) - 1, RADIX - 10u64.pow(k), 10u64.pow(k) % RADIX]);
    let limbs = Vec::from_iter(edges.chain((1..10_000).map(|x| x * 100_010_001_000 + x % 1000)));
    for (path, length) in paths().flat_map(|path| [8, 9, 10, 17, limbs.len()].map(|length| (path, length))) {
        let (limbs, mut text) = ([&limbs[..length - 1], &[7]].concat(), Vec::new());
        Decimal { negative: true, limbs: &limbs }.spell_on(path, &mut text);
        let lower = limbs.iter().rev().skip(1).map(|limb| format!("{limb:015}"));
        assert!(text == lower.fold(String::from("-7"), |text, digits| text + &digits).into_bytes(), "{path:?}");
    }
}

#[test]
fn sums_carry_up_to_their_bound() {
    for sum in
        [(1 << 126) - 1, 1 - (1 << 126), 1 << 112, -1 << 112, (1 << 112) - 1, (-1 << 112) - 1, -i128::from(RADIX), -1]
    {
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
fn long_products_on_every_path() {
    let numbers = [awkward(70), vec![power(11, 400), -power(13, 1300)]].concat();
    for path in paths() {
        for (x, y) in numbers.iter().flat_map(|x| numbers.iter().rev().step_by(3).map(move |y| (x, y))) {
            let (factors, mut found) = (Decimals::of([x, y]), Decimals::default());
            let (first, second) = (factors.get(0), factors.get(1));
            Columns::new(path).push_dot(&mut found, &[(first, second), (second, second)]);
            assert_eq!(found, Decimals::of([&((x + y) * y)]));
        }
    }
}

/// `(R^k - 1)² = R^2k - 2 R^k + 1` has the largest columns. The lengths pass the terms that a lane
/// holds, and the length from which a path goes by way of binary.
#[test]
fn the_largest_columns_on_every_path() {
    for (path, length) in paths().flat_map(|path| [DECIMAL_PRODUCT_LIMBS[0], 4097].map(|length| (path, length))) {
        let (nines, mut found) = (vec![RADIX - 1; length], Decimals::default());
        let factor = Decimal { negative: false, limbs: &nines };
        Columns::new(path).push_dot(&mut found, &[(factor, factor)]);
        assert_eq!(found.get(0).limbs, [&[1], &vec![0; length - 1][..], &[RADIX - 2], &nines[1..]].concat());
    }
}

#[test]
fn modular_products_on_every_path() {
    let numbers = Vec::from_iter(awkward(40).into_iter().filter(|x| x.bits() > 0 && *x > BigInt::ZERO));
    let list = Decimals::of(&numbers);
    for (path, modulus) in paths().flat_map(|path| [power(3, 50), power(RADIX, 41) - 1u8].map(|x| (path, x))) {
        let (decimal, scale) = (Decimals::of([&modulus]), power(RADIX, list.longest() + 1));
        let mut ring = Montgomery::new(path, decimal.get(0), list.longest()).unwrap();
        let mut product = vec![1];
        for (factor, number) in list.iter().zip(&numbers) {
            let before = Decimal { negative: false, limbs: &product }.to_integer();
            product = ring.product(&product, factor.limbs);
            let after = Decimal { negative: false, limbs: &product }.to_integer();
            assert!((&after * &scale - before * number).is_multiple_of(&modulus) && after * 2 < scale);
            let near = Decimals::of([&(number * &modulus), &(number * &modulus + 1)]);
            assert!(ring.divides(near.get(0)) && !ring.divides(near.get(1)));
        }
    }
}

#[test]
fn long_divisions_on_every_path() {
    for (path, divisor) in
        paths().flat_map(|path| [3u8.into(), power(3, 50), power(RADIX, 41) - 1u8].map(|x| (path, x)))
    {
        let mut prepared = LongDivisor::new(path, Decimals::of([&divisor]).get(0)).unwrap();
        for number in awkward(70) {
            let list = Decimals::of([&number, &(&number * &divisor)]);
            let (quotient, rest) = prepared.divide(list.get(1).limbs);
            assert!(quotient == list.get(0).limbs && rest.get(0).is_zero());
            let rest = prepared.divide(list.get(0).limbs).1.get(0).to_integer();
            assert!(rest.gcd(&divisor) == number.gcd(&divisor) && rest.magnitude() <= divisor.magnitude());
        }
    }
}

#[test]
fn a_factor_too_long_for_decimal_division_cancels_in_binary() {
    let factor = power(RADIX, DECIMAL_PRODUCT_LIMBS[2]) + 1u8;
    let (numerators, primes) = (Decimals::of([&(&factor * -7)]), SmallPrimes::dividing([]));
    let row = FractionRow::new(numerators, &(&factor * 2), &primes, &|_, rough| vec![rough.clone()]);
    assert_eq!(row.entry(0).into_raw(), ((-7).into(), 2.into()));
}

#[test]
fn a_product_that_threads_share_keeps_its_order() {
    let row = Vec::from_iter((1..40).map(|k| power(7, 5000) / k * (k % 3 - 1)));
    let matrix = Grid::from_fn(row.len(), 203, |i, j| BigInt::from(((5 * i + 3 * j) % 19) as i64 - 9));
    let (operator, list) = (Operator::new(&matrix.map(|x| x)), Decimals::of(&row));
    assert!(operator.limb_cost() * list.longest() > SHARED_CYCLES);
    let expected = integer_product(&Grid::new(1, row.len(), row), &matrix);
    assert_eq!(operator.apply(&Vec::from_iter(list.iter())).to_integers(), expected.entries());
}

#[test]
fn rows_times_matrices_on_every_path() {
    let short = awkward(2);
    let nines = vec![power(RADIX, 16) - 1u8; 64];
    for (path, row) in paths().flat_map(|path| [awkward(37), awkward(7), nines.clone()].map(|row| (path, row))) {
        let depth = row.len();
        // The heaviest columns whose carries are found in the lanes, and the lightest that are not.
        let heaviest = (1i64 << 48) / (depth * depth) as i64;
        let entries: [&dyn Fn(usize, usize) -> BigInt; 6] = [
            &|i, j| short[(7 * i + j) % short.len()].clone(),
            &|i, j| (((5 * i + 3 * j) % 19) as i64 - 9).into(),
            &|i, j| ((heaviest - (i * j) as i64) * if j % 2 == 0 { 1 } else { -1 }).into(),
            &|_, _| (heaviest + 1).into(),
            &|i, j| if i == 2 * j { (RADIX / 2).into() } else { BigInt::ZERO },
            &|_, _| BigInt::ZERO,
        ];
        for matrix in entries.map(|entry| Grid::from_fn(depth, 21, entry)) {
            let image = Operator::on_path(path, &matrix.map(|x| x)).apply(&Vec::from_iter(Decimals::of(&row).iter()));
            assert_eq!(image, Decimals::of(integer_product(&Grid::new(1, depth, row.clone()), &matrix).entries()));
        }
    }
}

#[test]
fn a_whole_column_of_weight_in_one_entry() {
    for (path, factor) in paths().flat_map(|path| [1i64 << 48, -1 << 48].map(|factor| (path, BigInt::from(factor)))) {
        let operator = Operator::on_path(path, &Grid::new(1, 1, vec![&factor]));
        for number in awkward(8) {
            assert_eq!(operator.apply(&[Decimals::of([&number]).get(0)]), Decimals::of([&(&number * &factor)]));
        }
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
        let row = FractionRow::new(
            Decimals::of(&numerators),
            &denominator,
            &SmallPrimes::dividing([&denominator]),
            &common_factors,
        );
        for (i, numerator) in numerators.iter().enumerate() {
            let mut text = Vec::new();
            row.spell_into(i, &mut text);
            assert_eq!(text, BigRational::new(numerator.clone(), denominator.clone()).to_string().into_bytes());
        }
    }
}

#[test]
fn only_a_unit_makes_a_unit_multiple() {
    let list = |x: [i32; 3]| Decimals::of(&x.map(BigInt::from));
    let holds = |x, y| is_unit_multiple(&list(x), &list(y), &77.into());
    assert!(holds([7, 0, 3], [14, 77, -71]));
    assert!(!holds([7, 0, 3], [14, 1, -71]));
    assert!(!holds([1, 2, 3], [7, 14, 21]));
}
