//! F[x], the polynomials in one variable over a field.

mod factors;
mod finite;
pub(crate) mod integral;
pub(crate) mod rational;

use std::sync::Arc;

use num_bigint::BigInt;

use super::spelling::linear_combination;
use super::{Bezout, Field, PrincipalRing, Ring};

/// A polynomial in one variable, as its list of coefficients. [`Polynomials`] makes them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial<E>(Vec<E>);

impl<E> Polynomial<E> {
    /// The coefficients, from the constant term up. The last is not zero, so 0 has none.
    pub fn coefficients(&self) -> &[E] {
        &self.0
    }

    /// The degree, unless this is 0.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// The leading coefficient, unless this is 0.
    pub fn leading(&self) -> Option<&E> {
        self.0.last()
    }
}

/// A polynomial with coefficients in `F`.
pub(crate) type Over<F> = Polynomial<<F as Ring>::Element>;

/// The ring `F[x]`. Ideals are normalised to their monic generators.
///
/// ```
/// use brunovsky::ring::{Polynomials, PrincipalRing, Rationals, Ring};
///
/// let ring = Polynomials::new(Rationals, "x");
/// let (a, b) = (ring.with_integers(&[-2, 0, 2]), ring.with_integers(&[1, 2, 1]));
/// assert_eq!(ring.spell(&a), "2*x^2 - 2");
/// assert_eq!(ring.spell(&ring.gcd(&a, &b)), "x + 1");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomials<F> {
    field: F,
    variable: Arc<str>,
}

impl<F: Field> Polynomials<F> {
    /// The polynomials over `field` in a variable of this name.
    pub fn new(field: F, variable: &str) -> Self {
        Self::over(field, variable)
    }
}

impl<F: Ring> Polynomials<F> {
    /// The polynomials over any ring. They are a [`PrincipalRing`] in truth only over a field, and
    /// [`Ring::divide`] needs a domain.
    pub(crate) fn over(field: F, variable: &str) -> Self {
        Self { field, variable: variable.into() }
    }

    /// The field of the coefficients.
    pub fn field(&self) -> &F {
        &self.field
    }

    /// The name of the variable.
    pub fn variable(&self) -> &str {
        &self.variable
    }

    /// The polynomial with these coefficients, from the constant term up.
    pub fn polynomial(&self, mut coefficients: Vec<F::Element>) -> Over<F> {
        while coefficients.last().is_some_and(|c| self.field.is_zero(c)) {
            coefficients.pop();
        }
        Polynomial(coefficients)
    }

    /// The polynomial with these integer coefficients, from the constant term up.
    pub fn with_integers(&self, coefficients: &[i64]) -> Over<F> {
        self.polynomial(coefficients.iter().map(|&c| self.field.integer(c.into())).collect())
    }

    /// `c`, as a polynomial.
    pub fn constant(&self, c: F::Element) -> Over<F> {
        self.polynomial(vec![c])
    }

    /// `c x^degree`.
    pub(crate) fn monomial(&self, c: F::Element, degree: usize) -> Over<F> {
        let mut coefficients = vec![self.field.zero(); degree];
        coefficients.push(c);
        self.polynomial(coefficients)
    }

    /// `x - root`.
    pub(crate) fn linear(&self, root: &F::Element) -> Over<F> {
        Polynomial(vec![self.field.neg(root), self.field.one()])
    }

    /// The coefficient of `x^degree`.
    pub(crate) fn coefficient(&self, a: &Over<F>, degree: usize) -> F::Element {
        a.0.get(degree).cloned().unwrap_or_else(|| self.field.zero())
    }

    /// `c a`.
    pub(crate) fn scale(&self, a: &Over<F>, c: &F::Element) -> Over<F> {
        self.polynomial(a.0.iter().map(|x| self.field.mul(c, x)).collect())
    }

