//! GF(p^k).

mod binary;
mod irreducible;
mod logarithms;

use std::fmt;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;

use super::residues::inverse_modulo;
use super::{Field, Polynomial, Polynomials, PrimeField, PrincipalRing, Ring};
use crate::error::{Error, Result};
use binary::BinaryModulus;
use logarithms::Logarithms;

/// The greatest degree, and the most bits in the order, for which a modulus is found or tested.
const MAX_DEGREE: usize = 256;
const MAX_ORDER_BITS: u64 = 2048;

/// The field GF(p^k): the polynomials over GF(p) in a generator, modulo an irreducible one.
///
/// An element is the number whose digits in base p are its coefficients, so 3 in GF(2^8) stands for
/// `a + 1`. [`Ring::integer`] is another thing: it takes 3 to 1 + 1 + 1.
///
/// ```
/// use brunovsky::ring::{GaloisField, PrimeField, Ring};
///
/// let field = GaloisField::new(PrimeField::new(2u32)?, 3)?;
/// assert_eq!(field.name(), "GF(2^3, a^3 + a + 1)");
/// assert_eq!(field.spell(&field.pow(&field.generator(), 4)), "a^2 + a");
/// # Ok::<(), brunovsky::Error>(())
/// ```
#[derive(Clone)]
pub struct GaloisField {
    quotient: Arc<Quotient>,
    logarithms: Option<Arc<Logarithms>>,
    binary: Option<BinaryModulus>,
}

#[derive(PartialEq)]
struct Quotient {
    ring: Polynomials<PrimeField>,
    modulus: Polynomial<BigUint>,
}

impl GaloisField {
    /// The extension of this degree, from 2, with a generator called `a`. The modulus is the least
    /// primitive polynomial; past 2^64 elements, a sparse irreducible one with small coefficients.
    pub fn new(base: PrimeField, degree: usize) -> Result<Self> {
        Self::with_default_modulus(Polynomials::new(base, "a"), degree)
    }

    /// The same, with the variable of `ring` as the generator.
    pub(crate) fn with_default_modulus(ring: Polynomials<PrimeField>, degree: usize) -> Result<Self> {
        require_size(ring.field(), degree)?;
        let modulus = irreducible::default_modulus(&ring, degree)?;
        Ok(Self::from_quotient(Quotient { ring, modulus }))
    }

    /// `ring` modulo an irreducible polynomial of degree at least 2. The variable is the generator.
    pub fn with_modulus(ring: Polynomials<PrimeField>, modulus: &Polynomial<BigUint>) -> Result<Self> {
        require_size(ring.field(), modulus.degree().unwrap_or(0))?;
        let modulus = ring.normalize(modulus);
        if !irreducible::is_irreducible(&ring, &modulus)? {
            let (spelled, base) = (ring.spell(&modulus), ring.field().name());
            return Err(Error::input(format!("the modulus {spelled} is not irreducible over {base}")));
        }
        Ok(Self::from_quotient(Quotient { ring, modulus }))
    }

    fn from_quotient(quotient: Quotient) -> Self {
        let is_binary = !quotient.ring.field().characteristic().bit(0);
        let binary = BinaryModulus::new(quotient.modulus.coefficients()).filter(|_| is_binary);
        let plain = Self { quotient: Arc::new(quotient), logarithms: None, binary };
        Self { logarithms: Logarithms::of(&plain).map(Arc::new), ..plain }
    }

    /// p.
    pub fn characteristic(&self) -> &BigUint {
        self.polynomials().field().characteristic()
    }

    /// k.
    pub fn degree(&self) -> usize {
        self.modulus().coefficients().len() - 1
    }

    /// The monic polynomial of which the generator is a root.
    pub fn modulus(&self) -> &Polynomial<BigUint> {
        &self.quotient.modulus
    }

    /// The element whose powers below k are a basis over GF(p).
    pub fn generator(&self) -> BigUint {
        self.characteristic().clone()
    }

    /// The ring of the modulus, whose variable names the generator.
    pub(crate) fn polynomials(&self) -> &Polynomials<PrimeField> {
        &self.quotient.ring
    }

