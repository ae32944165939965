//! Systems that look different modulo the working primes, which are the largest below 2^50.

use brunovsky::ring::Rationals;
use brunovsky::{BigInt, BigRational, Matrix, System};

use crate::support::{Rng, seeds};
use crate::systems::{ENTRIES, assert_as_generic, drawn, fraction};

/// The product of the `count` largest primes below this power of two.
fn largest_primes(bits: u32, count: usize) -> BigInt {
    (0..1u64 << bits).rev().filter(|&x| num_prime::nt_funcs::is_prime64(x)).take(count).product()
}

/// The pair with `x` in place of each 99.
fn with_entry<const N: usize, const M: usize>(
    x: &BigRational,
    a: [[i64; N]; N],
    b: [[i64; M]; N],
) -> System<Rationals> {
    let replaced = |entry: &BigRational| if *entry == fraction(99, 1) { x.clone() } else { entry.clone() };
    let [a, b] = [Matrix::new(Rationals, a), Matrix::new(Rationals, b)].map(|x| x.unwrap().map(&Rationals, replaced));
    System::new(Rationals, a, b).unwrap()
}

#[test]
fn each_way_in_which_a_prime_can_mislead() {
    for count in [1, 2, 5] {
        let x = fraction(largest_primes(50, count), 1);
        // It loses rank.
        assert_as_generic(&with_entry(&x, [[0, 0], [99, 0]], [[1], [0]]));
        assert_as_generic(&with_entry(&x, [[1, 2], [3, 4]], [[99], [99]]));
        // It moves a pivot.
        assert_as_generic(&with_entry(&x, [[0, 0], [0, 0]], [[99], [1]]));
        // It makes the indices (3,1) in place of (2,2).
        let b = [[1, 0], [0, 1], [0, 0], [0, 0]];
        assert_as_generic(&with_entry(&x, [[0, 0, 0, 0], [0, 0, 0, 0], [1, 0, 0, 0], [0, 99, 1, 0]], b));
        // It keeps the indices, and gives the long chain to another input.
        assert_as_generic(&with_entry(&x, [[0, 0, 0], [0, 0, 0], [99, 1, 0]], [[1, 0], [0, 1], [0, 0]]));
        // It makes an input spare.
        assert_as_generic(&with_entry(&x, [[0, 0], [1, 0]], [[1, 1], [0, 99]]));
        assert_as_generic(&with_entry(&x, [[0]], [[99, 1]]));
    }
}

#[test]
fn multiples_of_the_primes_above_and_below_the_line() {
    let primes = largest_primes(50, 3);
    for mut rng in seeds(25) {
        let draw = |rng: &mut Rng| match rng.below(12) {
            0..4 => ENTRIES[0](rng) * &primes,
            4 if rng.below(4) == 0 => ENTRIES[0](rng) / &primes,
            _ => ENTRIES[4](rng),
        };
        let (n, m) = (2 + rng.below(4), 1 + rng.below(3));
        assert_as_generic(&drawn(&mut rng, n, m, &draw));
    }
}

/// From 256 states, `classify` starts with the largest prime below 2^25.
#[test]
fn the_short_prime_of_a_large_system_hides_no_state() {
    let link = |i| if i == 3 { largest_primes(25, 1) * largest_primes(50, 1) } else { 1.into() };
    let a =
        Matrix::from_fn(&Rationals, 256, 256, |i, j| fraction(if i == j + 1 && i < 9 { link(i) } else { 0.into() }, 1));
    let b = Matrix::from_fn(&Rationals, 256, 1, |i, _| fraction(i32::from(i == 0), 1));
    assert_eq!(System::new(Rationals, a, b).unwrap().classify().unwrap().indices().unwrap().to_vec(), [9]);
}
