//! What generic code may learn of a field that is finite.

use num_bigint::{BigInt, BigUint};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::{GaloisField, PrimeField, Ring};
use crate::route::{as_generic, as_known};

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
        if let Some(extension) = as_known::<GaloisField>(field) {
            let (characteristic, generator) = (extension.characteristic().clone(), as_generic(extension.generator()));
            return Some(Self { field, characteristic, degree: extension.degree(), generator });
        }
        let characteristic = as_known::<PrimeField>(field)?.characteristic().clone();
        Some(Self { field, characteristic, degree: 1, generator: field.one() })
    }

    /// The number of elements.
    pub(crate) fn order(&self) -> BigUint {
        self.characteristic.pow(self.degree as u32)
    }

    /// An endless sequence of elements, near to uniform and the same at every call.
    pub(crate) fn samples(&self) -> impl Iterator<Item = F::Element> {
        let (mut rng, words) = (ChaCha8Rng::seed_from_u64(0), self.characteristic.bits() / 64 + 2);
        let mut digit =
            move || self.field.integer((0..words).fold(BigInt::ZERO, |high, _| (high << 64) + rng.next_u64()));
        std::iter::repeat_with(move || {
            (0..self.degree)
                .fold(self.field.zero(), |sum, _| self.field.add(&self.field.mul(&sum, &self.generator), &digit()))
        })
    }
}
