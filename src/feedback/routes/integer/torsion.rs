//! A finite abelian group that gains generators and relations in turn, kept as a sum of cyclic groups.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::budget;
use crate::error::Result;
use crate::ring::{Bezout, Integers, PrincipalRing, Ring, big};

#[derive(Default)]
pub(super) struct Torsion {
    generators: Vec<Generator>,
}

struct Generator {
    /// Its order. For one that was just added, the pivot of the relation that will make it finite.
    order: BigInt,
    is_new: bool,
    /// Its coefficient in each relation that is still to come.
    coefficients: Vec<BigInt>,
}

impl Torsion {
    /// The next relations must be triangular on the new generators, with these pivots.
    pub(super) fn add_generator(&mut self, coefficients: Vec<BigInt>, pivot: &BigInt) {
        self.generators.push(Generator { order: pivot.clone(), is_new: true, coefficients });
    }

    /// Divides by the next `count` relations.
    pub(super) fn impose(&mut self, count: usize) -> Result<()> {
        let (size, generators) = (self.generators.len(), std::mem::take(&mut self.generators));
        let orders = |is_new| generators.iter().filter(move |g| g.is_new == is_new).map(|g| &g.order);
        let exponent = orders(false).fold(BigInt::one(), |lcm, order| big::lcm(&lcm, order));
        let exponent = orders(true).fold(exponent, |product, pivot| big::mul(&product, pivot));
        let row = |(i, Generator { order, is_new, coefficients }): (usize, Generator)| {
            let mut row = vec![BigInt::ZERO; size];
            row[i] = if is_new { BigInt::ZERO } else { order };
            row.extend(coefficients);
            row.iter_mut().for_each(|x| *x = big::modulo(x, &exponent));
            row
        };
        let mut rows: Vec<_> = generators.into_iter().enumerate().map(row).collect();
        for i in 0..size {
            budget::step("modules", i, size)?;
            let order = split_off(&mut rows[i..], size + count, &exponent);
            if !order.is_one() {
                let coefficients = rows[i][size + count..].iter().map(|x| big::modulo(x, &order)).collect();
                self.generators.push(Generator { order, is_new: false, coefficients });
            }
        }
        self.generators.sort_by(|a, b| a.order.cmp(&b.order));
        Ok(())
    }

    /// The orders of the cyclic summands, chosen so that each divides the next.
    pub(super) fn invariant_factors(&self) -> Vec<BigInt> {
        let mut factors: Vec<BigInt> = Vec::new();
        for generator in &self.generators {
            let (mut order, mut place) = (generator.order.clone(), factors.len());
            while place > 0 && !order.is_one() && Integers.divide(&order, &factors[place - 1]).is_none() {
                place -= 1;
                (factors[place], order) = (big::lcm(&factors[place], &order), big::gcd(&factors[place], &order));
            }
            if !order.is_one() {
                factors.insert(place, order);
            }
        }
        factors
    }
}

/// Makes the first row's generator a direct summand, and returns its order.
///
/// The first `relations` columns are relations, and so is `exponent` times each generator. The other
/// columns only follow the change of generators.
fn split_off(rows: &mut [Vec<BigInt>], relations: usize, exponent: &BigInt) -> BigInt {
    loop {
        let Some(column) = gather(rows, relations, exponent) else { return exponent.clone() };
        let (first, others) = rows.split_first_mut().expect("there is a row");
        let (order, _, inverse) = big::extended_gcd(exponent, &first[column]);
        if let Some(other) = others.iter_mut().find(|row| Integers.divide(&row[column], &order).is_none()) {
            let bezout = Integers.bezout(&first[column], &other[column]);
            first.iter_mut().zip(other).for_each(|(x, y)| mix(&bezout, x, y, exponent));
            continue;
        }
        for row in others.iter_mut().filter(|row| !row[column].is_zero()) {
            let factor = big::modulo(&big::mul(&big::div_exact(&row[column], &order), &inverse), exponent);
            row.iter_mut().zip(&*first).for_each(|(x, y)| take(x, &factor, y, exponent));
        }
        return order;
    }
}

/// Combines the relations so that at most one involves the first row's generator, and returns that one.
fn gather(rows: &mut [Vec<BigInt>], relations: usize, exponent: &BigInt) -> Option<usize> {
    let kept = (0..relations).filter(|&j| !rows[0][j].is_zero()).min_by_key(|&j| rows[0][j].bits())?;
    for j in (0..relations).filter(|&j| j != kept) {
        if rows[0][j].is_zero() {
            continue;
        }
        let quotient = Integers.divide(&rows[0][j], &rows[0][kept]);
        let step = quotient.ok_or_else(|| Integers.bezout(&rows[0][kept], &rows[0][j]));
        for row in rows.iter_mut() {
            let [x, y] = row.get_disjoint_mut([kept, j]).expect("the columns differ");
            match &step {
                Ok(quotient) => take(y, quotient, x, exponent),
                Err(bezout) => mix(bezout, x, y, exponent),
            }
        }
    }
    Some(kept)
}

/// Takes `factor y` from `x`.
fn take(x: &mut BigInt, factor: &BigInt, y: &BigInt, modulus: &BigInt) {
    if !y.is_zero() {
        *x = big::modulo(&(&*x - big::mul(factor, y)), modulus);
    }
}

/// Multiplies the pair `(x, y)` by Bezout's matrix.
fn mix(bezout: &Bezout<BigInt>, x: &mut BigInt, y: &mut BigInt, modulus: &BigInt) {
    if !x.is_zero() || !y.is_zero() {
        let combine = |[s, t]: &[BigInt; 2]| big::modulo(&(big::mul(s, x) + big::mul(t, y)), modulus);
        (*x, *y) = (combine(&bezout.combination), combine(&bezout.relation));
    }
}
