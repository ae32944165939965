//! From integers to their residues modulo many working primes, and back.

use num_bigint::BigInt;

use super::digits::{DIGIT_BITS, digit_rows, table_size, weighted_sums};
use super::{ExactMultiplier, Grid, Prime, ranges, share};
use crate::budget;
use crate::error::Result;
use crate::ring::big;
use crate::thresholds::PRIME_BATCH;

/// The integers of least magnitude whose residues modulo each of `primes` are what `image` makes of
/// the residues of `numbers`, at about `cost` cycles a prime.
pub(crate) fn from_images(numbers: &[&BigInt], primes: &[Prime], cost: usize, image: Image) -> Result<Vec<BigInt>> {
    let (digits, mut images) = (digit_rows(numbers), Vec::new());
    for batch in primes.chunks(PRIME_BATCH) {
        budget::step("working primes", images.len(), primes.len())?;
        let tasks = batch.iter().zip(residues_of_digits(&digits, batch)).collect();
        for found in share(cost * batch.len(), tasks, &|(&p, residues)| image(p, residues)) {
            images.push(found?);
        }
    }
    let count = images.first().map_or(0, Vec::len);
    Ok(chinese_remainders(primes, &Grid::from_fn(count, primes.len(), |i, j| images[j][i])))
}

type Image<'a> = &'a (dyn Fn(Prime, Vec<u64>) -> Result<Vec<u64>> + Sync);

/// For each prime, the residues of the numbers whose binary digits are the rows of `digits`.
pub(super) fn residues_of_digits(digits: &Grid<i64>, primes: &[Prime]) -> Vec<Vec<u64>> {
    let (mut powers, radix) = (vec![1; primes.len()], Vec::from_iter(primes.iter().map(|p| p.of_i64(1 << DIGIT_BITS))));
    let table = ExactMultiplier::new(&Grid::from_fn(digits.columns(), primes.len(), |_, j| {
        let next = primes[j].mul(powers[j], radix[j]);
        primes[j].balanced(std::mem::replace(&mut powers[j], next))
    }));
    let blocks = share(digits.rows() * table.row_cost(), ranges(digits.rows(), 64), &|rows| {
        let sums = table.apply(&digits.select_rows(&Vec::from_iter(rows)));
        Grid::from_fn(primes.len(), sums.rows(), |j, i| primes[j].of_i128(sums[(i, j)]))
    });
    (0..primes.len()).map(|j| Vec::from_iter(blocks.iter().map(|block| block.row(j))).concat()).collect()
}

/// For each row of residues modulo `primes`, which are distinct and below 2^50, the integer of
/// least magnitude that has them.
pub(crate) fn chinese_remainders(primes: &[Prime], residues: &Grid<u64>) -> Vec<BigInt> {
    let (count, k) = (residues.rows(), primes.len());
    let factors = share(8 * k * k, primes.to_vec(), &|p| {
        let others = primes.iter().filter(|&&other| other != p);
        p.inverse(others.fold(1, |product, other| p.mul(product, p.of_i64(other.value() as i64))))
    });
    let scaled = |i, j: usize| primes[j].balanced(primes[j].mul(residues[(i, j)], factors[j]));
    let (sums, modulus) = cofactor_sums(primes, 0, count, &scaled);
    share(16 * count * k, sums, &|sum| big::balanced(&sum, &modulus))
}

/// M, the product of `primes`, and for each i below `count` the sum of `digit(i, first + j) M / p_j`.
fn cofactor_sums(
    primes: &[Prime],
    first: usize,
    count: usize,
    digit: &dyn Fn(usize, usize) -> i64,
) -> (Vec<BigInt>, BigInt) {
    let k = primes.len();
    if k <= table_size(count) {
        let modulus: BigInt = primes.iter().map(|p| p.value()).product();
        let weights: Vec<_> = primes.iter().map(|p| &modulus / p.value()).collect();
        return (weighted_sums(&Grid::from_fn(count, k, |i, j| digit(i, first + j)), &weights), modulus);
    }
    let (low, low_modulus) = cofactor_sums(&primes[..k / 2], first, count, digit);
    let (high, high_modulus) = cofactor_sums(&primes[k / 2..], first + k / 2, count, digit);
    let join = |(low, high)| big::mul(&low, &high_modulus) + big::mul(&high, &low_modulus);
    (share(count * k * k / 4, low.into_iter().zip(high).collect(), &join), big::mul(&low_modulus, &high_modulus))
}
