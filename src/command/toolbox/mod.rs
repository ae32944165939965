//! The commands of the control toolbox.

mod controllability;
mod form;
mod gramian;
mod place;
mod poles;
mod realize;
mod steer;

pub use controllability::Controllability;
pub use form::{Form, FormKind};
pub use gramian::Gramian;
pub use place::Place;
pub use realize::{Realize, Transfer};
pub use steer::Steer;

use super::Problem;
use super::rings::AnyRing;
use crate::control::TransferFunctions;
use crate::error::{self, Error, Result};
use crate::feedback::System;
use crate::linalg::Matrix;
use crate::report::conditions::Assuming;
use crate::ring::{Field, Integers, Polynomial, Ring};

/// The significant digits of decimals, unless others are asked for.
const DIGITS: usize = 12;

/// Puts the blame for bad input on a flag.
fn blame(flag: &str) -> impl Fn(Error) -> Error {
    move |error| match error.kind() {
        error::ErrorKind::Input => error.at(error::Place { origin: flag.into(), position: None, excerpt: None }),
        _ => error,
    }
}

/// Where an answer is too large, says how to ask for less.
fn advise(less: &str) -> impl Fn(Error) -> Error {
    move |error| match error.hint().is_some_and(|hint| hint.contains("--max-memory")) {
        true => error.with_hint(format!("{less}; --max-memory raises the limit")),
        false => error,
    }
}

fn checked_digits(digits: Option<usize>) -> Result<Option<usize>> {
    match digits {
        None | Some(1..=1000) => Ok(digits),
        Some(_) => Err(blame("--digits")(Error::input("the digits must be from 1 to 1000"))),
    }
}

impl Problem {
    /// The number of steps in the text of `--time`, or without one the number of `states`.
    fn steps(&self, text: Option<&str>, states: usize) -> Result<usize> {
        let Some(text) = text else { return Ok(states) };
        let steps = self.values().element(&Integers, text, "--time").ok().and_then(|steps| steps.try_into().ok());
        steps.ok_or_else(|| blame("--time")(Error::input("in discrete time this is a number of steps, such as 4")))
    }

    /// The ring of the system, which `command` needs to be constant, with these symbols of its flags.
    fn toolbox_ring(&self, command: &str, more: Vec<String>) -> Result<AnyRing> {
        self.require_constant(command)?;
        self.ring_for([self.source().symbols_of(&["A", "B", "C", "D"]), more].concat())
    }

    /// The system, which must have a C for `what` and need not have a B.
    fn observed_system<R: Ring>(&self, ring: &R, what: &str) -> Result<System<R>> {
        let system = self.source().system_with_optional_inputs(ring)?.with_time(self.time().unwrap_or_default());
        if system.c().is_none() {
            return Err(Error::input(format!("{what} needs an output y = Cx + Du, and the input has no `C`"))
                .with_hint("add one, as in C = [1 0]")
                .at(self.source().place("C")));
        }
        Ok(system)
    }

    /// The system, or its dual.
    fn system_or_dual<R: Ring>(&self, ring: &R, dual: bool) -> Result<System<R>> {
        if dual { self.observed_system(ring, "observability")?.dual() } else { self.system(ring) }
    }
}

impl Assuming {
    fn polynomials<'a, E: 'static>(self, polynomials: impl IntoIterator<Item = &'a Polynomial<E>>) -> Result<Self> {
        polynomials.into_iter().try_fold(self, |assuming, polynomial| assuming.defined(polynomial.coefficients()))
    }

    fn matrices<'a, R: Ring>(self, matrices: impl IntoIterator<Item = &'a Matrix<R>>) -> Result<Self> {
        // Reading the entries of a large rational matrix would unpack it.
        if self.conditions.is_none() {
            return Ok(self);
        }
        matrices.into_iter().try_fold(self, |assuming, matrix| assuming.defined(matrix.entries()))
    }

    fn system<R: Ring>(self, system: &System<R>) -> Result<Self> {
        self.matrices([system.a(), system.b()].into_iter().chain(system.c()).chain(system.d()))
    }

    fn functions<F: Field>(self, matrix: &Matrix<TransferFunctions<F>>) -> Result<Self> {
        self.polynomials(matrix.entries().iter().flat_map(|entry| [entry.numerator(), entry.denominator()]))
    }
}
