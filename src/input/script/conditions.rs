//! The condition of an `if`: comparisons of numbers, joined by "and", "or" and "not".

use std::cmp::Ordering;

use num_rational::BigRational;
use num_traits::Zero;

use super::datum::Datum;
use super::parser::Parser;
use crate::error::{Error, Result};
use crate::input::term::Term;

/// The connectives from the loosest to the tightest, each with whether it means "or".
const MATLAB: [(&str, bool); 4] = [("||", true), ("&&", false), ("|", true), ("&", false)];
const PYTHON: [(&str, bool); 2] = [("or", true), ("and", false)];

fn unknown() -> Error {
    Error::input("this condition bears on the system, and is not understood")
        .with_hint("a condition may compare numbers with known values, and join such comparisons")
}

fn number(datum: &Datum) -> Result<BigRational> {
    datum.scalar().and_then(Term::number).ok_or_else(unknown)
}

impl Parser<'_> {
    /// Whether the condition that is all of the text holds.
    pub fn condition(&mut self) -> Result<bool> {
        let holds = self.joined(0)?;
        self.finish().map(|()| holds).or_else(|_| self.cursor.blame(Err(unknown())))
    }

    /// Passes `sign` if it comes next, and is not the start of a longer sign or name.
    fn connective(&mut self, sign: &str) -> bool {
        self.gap();
        let mut ahead = self.cursor;
        let found = ahead.name().map_or_else(|| ahead.eat(sign) && !ahead.sees(sign), |name| name == sign);
        if found {
            self.cursor = ahead;
        }
        found
    }

    fn joined(&mut self, level: usize) -> Result<bool> {
        let connectives = if self.scope.dialect.is_python() { &PYTHON[..] } else { &MATLAB };
        let Some(&(sign, is_or)) = connectives.get(level) else { return self.clause() };
        let mut holds = self.joined(level + 1)?;
        while self.connective(sign) {
            let other = self.joined(level + 1)?;
            holds = if is_or { holds || other } else { holds && other };
        }
        Ok(holds)
    }

    /// Python's `not` denies a whole comparison, and MATLAB's `~` only what stands next to it.
    fn clause(&mut self) -> Result<bool> {
        let is_python = self.scope.dialect.is_python();
        if is_python && self.connective("not") {
            return Ok(!self.within(false, Self::clause)?);
        }
        if !is_python && (self.connective("~") || self.connective("!")) {
            self.gap();
            return Ok(if self.cursor.sees("(") { !self.enclosed()? } else { number(&self.atom()?)?.is_zero() });
        }
        // A parenthesis may open a number or a condition.
        let start = self.cursor;
        match self.comparison() {
            Err(_) if start.sees("(") => {
                (self.cursor, self.in_row) = (start, false);
                self.enclosed()
            }
            holds => start.blame(holds),
        }
    }

    fn enclosed(&mut self) -> Result<bool> {
        self.cursor.bump();
        let holds = self.within(false, |inner| inner.joined(0))?;
        self.expect(")").map(|()| holds).or_else(|_| self.cursor.blame(Err(unknown())))
    }

    fn comparison(&mut self) -> Result<bool> {
        let left = number(&self.expression()?)?;
        let Some(relation) = self.operator(&["==", "~=", "!=", "<=", ">=", "<", ">"]) else {
            return Ok(!left.is_zero());
        };
        Ok(match (relation, left.cmp(&number(&self.expression()?)?)) {
            ("~=" | "!=", order) => order.is_ne(),
            (_, Ordering::Less) => relation.contains('<'),
            (_, Ordering::Equal) => relation.contains('='),
            (_, Ordering::Greater) => relation.contains('>'),
        })
    }
}
