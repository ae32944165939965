//! What many numerators have in common with the rough part of a denominator, with few long gcds.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::long_divisor::LongDivisor;
use super::montgomery::Montgomery;
use super::products::Columns;
use super::{Decimal, Decimals};
use crate::modular::kernel::Path;
use crate::modular::{ranges, share, threads_for};
use crate::ring::big;

/// For each number, its gcd with a positive `modulus` that is coprime to 10.
///
/// Each of those divides the gcd of the modulus with the product of the numbers, which as a rule is 1.
pub(crate) fn common_factors(numbers: &Decimals, modulus: &BigInt) -> Vec<BigInt> {
    let shared = gcd_of_product(numbers, modulus).unwrap_or_else(|| modulus.clone());
    let mut factors = match shared.is_one() {
        true => vec![shared; numbers.len()],
        false => by_descent(&shortened(numbers, &shared), &shared),
    };
    factors
        .iter_mut()
        .zip(numbers.iter())
        .filter(|(_, x)| x.is_zero())
        .for_each(|(factor, _)| factor.clone_from(modulus));
    factors
}

/// The gcd of the modulus with the product of the numbers that are not zero, unless they are too long.
fn gcd_of_product(numbers: &Decimals, modulus: &BigInt) -> Option<BigInt> {
    let (decimal, longest) = (Decimals::of([modulus]), numbers.longest());
    let product = |factors: &mut dyn Iterator<Item = &[u64]>| {
        let mut ring = Montgomery::new(Path::chosen(), decimal.get(0), longest)?;
        let first = factors.next().unwrap_or(&[1]).to_vec();
        Some(factors.fold(first, |product, factor| ring.product(&product, factor)))
    };
    // A short row is one task among many. A long one may be all that there is.
    let cost = numbers.limb_count() * longest / 16;
    let parts = share(cost, ranges(numbers.len(), numbers.len().div_ceil(threads_for(cost))), &|part| {
        product(&mut part.map(|i| numbers.get(i).limbs).filter(|limbs| !limbs.is_empty()))
    });
    let gcd = |limbs: &[u64]| big::gcd(&Decimal { negative: false, limbs }.to_integer(), modulus);
    match &parts.into_iter().collect::<Option<Vec<_>>>()?[..] {
        [whole] => Some(gcd(whole)),
        parts => Some(gcd(&product(&mut parts.iter().map(Vec::as_slice))?)),
    }
}

/// For each number, one in binary with the same gcd with the modulus, and as a rule no longer than that.
fn shortened(numbers: &Decimals, modulus: &BigInt) -> Vec<BigInt> {
    match LongDivisor::new(Path::chosen(), Decimals::of([modulus]).get(0)) {
        Some(mut divisor) => numbers.iter().map(|x| divisor.divide(x.limbs).1.get(0).to_integer()).collect(),
        None => numbers.to_integers(),
    }
}

/// For each number, its gcd with the positive `modulus`.
///
/// The numbers are multiplied in a tree modulo `modulus`. A node's gcd divides its parent's, so the
/// way down costs nothing wherever that is 1.
fn by_descent(numbers: &[BigInt], modulus: &BigInt) -> Vec<BigInt> {
    let residues = Vec::from_iter(numbers.iter().map(|x| big::modulo(x, modulus)));
    let multiples = Vec::from_iter(residues.iter().map(BigInt::is_zero));
    let mut levels = vec![Vec::from_iter(residues.into_iter().filter(|x| !x.is_zero()))];
    while let Some(level) = levels.last().filter(|level| level.len() > 1) {
        let join = |pair: &[BigInt]| match pair {
            [x, y] => big::modulo(&big::mul(x, y), modulus),
            _ => pair[0].clone(),
        };
        levels.push(level.chunks(2).map(join).collect());
    }
    let found = levels.iter().rev().fold(vec![modulus.clone()], |parents, level| {
        level.iter().enumerate().map(|(i, node)| big::gcd(node, &parents[i / 2])).collect()
    });
    let mut found = found.into_iter();
    let factor = |is_multiple| if is_multiple { Some(modulus.clone()) } else { found.next() };
    multiples.into_iter().filter_map(factor).collect()
}

/// Whether `y ≡ λ x` for some unit λ, modulo a positive `modulus` that is coprime to 10. Linear maps
/// keep that so, and then each entry of y has the same gcd with the modulus as that of x. It may
/// miss a λ, and never invents one.
pub(crate) fn is_unit_multiple(x: &Decimals, y: &Decimals, modulus: &BigInt) -> bool {
    let ratio = |(x, y): (Decimal, Decimal)| {
        Some(big::modulo(&big::mul(&big::inverse_mod(&x.to_integer(), modulus)?, &y.to_integer()), modulus))
    };
    let Some(unit) = x.iter().zip(y.iter()).filter(|(x, _)| !x.is_zero()).take(3).find_map(ratio) else { return false };
    let constants = Decimals::of([modulus, &unit, &BigInt::from(-1)]);
    let mut ring = Montgomery::new(Path::chosen(), constants.get(0), x.longest().max(y.longest()));
    let mut columns = Columns::new(Path::chosen());
    let agrees = |(x, y)| {
        let mut difference = Decimals::default();
        columns.push_dot(&mut difference, &[(constants.get(1), x), (constants.get(2), y)]);
        match &mut ring {
            Some(ring) => ring.divides(difference.get(0)),
            None => big::modulo(&difference.get(0).to_integer(), modulus).is_zero(),
        }
    };
    x.len() == y.len() && x.iter().zip(y.iter()).all(agrees) && big::gcd(&unit, modulus).is_one()
}
