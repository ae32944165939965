//! Matrices held in a form more compact than a list of elements.

use std::any::Any;

use num_bigint::BigUint;

use crate::ring::{Integers, PrimeField, Rationals, Ring};
use crate::route::as_known;

/// A compact form of a matrix. The fast routes recognise the forms that they know by type; any
/// other code sees elements, which are made the first time that it asks for one.
pub(crate) trait Packed<R: Ring>: Any + Send + Sync {
    /// The entry at `index`, counted row by row.
    fn entry(&self, ring: &R, index: usize) -> R::Element;

    /// Appends what [`Ring::spell`] gives for that entry.
    fn spell_into(&self, ring: &R, index: usize, out: &mut Vec<u8>) {
        out.extend_from_slice(ring.spell(&self.entry(ring, index)).as_bytes());
    }
}

/// Machine integers over one denominator: how numeric input arrives, over any ring.
pub(crate) struct Words {
    /// Row by row. They need not be reduced, nor coprime to the denominator.
    pub numerators: Vec<i64>,
    /// Positive, and a unit of the ring.
    pub denominator: u64,
}

impl<R: Ring> Packed<R> for Words {
    fn entry(&self, ring: &R, index: usize) -> R::Element {
        let numerator = ring.integer(self.numerators[index].into());
        if self.denominator == 1 {
            return numerator;
        }
        ring.divide(&numerator, &ring.integer(self.denominator.into())).expect("the denominator is a unit")
    }

    fn spell_into(&self, ring: &R, index: usize, out: &mut Vec<u8>) {
        let numerator = self.numerators[index];
        let is_canonical = match as_known::<PrimeField>(ring) {
            Some(field) => {
                u64::try_from(numerator).is_ok_and(|residue| BigUint::from(residue) < *field.characteristic())
            }
            None => as_known::<Integers>(ring).is_some() || as_known::<Rationals>(ring).is_some(),
        };
        if is_canonical && self.denominator == 1 {
            out.extend_from_slice(itoa::Buffer::new().format(numerator).as_bytes());
        } else {
            out.extend_from_slice(ring.spell(&self.entry(ring, index)).as_bytes());
        }
    }
}