    /// The value of `a` at `point`.
    pub fn evaluate(&self, a: &Over<F>, point: &F::Element) -> F::Element {
        a.0.iter().rev().fold(self.field.zero(), |value, c| self.field.add(&self.field.mul(&value, point), c))
    }

    /// The derivative of `a`.
    pub(crate) fn derivative(&self, a: &Over<F>) -> Over<F> {
        let term = |(i, c): (usize, _)| self.field.mul(&self.field.integer(i.into()), c);
        self.polynomial(a.0.iter().enumerate().skip(1).map(term).collect())
    }

    /// The quotient and the remainder, unless `over_leading` refuses to divide some coefficient by
    /// the leading one of `b`, which is not zero.
    fn long_division(
        &self,
        a: &Over<F>,
        b: &Over<F>,
        over_leading: &dyn Fn(&F::Element) -> Option<F::Element>,
    ) -> Option<(Over<F>, Over<F>)> {
        let (field, degree) = (&self.field, b.0.len() - 1);
        // The quotient's coefficients from the top down; each coefficient of q b is one dot product.
        let mut quotient: Vec<F::Element> = Vec::new();
        for c in a.0.iter().skip(degree).rev() {
            let known = field.dot(&mut quotient.iter().rev().zip(b.0[..degree].iter().rev()));
            quotient.push(over_leading(&field.sub(c, &known))?);
        }
        quotient.reverse();
        let rest = |(i, c): (usize, _)| field.sub(c, &field.dot(&mut quotient.iter().zip(b.0[..=i].iter().rev())));
        let remainder = self.polynomial(a.0.iter().take(degree).enumerate().map(rest).collect());
        Some((self.polynomial(quotient), remainder))
    }

    /// The sum of the products, each coefficient by one dot product in the field.
    fn convolve(&self, pairs: &[(&Over<F>, &Over<F>)]) -> Over<F> {
        let length = pairs.iter().map(|(a, b)| a.0.len() + b.0.len() - 1).max().unwrap_or(0);
        let coefficient = |k: usize| {
            self.field.dot(&mut pairs.iter().flat_map(|(a, b)| {
                let top = k.min(b.0.len() - 1);
                a.0.iter().skip(k - top).zip(b.0[..=top].iter().rev())
            }))
        };
        self.polynomial((0..length).map(coefficient).collect())
    }
}

impl<F: Ring> Ring for Polynomials<F> {
    type Element = Over<F>;

    fn name(&self) -> String {
        format!("{}[{}]", self.field.name(), self.variable)
    }

    fn integer(&self, value: BigInt) -> Over<F> {
        self.constant(self.field.integer(value))
    }

    fn zero(&self) -> Over<F> {
        Polynomial(Vec::new())
    }

    fn add(&self, a: &Over<F>, b: &Over<F>) -> Over<F> {
        let (long, short) = if a.0.len() < b.0.len() { (b, a) } else { (a, b) };
        let sums = long.0.iter().zip(&short.0).map(|(x, y)| self.field.add(x, y));
        self.polynomial(sums.chain(long.0[short.0.len()..].iter().cloned()).collect())
    }

    fn neg(&self, a: &Over<F>) -> Over<F> {
        Polynomial(a.0.iter().map(|c| self.field.neg(c)).collect())
    }

    fn mul(&self, a: &Over<F>, b: &Over<F>) -> Over<F> {
        self.dot(&mut std::iter::once((a, b)))
    }

    fn dot(&self, pairs: &mut dyn Iterator<Item = (&Over<F>, &Over<F>)>) -> Over<F> {
        let pairs: Vec<_> = pairs.filter(|(a, b)| !a.0.is_empty() && !b.0.is_empty()).collect();
        rational::dot::<F>(&pairs).unwrap_or_else(|| self.convolve(&pairs))
    }

