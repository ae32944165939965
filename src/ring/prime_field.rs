//! GF(p).

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::modulus::Modulus;
use super::{Field, Ring, big};
use crate::error::{Error, Result};

/// The field GF(p), for a prime of any size. Its elements are the residues `0..p`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PrimeField(Modulus);

impl PrimeField {
    /// Fails unless `p` is prime. Above 2^64 that is judged by the Baillie-PSW test.
    pub fn new(p: impl Into<BigUint>) -> Result<Self> {
        let p = p.into();
        if !big::is_prime(&p) {
            return Err(Error::input(format!("{p} is not prime, so its residues are not a field"))
                .with_hint(format!("the ring of integers modulo {p} is Z/{p}")));
        }
        Ok(Self(Modulus::new(p)))
    }

    /// p.
    pub fn characteristic(&self) -> &BigUint {
        self.0.value()
    }
}

impl Ring for PrimeField {
    type Element = BigUint;

    fn name(&self) -> String {
        format!("GF({})", self.characteristic())
    }

    fn integer(&self, value: BigInt) -> BigUint {
        self.0.reduce(value)
    }

    fn add(&self, a: &BigUint, b: &BigUint) -> BigUint {
        self.0.add(a, b)
    }

    fn neg(&self, a: &BigUint) -> BigUint {
        self.0.neg(a)
    }

    fn mul(&self, a: &BigUint, b: &BigUint) -> BigUint {
        self.0.mul(a, b)
    }

    fn add_product(&self, sum: &mut BigUint, a: &BigUint, b: &BigUint) {
        *sum = self.0.mul_add(a, b, sum);
    }

    fn dot(&self, pairs: &mut dyn Iterator<Item = (&BigUint, &BigUint)>) -> BigUint {
        self.0.dot(pairs)
    }

    fn inverse(&self, a: &BigUint) -> Option<BigUint> {
        self.0.inverse(a)
    }

    fn divide(&self, a: &BigUint, b: &BigUint) -> Option<BigUint> {
        Some(self.mul(a, &self.inverse(b)?))
    }

    fn is_zero(&self, a: &BigUint) -> bool {
        a.is_zero()
    }

    fn spell(&self, a: &BigUint) -> String {
        a.to_string()
    }

    fn bits(&self, a: &BigUint) -> u64 {
        a.bits()
    }
}

impl Field for PrimeField {}
