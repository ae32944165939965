//! Arithmetic on the residues `0..n`.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{One, ToPrimitive, Zero};

use super::big;

/// A modulus of at least 2.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Modulus {
    value: Arc<BigUint>,
    /// The same number, where it fits a word.
    word: Option<u64>,
}

impl Modulus {
    pub(crate) fn new(value: BigUint) -> Self {
        Self { word: value.to_u64(), value: Arc::new(value) }
    }

    pub(crate) fn value(&self) -> &BigUint {
        &self.value
    }

    pub(crate) fn reduce(&self, a: BigInt) -> BigUint {
        let (sign, magnitude) = a.into_parts();
        let residue = if magnitude < *self.value { magnitude } else { magnitude % self.value() };
        if sign == Sign::Minus { self.neg(&residue) } else { residue }
    }

    pub(crate) fn add(&self, a: &BigUint, b: &BigUint) -> BigUint {
        let sum = a + b;
        if sum < *self.value { sum } else { sum - self.value() }
    }

    pub(crate) fn neg(&self, a: &BigUint) -> BigUint {
        if a.is_zero() { BigUint::ZERO } else { self.value() - a }
    }

    pub(crate) fn mul(&self, a: &BigUint, b: &BigUint) -> BigUint {
        match (self.word, a.to_u64(), b.to_u64()) {
            (Some(n), Some(a), Some(b)) => ((u128::from(a) * u128::from(b) % u128::from(n)) as u64).into(),
            _ => a * b % self.value(),
        }
    }

    pub(crate) fn inverse(&self, a: &BigUint) -> Option<BigUint> {
        let (gcd, inverse, _) = big::extended_gcd(&a.clone().into(), &self.value().clone().into());
        gcd.is_one().then(|| self.reduce(inverse))
    }
}
