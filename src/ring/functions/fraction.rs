//! Quotients of polynomials, kept in lowest terms.

use std::borrow::Cow;
use std::sync::Arc;

use num_rational::BigRational;

use super::gcd::Split;
use super::polynomial::Polynomial;

/// An element of [`RationalFunctions`](super::RationalFunctions). Cloning it is cheap.
///
/// It is a quotient of polynomials over Z that share no factor, not even an integer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RationalFunction(Arc<[Polynomial; 2]>);

impl From<Polynomial> for RationalFunction {
    fn from(numerator: Polynomial) -> Self {
        let one = Polynomial::one(numerator.variables());
        Self::coprime(numerator, one)
    }
}

impl RationalFunction {
    /// The quotient of polynomials that share no factor.
    pub(crate) fn coprime(numerator: Polynomial, denominator: Polynomial) -> Self {
        let pair = [numerator, denominator];
        Self(Arc::new(if pair[1].is_negative() { pair.map(Polynomial::negated) } else { pair }))
    }

    /// The quotient by the product of `denominators`, none of which is zero.
    pub(crate) fn new(mut numerator: Polynomial, denominators: &[&Polynomial]) -> Self {
        let mut denominator = Polynomial::one(numerator.variables());
        for factor in denominators {
            if !numerator.is_zero() && !factor.is_one() {
                let [top, bottom] = numerator.split(factor).rest;
                (numerator, denominator) = (top, denominator.mul(&bottom));
            }
        }
        Self::coprime(numerator, denominator)
    }

    pub(crate) fn numerator(&self) -> &Polynomial {
        &self.0[0]
    }

    /// It starts with a positive term.
    pub(crate) fn denominator(&self) -> &Polynomial {
        &self.0[1]
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.numerator().is_zero()
    }

    /// Its value, if no variable occurs in it.
    pub fn to_rational(&self) -> Option<BigRational> {
        let value = |p: &Polynomial| p.is_constant().then(|| p.coefficients().first().cloned().unwrap_or_default());
        Some(BigRational::new_raw(value(self.numerator())?, value(self.denominator())?))
    }

    /// Whether the variable at this position occurs in it.
    pub(crate) fn involves(&self, variable: usize) -> bool {
        self.0.iter().any(|p| p.terms().any(|(exponents, _)| exponents[variable] > 0))
    }

    /// Its numerator and its denominator as polynomials in one variable, each from the constant term
    /// to the leading one. The coefficients are polynomials in the other variables, and zero has none.
    pub(crate) fn coefficients_in(&self, variable: usize) -> [Vec<Self>; 2] {
        self.0.each_ref().map(|p| p.coefficients_in(variable).into_iter().map(Self::from).collect())
    }

    pub(super) fn add(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other.clone() } else { self.clone() };
        }
        if self.denominator() == other.denominator() {
            return Self::new(self.numerator().add(other.numerator()), &[self.denominator()]);
        }
        // Only the factor that the denominators share can cancel from the sum.
        let Split { common, rest: [own, others] } = self.denominator().split(other.denominator());
        let sum = Polynomial::dot(common.variables(), [(self.numerator(), &others), (other.numerator(), &own)]);
        let [top, common] = sum.split(&common).rest;
        Self::coprime(top, own.mul(&others).mul(&common))
    }

    pub(super) fn mul(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { self.clone() } else { other.clone() };
        }
        let [a, d] = self.numerator().split(other.denominator()).rest;
        let [c, b] = other.numerator().split(self.denominator()).rest;
        Self::coprime(a.mul(&c), b.mul(&d))
    }

    /// The least common denominator of `entries`, and their numerators over it.
    pub(crate) fn clear<'a>(variables: usize, entries: &[&'a Self]) -> (Polynomial, Vec<Cow<'a, Polynomial>>) {
        let common = Polynomial::lcm_of(variables, entries.iter().map(|x| x.denominator()));
        let numerator = |x: &&'a Self| match x.is_zero() || *x.denominator() == common {
            true => Cow::Borrowed(x.numerator()),
            false => Cow::Owned(x.numerator().mul(&common.over(x.denominator()))),
        };
        let numerators = entries.iter().map(numerator).collect();
        (common, numerators)
    }

    /// The derivative with respect to the variable at this position.
    pub(crate) fn derivative(&self, variable: usize) -> Self {
        let [top, bottom] = &*self.0;
        let slope = bottom.derivative(variable);
        if slope.is_zero() {
            return Self::new(top.derivative(variable), &[bottom]);
        }
        let Split { common, rest: [simple, slope] } = bottom.split(&slope);
        let sum = Polynomial::dot(top.variables(), [(&top.derivative(variable), &simple), (top, &slope.negated())]);
        // A factor that involves the variable gains one power, so only the others can cancel.
        let [sum, common] = sum.split(&common).rest;
        Self::coprime(sum, common.mul(&simple).mul(&simple))
    }

    /// It, with the variable at this position replaced by that variable plus `steps`.
    pub(crate) fn shift(&self, variable: usize, steps: i64) -> Self {
        if !self.involves(variable) {
            return self.clone();
        }
        Self::coprime(self.numerator().shift(variable, steps), self.denominator().shift(variable, steps))
    }
}
