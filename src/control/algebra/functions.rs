//! F(s), the field in which transfer functions lie.

use num_bigint::BigInt;

use crate::ring::polynomials::Over;
use crate::ring::spelling::is_sum;
use crate::ring::{Field, Polynomial, Polynomials, PrincipalRing, RationalFunction, RationalFunctions, Ring};
use crate::route::{as_generic, as_known};

/// A quotient of coprime polynomials, of which the lower is monic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TransferFunction<E> {
    numerator: Polynomial<E>,
    denominator: Polynomial<E>,
}

impl<E> TransferFunction<E> {
    /// The numerator.
    pub fn numerator(&self) -> &Polynomial<E> {
        &self.numerator
    }

    /// The denominator.
    pub fn denominator(&self) -> &Polynomial<E> {
        &self.denominator
    }

    fn is_polynomial(&self) -> bool {
        self.denominator.coefficients().len() == 1
    }
}

/// The field F(s) of rational functions in one variable. A transfer matrix is a matrix over it.
///
/// ```
/// use brunovsky::control::TransferFunctions;
/// use brunovsky::ring::{Rationals, Ring};
///
/// let field = TransferFunctions::new(Rationals, "s");
/// let [top, bottom] = [&[1, 1][..], &[-1, 0, 1]].map(|integers| field.polynomials().with_integers(integers));
/// assert_eq!(field.spell(&field.quotient(&top, &bottom).unwrap()), "1/(s - 1)");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TransferFunctions<F>(Polynomials<F>);

impl<F: Field> TransferFunctions<F> {
    /// The rational functions over `field` in a variable of this name.
    pub fn new(field: F, variable: &str) -> Self {
        Self(Polynomials::new(field, variable))
    }

    /// The ring of the numerators and denominators.
    pub fn polynomials(&self) -> &Polynomials<F> {
        &self.0
    }

    /// `numerator / denominator` in lowest terms, unless the denominator is zero.
    pub fn quotient(&self, numerator: &Over<F>, denominator: &Over<F>) -> Option<TransferFunction<F::Element>> {
        let ring = &self.0;
        if denominator.degree()? > 0 {
            let [numerator, denominator] = cancel(ring, [numerator, denominator]);
            return self.monic(&numerator, &denominator);
        }
        self.monic(numerator, denominator)
    }

    fn monic(&self, numerator: &Over<F>, denominator: &Over<F>) -> Option<TransferFunction<F::Element>> {
        let unit = self.0.field().inverse(denominator.leading()?)?;
        Some(TransferFunction {
            numerator: self.0.scale(numerator, &unit),
            denominator: self.0.scale(denominator, &unit),
        })
    }

    /// The common denominator of the coefficients, if it has a parameter: people write `k/(T*s + 1)`.
    fn symbolic_denominator(&self, a: &TransferFunction<F::Element>) -> Option<F::Element> {
        let field = as_known::<RationalFunctions>(self.0.field())?;
        let coefficients = [&a.numerator, &a.denominator].into_iter().flat_map(Polynomial::coefficients);
        let common = RationalFunction::clear(field.arity(), &Vec::from_iter(coefficients.filter_map(as_known))).0;
        (!common.is_constant()).then(|| as_generic(RationalFunction::from(common)))
    }

    fn whole(&self, numerator: Over<F>) -> TransferFunction<F::Element> {
        TransferFunction { numerator, denominator: self.0.one() }
    }
}

/// Coprime polynomials with the same quotient. The second is not zero.
fn cancel<F: Field>(ring: &Polynomials<F>, pair: [&Over<F>; 2]) -> [Over<F>; 2] {
    let symbolic = || cancel_symbolic(as_known(ring)?, [as_known(pair[0])?, as_known(pair[1])?]);
    symbolic().map(as_generic).unwrap_or_else(|| {
        let common = ring.gcd(pair[0], pair[1]);
        pair.map(|a| ring.quotient(a, &common))
    })
}

