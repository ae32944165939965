//! Arithmetic on the residues `0..n`.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use super::big;

/// A modulus of at least 2.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Modulus {
    value: Arc<BigUint>,
    /// The same number, where every residue fits a word.
    small: Option<u128>,
}

impl Modulus {
    pub(crate) fn new(value: BigUint) -> Self {
        Self { small: value.to_u128().filter(|&n| n <= 1 << 64), value: Arc::new(value) }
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
        if let Some(n) = self.small {
            let sum = word(a) + word(b);
            return ((if sum < n { sum } else { sum - n }) as u64).into();
        }
        let sum = a + b;
        if sum < *self.value { sum } else { sum - self.value() }
    }

    pub(crate) fn neg(&self, a: &BigUint) -> BigUint {
        match self.small {
            _ if a.is_zero() => BigUint::ZERO,
            Some(n) => ((n - word(a)) as u64).into(),
            None => self.value() - a,
        }
    }

    pub(crate) fn mul(&self, a: &BigUint, b: &BigUint) -> BigUint {
        self.mul_add(a, b, &BigUint::ZERO)
    }

    /// `a b + c`.
    pub(crate) fn mul_add(&self, a: &BigUint, b: &BigUint, c: &BigUint) -> BigUint {
        match self.small {
            Some(n) => remainder(word(a) * word(b) + word(c), n).into(),
            None => (a * b + c) % self.value(),
        }
    }

    /// The sum of the products, reduced only when it must be.
    pub(crate) fn dot(&self, pairs: &mut dyn Iterator<Item = (&BigUint, &BigUint)>) -> BigUint {
        let Some(n) = self.small else { return pairs.map(|(a, b)| a * b).sum::<BigUint>() % self.value() };
        let add = |sum: u128, term| sum.checked_add(term).unwrap_or_else(|| u128::from(remainder(sum, n)) + term);
        remainder(pairs.map(|(a, b)| word(a) * word(b)).fold(0, add), n).into()
    }

    pub(crate) fn inverse(&self, a: &BigUint) -> Option<BigUint> {
        let (gcd, cofactor) = self.gcd_with_cofactor(a);
        gcd.is_one().then_some(cofactor)
    }

    /// `g = gcd(a, n)`, and a residue `s` with `s a = g` modulo n.
    pub(crate) fn gcd_with_cofactor(&self, a: &BigUint) -> (BigUint, BigUint) {
        let Some(n) = self.small.filter(|_| !a.is_zero()) else {
            let (gcd, cofactor, _) = big::extended_gcd(&a.clone().into(), &self.value().clone().into());
            return (gcd.into_parts().1, self.reduce(cofactor));
        };
        let found = (word(a) as i128).extended_gcd(&(n as i128));
        ((found.gcd as u64).into(), (found.x.rem_euclid(n as i128) as u64).into())
    }
}

/// A residue of a small modulus.
fn word(a: &BigUint) -> u128 {
    a.iter_u64_digits().next().map_or(0, u128::from)
}

fn remainder(a: u128, n: u128) -> u64 {
    (if n & (n - 1) == 0 { a & (n - 1) } else { a % n }) as u64
}
