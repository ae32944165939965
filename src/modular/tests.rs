//! The kernels against plain arithmetic, on every path and at every stated bound.

use num_bigint::BigInt;
use num_traits::{One, Zero};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::digits::{carried, digit_rows, from_prime_digits, prime_digits};
use super::integer_product::{Method, product_by};
use super::kernel::{MAX_PAIRS, Path};
use super::panels::Panels;
use super::remainders::residues_of_digits;
use super::*;
use crate::ring::big;

/// The smallest primes, and those on either side of each change of kernel.
const PRIMES: [u64; 11] = [
    2,
    3,
    (1 << 25) - 39,
    (1 << 25) + 35,
    (1 << 50) - 27,
    (1 << 50) + 55,
    (1 << 61) - 1,
    (1 << 61) + 15,
    (1 << 63) - 25,
    (1 << 63) + 29,
    u64::MAX - 58,
];

fn paths() -> impl Iterator<Item = Path> {
    [Path::Portable, Path::Avx2, Path::Avx512].into_iter().filter(|path| path.is_available())
}

struct Random(ChaCha8Rng);

impl Random {
    fn new() -> Self {
        Self(ChaCha8Rng::seed_from_u64(1))
    }

    fn below(&mut self, bound: u64) -> u64 {
        self.0.next_u64() % bound
    }

    /// About one entry in `sparsity` is drawn, and the others are zero.
    fn residues(&mut self, p: Prime, rows: usize, columns: usize, sparsity: u64) -> Grid<u64> {
        Grid::from_fn(rows, columns, |_, _| if self.below(sparsity) == 0 { self.below(p.value()) } else { 0 })
    }

    /// Of any length up to `bits`, and either sign.
    fn integers(&mut self, rows: usize, columns: usize, bits: u64) -> Grid<BigInt> {
        Grid::from_fn(rows, columns, |_, _| {
            let limbs: Vec<_> = (0..bits.div_ceil(64)).map(|_| self.0.next_u64()).collect();
            let dropped = 64 * limbs.len() as u64 - bits + self.below(2) * self.below(bits);
            BigInt::from(big::from_limbs(&limbs) >> dropped) * (1 - 2 * self.below(2) as i64)
        })
    }
}

fn product_on(path: Path, p: Prime, a: &Grid<u64>, b: &Grid<u64>) -> Grid<u64> {
    let source = |k, columns, out: &mut [u64]| out.copy_from_slice(&b.row(k)[columns]);
    let mut image = Grid::zero(a.rows(), b.columns());
    Panels::new(path, p, b.rows(), b.columns(), &source).add_product(image.rows_mut().collect(), a);
    image
}

fn plain_product(p: Prime, a: &Grid<u64>, b: &Grid<u64>) -> Grid<u64> {
    let p = u128::from(p.value());
    Grid::from_fn(a.rows(), b.columns(), |i, j| {
        (0..b.rows()).fold(0, |sum, k| (sum + u128::from(a[(i, k)]) * u128::from(b[(k, j)])) % p) as u64
    })
}

fn plain_integer_product(a: &Grid<BigInt>, b: &Grid<BigInt>) -> Grid<BigInt> {
    Grid::from_fn(a.rows(), b.columns(), |i, j| (0..b.rows()).map(|k| &a[(i, k)] * &b[(k, j)]).sum())
}

#[test]
fn the_working_primes_are_the_largest_below_two_to_the_fifty() {
    let expected = (0..1u64 << 50).rev().filter(|&n| big::is_prime(&n.into()));
    assert!(working_primes().map(Prime::value).take(20).eq(expected.take(20)));
    assert!(PRIMES.iter().all(|&p| big::is_prime(&p.into())));
}

