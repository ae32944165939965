//! How many pairs each class holds over a finite ring, by formula.

use num_bigint::BigUint;
use num_traits::{One, Zero};

use super::classes::{LARGEST, dimension, steps};
use super::require_size;
use crate::budget;
use crate::error::{Error, Result};
use crate::feedback::Indices;
use crate::ring::finite::FiniteField;
use crate::ring::{IntegersMod, Ring, big};
use crate::route::as_known;

/// The most bits of a count.
const LONGEST_COUNT: u64 = 1 << 22;

/// The characteristic and the number of elements of GF(q) or Z/n.
pub(super) fn characteristic_and_order<R: Ring>(ring: &R) -> Option<(BigUint, BigUint)> {
    match as_known::<IntegersMod>(ring) {
        Some(residues) => Some((residues.modulus().clone(), residues.modulus().clone())),
        None => FiniteField::of(ring).map(|field| (field.characteristic.clone(), field.order())),
    }
}

/// The counting formulas for the pairs of one size over GF(q) or Z/n.
///
/// ```
/// use brunovsky::{Indices, ring::IntegersMod, study::Counts};
///
/// let counts = Counts::over(&IntegersMod::new(4u32)?, 2, 2)?.expect("Z/4 is finite");
/// assert_eq!(counts.reachable(), 43008u32.into());
/// assert_eq!(counts.with_indices(&Indices::new([1, 1])), 24576u32.into());
/// # Ok::<(), brunovsky::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counts {
    states: usize,
    inputs: usize,
    factors: Vec<LocalFactor>,
}

/// A ring with one maximal ideal, and q^length elements. A finite ring is a product of such.
#[derive(Clone, Debug, PartialEq, Eq)]
struct LocalFactor {
    /// The size of the residue field.
    q: BigUint,
    length: usize,
    /// The order of GL_n(q).
    group: BigUint,
}

impl Counts {
    /// The formulas, or `None` for any ring but GF(q) and Z/n. Fails if n is too hard to factor.
    pub fn over<R: Ring>(ring: &R, states: usize, inputs: usize) -> Result<Option<Self>> {
        require_size(states, inputs, LARGEST)?;
        let is_field = FiniteField::of(ring).is_some();
        characteristic_and_order(ring).map(|(_, order)| Self::new(order, is_field, states, inputs)).transpose()
    }

    fn new(order: BigUint, is_field: bool, states: usize, inputs: usize) -> Result<Self> {
        let entries = states * (states + inputs);
        if (order.bits() - 1).saturating_mul(entries as u64) > LONGEST_COUNT {
            let message = format!("there are {order}^{entries} pairs, and a count may have {LONGEST_COUNT} bits");
            return Err(Error::limit(message));
        }
        let powers = if is_field { Some(vec![(order.clone().into(), 1)]) } else { big::factor(&order.clone().into()) };
        let powers = powers.ok_or_else(|| Error::limit(format!("the counts need the prime factors of {order}")))?;
        let mut factors = Vec::new();
        for (q, length) in powers {
            budget::step("counts", factors.len(), 0)?;
            let q = q.into_parts().1;
            let group = power(&q, states * (states - 1) / 2) * falling(&q, states, states);
            factors.push(LocalFactor { q, length: length as usize, group });
        }
        Ok(Self { states, inputs, factors })
    }

    /// The number of all pairs.
    pub fn pairs(&self) -> BigUint {
        self.factors.iter().map(|factor| power(&factor.q, factor.length * self.entries())).product()
    }

    /// The number of reachable pairs.
    pub fn reachable(&self) -> BigUint {
        let (n, m) = (self.states, self.inputs);
        let count = |LocalFactor { q, length, .. }: &LocalFactor| {
            power(q, length * self.entries() - (m..n + m).sum::<usize>()) * falling(q, n + m - 1, n)
        };
        self.factors.iter().map(count).product()
    }

    /// The number of pairs that are feedback equivalent to the Brunovsky pair with these indices.
    pub fn with_indices(&self, indices: &Indices) -> BigUint {
        if indices.longest() > self.states || indices.total() != self.states || indices.len() > self.inputs {
            return BigUint::zero();
        }
        let (steps, dimension) = (steps(indices, self.inputs), dimension(indices, self.inputs));
        let squares: usize = steps.iter().map(|(_, height)| height * height).sum();
        let count = |LocalFactor { q, length, group }: &LocalFactor| {
            let flags: BigUint = steps.iter().map(|&(before, after)| binomial(q, before, after)).product();
            group * (power(q, squares + (length - 1) * dimension) * flags)
        };
        self.factors.iter().map(count).product()
    }

    fn entries(&self) -> usize {
        self.states * (self.states + self.inputs)
    }
}

fn power(q: &BigUint, exponent: usize) -> BigUint {
    num_traits::pow(q.clone(), exponent)
}

/// (q^top - 1)(q^(top-1) - 1)…, with `count` factors.
fn falling(q: &BigUint, top: usize, count: usize) -> BigUint {
    match count {
        0 => BigUint::one(),
        1 => power(q, top) - 1u8,
        _ => falling(q, top, count / 2) * falling(q, top - count / 2, count - count / 2),
    }
}

/// The number of subspaces of dimension `part` in GF(q)^whole.
fn binomial(q: &BigUint, whole: usize, part: usize) -> BigUint {
    let part = part.min(whole - part);
    falling(q, whole, part) / falling(q, part, part)
}
