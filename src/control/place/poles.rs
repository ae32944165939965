//! The poles that are asked for.

use crate::control::algebra::{factors, sturm};
use crate::error::{Error, Result};
use crate::ring::polynomials::Over;
use crate::ring::{Integers, Polynomials, PrincipalRing, Rationals, Ring};
use crate::route::as_known;

/// The roots of a monic polynomial, which is kept in the factors that it was given in.
#[derive(Clone, Debug, PartialEq)]
pub struct Poles<R: PrincipalRing> {
    pub(super) ring: Polynomials<R>,
    pub(super) factors: Vec<Over<R>>,
}

impl<R: PrincipalRing> Poles<R> {
    /// No poles yet.
    pub fn new(ring: R) -> Self {
        Self { ring: Polynomials::over(ring, "s"), factors: Vec::new() }
    }

    /// These and one more, which lies in the ring.
    #[must_use]
    pub fn real(mut self, pole: &R::Element) -> Self {
        self.factors.push(self.ring.linear(pole));
        self
    }

    /// These and the two at `real ± imaginary i`.
    #[must_use]
    pub fn pair(mut self, real: &R::Element, imaginary: &R::Element) -> Self {
        let (ring, linear) = (&self.ring, self.ring.linear(real));
        self.factors.push(ring.add(&ring.mul(&linear, &linear), &ring.constant(ring.field().pow(imaginary, 2))));
        self
    }

    /// These and the roots of the polynomial with these coefficients, from the constant term up.
    /// Fails unless the leading coefficient divides the others.
    pub fn roots_of(mut self, coefficients: Vec<R::Element>) -> Result<Self> {
        let (ring, given) = (self.ring.field(), self.ring.polynomial(coefficients));
        let leading = given.leading().ok_or_else(|| Error::input("the polynomial is zero"))?;
        let lower = &given.coefficients()[..given.coefficients().len() - 1];
        let monic: Option<_> = lower.iter().map(|c| ring.divide(c, leading)).chain([Some(ring.one())]).collect();
        let monic = self.ring.polynomial(monic.ok_or_else(|| {
            let (leading, name) = (ring.spell(leading), ring.name());
            Error::input(format!(
                "a characteristic polynomial is monic, and {leading} does not divide this one in {name}"
            ))
        })?);
        for (factor, multiplicity) in self.split(monic) {
            self.factors.extend(std::iter::repeat_n(factor, multiplicity));
        }
        Ok(self)
    }

    /// By Gauss's lemma the monic factors over Q of a monic polynomial over Z are integral.
    fn split(&self, monic: Over<R>) -> Vec<(Over<R>, usize)> {
        let ring = self.ring.field();
        if R::IS_FIELD {
            return factors::split(&self.ring, &monic);
        }
        let Some(rational) = as_known::<Integers>(ring).and_then(|_| sturm::over_rationals::<R>(&monic)) else {
            return vec![(monic, 1)];
        };
        let integral = |factor: Over<Rationals>| {
            self.ring.polynomial(factor.coefficients().iter().map(|c| ring.integer(c.to_integer())).collect())
        };
        let found = factors::split(&Polynomials::new(Rationals, "s"), &rational);
        found.into_iter().map(|(factor, multiplicity)| (integral(factor), multiplicity)).collect()
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.factors.iter().filter_map(Over::<R>::degree).sum()
    }

    pub(crate) fn polynomial(&self) -> Over<R> {
        self.factors.iter().fold(self.ring.one(), |product, factor| self.ring.mul(&product, factor))
    }

    /// Those that are left when the roots of `fixed` are taken away, if all of them are here. Over a field.
    pub(super) fn without(&self, fixed: &Over<R>) -> Option<Self> {
        let (ring, mut missing, mut factors) = (&self.ring, fixed.clone(), Vec::new());
        for factor in &self.factors {
            let common = ring.gcd(&missing, factor);
            missing = ring.quotient(&missing, &common);
            factors.push(ring.quotient(factor, &common));
        }
        ring.is_unit(&missing).then(|| Self { ring: ring.clone(), factors })
    }
}
