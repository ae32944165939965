//! The linear forms that vanish on the reachable subspace, from their images modulo primes.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::pair::cleared_rows;
use crate::error::Result;
use crate::feedback::System;
use crate::linalg::Matrix;
use crate::linalg::fast::lowest_terms;
use crate::modular::{Fractions, Grid, Prime, Reduced, borrowed_product, chinese_remainders, reconstruct};
use crate::ring::{Rationals, big};

/// A matrix W that is the identity at the states without a pivot, and has a row for each of them.
pub(super) struct Annihilator {
    pivots: Vec<usize>,
    free: Vec<usize>,
    /// The columns of W at the pivots.
    rest: Fractions,
}

impl Annihilator {
    /// For a reachable system with this many states.
    pub(super) fn none(states: usize) -> Self {
        let rest = Fractions { numerators: Grid::zero(0, states), denominator: BigInt::one() };
        Self { pivots: Vec::from_iter(0..states), free: Vec::new(), rest }
    }

    /// The W whose columns at the pivots of `span` have these images, if `WB = 0` and `WA` is a
    /// combination of its rows. It is in echelon form as they are, since 0 comes back as itself.
    pub(super) fn proved(
        system: &System<Rationals>,
        span: &Reduced,
        primes: &[Prime],
        images: &[Vec<u64>],
    ) -> Result<Option<Self>> {
        let (pivots, free) = (span.pivots(), span.free_columns().to_vec());
        let modulus = primes.iter().map(|p| p.value()).product();
        let rows_from = |first: usize| {
            let (start, count) = (first * pivots.len(), (free.len() - first) * pivots.len());
            let residues = Grid::from_fn(count, primes.len(), |i, j| images[j][start + i]);
            reconstruct(&chinese_remainders(primes, &residues), &modulus)
        };
        // As a rule one row shows that the primes are too few.
        let Some((numerators, denominator)) = rows_from(free.len() - 1).and_then(|_| rows_from(0)) else {
            return Ok(None);
        };
        let rest = Fractions { numerators: Grid::new(free.len(), pivots.len(), numerators), denominator };
        let candidate = Self { pivots, free, rest };
        Ok(candidate.vanishes_on_all_that_is_reached(system)?.then_some(candidate))
    }

    /// If `WA = JW`, then J is `WA` at the states without a pivot.
    fn vanishes_on_all_that_is_reached(&self, system: &System<Rationals>) -> Result<bool> {
        if !self.times(system.b())?.entries().iter().all(BigInt::is_zero) {
            return Ok(false);
        }
        let (moved, Fractions { numerators, denominator }) = (self.times(system.a())?, &self.rest);
        let moved = moved.map(|x| x);
        Ok(borrowed_product(&moved.select_columns(&self.free), &numerators.map(|x| x))
            == moved.select_columns(&self.pivots).map(|x| big::mul(x, denominator)))
    }

    /// A positive multiple of W times `matrix`, from the rows of `matrix` that W meets.
    fn times(&self, matrix: &Matrix<Rationals>) -> Result<Grid<BigInt>> {
        let Fractions { numerators, denominator } = &self.rest;
        let is_met = |&j: &usize| (0..self.free.len()).any(|i| !numerators[(i, j)].is_zero());
        let met = Vec::from_iter((0..self.pivots.len()).filter(is_met));
        let states = Vec::from_iter(met.iter().map(|&j| self.pivots[j]).chain(self.free.iter().copied()));
        let mut rows = cleared_rows(matrix, &states)?.numerators;
        let own = rows.split_off(met.len());
        let mut image = borrowed_product(&numerators.map(|x| x).select_columns(&met), &rows.map(|x| x));
        image.entries_mut().iter_mut().zip(own.entries()).for_each(|(sum, x)| *sum += big::mul(x, denominator));
        Ok(image)
    }

    /// W, over one denominator.
    pub(super) fn cleared(&self) -> Fractions {
        let Fractions { numerators, denominator } = self.rest.clone();
        Fractions { numerators: self.spread(numerators.into_entries(), &denominator), denominator }
    }

    /// W.
    pub(super) fn matrix(&self) -> Matrix<Rationals> {
        let Fractions { numerators, denominator } = &self.rest;
        let whole = self.spread(lowest_terms(numerators.entries().to_vec(), denominator), &BigRational::one());
        Matrix::from_entries(&Rationals, whole.rows(), whole.columns(), whole.into_entries())
    }

    /// The matrix with these entries at the pivots, and `unit` times the identity at the other states.
    fn spread<T: Clone + Default>(&self, at_pivots: Vec<T>, unit: &T) -> Grid<T> {
        let (mut whole, mut entries) =
            (Grid::zero(self.free.len(), self.free.len() + self.pivots.len()), at_pivots.into_iter());
        for (row, &own) in whole.rows_mut().zip(&self.free) {
            self.pivots.iter().zip(&mut entries).for_each(|(&state, x)| row[state] = x);
            row[own] = unit.clone();
        }
        whole
    }
}