#[test]
fn residues_agree_with_division() {
    let mut random = Random::new();
    for p in PRIMES.map(Prime::new) {
        let modulus = u128::from(p.value());
        let drawn: Vec<_> = (0..500).map(|_| u128::from(random.0.next_u64()).pow(2) >> random.below(128)).collect();
        for x in
            [0, modulus, modulus * modulus - 1, (modulus << 64) - 1, modulus << 64, u128::MAX].into_iter().chain(drawn)
        {
            let residue = p.of_u128(x);
            assert_eq!(u128::from(residue), x % modulus);
            assert_eq!(p.of_integer(&-BigInt::from(x)), p.neg(residue));
            assert_eq!(i128::from(p.of_i64(x as i64)), i128::from(x as i64).rem_euclid(modulus as i128));
            assert_eq!(u128::from(p.add(residue, p.value() - 1)), (x % modulus + modulus - 1) % modulus);
            assert!(residue == 0 || p.mul(residue, p.inverse(residue)) == 1);
        }
    }
}

#[test]
fn every_path_multiplies_every_shape() {
    let mut random = Random::new();
    for p in PRIMES.map(Prime::new) {
        for (rows, depth, columns) in
            [(0, 3, 2), (2, 0, 3), (3, 2, 0), (1, 1, 1), (6, 7, 17), (35, 10, 33), (3, 41, 16)]
        {
            for sparsity in [1, 20] {
                let (a, b) = (random.residues(p, rows, depth, 1), random.residues(p, depth, columns, sparsity));
                let expected = plain_product(p, &a, &b);
                paths().for_each(|path| assert_eq!(product_on(path, p, &a, &b), expected, "{path:?}"));
                assert_eq!(product(p, &a, &b), expected);
            }
        }
    }
}

#[test]
fn work_that_is_shared_among_threads_gives_the_same_product() {
    let (mut random, p) = (Random::new(), Prime::new(PRIMES[6]));
    for (rows, depth, columns) in [(9, 200, 400), (300, 20, 50)] {
        let (a, b) = (random.residues(p, rows, depth, 1), random.residues(p, depth, columns, 1));
        assert_eq!(product(p, &a, &b), plain_product(p, &a, &b));
    }
}

#[test]
fn the_largest_residues_fill_the_longest_sums() {
    // A sum of these two has its low 52 bits set, which fills the lanes of the wide kernels.
    let low_bits_set = |p: u64| (p >> 52 << 52).saturating_sub(1).max(1);
    for p in PRIMES.map(Prime::new) {
        for (x, y) in [(p.value() - 1, p.value() - 1), (low_bits_set(p.value()).max(2) - 1, 1)] {
            for depth in [2 * MAX_PAIRS, 4 * MAX_PAIRS + 1] {
                let (a, b) = (Grid::from_fn(1, depth, |_, _| x), Grid::from_fn(depth, 2, |_, _| y));
                let expected = plain_product(p, &a, &b);
                paths().for_each(|path| assert_eq!(product_on(path, p, &a, &b), expected, "{path:?}"));
            }
        }
    }
}

#[test]
fn exact_products_hold_at_both_ends_of_their_range() {
    let (left, right) = ([-1 << 49, (1 << 50) - 1, 0, -1, 12345], [-1 << 49, 1 << 49, (1 << 49) - 1, 0, -7]);
    for depth in [1, 2 * MAX_PAIRS, 2 * MAX_PAIRS + 3] {
        let expected = Grid::from_fn(5, 5, |i, j| depth as i128 * i128::from(left[i]) * i128::from(right[j]));
        for path in paths() {
            let multiplier = ExactMultiplier::on_path(path, depth, 5, |_, j| right[j]);
            assert_eq!(multiplier.apply(&Grid::from_fn(5, depth, |i, _| left[i])), expected, "{path:?}");
        }
    }
}

#[test]
fn carries_hold_at_their_bound() {
    for sums in
        [vec![], vec![1 << 126; 5], vec![-1 << 126; 5], vec![1 << 126, -1 << 126], vec![0, -1], vec![1 << 49, -1]]
    {
        let expected = sums.iter().rev().fold(BigInt::ZERO, |high, &sum| (high << 49) + sum);
        assert_eq!(carried(&sums), expected);
    }
}

