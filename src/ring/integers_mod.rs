//! Z/n.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

use super::modulus::Modulus;
use super::{Bezout, Integers, PrincipalRing, Ring, big};
use crate::error::{Error, Result};
use crate::thresholds::TESTED_MODULUS_BITS;

/// The ring Z/n, for any n from 2, which is never factored. Its elements are the residues `0..n`,
/// and ideals are normalised to the divisors of n.
///
/// ```
/// use brunovsky::{System, ring::IntegersMod};
///
/// let found = System::new(IntegersMod::new(4u32)?, [[0, 0], [1, 0]], [[1, 0], [0, 2]])?.classify()?;
/// assert_eq!(found.modules()[0].to_string(), "Z/2");
/// # Ok::<(), brunovsky::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IntegersMod {
    modulus: Modulus,
    is_prime: bool,
}

impl IntegersMod {
    /// Fails if `n` is less than 2.
    pub fn new(n: impl Into<BigUint>) -> Result<Self> {
        let n = n.into();
        if n.bits() < 2 {
            let error = Error::input(format!("Z/{n} is not supported: the modulus must be at least 2"));
            return Err(if n.is_zero() { error.with_hint("the integers modulo 0 are Z") } else { error });
        }
        Ok(Self { is_prime: n.bits() <= TESTED_MODULUS_BITS && big::is_prime(&n), modulus: Modulus::new(n) })
    }

    /// n.
    pub fn modulus(&self) -> &BigUint {
        self.modulus.value()
    }
}

impl Ring for IntegersMod {
    type Element = BigUint;

    fn name(&self) -> String {
        format!("Z/{}", self.modulus())
    }

    fn integer(&self, value: BigInt) -> BigUint {
        self.modulus.reduce(value)
    }

    fn zero(&self) -> BigUint {
        BigUint::ZERO
    }

    fn one(&self) -> BigUint {
        BigUint::one()
    }

    fn add(&self, a: &BigUint, b: &BigUint) -> BigUint {
        self.modulus.add(a, b)
    }

    fn neg(&self, a: &BigUint) -> BigUint {
        self.modulus.neg(a)
    }

    fn mul(&self, a: &BigUint, b: &BigUint) -> BigUint {
        self.modulus.mul(a, b)
    }

    fn add_product(&self, sum: &mut BigUint, a: &BigUint, b: &BigUint) {
        *sum = self.modulus.mul_add(a, b, sum);
    }

    fn dot(&self, pairs: &mut dyn Iterator<Item = (&BigUint, &BigUint)>) -> BigUint {
        self.modulus.dot(pairs)
    }

    fn divide(&self, a: &BigUint, b: &BigUint) -> Option<BigUint> {
        let (quotient, remainder) = (!b.is_zero()).then(|| self.div_rem(a, b))?;
        remainder.is_zero().then_some(quotient)
    }

    fn is_zero(&self, a: &BigUint) -> bool {
        a.is_zero()
    }

    fn is_one(&self, a: &BigUint) -> bool {
        a.is_one()
    }

    fn spell(&self, a: &BigUint) -> String {
        a.to_string()
    }

    fn bits(&self, a: &BigUint) -> u64 {
        a.bits()
    }
}

impl PrincipalRing for IntegersMod {
    /// The remainder lies in `0..gcd(b, n)`.
    fn div_rem(&self, a: &BigUint, b: &BigUint) -> (BigUint, BigUint) {
        if b.is_one() {
            return (a.clone(), BigUint::ZERO);
        }
        let (gcd, cofactor) = self.modulus.gcd_with_cofactor(b);
        (self.mul(&(a / &gcd), &cofactor), a % gcd)
    }

    fn normalizing_unit(&self, a: &BigUint) -> BigUint {
        if a.is_zero() || a.is_one() {
            return BigUint::one();
        }
        let (gcd, cofactor) = self.modulus.gcd_with_cofactor(a);
        if gcd.is_one() {
            return cofactor;
        }
        // The cofactor matters only modulo n/g, to which it is coprime. Of the numbers in that class
        // few share a factor with n, so the search is short.
        let step = self.modulus() / gcd;
        let class = std::iter::successors(Some(cofactor), |u| Some(self.add(u, &step)));
        class.into_iter().find(|u| self.is_unit(u)).expect("every unit modulo a divisor of n lifts")
    }

    fn bezout(&self, a: &BigUint, b: &BigUint) -> Bezout<BigUint> {
        let Bezout { gcd, combination, relation } = Integers.bezout(&a.clone().into(), &b.clone().into());
        let residue = |x| self.integer(x);
        Bezout { gcd: residue(gcd), combination: combination.map(residue), relation: relation.map(residue) }
    }

    fn normalize(&self, a: &BigUint) -> BigUint {
        if a.is_zero() { BigUint::ZERO } else { self.modulus.gcd_with_cofactor(a).0 }
    }

    fn is_domain(&self) -> bool {
        self.is_prime
    }

    fn cheap_factors(&self, a: &BigUint) -> Vec<BigUint> {
        Integers.cheap_factors(&a.clone().into()).into_iter().map(|factor| self.integer(factor)).collect()
    }
}
