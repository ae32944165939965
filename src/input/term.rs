//! An entry before its ring is chosen: a rational number, or an expression with symbols.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Pow, Signed, ToPrimitive};

use super::limits;
use super::size::Size;
use crate::error::{Error, Result};
use crate::ring::{Rationals, Ring};

/// Arithmetic on numbers is done at once, in Q. Cloning is cheap, and shares the expression.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Term {
    /// A numerator and a positive denominator, in lowest terms.
    Small(i64, u64),
    /// A number that is not small.
    Large(Arc<BigRational>),
    Symbolic(Arc<Formula>),
}

#[derive(Debug, PartialEq)]
pub(super) struct Formula {
    pub operation: Operation,
    pub operands: Vec<Term>,
    /// Whether it divides by anything symbolic.
    pub is_fraction: bool,
    /// Whether it is the `i` of a complex number, which is no parameter.
    pub is_imaginary: bool,
    size: Size,
    depth: u32,
}

#[derive(Debug, PartialEq)]
pub(super) enum Operation {
    Symbol(String),
    Sum,
    Product,
    Quotient,
    Power(u64),
}

impl From<BigRational> for Term {
    fn from(number: BigRational) -> Self {
        match (number.numer().to_i64(), number.denom().to_u64()) {
            (Some(top), Some(bottom)) => Self::Small(top, bottom),
            _ => Self::Large(Arc::new(number)),
        }
    }
}

impl Term {
    pub const ZERO: Self = Self::Small(0, 1);
    pub const ONE: Self = Self::Small(1, 1);

    pub fn integer(value: BigInt) -> Self {
        BigRational::from_integer(value).into()
    }

    /// `top / bottom`, for a positive `bottom`.
    pub fn fraction(top: i64, bottom: u64) -> Self {
        let common = if bottom == 1 { 1 } else { top.unsigned_abs().gcd(&bottom) };
        Self::Small((i128::from(top) / i128::from(common)) as i64, bottom / common)
    }

    pub fn symbol(name: &str) -> Self {
        Self::leaf(name, false)
    }

    /// The `i` or `j` that ends a complex number.
    pub fn imaginary_unit(name: &str) -> Self {
        Self::leaf(name, true)
    }

    fn leaf(name: &str, is_imaginary: bool) -> Self {
        let (operation, size) = (Operation::Symbol(name.into()), Size::symbol(name));
        Self::Symbolic(Arc::new(Formula {
            operation,
            operands: Vec::new(),
            is_fraction: false,
            is_imaginary,
            size,
            depth: 0,
        }))
    }

    pub fn number(&self) -> Option<BigRational> {
        match self {
            Self::Small(top, bottom) => Some(BigRational::new_raw((*top).into(), (*bottom).into())),
            Self::Large(number) => Some((**number).clone()),
            Self::Symbolic(_) => None,
        }
    }

    pub fn formula(&self) -> Option<&Formula> {
        if let Self::Symbolic(formula) = self { Some(formula) } else { None }
    }

