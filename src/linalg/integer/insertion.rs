//! Adding rows to a triangular basis, modulo a number whose multiples the lattice already holds.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::budget;
use crate::error::Result;
use crate::modular::Grid;
use crate::ring::big;

/// A modulus of at most this many bits is worked with in `i128`. An entry gathers one product of two
/// residues for each column before it is reduced, so it stays within ±2^127 for 2^26 columns, which
/// is more than any square matrix in memory has.
pub(super) const WORD_MODULUS_BITS: u64 = 50;

/// The arithmetic of an entry, long or short.
trait Entry: Integer + Clone + Into<BigInt> {
    fn times(&self, other: &Self) -> Self;

    /// Takes `a b` from this.
    fn take(&mut self, a: &Self, b: &Self);

    /// The quotient rounded down and the remainder, for a positive divisor.
    fn divided(&self, divisor: &Self) -> (Self, Self);

    /// `(g, s, t)` with `g = s self + t other` the gcd, for positive numbers.
    fn bezout(&self, other: &Self) -> (Self, Self, Self);

    fn modulo(&self, modulus: &Self) -> Self {
        if *self >= Self::zero() && self < modulus { self.clone() } else { self.divided(modulus).1 }
    }
}

impl Entry for i128 {
    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn take(&mut self, a: &Self, b: &Self) {
        *self -= a * b;
    }

    fn divided(&self, divisor: &Self) -> (Self, Self) {
        self.div_mod_floor(divisor)
    }

    fn bezout(&self, other: &Self) -> (Self, Self, Self) {
        let found = self.extended_gcd(other);
        (found.gcd, found.x, found.y)
    }
}

impl Entry for BigInt {
    fn times(&self, other: &Self) -> Self {
        big::mul(self, other)
    }

    fn take(&mut self, a: &Self, b: &Self) {
        if *b != Self::ZERO {
            *self -= big::mul(a, b);
        }
    }

    fn divided(&self, divisor: &Self) -> (Self, Self) {
        big::div_rem(self, divisor)
    }

    fn bezout(&self, other: &Self) -> (Self, Self, Self) {
        big::extended_gcd(self, other)
    }
}

/// The Hermite basis of the span of `basis` and `rows`. `basis` is upper triangular with a positive
/// diagonal, and its span holds `modulus` times every vector.
pub(super) fn inserted(basis: &Grid<BigInt>, rows: &Grid<BigInt>, modulus: &BigInt) -> Result<Grid<BigInt>> {
    if modulus.bits() > WORD_MODULUS_BITS {
        return insert_all(basis.clone(), rows.clone(), modulus.clone());
    }
    let word = |x: &BigInt| if x == modulus { x.to_i128() } else { big::modulo(x, modulus).to_i128() };
    let word = |x: &BigInt| word(x).expect("the modulus is short");
    insert_all(basis.map(word), rows.map(word), word(modulus))
}

fn insert_all<T: Entry>(mut basis: Grid<T>, mut rows: Grid<T>, mut modulus: T) -> Result<Grid<BigInt>> {
    let order = basis.rows();
    for i in 0..rows.rows() {
        budget::step("Hermite form", i, rows.rows())?;
        if insert(&mut basis, rows.row_mut(i), &modulus) {
            // The index is a modulus too, and so is its gcd with this one.
            let index = (0..order).fold(T::one(), |index, j| index.times(&basis[(j, j)]).modulo(&modulus));
            modulus = modulus.bezout(&index).0;
        }
    }
    let mut essential = Vec::new();
    for i in (0..order).rev() {
        budget::step("Hermite form", order - i, order)?;
        let mut row = basis.row(i).to_vec();
        for j in i + 1..order {
            let quotient;
            (quotient, row[j]) = row[j].modulo(&modulus).divided(&basis[(j, j)]);
            if !quotient.is_zero() {
                essential.iter().take_while(|&&k| k > j).for_each(|&k: &usize| row[k].take(&quotient, &basis[(j, k)]));
            }
        }
        essential.extend((!row[i].is_one()).then_some(i));
        basis.row_mut(i).swap_with_slice(&mut row);
    }
    Ok(basis.map(|x| x.clone().into()))
}

/// Clears `row` against the basis, and says whether the lattice grew.
///
/// The rows of the basis below the one in use span the multiples of the modulus in their columns,
/// so entries there may be reduced freely.
fn insert<T: Entry>(basis: &mut Grid<T>, row: &mut [T], modulus: &T) -> bool {
    let mut grew = false;
    for j in 0..row.len() {
        let leading = row[j].modulo(modulus);
        if leading.is_zero() {
            continue;
        }
        let (pivot, upper) = basis.row_mut(j)[j..].split_first_mut().expect("the basis is square");
        let (quotient, remainder) = leading.divided(pivot);
        if remainder.is_zero() {
            row[j + 1..].iter_mut().zip(upper).for_each(|(x, y)| x.take(&quotient, y));
            continue;
        }
        let (gcd, s, t) = pivot.bezout(&leading);
        let (u, v) = (leading.divided(&gcd).0, pivot.divided(&gcd).0);
        for (x, y) in upper.iter_mut().zip(&mut row[j + 1..]) {
            let lower = y.modulo(modulus);
            *y = (v.times(&lower) - u.times(x)).modulo(modulus);
            *x = (s.times(x) + t.times(&lower)).modulo(modulus);
        }
        (*pivot, grew) = (gcd, true);
    }
    grew
}