    fn divide(&self, a: &Over<F>, b: &Over<F>) -> Option<Over<F>> {
        let leading = b.leading()?;
        if let Some(found) = rational::divide::<F>(a, b) {
            return found;
        }
        let (quotient, remainder) = match self.field.inverse(leading) {
            Some(inverse) => self.long_division(a, b, &|c| Some(self.field.mul(c, &inverse)))?,
            None => self.long_division(a, b, &|c| self.field.divide(c, leading))?,
        };
        remainder.0.is_empty().then_some(quotient)
    }

    fn is_zero(&self, a: &Over<F>) -> bool {
        a.0.is_empty()
    }

    fn is_unit(&self, a: &Over<F>) -> bool {
        matches!(&a.0[..], [c] if self.field.is_unit(c))
    }

    fn spell(&self, a: &Over<F>) -> String {
        let monomial = |degree| match degree {
            0 => String::new(),
            1 => self.variable.to_string(),
            _ => format!("{}^{degree}", self.variable),
        };
        linear_combination(a.0.iter().enumerate().rev().map(|(i, c)| (self.field.spell(c), monomial(i))))
    }

    fn symbol(&self, name: &str) -> Option<Over<F>> {
        if name == self.variable() {
            return Some(self.monomial(self.field.one(), 1));
        }
        self.field.symbol(name).map(|c| self.constant(c))
    }

    fn bits(&self, a: &Over<F>) -> u64 {
        a.0.iter().map(|c| self.field.bits(c) + 8 * size_of::<F::Element>() as u64).sum()
    }
}

impl<F: PrincipalRing> PrincipalRing for Polynomials<F> {
    /// The remainder has a lower degree than `b`.
    fn div_rem(&self, a: &Over<F>, b: &Over<F>) -> (Over<F>, Over<F>) {
        let inverse = b.leading().and_then(|c| self.field.inverse(c)).expect("the divisor is not zero");
        self.long_division(a, b, &|c| Some(self.field.mul(c, &inverse))).expect("every coefficient divides")
    }

    fn normalizing_unit(&self, a: &Over<F>) -> Over<F> {
        a.leading().map_or_else(|| self.one(), |c| self.constant(self.field.normalizing_unit(c)))
    }

    /// Euclid's algorithm with monic remainders, whose coefficients are quotients of minors.
    fn bezout(&self, a: &Over<F>, b: &Over<F>) -> Bezout<Over<F>> {
        let monic = |row: [Over<F>; 3]| {
            let unit = self.normalizing_unit(&row[0]);
            row.map(|x| self.mul(&unit, &x))
        };
        let (mut upper, mut lower) =
            (monic([a.clone(), self.one(), self.zero()]), monic([b.clone(), self.zero(), self.one()]));
        while !self.is_zero(&lower[0]) {
            let (quotient, remainder) = self.div_rem(&upper[0], &lower[0]);
            let [u, v] = [1, 2].map(|i| self.sub(&upper[i], &self.mul(&quotient, &lower[i])));
            upper = std::mem::replace(&mut lower, monic([remainder, u, v]));
        }
        let ([gcd, s, t], [_, u, v]) = (upper, lower);
        let unit = self.normalizing_unit(&v);
        Bezout { gcd, combination: [s, t], relation: [u, v].map(|x| self.mul(&unit, &x)) }
    }

    fn gcd(&self, a: &Over<F>, b: &Over<F>) -> Over<F> {
        if let Some(found) = rational::gcd::<F>(a, b) {
            return found;
        }
        let (mut a, mut b) = (self.normalize(a), self.normalize(b));
        while !b.0.is_empty() {
            (b, a) = (self.normalize(&self.div_rem(&a, &b).1), b);
        }
        a
    }

    /// Square-free parts, with every root in Q or in a finite field split off. Over a finite field
    /// the factors of a part of modest degree are irreducible.
    fn cheap_factors(&self, a: &Over<F>) -> Vec<Over<F>> {
        self.cheap_factorization(a).into_iter().map(|(factor, _)| factor).collect()
    }
}
