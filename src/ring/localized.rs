//! Z[1/N].

use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::{Bezout, Integers, PrincipalRing, Rationals, Ring, big};
use crate::error::{Error, Result};

/// The ring `Z[1/N]` of the fractions whose denominators divide a power of N. Ideals are normalised
/// to non-negative integers that are coprime to N.
///
/// ```
/// use brunovsky::{System, ring::LocalizedIntegers};
///
/// let system = System::new(LocalizedIntegers::new(10u32)?, [[0, 0], [2, 0]], [[1, 0], [0, 5]])?;
/// assert!(system.classify()?.is_brunovsky());
/// # Ok::<(), brunovsky::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LocalizedIntegers(Arc<BigInt>);

impl LocalizedIntegers {
    /// Fails if `n` is less than 2.
    pub fn new(n: impl Into<BigUint>) -> Result<Self> {
        let n = n.into();
        if n.bits() < 2 {
            return Err(Error::input(format!("Z[1/{n}] is not supported: the number inverted must be at least 2"))
                .with_hint("the nearest ring is Z"));
        }
        Ok(Self(Arc::new(n.into())))
    }

    /// N.
    pub fn inverted(&self) -> &BigUint {
        self.0.magnitude()
    }

    /// The normalised generator of `(a)`.
    fn core(&self, a: &BigRational) -> BigInt {
        if a.is_zero() { BigInt::ZERO } else { big::coprime_part(&a.numer().abs(), &self.0) }
    }
}

impl Ring for LocalizedIntegers {
    type Element = BigRational;

    fn name(&self) -> String {
        format!("Z[1/{}]", self.0)
    }

    fn integer(&self, value: BigInt) -> BigRational {
        Rationals.integer(value)
    }

    fn add(&self, a: &BigRational, b: &BigRational) -> BigRational {
        Rationals.add(a, b)
    }

    fn neg(&self, a: &BigRational) -> BigRational {
        -a
    }

    fn mul(&self, a: &BigRational, b: &BigRational) -> BigRational {
        Rationals.mul(a, b)
    }

    fn divide(&self, a: &BigRational, b: &BigRational) -> Option<BigRational> {
        Rationals.divide(a, b).filter(|quotient| big::coprime_part(quotient.denom(), &self.0).is_one())
    }

    fn is_zero(&self, a: &BigRational) -> bool {
        a.is_zero()
    }

    fn spell(&self, a: &BigRational) -> String {
        Rationals.spell(a)
    }

    fn bits(&self, a: &BigRational) -> u64 {
        Rationals.bits(a)
    }
}

impl PrincipalRing for LocalizedIntegers {
    /// The remainder is a non-negative integer below the normalised `b`.
    fn div_rem(&self, a: &BigRational, b: &BigRational) -> (BigRational, BigRational) {
        let modulus = self.core(b);
        let inverse = big::inverse_mod(a.denom(), &modulus).expect("denominators are coprime to the modulus");
        let remainder = self.integer(big::modulo(&big::mul(a.numer(), &inverse), &modulus));
        (Rationals.divide(&self.sub(a, &remainder), b).expect("the divisor is not zero"), remainder)
    }

    fn normalizing_unit(&self, a: &BigRational) -> BigRational {
        Rationals.divide(&self.normalize(a), a).unwrap_or_else(BigRational::one)
    }

    fn normalize(&self, a: &BigRational) -> BigRational {
        self.integer(self.core(a))
    }

    fn bezout(&self, a: &BigRational, b: &BigRational) -> Bezout<BigRational> {
        let [first, second] = [a, b].map(|x| self.normalizing_unit(x));
        let Bezout { gcd, combination, relation } = Integers.bezout(&self.core(a), &self.core(b));
        let row = |[s, t]: [BigInt; 2]| [self.mul(&first, &s.into()), self.mul(&second, &t.into())];
        Bezout { gcd: gcd.into(), combination: row(combination), relation: row(relation) }
    }

    fn gcd(&self, a: &BigRational, b: &BigRational) -> BigRational {
        self.normalize(&big::gcd(a.numer(), b.numer()).into())
    }

    fn cheap_factors(&self, a: &BigRational) -> Vec<BigRational> {
        big::cheap_factors(a.numer()).into_iter().map(BigRational::from).collect()
    }
}
