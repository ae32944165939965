//! What elimination and Krylov chains need of a prime, whether or not it fits a word.

use std::fmt::Debug;
use std::ops::Range;

use num_bigint::BigInt;

use super::kernel::Path;
use super::panels::{Arithmetic, Panels};
use super::{Grid, IntegerMultiplier, Prime, share};
use crate::ring::big;

/// Writes the entries of row k in the given columns.
pub(super) type Source<'a, T> = &'a (dyn Fn(usize, Range<usize>, &mut [T]) + Sync);

/// A prime p, and the arithmetic of the residues `0..p`.
pub(crate) trait Modulus: Copy + Debug + Send + Sync {
    /// The default is zero.
    type Residue: Clone + Debug + Default + PartialEq + From<bool> + Send + Sync;
    /// A matrix that is ready to be the right factor of products.
    type Factor: Send + Sync;

    #[inline(always)]
    fn is_zero(a: &Self::Residue) -> bool {
        *a == Self::Residue::default()
    }

    /// The memory that a residue takes.
    fn residue_bytes(self) -> usize;

    fn negated(self, a: &Self::Residue) -> Self::Residue;

    /// For a residue that is not zero.
    fn inverted(self, a: &Self::Residue) -> Self::Residue;

    /// `a b + c`.
    fn product_plus(self, a: &Self::Residue, b: &Self::Residue, c: &Self::Residue) -> Self::Residue;

    fn times(self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue {
        self.product_plus(a, b, &Self::Residue::default())
    }

    fn sum_of_products<'a>(self, terms: impl Iterator<Item = (&'a Self::Residue, &'a Self::Residue)>) -> Self::Residue
    where
        Self::Residue: 'a;

    fn prepare(self, depth: usize, width: usize, source: Source<Self::Residue>) -> Self::Factor;

    /// Adds `left right` to the rows of `target`.
    fn add_product(self, target: Vec<&mut [Self::Residue]>, left: &Grid<Self::Residue>, right: &Self::Factor);
}

impl Modulus for Prime {
    type Residue = u64;
    type Factor = Panels<Self>;

    fn residue_bytes(self) -> usize {
        size_of::<u64>()
    }

    #[inline(always)]
    fn negated(self, a: &u64) -> u64 {
        self.neg(*a)
    }

    fn inverted(self, a: &u64) -> u64 {
        self.inverse(*a)
    }

    #[inline(always)]
    fn product_plus(self, a: &u64, b: &u64, c: &u64) -> u64 {
        self.mul_add(*a, *b, *c)
    }

    #[inline(always)]
    fn sum_of_products<'a>(self, terms: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
        self.sum(0, terms.map(|(&a, &b)| [a, b]))
    }

    fn prepare(self, depth: usize, width: usize, source: Source<u64>) -> Panels<Self> {
        Panels::new(Path::chosen(), self, depth, width, source)
    }

    fn add_product(self, target: Vec<&mut [u64]>, left: &Grid<u64>, right: &Panels<Self>) {
        right.add_product(target, left);
    }
}

/// A prime of any size. Its products are made over Z, with one reduction an entry.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LongPrime<'a>(pub &'a BigInt);

impl Modulus for LongPrime<'_> {
    type Residue = BigInt;
    type Factor = IntegerMultiplier;

    fn residue_bytes(self) -> usize {
        size_of::<BigInt>() + self.0.bits().div_ceil(8) as usize
    }

    fn negated(self, a: &BigInt) -> BigInt {
        if Self::is_zero(a) { BigInt::ZERO } else { self.0 - a }
    }

    fn inverted(self, a: &BigInt) -> BigInt {
        big::inverse_mod(a, self.0).expect("a residue that is not zero has an inverse")
    }

    fn product_plus(self, a: &BigInt, b: &BigInt, c: &BigInt) -> BigInt {
        big::modulo(&(big::mul(a, b) + c), self.0)
    }

    fn sum_of_products<'a>(self, terms: impl Iterator<Item = (&'a BigInt, &'a BigInt)>) -> BigInt {
        big::modulo(&terms.map(|(a, b)| big::mul(a, b)).sum(), self.0)
    }

    fn prepare(self, depth: usize, width: usize, source: Source<BigInt>) -> IntegerMultiplier {
        let mut right = Grid::zero(depth, width);
        right.rows_mut().enumerate().for_each(|(k, row)| source(k, 0..width, row));
        IntegerMultiplier::new(&right)
    }

    fn add_product(self, target: Vec<&mut [BigInt]>, left: &Grid<BigInt>, right: &IntegerMultiplier) {
        let mut sums = right.apply(left);
        let cost = sums.entries().len() * self.residue_bytes().pow(2) / 8;
        share(cost, target.into_iter().zip(sums.rows_mut()).collect(), &|(row, sums)| {
            row.iter_mut().zip(sums).for_each(|(x, sum)| *x = big::modulo(&(std::mem::take(sum) + &*x), self.0));
        });
    }
}