/// Euclid's remainders swell over Q(a, b, …), so the variable joins the parameters for one division.
fn cancel_symbolic(
    ring: &Polynomials<RationalFunctions>,
    pair: [&Polynomial<RationalFunction>; 2],
) -> Option<[Polynomial<RationalFunction>; 2]> {
    let field = ring.field();
    let wide = RationalFunctions::new(field.variables().iter().map(String::as_str).chain([ring.variable()])).ok()?;
    let variable = wide.symbol(ring.variable())?;
    let [top, bottom] = pair.map(|a| {
        let step = |high, c| Some(wide.add(&wide.mul(&high, &variable), &field.transfer(c, &wide)?));
        a.coefficients().iter().rev().try_fold(wide.zero(), step)
    });
    let [top, bottom] = wide.divide(&top?, &bottom?)?.coefficients_in(field.arity()).map(|coefficients| {
        Some(ring.polynomial(coefficients.iter().map(|c| wide.transfer(c, field)).collect::<Option<_>>()?))
    });
    Some([top?, bottom?])
}

impl<F: Field> Ring for TransferFunctions<F> {
    type Element = TransferFunction<F::Element>;

    fn name(&self) -> String {
        format!("{}({})", self.0.field().name(), self.0.variable())
    }

    fn integer(&self, value: BigInt) -> Self::Element {
        self.whole(self.0.integer(value))
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        if a.is_polynomial() && b.is_polynomial() {
            return self.whole(self.0.add(&a.numerator, &b.numerator));
        }
        let top = self.0.dot(&mut [(&a.numerator, &b.denominator), (&b.numerator, &a.denominator)].into_iter());
        self.quotient(&top, &self.0.mul(&a.denominator, &b.denominator)).expect("denominators are monic")
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        TransferFunction { numerator: self.0.neg(&a.numerator), denominator: a.denominator.clone() }
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        if a.is_polynomial() && b.is_polynomial() {
            return self.whole(self.0.mul(&a.numerator, &b.numerator));
        }
        let (top, bottom) = (self.0.mul(&a.numerator, &b.numerator), self.0.mul(&a.denominator, &b.denominator));
        self.quotient(&top, &bottom).expect("denominators are monic")
    }

    fn pow(&self, a: &Self::Element, exponent: u64) -> Self::Element {
        // Powers of coprime polynomials are coprime. Those of the variable alone are read by the hundred.
        let power = |a: &Over<F>| match a.coefficients().split_last() {
            Some((top, lower)) if lower.iter().all(|c| self.0.field().is_zero(c)) => {
                self.0.monomial(self.0.field().pow(top, exponent), lower.len() * exponent as usize)
            }
            _ => self.0.pow(a, exponent),
        };
        TransferFunction { numerator: power(&a.numerator), denominator: power(&a.denominator) }
    }

    fn divide(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        self.quotient(&self.0.mul(&a.numerator, &b.denominator), &self.0.mul(&a.denominator, &b.numerator))
    }

    fn spell(&self, a: &Self::Element) -> String {
        if a.is_polynomial() {
            return self.0.spell(&a.numerator);
        }
        let scale = self.symbolic_denominator(a);
        let [top, bottom] = [&a.numerator, &a.denominator].map(|part| match &scale {
            Some(scale) => self.0.spell(&self.0.scale(part, scale)),
            None => self.0.spell(part),
        });
        let enclosed = |part: String, signs: &[char]| match is_sum(&part) || part.contains(signs) {
            true => format!("({part})"),
            false => part,
        };
        format!("{}/{}", enclosed(top, &['/']), enclosed(bottom, &['/', '*']))
    }

    fn symbol(&self, name: &str) -> Option<Self::Element> {
        self.0.symbol(name).map(|symbol| self.whole(symbol))
    }

    fn bits(&self, a: &Self::Element) -> u64 {
        self.0.bits(&a.numerator) + self.0.bits(&a.denominator)
    }
}

impl<F: Field> Field for TransferFunctions<F> {}
