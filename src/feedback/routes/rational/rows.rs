//! The matrices of a certificate: rows of decimal fractions, and how they come to lowest terms.

use std::sync::atomic::{AtomicU64, Ordering};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use super::pair::quotients;
use crate::budget;
use crate::error::Result;
use crate::linalg::Matrix;
use crate::linalg::packed::Packed;
use crate::modular::decimal::{Decimals, FractionRow, SmallPrimes, WordDivisor, common_factors, is_unit_multiple};
use crate::modular::{Grid, Prime, share};
use crate::ring::Rationals;

/// The rows of a matrix, or of its transpose.
pub(super) struct Rows {
    rows: Vec<FractionRow>,
    width: usize,
    transposed: bool,
}

impl Rows {
    pub(super) fn matrix(rows: Vec<FractionRow>, width: usize) -> Matrix<Rationals> {
        Matrix::from_packed(&Rationals, rows.len(), width, Self { rows, width, transposed: false })
    }

    pub(super) fn as_columns(rows: Vec<FractionRow>, width: usize) -> Matrix<Rationals> {
        Matrix::from_packed(&Rationals, width, rows.len(), Self { rows, width, transposed: true })
    }

    fn locate(&self, index: usize) -> (&FractionRow, usize) {
        match self.transposed {
            true => (&self.rows[index % self.rows.len()], index / self.rows.len()),
            false => (&self.rows[index / self.width], index % self.width),
        }
    }

    /// The matrix modulo p, unless p divides a denominator.
    pub(super) fn residues(&self, p: Prime) -> Option<Grid<u64>> {
        let bytes = self.rows.iter().map(FractionRow::bytes).sum::<u64>() as usize;
        let modulus = WordDivisor::new(p.value(), bytes / (4 * self.rows.len() * self.width).max(1));
        let rows = share(bytes, Vec::from_iter(&self.rows), &|row| quotients(p, row.residues(&modulus).collect()));
        let grid = Grid::new(self.rows.len(), self.width, rows.into_iter().collect::<Option<Vec<_>>>()?.concat());
        Some(if self.transposed { grid.transpose() } else { grid })
    }
}

impl Packed<Rationals> for Rows {
    fn entry(&self, _: &Rationals, index: usize) -> BigRational {
        let (row, place) = self.locate(index);
        row.entry(place)
    }

    fn spell_into(&self, _: &Rationals, index: usize, out: &mut Vec<u8>) {
        let (row, place) = self.locate(index);
        row.spell_into(place, out);
    }
}

/// The bytes of a certificate so far, counted across threads.
#[derive(Default)]
pub(super) struct Tally(AtomicU64);

impl Tally {
    /// Fails if, with so many more, the memory limit is passed.
    pub(super) fn add(&self, bytes: u64) -> Result<()> {
        budget::afford("the certificate", self.0.fetch_add(bytes, Ordering::Relaxed) + bytes)
    }
}

/// Integer rows that linear maps make from a seed, each with its scale. Row i of every chain of a
/// matrix comes from the same map.
pub(super) struct Chain {
    pub seed: Decimals,
    /// What the denominators of the scales are, but for primes of the pair's own denominators.
    pub denominator: BigInt,
    pub rows: Vec<(Decimals, BigRational)>,
}

/// Roughly the cycles that it takes to bring numbers with so many limbs in all to lowest terms.
fn cancelling_cost(limbs: usize, denominator: &BigInt) -> usize {
    limbs * (30 + denominator.bits() as usize / 32)
}

/// The rows of the chains, longest chain first, in lowest terms. With `orbits`, each row is the
/// image of the one before under one map.
///
/// Modulo a large prime of the denominator the Krylov matrix as a rule loses rank 1, so all seeds
/// are multiples of one. Where that is seen to hold, the first chain's gcds serve for the others.
pub(super) fn chains_in_lowest_terms(chains: Vec<Chain>, orbits: bool) -> Result<Vec<FractionRow>> {
    let Some(first) = chains.first() else { return Ok(Vec::new()) };
    let ends = chains.iter().flat_map(|chain| [chain.rows.first(), chain.rows.last()]).flatten();
    let primes = SmallPrimes::dividing(ends.map(|(_, scale)| scale.denom()));
    let modulus = primes.rough_part(&first.denominator);
    let cost = cancelling_cost(first.rows.iter().map(|row| row.0.limb_count()).sum(), &modulus);

    let follows = |seed: &Decimals| !modulus.is_one() && is_unit_multiple(&first.seed, seed, &modulus);
    let following = share(cost / first.rows.len(), Vec::from_iter(chains.iter().enumerate()), &|(j, chain)| match j {
        0 => orbits && chain.rows.get(1).is_some_and(|second| follows(&second.0)),
        _ => follows(&chain.seed),
    });
    let distinct = if modulus.is_one() {
        0
    } else if following[0] {
        1
    } else {
        first.rows.len()
    };
    let shared = share(cost, Vec::from_iter(first.rows[..distinct].iter().enumerate()), &|(i, (row, _))| {
        budget::step("lowest terms", i, distinct)?;
        Ok(common_factors(row, &modulus))
    });
    let shared = shared.into_iter().collect::<Result<Vec<_>>>()?;

    let mut tasks = Vec::new();
    for (j, chain) in chains.into_iter().enumerate() {
        let known = |i: usize| shared.get(i).or(shared.first()).filter(|_| j == 0 || following[j]);
        tasks.extend(chain.rows.into_iter().enumerate().map(|(i, (row, scale))| (row, scale, known(i))));
    }
    let (count, cost) = (tasks.len(), cost * following.len());
    let rows = share(cost, Vec::from_iter(tasks.into_iter().enumerate()), &|(done, (row, scale, known))| {
        budget::step("lowest terms", done, count)?;
        let rough = |row: &Decimals, rough: &BigInt| match known.filter(|_| *rough == modulus) {
            Some(known) => known.clone(),
            None => common_factors(row, rough),
        };
        Ok(FractionRow::new(row.times(scale.numer()), scale.denom(), &primes, &rough))
    });
    rows.into_iter().collect()
}

/// Each row over its positive denominator, in lowest terms.
pub(super) fn in_lowest_terms(rows: Vec<Decimals>, denominators: &[BigInt], tally: &Tally) -> Result<Vec<FractionRow>> {
    let primes = SmallPrimes::dividing(denominators);
    let cost = rows.iter().zip(denominators).map(|(row, d)| cancelling_cost(row.limb_count(), d)).sum();
    let found = share(cost, Vec::from_iter(rows.into_iter().enumerate()), &|(i, row)| {
        budget::step("lowest terms", i, denominators.len())?;
        let row = FractionRow::new(row, &denominators[i], &primes, &common_factors);
        tally.add(row.bytes()).map(|()| row)
    });
    found.into_iter().collect()
}