    fn unpack(&self, a: &BigUint) -> Polynomial<BigUint> {
        let (mut rest, mut digits) = (a.clone(), Vec::new());
        while !rest.is_zero() {
            let (high, digit) = rest.div_rem(self.characteristic());
            digits.push(digit);
            rest = high;
        }
        self.polynomials().polynomial(digits)
    }

    fn pack(&self, a: &Polynomial<BigUint>) -> BigUint {
        a.coefficients().iter().rev().fold(BigUint::ZERO, |high, digit| high * self.characteristic() + digit)
    }
}

fn require_size(base: &PrimeField, degree: usize) -> Result<()> {
    let p = base.characteristic();
    if degree < 2 {
        return Err(Error::input("an extension must have degree at least 2").with_hint(format!("degree 1 is GF({p})")));
    }
    if degree > MAX_DEGREE || p.bits() * degree as u64 > MAX_ORDER_BITS {
        let limits = format!("k at most {MAX_DEGREE}, and k times the bits of p at most {MAX_ORDER_BITS}");
        return Err(Error::limit(format!("GF({p}^{degree}) is too large: GF(p^k) must have {limits}")));
    }
    Ok(())
}

impl PartialEq for GaloisField {
    fn eq(&self, other: &Self) -> bool {
        self.quotient == other.quotient
    }
}

impl fmt::Debug for GaloisField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name())
    }
}

impl Ring for GaloisField {
    type Element = BigUint;

    fn name(&self) -> String {
        format!("GF({}^{}, {})", self.characteristic(), self.degree(), self.polynomials().spell(self.modulus()))
    }

    fn integer(&self, value: BigInt) -> BigUint {
        self.polynomials().field().integer(value)
    }

    fn add(&self, a: &BigUint, b: &BigUint) -> BigUint {
        match &self.logarithms {
            _ if !self.characteristic().bit(0) => a ^ b,
            Some(logarithms) => logarithms.add(a, b),
            None => self.pack(&self.polynomials().add(&self.unpack(a), &self.unpack(b))),
        }
    }

    fn neg(&self, a: &BigUint) -> BigUint {
        self.mul(a, &(self.characteristic() - 1u8))
    }

    fn mul(&self, a: &BigUint, b: &BigUint) -> BigUint {
        match &self.logarithms {
            Some(logarithms) => logarithms.mul(a, b),
            None => self.dot(&mut std::iter::once((a, b))),
        }
    }

    fn dot(&self, pairs: &mut dyn Iterator<Item = (&BigUint, &BigUint)>) -> BigUint {
        if let Some(logarithms) = &self.logarithms {
            return pairs.fold(BigUint::ZERO, |sum, (a, b)| self.add(&sum, &logarithms.mul(a, b)));
        }
        if let Some(modulus) = self.binary {
            return modulus.dot(pairs);
        }
        let (ring, pairs) = (self.polynomials(), Vec::from_iter(pairs.map(|(a, b)| (self.unpack(a), self.unpack(b)))));
        self.pack(&ring.div_rem(&ring.dot(&mut pairs.iter().map(|(a, b)| (a, b))), self.modulus()).1)
    }

    fn inverse(&self, a: &BigUint) -> Option<BigUint> {
        match &self.logarithms {
            Some(logarithms) => logarithms.inverse(a),
            None => inverse_modulo(self.polynomials(), &self.unpack(a), self.modulus()).map(|x| self.pack(&x)),
        }
    }

    fn divide(&self, a: &BigUint, b: &BigUint) -> Option<BigUint> {
        Some(self.mul(a, &self.inverse(b)?))
    }

    fn is_zero(&self, a: &BigUint) -> bool {
        a.is_zero()
    }

    fn spell(&self, a: &BigUint) -> String {
        self.polynomials().spell(&self.unpack(a))
    }

    fn symbol(&self, name: &str) -> Option<BigUint> {
        (name == self.polynomials().variable()).then(|| self.generator())
    }

    fn bits(&self, a: &BigUint) -> u64 {
        a.bits()
    }
}

impl Field for GaloisField {}
