//! The field Q(a, b, …).

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::polynomial::Polynomial;
use super::{RationalFunction, spelling};
use crate::error::{Error, Result};
use crate::ring::{Field, Rationals, Ring};

/// The field Q(a, b, …) of rational functions in named variables. Its elements are in lowest terms.
///
/// ```
/// use brunovsky::ring::{RationalFunctions, Ring};
///
/// let field = RationalFunctions::new(["K", "M1", "M2"])?;
/// let [k, m1, m2] = ["K", "M1", "M2"].map(|name| field.symbol(name).unwrap());
/// let sum = field.add(&field.divide(&k, &m1).unwrap(), &field.divide(&k, &m2).unwrap());
/// assert_eq!(field.spell(&sum), "K*(M1 + M2)/(M1*M2)");
/// # Ok::<(), brunovsky::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalFunctions(Arc<Shared>);

#[derive(Debug, PartialEq, Eq)]
struct Shared {
    names: Vec<String>,
    zero: RationalFunction,
}

impl RationalFunctions {
    /// The field in these variables, whose order is the order in which terms are written.
    ///
    /// Fails unless there is a name, no name is repeated, and each is a letter or `_` followed by
    /// letters, digits and `_`.
    pub fn new<S: Into<String>>(variables: impl IntoIterator<Item = S>) -> Result<Self> {
        let names = Vec::from_iter(variables.into_iter().map(Into::<String>::into));
        if names.is_empty() {
            return Err(Error::input("a field of rational functions needs a variable"));
        }
        for (i, name) in names.iter().enumerate() {
            let starts_well = name.starts_with(|c: char| c.is_alphabetic() || c == '_');
            if !starts_well || !name.chars().all(|c| c.is_alphanumeric() || c == '_') {
                return Err(Error::input(format!("`{}` cannot name a variable", name.escape_debug()))
                    .with_hint("a name is a letter followed by letters, digits and _"));
            }
            if names[..i].contains(name) {
                return Err(Error::input(format!("the variable `{name}` is named twice")));
            }
        }
        let zero = Polynomial::zero(names.len()).into();
        Ok(Self(Arc::new(Shared { names, zero })))
    }

    /// The names of the variables.
    pub fn variables(&self) -> &[String] {
        &self.0.names
    }

    /// The number of variables.
    pub(crate) fn arity(&self) -> usize {
        self.0.names.len()
    }

    /// Where `name` stands among the variables.
    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        self.0.names.iter().position(|own| own == name)
    }

    /// A rational number as an element.
    pub fn constant(&self, value: &BigRational) -> RationalFunction {
        let [top, bottom] = [value.numer(), value.denom()].map(|x| Polynomial::constant(self.arity(), x.clone()));
        RationalFunction::new(top, &[&bottom])
    }

    /// The value of `a` where the variables, in their order, take the values `point`. It is `None` if
    /// the denominator vanishes there.
    ///
    /// # Panics
    ///
    /// If `point` does not have one value for each variable.
    pub fn evaluate(&self, a: &RationalFunction, point: &[BigRational]) -> Option<BigRational> {
        self.substitute(a, &Rationals, point)
    }

    /// The same, for values in any ring.
    pub(crate) fn substitute<R: Ring>(
        &self,
        a: &RationalFunction,
        ring: &R,
        point: &[R::Element],
    ) -> Option<R::Element> {
        assert_eq!(point.len(), self.arity(), "the point needs one value for each variable");
        let term = |(exponents, coefficient): (&[u32], &BigInt)| {
            let powers = exponents.iter().zip(point).filter(|&(&e, _)| e > 0);
            powers.fold(ring.integer(coefficient.clone()), |term, (&e, x)| ring.mul(&term, &ring.pow(x, e.into())))
        };
        let value = |p: &Polynomial| p.terms().map(term).fold(ring.zero(), |sum, term| ring.add(&sum, &term));
        ring.divide(&value(a.numerator()), &value(a.denominator()))
    }

    /// `a` as an element of `other`, whose variables are matched by name. `None` if `a` involves a
    /// variable that `other` lacks.
    pub(crate) fn transfer(&self, a: &RationalFunction, other: &Self) -> Option<RationalFunction> {
        if self.variables().iter().enumerate().any(|(k, name)| other.position(name).is_none() && a.involves(k)) {
            return None;
        }
        let sources = Vec::from_iter(other.variables().iter().map(|name| self.position(name)));
        let moved = |exponents: &[u32]| sources.iter().map(|source| source.map_or(0, |k| exponents[k])).collect();
        let image =
            |p: &Polynomial| Polynomial::from_terms(other.arity(), p.terms().map(|(e, c)| (moved(e), c.clone())));
        Some(RationalFunction::coprime(image(a.numerator()), image(a.denominator())))
    }
}

impl Ring for RationalFunctions {
    type Element = RationalFunction;

    fn name(&self) -> String {
        format!("Q({})", self.variables().join(","))
    }

    fn integer(&self, value: BigInt) -> RationalFunction {
        Polynomial::constant(self.arity(), value).into()
    }

    fn zero(&self) -> RationalFunction {
        self.0.zero.clone()
    }

    fn is_zero(&self, a: &RationalFunction) -> bool {
        a.is_zero()
    }

    fn is_one(&self, a: &RationalFunction) -> bool {
        a.numerator().is_one() && a.denominator().is_one()
    }

    fn is_unit(&self, a: &RationalFunction) -> bool {
        !a.is_zero()
    }

    fn add(&self, a: &RationalFunction, b: &RationalFunction) -> RationalFunction {
        a.add(b)
    }

    fn neg(&self, a: &RationalFunction) -> RationalFunction {
        if a.is_zero() { a.clone() } else { RationalFunction::coprime(a.numerator().neg(), a.denominator().clone()) }
    }

    fn mul(&self, a: &RationalFunction, b: &RationalFunction) -> RationalFunction {
        a.mul(b)
    }

    /// The sum is formed over a common denominator, and brought to lowest terms once.
    fn dot(&self, pairs: &mut dyn Iterator<Item = (&RationalFunction, &RationalFunction)>) -> RationalFunction {
        let (left, right): (Vec<_>, Vec<_>) = pairs.filter(|(a, b)| !a.is_zero() && !b.is_zero()).unzip();
        match left.len() {
            0 => self.zero(),
            1 => left[0].mul(right[0]),
            _ => {
                let [(d, left), (e, right)] = [left, right].map(|side| RationalFunction::clear(self.arity(), &side));
                let sum = Polynomial::dot(self.arity(), left.iter().zip(&right).map(|(a, b)| (&**a, &**b)));
                RationalFunction::new(sum, &[&d, &e])
            }
        }
    }

    fn inverse(&self, a: &RationalFunction) -> Option<RationalFunction> {
        (!a.is_zero()).then(|| RationalFunction::coprime(a.denominator().clone(), a.numerator().clone()))
    }

    fn divide(&self, a: &RationalFunction, b: &RationalFunction) -> Option<RationalFunction> {
        Some(a.mul(&self.inverse(b)?))
    }

    fn spell(&self, a: &RationalFunction) -> String {
        spelling::fraction(self.variables(), a)
    }

    fn symbol(&self, name: &str) -> Option<RationalFunction> {
        Some(Polynomial::variable(self.arity(), self.position(name)?).into())
    }

    /// A degree counts as that many coefficients, since a gcd writes them all out.
    fn bits(&self, a: &RationalFunction) -> u64 {
        [a.numerator(), a.denominator()].iter().map(|p| p.bits() + 64 * p.total_degree()).sum()
    }
}

impl Field for RationalFunctions {}