#[test]
fn prime_digits_are_balanced_and_read_back() {
    let mut random = Random::new();
    for p in [3, PRIMES[4]].map(Prime::new) {
        let edges = [BigInt::from(p.value()).pow(3) - 1u8, BigInt::from(p.value()).pow(3) / 2u8 + 1u8, BigInt::ZERO];
        for x in random.integers(1, 6, 3000).entries().iter().chain(&edges) {
            let digits = prime_digits(p, x);
            assert!(digits.iter().all(|digit| digit.unsigned_abs() <= p.value() / 2));
            assert_eq!(&from_prime_digits(p, &Grid::new(1, digits.len(), digits))[0], x);
        }
    }
}

#[test]
fn chinese_remainders_undo_residues() {
    let mut random = Random::new();
    for count in [1, 3, 100] {
        let primes: Vec<_> = working_primes().take(count).collect();
        let half = primes.iter().map(|p| p.value()).product::<BigInt>() / 2u8;
        let numbers = [random.integers(1, 4, 49 * count as u64 - 1).into_entries(), vec![-&half, half]].concat();
        let columns = residues_of_digits(&digit_rows(&Vec::from_iter(&numbers)), &primes);
        let found = Grid::from_fn(6, count, |i, j| columns[j][i]);
        assert_eq!(found, Grid::from_fn(6, count, |i, j| primes[j].of_integer(&numbers[i])));
        assert_eq!(chinese_remainders(&primes, &found), numbers);
    }
}

#[test]
fn every_method_multiplies_integers() {
    let mut random = Random::new();
    let largest = |rows, columns, bits: u64| Grid::from_fn(rows, columns, |_, _| (BigInt::one() << bits) - 1u8);
    let mut cases = vec![(largest(2, 7, 47), largest(7, 2, 47)), (largest(3, 3, 98), largest(3, 3, 490))];
    cases.extend([(Grid::zero(2, 3), largest(3, 2, 9)), (largest(2, 0, 1), largest(0, 2, 1))]);
    for (x, y) in [(3, 3), (49, 50), (700, 5), (5, 700), (2000, 1900)] {
        cases.push((random.integers(5, 6, x), random.integers(6, 9, y)));
    }
    for (a, b) in &cases {
        let expected = plain_integer_product(a, b);
        for method in [Method::Entries, Method::Slices, Method::Primes] {
            assert_eq!(product_by(method, 0, &a.map(|x| x), &b.map(|x| x)), expected, "{method:?}");
        }
        assert_eq!(integer_product(a, b), expected);
    }
}

#[test]
fn elimination_finds_a_planted_form() {
    let mut random = Random::new();
    for (p, rows, columns) in [(2, 40, 30), (PRIMES[4], 230, 25), (PRIMES[10], 33, 70)] {
        let (p, pivots) = (Prime::new(p), Vec::from_iter((0..columns).filter(|j| j % 3 != 0).take(rows / 2)));
        let form = Grid::from_fn(pivots.len(), columns, |i, j| match pivots.binary_search(&j) {
            Ok(k) => u64::from(i == k),
            Err(k) => u64::from(i < k) * random.below(p.value()),
        });
        // Row 2i brings in one more row of the form, from the last, and row 2i + 1 brings none.
        let mixing = Grid::from_fn(rows, pivots.len(), |i, k| match (2 * (pivots.len() - 1 - k)).cmp(&i) {
            std::cmp::Ordering::Less => random.below(p.value()),
            order => u64::from(order.is_eq()),
        });
        let found = echelon(p, &plain_product(p, &mixing, &form)).unwrap();
        assert_eq!((found.to_grid(), found.pivots()), (form, pivots.clone()));
        assert!(found.independent_rows().iter().copied().eq((0..pivots.len()).map(|i| 2 * i)));
    }
}