    /// The name of a lone symbol.
    pub fn name(&self) -> Option<&str> {
        if let Operation::Symbol(name) = &self.formula()?.operation { Some(name) } else { None }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Small(0, _))
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Self::Small(_, 1)) || matches!(self, Self::Large(number) if number.is_integer())
    }

    /// The bits of a number's numerator or denominator, whichever is longer.
    pub fn bits(&self) -> u64 {
        match self {
            Self::Small(top, bottom) => (top.unsigned_abs() | bottom).ilog2() as u64 + 1,
            Self::Large(number) => number.numer().bits().max(number.denom().bits()),
            Self::Symbolic(_) => 0,
        }
    }

    fn size(&self) -> Size {
        self.formula().map_or_else(|| Size::number(self.bits()), |formula| formula.size)
    }

    fn is_fraction(&self) -> bool {
        self.formula().is_some_and(|formula| formula.is_fraction)
    }

    fn compound(operation: Operation, operands: Vec<Self>, size: Size) -> Result<Self> {
        let depth = 1 + operands.iter().filter_map(Self::formula).map(|formula| formula.depth).max().unwrap_or(0);
        if depth > limits::DEPTH {
            return Err(Error::limit(format!("this entry is more than {} operations deep", limits::DEPTH)));
        }
        let divides = matches!(operation, Operation::Quotient) && operands[1].formula().is_some();
        let is_fraction = divides || operands.iter().any(Self::is_fraction);
        Ok(Self::Symbolic(Arc::new(Formula { operation, operands, is_fraction, is_imaginary: false, size, depth })))
    }

    /// The symbolic terms, and the result of `combine` on the numbers, starting from `neutral`.
    fn gather(
        terms: Vec<Self>,
        neutral: Self,
        combine: fn(&Rationals, &BigRational, &BigRational) -> BigRational,
    ) -> Result<(Vec<Self>, Self)> {
        let (symbolic, numbers): (Vec<_>, Vec<_>) = terms.into_iter().partition(|term| term.formula().is_some());
        let limit = numbers.iter().map(|number| number.bits() + 64).fold(limits::BITS, u64::max);
        let mut numbers = numbers.into_iter();
        let mut total = numbers.next().unwrap_or(neutral);
        for number in numbers.filter_map(|term| term.number()) {
            total = combine(&Rationals, &total.number().expect("it is made of numbers"), &number).into();
            if total.bits() > limit {
                return Err(limits::too_many_digits());
            }
        }
        Ok((symbolic, total))
    }

    pub fn sum(terms: Vec<Self>) -> Result<Self> {
        let (mut terms, number) = Self::gather(terms, Self::ZERO, Rationals::add)?;
        if terms.is_empty() || !number.is_zero() {
            terms.push(number);
        }
        if terms.len() == 1 {
            return Ok(terms.remove(0));
        }
        let size = Size::sum(&terms.iter().map(Self::size).collect::<Vec<_>>());
        Self::compound(Operation::Sum, terms, size)
    }

    pub fn product(factors: Vec<Self>) -> Result<Self> {
        let (mut factors, number) = Self::gather(factors, Self::ONE, Rationals::mul)?;
        // Zero times a fraction is kept, since its denominator may yet vanish.
        if factors.is_empty() || (number.is_zero() && !factors.iter().any(Self::is_fraction)) {
            return Ok(number);
        }
        if !matches!(number, Self::Small(1, 1)) {
            factors.push(number);
        }
        if factors.len() == 1 {
            return Ok(factors.remove(0));
        }
        let size = factors.iter().map(Self::size).try_fold(Size::number(0), Size::product)?;
        Self::compound(Operation::Product, factors, size)
    }

    pub fn times(self, other: Self) -> Result<Self> {
        match (&self, &other) {
            (Self::Small(a, 1), Self::Small(b, 1)) if a.checked_mul(*b).is_some() => Ok(Self::Small(a * b, 1)),
            _ => Self::product(vec![self, other]),
        }
    }

    pub fn negated(self) -> Result<Self> {
        match self {
            Self::Small(top, bottom) if top != i64::MIN => Ok(Self::Small(-top, bottom)),
            _ => Self::product(vec![Self::Small(-1, 1), self]),
        }
    }

    pub fn over(self, divisor: Self) -> Result<Self> {
        if matches!(divisor, Self::Small(1, 1)) {
            return Ok(self);
        }
        match (self.number(), divisor.number()) {
            _ if divisor.is_zero() => Err(Error::input("division by zero")),
            (Some(a), Some(b)) => {
                let quotient = Self::from(Rationals.mul(&a, &b.recip()));
                let fits = quotient.bits() <= limits::BITS.max(self.bits().max(divisor.bits()) + 64);
                if fits { Ok(quotient) } else { Err(limits::too_many_digits()) }
            }
            _ => {
                let size = self.size().quotient(divisor.size());
                Self::compound(Operation::Quotient, vec![self, divisor], size)
            }
        }
    }

    /// A fractional power is allowed only where it is rational.
    pub fn power(self, exponent: &Self) -> Result<Self> {
        let Some(exponent) = exponent.number() else {
            return Err(Error::input("an exponent must be a number, and this one has a symbol"));
        };
        let base = if exponent.is_integer() { self } else { self.root(exponent.denom())? };
        let times = exponent.numer().magnitude();
        let power = match base {
            Self::Small(-1..=1, 1) if times.bits() > 1 => base.raised(2 + u64::from(times.is_odd()))?,
            _ => base.raised(times.to_u64().unwrap_or(u64::MAX))?,
        };
        if exponent.is_negative() { Self::ONE.over(power) } else { Ok(power) }
    }

    fn raised(self, times: u64) -> Result<Self> {
        let Some(number) = self.number() else {
            let size = self.size().power(times)?;
            return Self::compound(Operation::Power(times), vec![self], size);
        };
        if (self.bits() - 1).saturating_mul(times) > limits::BITS {
            return Err(limits::too_many_digits());
        }
        Ok(BigRational::new_raw(Pow::pow(number.numer(), times), Pow::pow(number.denom(), times)).into())
    }

    fn root(&self, order: &BigInt) -> Result<Self> {
        let exact = |x: &BigInt| {
            let order = order.to_u32().filter(|&order| order <= 64 && !x.is_negative() && x.bits() <= limits::BITS)?;
            Some(x.nth_root(order)).filter(|root| Pow::pow(root, order) == *x)
        };
        let Some(number) = self.number() else {
            return Err(Error::input("a root of a symbolic entry is not a rational function")
                .with_hint("name the root itself as the parameter, and write its powers in terms of it"));
        };
        let root = exact(number.numer()).zip(exact(number.denom()));
        root.map(|(top, bottom)| BigRational::new_raw(top, bottom).into()).ok_or_else(|| {
            Error::input("this root is not a rational number").with_hint(
                "write a decimal, or name it as a parameter: the answer then holds unless the root is a zero \
                 of something that the report assumes is not",
            )
        })
    }

    /// Calls `see` on each formula within, but for the shared ones already in `seen`.
    pub fn visit<'a>(&'a self, seen: &mut HashSet<*const Formula>, see: &mut dyn FnMut(&'a Formula)) {
        let Self::Symbolic(formula) = self else { return };
        if Arc::strong_count(formula) == 1 || seen.insert(Arc::as_ptr(formula)) {
            formula.operands.iter().for_each(|operand| operand.visit(seen, see));
            see(formula);
        }
    }

    /// The term with each symbol of `values` replaced. `done` holds the formulas already rebuilt.
    pub fn substituted(&self, values: &[(String, Self)], done: &mut HashMap<*const Formula, Self>) -> Result<Self> {
        let Self::Symbolic(formula) = self else { return Ok(self.clone()) };
        if let Some(term) = done.get(&Arc::as_ptr(formula)) {
            return Ok(term.clone());
        }
        let operands = formula.operands.iter().map(|operand| operand.substituted(values, done));
        let mut operands = operands.collect::<Result<Vec<_>>>()?;
        let term = match &formula.operation {
            Operation::Symbol(name) => values.iter().find(|(set, _)| set == name).map_or(self, |(_, to)| to).clone(),
            Operation::Sum => Self::sum(operands)?,
            Operation::Product => Self::product(operands)?,
            Operation::Quotient => operands.remove(0).over(operands.remove(0))?,
            Operation::Power(times) => operands.remove(0).raised(*times)?,
        };
        done.insert(Arc::as_ptr(formula), term.clone());
        Ok(term)
    }
}

/// The names of the symbols, in alphabetical order but with `a2` before `a10`.
pub(super) fn symbols<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Vec<String> {
    let (mut seen, mut names) = (HashSet::new(), HashSet::new());
    for term in terms {
        term.visit(&mut seen, &mut |formula| {
            if let Operation::Symbol(name) = &formula.operation {
                names.insert(name.as_str());
            }
        });
    }
    let mut names = Vec::from_iter(names);
    names.sort_by_key(|&name| (name.trim_end_matches(|c: char| c.is_ascii_digit()), name.len(), name));
    names.into_iter().map(String::from).collect()
}
