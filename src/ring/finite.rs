//! What generic code may learn of a field that is finite.

use num_bigint::{BigInt, BigUint};

use super::{PrimeField, Ring};
use crate::route::as_known;

/// The size of a finite field, and a way to draw its elements.
pub(crate) struct FiniteField<'a, F: Ring> {
    field: &'a F,
    pub characteristic: BigUint,
    /// The dimension over the prime field.
    pub degree: usize,
    /// An element whose powers span the field over the prime field.
    generator: F::Element,
}

impl<'a, F: Ring> FiniteField<'a, F> {
    /// The description of `field`, if it is one of this crate's finite fields.
    pub(crate) fn of(field: &'a F) -> Option<Self> {
        let characteristic = as_known::<PrimeField>(field)?.characteristic().clone();
        Some(Self { field, characteristic, degree: 1, generator: field.one() })
    }

    /// The number of elements.
    pub(crate) fn order(&self) -> BigUint {
        self.characteristic.pow(self.degree as u32)
    }

    /// An element that is near to uniform if the words are.
    pub(crate) fn sample(&self, word: &mut dyn FnMut() -> u64) -> F::Element {
        (0..self.degree).fold(self.field.zero(), |sum, _| {
            let digit = (0..self.characteristic.bits() / 64 + 2).fold(BigInt::ZERO, |high, _| (high << 64) + word());
            self.field.add(&self.field.mul(&sum, &self.generator), &self.field.integer(digit))
        })
    }
}
