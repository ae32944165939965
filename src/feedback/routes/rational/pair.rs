//! Rational matrices as integers over one denominator, and as residues.

use std::borrow::Borrow;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::rows::Rows;
use crate::budget;
use crate::error::Result;
use crate::feedback::System;
use crate::linalg::Matrix;
use crate::linalg::packed::Words;
use crate::modular::{Fractions, Grid, Prime};
use crate::ring::{Rationals, big};

/// `A = Â / a` and `B = B̂ / b`, with Â and B̂ integral.
pub(super) struct Pair {
    pub a: Fractions,
    pub b: Fractions,
}

impl Pair {
    pub(super) fn new(system: &System<Rationals>) -> Result<Self> {
        Ok(Self { a: cleared(system.a())?, b: cleared(system.b())? })
    }

    pub(super) fn states(&self) -> usize {
        self.b.numerators.rows()
    }

    pub(super) fn inputs(&self) -> usize {
        self.b.numerators.columns()
    }

    /// `[Â B̂]`.
    pub(super) fn joined(&self) -> Grid<&BigInt> {
        self.a.numerators.map(|x| x).beside(&self.b.numerators.map(|x| x))
    }

    /// a to this power.
    pub(super) fn a_power(&self, exponent: usize) -> BigInt {
        self.a.denominator.pow(exponent as u32)
    }
}

/// The matrix over a common denominator.
pub(super) fn cleared(matrix: &Matrix<Rationals>) -> Result<Fractions> {
    cleared_rows(matrix, &Vec::from_iter(0..matrix.rows()))
}

/// These rows of the matrix over a common denominator.
pub(super) fn cleared_rows(matrix: &Matrix<Rationals>, rows: &[usize]) -> Result<Fractions> {
    let columns = matrix.columns();
    if let Some(Words { numerators, denominator }) = matrix.packed() {
        let numerators = Grid::from_fn(rows.len(), columns, |i, j| numerators[rows[i] * columns + j].into());
        return Ok(Fractions { numerators, denominator: (*denominator).into() });
    }
    let (numerators, denominator) = over_one_denominator(&Vec::from_iter(rows.iter().flat_map(|&i| matrix.row(i))))?;
    Ok(Fractions { numerators: Grid::new(rows.len(), columns, numerators), denominator })
}

/// Numerators, and the least common denominator.
pub(super) fn over_one_denominator(fractions: &[impl Borrow<BigRational>]) -> Result<(Vec<BigInt>, BigInt)> {
    let fractions = fractions.iter().map(Borrow::borrow);
    let (mut common, count) = (BigInt::one(), fractions.clone().filter(|x: &&BigRational| !x.is_zero()).count() as u64);
    for (done, x) in fractions.clone().enumerate() {
        if !x.is_integer() && !big::modulo(&common, x.denom()).is_zero() {
            budget::step("common denominator", done, fractions.len())?;
            common = big::lcm(&common, x.denom());
            budget::afford("the matrix over a common denominator", count * common.bits() / 8)?;
        }
    }
    let scaled = |x: &BigRational| match x.is_zero() {
        true => BigInt::ZERO,
        false => big::mul(x.numer(), &big::div_exact(&common, x.denom())),
    };
    Ok((fractions.map(scaled).collect(), common))
}

/// The matrix modulo p, unless p divides a denominator.
pub(super) fn residues(p: Prime, matrix: &Matrix<Rationals>) -> Option<Grid<u64>> {
    let (rows, columns) = matrix.shape();
    if let Some(packed) = matrix.packed::<Rows>() {
        return packed.residues(p);
    }
    let entries = match matrix.packed() {
        Some(Words { numerators, denominator }) => {
            let scale = quotients(p, vec![(1, denominator % p.value())])?[0];
            numerators.iter().map(|&x| if scale == 1 { p.of_i64(x) } else { p.mul(scale, p.of_i64(x)) }).collect()
        }
        None => {
            quotients(p, matrix.entries().iter().map(|x| (p.of_integer(x.numer()), p.of_integer(x.denom()))).collect())?
        }
    };
    Some(Grid::new(rows, columns, entries))
}

/// Each numerator over its denominator modulo p, by one inversion, unless a denominator is zero.
pub(super) fn quotients(p: Prime, mut fractions: Vec<(u64, u64)>) -> Option<Vec<u64>> {
    // Each numerator takes the denominators before its own, and then the inverse of those up to its own.
    let mut product = 1;
    for (numerator, denominator) in fractions.iter_mut().filter(|fraction| fraction.1 != 1) {
        (*numerator, product) = (p.mul(*numerator, product), p.mul(product, *denominator));
    }
    let mut inverse = (product != 0).then(|| p.inverse(product))?;
    for (numerator, denominator) in fractions.iter_mut().rev().filter(|fraction| fraction.1 != 1) {
        (*numerator, inverse) = (p.mul(*numerator, inverse), p.mul(inverse, *denominator));
    }
    Some(fractions.into_iter().map(|fraction| fraction.0).collect())
}
