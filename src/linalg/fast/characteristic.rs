//! Determinants and characteristic polynomials over Z and Q, modulo as many primes as Hadamard's
//! bound asks for.

use num_bigint::BigInt;
use num_traits::One;

use super::fractions::Cleared;
use super::from_grid;
use crate::error::Result;
use crate::linalg::characteristic::{bareiss, berkowitz};
use crate::modular::{self, Grid, Prime, from_images, solve_rational, working_primes};
use crate::ring::{Integers, big};
use crate::thresholds::{FRACTION_FREE_ORDER, LIFTED_BITS_PER_ROW, LIFTED_DETERMINANT_ORDER};

/// Not less than the logarithm of the Euclidean length of `numbers`, to base 2, nor than 0.
fn length_bits<'a>(numbers: impl Iterator<Item = &'a BigInt> + Clone) -> u64 {
    let shift = numbers.clone().map(BigInt::bits).max().unwrap_or(0).saturating_sub(32);
    // Shifted and rounded up, each is at most 2^32.
    let leading = |x: &BigInt| u128::try_from(x.magnitude() >> shift).map_or(0, |x| x + u128::from(shift > 0));
    shift + u64::from(u128::BITS - numbers.map(|x| leading(x).pow(2)).sum::<u128>().leading_zeros()).div_ceil(2)
}

/// Working primes that divide none of `avoided`, with a product above twice 2^`bits`.
fn enough_primes(bits: u64, avoided: &[BigInt]) -> Vec<Prime> {
    let usable = |p: &Prime| avoided.iter().all(|x| p.of_integer(x) != 0);
    working_primes().filter(usable).take((bits as usize + 1).div_ceil(49)).collect()
}

/// The determinant of a square matrix.
pub(super) fn determinant(matrix: &Grid<BigInt>) -> Result<BigInt> {
    let n = matrix.rows();
    if n <= FRACTION_FREE_ORDER {
        return bareiss(&from_grid(&Integers, matrix.clone()));
    }
    let divisor = known_divisor(matrix)?;
    Ok(big::mul(&determinant_over(matrix, &divisor)?, &divisor))
}

/// The determinant of a square matrix is at most 2 to this power in magnitude.
fn hadamard_bits(matrix: &Grid<BigInt>) -> u64 {
    let n = matrix.rows();
    let by_rows: u64 = (0..n).map(|i| length_bits(matrix.row(i).iter())).sum();
    by_rows.min((0..n).map(|j| length_bits((0..n).map(move |i| &matrix[(i, j)]))).sum())
}

/// The determinant of a square matrix, over a positive divisor of it.
pub(crate) fn determinant_over(matrix: &Grid<BigInt>, divisor: &BigInt) -> Result<BigInt> {
    let (n, bits) = (matrix.rows(), (hadamard_bits(matrix) + 1).saturating_sub(divisor.bits()));
    let primes = enough_primes(bits, std::slice::from_ref(divisor));
    let image = |p: Prime, entries| {
        Ok(vec![p.mul(modular::determinant(p, &Grid::new(n, n, entries))?, p.inverse(p.of_integer(divisor)))])
    };
    Ok(from_images(&Vec::from_iter(matrix.entries()), &primes, n * n * (60 + n / 24), &image)?.swap_remove(0))
}

/// A positive divisor of the determinant. The denominator of a solution is usually most of it.
fn known_divisor(matrix: &Grid<BigInt>) -> Result<BigInt> {
    let n = matrix.rows();
    if n < LIFTED_DETERMINANT_ORDER || hadamard_bits(matrix) > LIFTED_BITS_PER_ROW * (n * n) as u64 {
        return Ok(BigInt::one());
    }
    let p = working_primes().next().expect("there are working primes");
    let side = Grid::from_fn(n, 1, |i, _| (p.pow(3, 64 + i as u64) % 1021).into());
    Ok(solve_rational(p, matrix, &side)?.map_or_else(BigInt::one, |solution| solution.denominator))
}

/// The coefficients of `det(sD - N)`, for the diagonal D of the denominators and the integers N:
/// the characteristic polynomial times `det D`.
///
/// On the unit circle, row i of `sD - N` is no longer than twice `(d_i, N_i)`, and by Cauchy's
/// estimate the product of those lengths bounds every coefficient.
pub(super) fn polynomial(Cleared { integers, denominators }: &Cleared) -> Result<Vec<BigInt>> {
    let n = integers.rows();
    if n <= FRACTION_FREE_ORDER && denominators.iter().all(BigInt::is_one) {
        return berkowitz(&from_grid(&Integers, integers.clone()));
    }
    let bound = (0..n).map(|i| 1 + length_bits(integers.row(i).iter().chain([&denominators[i]]))).sum();
    let image = |p: Prime, mut entries: Vec<u64>| {
        let divisors = entries.split_off(n * n);
        for (row, &divisor) in entries.chunks_mut(n).zip(&divisors) {
            let factor = p.inverse(divisor);
            row.iter_mut().for_each(|entry| *entry = p.mul(*entry, factor));
        }
        let leading = divisors.iter().fold(1, |product, &divisor| p.mul(product, divisor));
        let monic = modular::characteristic_polynomial(p, &Grid::new(n, n, entries))?;
        Ok(monic.into_iter().map(|coefficient| p.mul(coefficient, leading)).collect())
    };
    let numbers = Vec::from_iter(integers.entries().iter().chain(denominators));
    from_images(&numbers, &enough_primes(bound, denominators), n * n * (150 + n / 4), &image)
}
