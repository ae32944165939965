//! Terms as elements of a ring: the only part of reading that depends on the ring.

use std::any::Any;
use std::collections::HashMap;
use std::sync::Arc;

use num_rational::BigRational;

use super::grid::{Cells, Grid};
use super::term::{Formula, Operation, Term};
use super::text::quoted;
use super::{limits, size};
use crate::budget;
use crate::error::{Error, Result};
use crate::linalg::Matrix;
use crate::linalg::packed::Words;
use crate::ring::Ring;

/// Evaluates terms that live for `'a`, and each shared formula once.
pub(super) struct Evaluator<'a, R: Ring> {
    ring: &'a R,
    shared: HashMap<*const Formula, R::Element>,
}

impl<'a, R: Ring> Evaluator<'a, R> {
    pub fn new(ring: &'a R) -> Self {
        Self { ring, shared: HashMap::new() }
    }

    pub fn matrix(&mut self, grid: &'a Grid) -> Result<Matrix<R>> {
        let (ring, (rows, columns)) = (self.ring, grid.shape());
        match &*grid.cells {
            Cells::Words { numerators, denominator, witnesses } => {
                for (index, term, offset) in witnesses {
                    self.element(term).map_err(|error| grid.blame(error, *index, *offset))?;
                }
                let words = Words { numerators: numerators.clone(), denominator: *denominator };
                Ok(Matrix::from_packed(ring, rows, columns, words))
            }
            Cells::Terms(terms) => {
                let (mut entries, mut bytes) = (Vec::with_capacity(terms.len()), 0);
                for (index, (term, offset)) in terms.iter().enumerate() {
                    let entry = self.element(term).map_err(|error| grid.blame(error, index, *offset))?;
                    if term.formula().is_some() {
                        bytes += ring.bits(&entry) / 8;
                        grid.spot.blame(limits::afford(bytes))?;
                        budget::step("reading", index, terms.len())?;
                    }
                    entries.push(entry);
                }
                Ok(Matrix::from_entries(ring, rows, columns, entries))
            }
        }
    }

    pub fn element(&mut self, term: &'a Term) -> Result<R::Element> {
        let formula = match term {
            Term::Small(value, 1) => return Ok(self.ring.integer((*value).into())),
            Term::Symbolic(formula) => formula,
            _ => return self.number(term.number().expect("the term has no symbol")),
        };
        if let Some(known) = self.shared.get(&Arc::as_ptr(formula)) {
            return Ok(known.clone());
        }
        let element = self.formula(formula)?;
        if Arc::strong_count(formula) > 1 {
            self.shared.insert(Arc::as_ptr(formula), element.clone());
        }
        Ok(element)
    }

    fn number(&self, number: BigRational) -> Result<R::Element> {
        let ring = self.ring;
        // It is in lowest terms already, so Q need not take the gcd again.
        if (ring as &dyn Any).is::<crate::ring::Rationals>() {
            return Ok(*(Box::new(number) as Box<dyn Any>).downcast().expect("the elements of Q are rationals"));
        }
        let top = ring.integer(number.numer().clone());
        if number.is_integer() {
            return Ok(top);
        }
        ring.divide(&top, &ring.integer(number.denom().clone())).ok_or_else(|| not_in(&number, &ring.name()))
    }

    fn formula(&mut self, formula: &'a Formula) -> Result<R::Element> {
        let (ring, operands) = (self.ring, &formula.operands[..]);
        match &formula.operation {
            Operation::Symbol(name) => self.symbol(name).ok_or_else(|| unknown_symbol(name, &ring.name())),
            Operation::Sum | Operation::Product => self.combine(formula, operands),
            Operation::Power(times) => Ok(ring.pow(&self.element(&operands[0])?, *times)),
            Operation::Quotient => {
                let (top, bottom) = (self.element(&operands[0])?, self.element(&operands[1])?);
                ring.divide(&top, &bottom).ok_or_else(|| no_quotient(ring.is_zero(&bottom), &ring.name()))
            }
        }
    }

    /// Where the ring has an `i` whose square is -1, `j` and `I` name it too.
    fn symbol(&self, name: &str) -> Option<R::Element> {
        let ring = self.ring;
        let is_unit = |i: &R::Element| matches!(name, "j" | "I") && ring.is_one(&ring.neg(&ring.mul(i, i)));
        ring.symbol(name).or_else(|| ring.symbol("i").filter(is_unit))
    }

    /// Adds or multiplies by halves, so that a long polynomial takes near-linear time.
    fn combine(&mut self, formula: &Formula, operands: &'a [Term]) -> Result<R::Element> {
        if let [only] = operands {
            return self.element(only);
        }
        let (left, right) = operands.split_at(operands.len() / 2);
        let (ring, left, right) = (self.ring, self.combine(formula, left)?, self.combine(formula, right)?);
        // Fractions add by multiplying out, which their written form does not show.
        if formula.is_fraction && ring.bits(&left).saturating_mul(ring.bits(&right)) > limits::EXPANSION_BITS << 8 {
            return Err(size::too_large());
        }
        Ok(if matches!(formula.operation, Operation::Sum) { ring.add(&left, &right) } else { ring.mul(&left, &right) })
    }
}

fn not_in(number: &BigRational, ring: &str) -> Error {
    let is_short = number.numer().bits() + number.denom().bits() < 128;
    let number = if is_short { number.to_string() } else { "this fraction".into() };
    Error::input(format!("{number} is not in {ring}, where its denominator has no inverse"))
}

fn unknown_symbol(name: &str, ring: &str) -> Error {
    Error::input(format!("the ring {ring} has no symbol {}", quoted(name)))
        .with_hint("name a ring that has it, or give it a value with --set")
}

fn no_quotient(by_zero: bool, ring: &str) -> Error {
    Error::input(if by_zero {
        format!("division by zero in {ring}")
    } else {
        format!("this quotient is not in {ring}")
    })
}
