//! Against num-bigint's own arithmetic, and Euclid's algorithm one step at a time.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::*;

/// Numbers of many lengths and both signs, some with long runs of equal bits.
fn samples() -> Vec<BigInt> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut numbers: Vec<BigInt> = [0, 1, -1, 2, 6, i64::MAX, i64::MIN].map(BigInt::from).into();
    for length in [1, 1, 2, 2, 3, 4, 5, 9, 20, 40] {
        let random: Vec<_> = (0..length).map(|_| rng.next_u64()).collect();
        let runs: Vec<_> = random.iter().map(|&limb| [0, u64::MAX, 1 << 63, limb][limb as usize % 4]).collect();
        let shorter = from_limbs(&random) >> (rng.next_u32() % 64);
        numbers.extend([shorter.into(), -BigInt::from(from_limbs(&runs)), from_limbs(&vec![u64::MAX; length]).into()]);
    }
    // Consecutive Fibonacci numbers have the most quotients, and so the largest cofactors a round.
    let (a, b) = (0..900).fold((BigInt::one(), BigInt::one()), |(a, b), _| (&a + b, a));
    numbers.extend([a, b]);
    numbers
}

/// The first remainder that is at most `bound`, after the one before it, with the cofactors of b.
fn stepwise(a: &BigInt, b: &BigInt, bound: &BigInt) -> [(BigInt, BigInt); 2] {
    let (mut upper, mut lower) = ((a.clone(), BigInt::ZERO), (b.clone(), BigInt::one()));
    while lower.0 > *bound {
        let (quotient, remainder) = upper.0.div_mod_floor(&lower.0);
        let next = (remainder, &upper.1 - quotient * &lower.1);
        upper = std::mem::replace(&mut lower, next);
    }
    [upper, lower]
}

#[test]
fn gcds_and_cofactors_are_euclids() {
    let numbers = samples();
    for (i, a) in numbers.iter().enumerate() {
        for (j, b) in numbers.iter().enumerate() {
            let common = &numbers[1 + (i * j) % (numbers.len() - 1)];
            let (a, b) = (a * common, b * common);
            let (g, s, t) = extended_gcd(&a, &b);
            assert_eq!((&g, &g), (&gcd(&a, &b), &(&s * &a + &t * &b)));
            assert_eq!(lcm(&a, &b) * &g, (&a * &b).abs());
            if a.magnitude() >= b.magnitude() {
                let [(expected, cofactor), _] = stepwise(&a.abs(), &b.abs(), &BigInt::ZERO);
                assert_eq!((g, t), (expected, cofactor * b.signum()));
            }
        }
    }
}

#[test]
fn reconstruction_stops_at_the_first_small_remainder() {
    let numbers = samples();
    for modulus in numbers.iter().filter(|x| x.is_positive()) {
        for residue in &numbers {
            let reduced = residue.mod_floor(modulus);
            let [(exact, _), _] = stepwise(modulus, &reduced, &modulus.sqrt());
            for bound in [&exact - 1, exact, BigInt::one()] {
                let [_, (n, d)] = stepwise(modulus, &reduced, &bound);
                assert_eq!(reconstruct(residue, modulus, &bound), (n * d.signum(), d.abs()));
            }
            let inverse = inverse_mod(residue, modulus);
            assert_eq!(inverse.is_some(), residue.gcd(modulus).is_one());
            assert!(inverse.is_none_or(|x| (x * residue - 1u8).is_multiple_of(modulus)));
        }
    }
}

#[test]
fn products_quotients_and_digits_are_num_bigints() {
    let numbers = samples();
    for a in &numbers {
        let power = a.pow(7);
        assert_eq!(to_decimal(&power), power.to_string());
        assert_eq!(from_decimal(format!("00{}", power.abs()).as_bytes()), power.abs());
        for b in numbers.iter().filter(|b| !b.is_zero()) {
            assert_eq!((mul(a, b), div_rem(&power, b)), (a * b, power.div_mod_floor(b)));
            let residue = balanced(a, &b.abs());
            assert!((a - &residue).is_multiple_of(b) && -b.abs() < &residue * 2 && residue * 2 <= b.abs());
        }
    }
}

#[test]
fn planted_factors_come_back() {
    let mersenne = |k: u32| (BigInt::one() << k) - 1u8;
    let planted = [(2.into(), 70), (65_537.into(), 2), (1_000_003.into(), 1), (mersenne(89), 3)];
    let n: BigInt = planted.iter().map(|(p, k): &(BigInt, u32)| p.pow(*k)).product();
    assert_eq!(factor(&n), Some(planted.to_vec()));
    assert_eq!(factor(&BigInt::one()), Some(Vec::new()));
    assert_eq!(cheap_factors(&360.into()), [2, 3, 5].map(BigInt::from));
    let hard = mersenne(521) * mersenne(607);
    assert_eq!(cheap_factors(&(hard.pow(6) * 49)), [7.into(), hard.clone()]);
    assert_eq!(factor(&(hard * mersenne(19_937))), None);
}

#[test]
fn eight_bytes_are_a_number_only_if_all_are_digits() {
    for (place, byte) in (0..8).flat_map(|place| (0..=255u8).map(move |byte| (place, byte))) {
        for mut text in [*b"99999999", *b"01234560"] {
            text[place] = byte;
            let expected = byte.is_ascii_digit().then(|| String::from_utf8_lossy(&text).parse().unwrap());
            assert_eq!(from_eight_digits(text), expected);
        }
    }
}
