//! Sparse polynomials over Z in any number of variables.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::product;
use crate::ring::big;

/// The nonzero terms, in descending lexicographic order of their exponents.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Polynomial {
    variables: usize,
    /// One exponent for each variable, term after term.
    exponents: Vec<u32>,
    coefficients: Vec<BigInt>,
}

impl Polynomial {
    pub(crate) fn zero(variables: usize) -> Self {
        Self { variables, exponents: Vec::new(), coefficients: Vec::new() }
    }

    pub(crate) fn one(variables: usize) -> Self {
        Self::constant(variables, BigInt::one())
    }

    pub(crate) fn constant(variables: usize, value: BigInt) -> Self {
        Self::term(&vec![0; variables], value)
    }

    pub(crate) fn variable(variables: usize, which: usize) -> Self {
        Self::term(&Vec::from_iter((0..variables).map(|k| u32::from(k == which))), BigInt::one())
    }

    pub(super) fn term(exponents: &[u32], coefficient: BigInt) -> Self {
        let mut term = Self::zero(exponents.len());
        term.push(exponents, coefficient);
        term
    }

    /// The sum of terms given in any order.
    pub(crate) fn from_terms(variables: usize, terms: impl IntoIterator<Item = (Vec<u32>, BigInt)>) -> Self {
        let mut sums = BTreeMap::<_, BigInt>::new();
        terms.into_iter().for_each(|(exponents, coefficient)| *sums.entry(exponents).or_default() += coefficient);
        let mut sum = Self::zero(variables);
        sums.into_iter().rev().for_each(|(exponents, coefficient)| sum.push(&exponents, coefficient));
        sum
    }

    /// Appends a term that is below all the others.
    pub(super) fn push(&mut self, exponents: &[u32], coefficient: BigInt) {
        if !coefficient.is_zero() {
            self.exponents.extend_from_slice(exponents);
            self.coefficients.push(coefficient);
        }
    }

    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    /// The number of terms.
    pub(crate) fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub(super) fn exponents(&self, term: usize) -> &[u32] {
        &self.exponents[term * self.variables..][..self.variables]
    }

    pub(super) fn coefficients(&self) -> &[BigInt] {
        &self.coefficients
    }

    pub(crate) fn terms(&self) -> impl Iterator<Item = (&[u32], &BigInt)> {
        self.coefficients.iter().enumerate().map(|(i, coefficient)| (self.exponents(i), coefficient))
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.is_zero() || self.exponents(0).iter().all(|&e| e == 0)
    }

    pub(crate) fn is_one(&self) -> bool {
        self.len() == 1 && self.coefficients[0].is_one() && self.is_constant()
    }

    /// Whether the first term is negative.
    pub(crate) fn is_negative(&self) -> bool {
        self.coefficients.first().is_some_and(Signed::is_negative)
    }

    /// The degree in each variable.
    pub(crate) fn degrees(&self) -> Vec<u32> {
        let mut degrees = vec![0; self.variables];
        for (exponents, _) in self.terms() {
            degrees.iter_mut().zip(exponents).for_each(|(degree, &e)| *degree = e.max(*degree));
        }
        degrees
    }

    pub(crate) fn total_degree(&self) -> u64 {
        self.terms().map(|(exponents, _)| exponents.iter().map(|&e| u64::from(e)).sum()).max().unwrap_or(0)
    }

    /// The bits of the largest coefficient.
    pub(crate) fn height(&self) -> u64 {
        self.coefficients.iter().map(BigInt::bits).max().unwrap_or(0)
    }

    /// Roughly the bits that it takes.
    pub(crate) fn bits(&self) -> u64 {
        self.coefficients.iter().map(|c| c.bits() + 8 * size_of::<BigInt>() as u64).sum::<u64>()
            + 32 * self.exponents.len() as u64
    }

    /// The largest single term that divides it, with the sign of its first term. It is not zero.
    pub(crate) fn common_term(&self) -> Self {
        let (mut lowest, mut content) = (self.exponents(0).to_vec(), self.coefficients[0].abs());
        for (exponents, coefficient) in self.terms().skip(1) {
            lowest.iter_mut().zip(exponents).for_each(|(low, &e)| *low = e.min(*low));
            if !content.is_one() {
                content = big::gcd(&content, coefficient);
            }
        }
        Self::term(&lowest, if self.is_negative() { -content } else { content })
    }

    pub(crate) fn neg(&self) -> Self {
        self.clone().negated()
    }

    pub(crate) fn negated(mut self) -> Self {
        self.coefficients.iter_mut().for_each(|c| *c = -std::mem::take(c));
        self
    }

    /// It or its negative, whichever starts with a positive term.
    pub(crate) fn positive(self) -> Self {
        if self.is_negative() { self.negated() } else { self }
    }