#[test]
fn the_characteristic_polynomial_takes_the_values_of_the_determinant() {
    let (mut random, p) = (Random::new(), Prime::new(101));
    for (n, sparsity) in [(0, 1), (1, 1), (13, 1), (20, 15), (9, 1000)] {
        let a = random.residues(p, n, n, sparsity);
        let polynomial = characteristic_polynomial(p, &a).unwrap();
        assert_eq!(polynomial.len(), n + 1);
        for s in 0..=n as u64 {
            let shifted = Grid::from_fn(n, n, |i, j| p.sub(s * u64::from(i == j), a[(i, j)]));
            let value = polynomial.iter().rev().fold(0, |high, &coefficient| p.mul_add(high, s, coefficient));
            assert_eq!(determinant(p, &shifted).unwrap(), value);
        }
    }
}

#[test]
fn lifting_solves_in_lowest_terms() {
    let mut random = Random::new();
    for p in [1_000_003, PRIMES[4]].map(Prime::new) {
        for (n, m, x, y) in [(0, 2, 1, 1), (3, 0, 9, 1), (1, 1, 60, 3), (12, 3, 8, 4), (7, 40, 200, 2), (5, 2, 9, 900)]
        {
            let (a, b) = (random.integers(n, n, x), random.integers(n, m, y));
            let Fractions { numerators, denominator } = solve_rational(p, &a, &b).unwrap().unwrap();
            assert_eq!(plain_integer_product(&a, &numerators), b.map(|x| x * &denominator));
            assert!(numerators.entries().iter().fold(denominator, |common, x| big::gcd(&common, x)).is_one());
        }
    }
}

#[test]
fn lifting_holds_with_the_largest_digits() {
    let p = working_primes().next().unwrap();
    let halves = BigInt::from(p.value()).pow(6) / 2u8;
    for sign in [1, -1] {
        let a = Grid::from_fn(9, 9, |i, j| (&halves - u8::from(i == j)) * sign);
        let b = Grid::from_fn(9, 2, |i, j| &halves * (1 - 2 * (i * j % 2) as i32));
        let Fractions { numerators, denominator } = solve_rational(p, &a, &b).unwrap().unwrap();
        assert_eq!(plain_integer_product(&a, &numerators), b.map(|x| x * &denominator));
    }
}

#[test]
fn lifting_is_not_misled_by_multiples_of_its_prime() {
    let p = working_primes().next().unwrap();
    let power = BigInt::from(p.value()).pow(9);
    let solved = |a: &BigInt, b: &BigInt| {
        let found = solve_rational(p, &Grid::new(1, 1, vec![a.clone()]), &Grid::new(1, 1, vec![b.clone()])).unwrap();
        found.map(|found| (found.numerators[(0, 0)].clone(), found.denominator))
    };
    assert_eq!(solved(&power, &power), None);
    for (a, b) in [(&power + 1u8, BigInt::one()), (BigInt::one(), &power + 1u8), (&power + 3u8, power.clone())] {
        assert_eq!(solved(&a, &b), Some((b, a)));
    }
    assert_eq!(solved(&(&power + 1u8), &BigInt::zero()), Some((BigInt::zero(), BigInt::one())));
}

#[test]
fn recorded_steps_solve_from_either_side() {
    let mut random = Random::new();
    for (p, rows, columns, sparsity) in [(2, 50, 45, 1), (PRIMES[6], 40, 70, 1), (101, 210, 60, 50)] {
        let p = Prime::new(p);
        let (a, x) = (random.residues(p, rows, columns, sparsity), random.residues(p, columns, 3, 1));
        let (b, form) = (plain_product(p, &a, &x), echelon(p, &a).unwrap());
        let found = solve(p, &a, &b).unwrap().unwrap();
        assert_eq!(plain_product(p, &a, &found), b);
        assert!(form.free_columns().iter().all(|&j| found.row(j) == [0; 3]));
        assert_eq!(plain_product(p, &form.coordinates(&a), &a.select_rows(form.independent_rows())), a);
        assert_eq!(plain_product(p, &a, &form.kernel().transpose()), Grid::zero(rows, columns - form.rank()));
        assert_eq!(solve(p, &a, &random.residues(p, rows, 9, 1)).unwrap().is_some(), form.rank() == rows);
    }
}