    pub(crate) fn add(&self, other: &Self) -> Self {
        let (mut sum, mut i, mut j) = (Self::zero(self.variables), 0, 0);
        while i < self.len() && j < other.len() {
            let order = self.exponents(i).cmp(other.exponents(j));
            match order {
                Ordering::Greater => sum.push(self.exponents(i), self.coefficients[i].clone()),
                Ordering::Less => sum.push(other.exponents(j), other.coefficients[j].clone()),
                Ordering::Equal => sum.push(self.exponents(i), &self.coefficients[i] + &other.coefficients[j]),
            }
            i += usize::from(order.is_ge());
            j += usize::from(order.is_le());
        }
        self.terms().skip(i).chain(other.terms().skip(j)).for_each(|(e, c)| sum.push(e, c.clone()));
        sum
    }

    pub(crate) fn mul(&self, other: &Self) -> Self {
        match (self.len(), other.len()) {
            (0, _) | (_, 0) => Self::zero(self.variables),
            (_, 1) => self.times_term(other),
            (1, _) => other.times_term(self),
            _ => product::sum_of_products(self.variables, &[(self, other)]),
        }
    }

    fn times_term(&self, term: &Self) -> Self {
        let shifted = self.exponents.iter().zip(term.exponents.iter().cycle());
        let exponents = shifted.map(|(e, f)| e.checked_add(*f).expect("degrees stay below 2^32")).collect();
        let coefficients = self.coefficients.iter().map(|c| big::mul(c, &term.coefficients[0])).collect();
        Self { variables: self.variables, exponents, coefficients }
    }

    /// The sum of the products of the pairs.
    pub(crate) fn dot<'a>(variables: usize, pairs: impl IntoIterator<Item = (&'a Self, &'a Self)>) -> Self {
        match &Vec::from_iter(pairs.into_iter().filter(|(a, b)| !a.is_zero() && !b.is_zero()))[..] {
            [] => Self::zero(variables),
            [(a, b)] => a.mul(b),
            pairs => product::sum_of_products(variables, pairs),
        }
    }

    /// The quotient, if `divisor` divides it over Z. `divisor` is not zero.
    pub(crate) fn divide(&self, divisor: &Self) -> Option<Self> {
        if self.is_zero() || divisor.is_one() {
            return Some(self.clone());
        }
        if divisor.len() > 1 {
            return if self == divisor { Some(Self::one(self.variables)) } else { product::quotient(self, divisor) };
        }
        let shifted = self.exponents.iter().zip(divisor.exponents.iter().cycle());
        let exponents = shifted.map(|(e, f)| e.checked_sub(*f)).collect::<Option<_>>()?;
        let exact = |c| Some(big::div_rem(c, &divisor.coefficients[0])).filter(|(_, r)| r.is_zero()).map(|(q, _)| q);
        let coefficients = self.coefficients.iter().map(exact).collect::<Option<_>>()?;
        Some(Self { variables: self.variables, exponents, coefficients })
    }

    /// The quotient by a known divisor.
    pub(crate) fn over(&self, divisor: &Self) -> Self {
        self.divide(divisor).expect("the division is exact")
    }

    pub(crate) fn derivative(&self, variable: usize) -> Self {
        let (mut derivative, mut lowered) = (Self::zero(self.variables), vec![0; self.variables]);
        for (exponents, coefficient) in self.terms().filter(|(exponents, _)| exponents[variable] > 0) {
            lowered.copy_from_slice(exponents);
            lowered[variable] -= 1;
            derivative.push(&lowered, coefficient * exponents[variable]);
        }
        derivative
    }

    /// Its nonzero coefficients as a polynomial in the variables `chosen`, by their exponents.
    pub(super) fn collect(&self, chosen: &[usize]) -> BTreeMap<Vec<u32>, Self> {
        let (mut parts, mut rest) = (BTreeMap::new(), vec![0; self.variables]);
        for (exponents, coefficient) in self.terms() {
            rest.copy_from_slice(exponents);
            let key = chosen.iter().map(|&k| std::mem::take(&mut rest[k])).collect();
            parts.entry(key).or_insert_with(|| Self::zero(self.variables)).push(&rest, coefficient.clone());
        }
        parts
    }

    /// Its coefficients as a polynomial in `variable`, from the constant term to the leading one.
    pub(crate) fn coefficients_in(&self, variable: usize) -> Vec<Self> {
        let mut dense = Vec::new();
        for (power, part) in self.collect(&[variable]) {
            dense.resize(power[0] as usize, Self::zero(self.variables));
            dense.push(part);
        }
        dense
    }

    /// It, with `variable` replaced by `variable + steps`.
    pub(crate) fn shift(&self, variable: usize, steps: i64) -> Self {
        let image = Self::variable(self.variables, variable).add(&Self::constant(self.variables, steps.into()));
        let horner = |sum: Self, coefficient: &Self| sum.mul(&image).add(coefficient);
        self.coefficients_in(variable).iter().rev().fold(Self::zero(self.variables), horner)
    }
}
