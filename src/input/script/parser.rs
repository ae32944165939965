//! Evaluates an expression as it reads it.

use super::datum::Datum;
use super::dialect::Dialect;
use super::functions;
use super::scope::Scope;
use crate::error::{Error, Result};
use crate::input::cursor::{Cursor, continues_name, starts_name};
use crate::input::term::Term;
use crate::input::{expression, number};

pub(super) struct Parser<'a> {
    pub cursor: Cursor<'a>,
    pub scope: &'a Scope<'a>,
    /// Whether a space may part two entries, as between MATLAB's brackets.
    pub in_row: bool,
    /// What `end` stands for in a subscript.
    pub end: Option<usize>,
}

impl<'a> Parser<'a> {
    pub fn new(cursor: Cursor<'a>, scope: &'a Scope<'a>) -> Self {
        Self { cursor, scope, in_row: false, end: None }
    }

    pub fn is(&self, dialect: Dialect) -> bool {
        self.scope.dialect == dialect
    }

    /// Passes spaces, but not the end of a row, and tells whether there were any.
    pub fn gap(&mut self) -> bool {
        let in_row = self.in_row;
        !self.cursor.take_while(|c| c.is_whitespace() && !(in_row && c == '\n')).is_empty()
    }

    pub fn expect(&mut self, word: &str) -> Result<()> {
        self.gap();
        if self.cursor.eat(word) { Ok(()) } else { Err(self.cursor.expected(&format!("`{word}`"))) }
    }

    /// Fails unless all has been read.
    pub fn finish(&mut self) -> Result<()> {
        self.cursor.take_while(|c| c.is_whitespace() || c == ';');
        let is_shown = self.cursor.rest.strip_prefix("//").is_some_and(|form| form.trim().ends_with("Form"));
        if self.cursor.rest.is_empty() || is_shown { Ok(()) } else { Err(self.cursor.expected("an operator or `;`")) }
    }

    /// Runs `read` one level deeper, within brackets of its own.
    pub fn within<T>(&mut self, in_row: bool, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.cursor.enter()?;
        let outer = std::mem::replace(&mut self.in_row, in_row);
        let value = read(self)?;
        self.in_row = outer;
        self.cursor.leave();
        Ok(value)
    }

    /// Passes the first of `operators` that comes next. A sign that starts another entry is none.
    pub fn operator(&mut self, operators: &[&'static str]) -> Option<&'static str> {
        let before = self.cursor;
        let is_apart = self.gap() && self.in_row;
        let found = operators.iter().copied().find(|operator| !self.cursor.sees("//") && self.cursor.eat(operator));
        let is_sign =
            is_apart && matches!(found, Some("+" | "-")) && !self.cursor.peek().is_some_and(char::is_whitespace);
        if found.is_none() || is_sign {
            self.cursor = before;
            return None;
        }
        found
    }

    pub fn expression(&mut self) -> Result<Datum> {
        let (start, first) = (self.cursor, self.sum()?);
        if !self.is(Dialect::Matlab) || self.operator(&[":"]).is_none() {
            return Ok(first);
        }
        let second = self.sum()?;
        start.blame(match self.operator(&[":"]) {
            Some(_) => self.scope.range([&first, &second, &self.sum()?]),
            None => self.scope.range([&first, &Datum::count(1), &second]),
        })
    }

    fn sum(&mut self) -> Result<Datum> {
        let (start, first) = (self.cursor, self.product()?);
        let mut others = Vec::new();
        while let Some(sign) = self.operator(&["+", "-"]) {
            let (place, other) = (self.cursor, self.product()?);
            others.push((if sign == "-" { place.blame(self.scope.negate(other))? } else { other }, place));
        }
        let is_scalar = |datum: &Datum| matches!(datum, Datum::Scalar(_));
        if !others.is_empty() && is_scalar(&first) && others.iter().all(|(other, _)| is_scalar(other)) {
            let terms = others.iter().map(|(other, _)| other).chain([&first]).filter_map(Datum::scalar).cloned();
            return start.blame(self.scope.algebra.paid(Term::sum(terms.collect()))).map(Datum::Scalar);
        }
        others.iter().try_fold(first, |sum, (other, place)| place.blame(self.scope.apply("+", &sum, other)))
    }

    fn product(&mut self) -> Result<Datum> {
        let (mut value, mut just_divided) = (self.signed()?, false);
        loop {
            let mut place = self.cursor;
            place.skip_space();
            let operator = match self.scope.dialect {
                Dialect::Matlab => self.operator(&["*", "/", ".*", "./", "\\"]),
                Dialect::Mathematica => {
                    self.operator(&["*", "/", "."]).map(|sign| if sign == "." { "@" } else { sign })
                }
                _ => self.operator(&["*", "/", "@"]),
            };
            if operator.is_none() {
                // `2x` is a product, and in Mathematica so is `2 x`.
                let next = if self.is(Dialect::Mathematica) { place } else { self.cursor };
                let is_spaced_factor = self.is(Dialect::Mathematica) && (number::is_next(&next) || next.sees("\\["));
                let may_multiply = self.is(Dialect::Mathematica) || matches!(value, Datum::Scalar(_));
                if !(is_spaced_factor || (may_multiply && next.peek().is_some_and(|c| c == '(' || starts_name(c)))) {
                    return Ok(value);
                }
                if just_divided && !self.is(Dialect::Mathematica) {
                    return Err(expression::ambiguous_divisor(&self.cursor));
                }
            }
            just_divided = operator == Some("/");
            value = place.blame(self.scope.apply(operator.unwrap_or("*"), &value, &self.signed()?))?;
        }
    }

    /// Passes any signs, and tells whether they come to a minus.
    fn signs(&mut self) -> bool {
        let mut negative = false;
        loop {
            self.gap();
            match self.cursor.peek() {
                Some(sign @ ('+' | '-')) => negative ^= sign == '-',
                _ => return negative,
            }
            self.cursor.bump();
        }
    }

    /// A power with its signs. `2^3^2` is 64 in MATLAB, and 512 elsewhere.
    fn signed(&mut self) -> Result<Datum> {
        let negative = self.signs();
        let (start, mut value) = (self.cursor, self.postfixed()?);
        loop {
            let is_matlab = self.is(Dialect::Matlab);
            value = match self.operator(if is_matlab { &["^", ".^", "**"] } else { &["^", "**"] }) {
                Some(operator) => {
                    let exponent = match is_matlab && operator != "**" {
                        true if self.signs() => self.scope.negate(self.atom()?),
                        true => self.atom(),
                        false => self.within(self.in_row, Self::signed),
                    };
                    start.blame(self.scope.apply(if operator == "**" { "^" } else { operator }, &value, &exponent?))?
                }
                None => break,
            };
            value = self.suffixes(value)?;
        }
        if negative { start.blame(self.scope.negate(value)) } else { Ok(value) }
    }

    fn postfixed(&mut self) -> Result<Datum> {
        let atom = self.atom()?;
        self.suffixes(atom)
    }

    /// Applies the transposes, raised digits, methods and subscripts that come next.
    fn suffixes(&mut self, mut value: Datum) -> Result<Datum> {
        loop {
            let (start, scope) = (self.cursor, self.scope);
            let is_python = scope.dialect.is_python();
            let is_transposable = self.is(Dialect::Matlab) && !(self.in_row && start.peek() == Some(' '));
            let result = if let Some(exponent) = expression::raised(&mut self.cursor)? {
                scope.apply("^", &value, &Datum::Scalar(exponent))
            } else if let Some(mark) = is_transposable.then(|| self.operator(&["'", ".'"])).flatten() {
                if mark == "'" { scope.conjugate_transpose(&value) } else { scope.transpose(&value) }
            } else if is_python && self.cursor.eat(".") {
                self.method(value)
            } else if is_python && self.cursor.sees("[") {
                self.select(&value)
            } else {
                return Ok(value);
            };
            value = start.blame(result)?;
        }
    }

    fn method(&mut self, value: Datum) -> Result<Datum> {
        let name = self.cursor.name().ok_or_else(|| self.cursor.expected("a name"))?;
        let mut arguments = vec![value];
        if self.cursor.eat("(") {
            arguments.extend(self.arguments(")")?);
        }
        functions::call(self.scope, name, &arguments)
    }

    pub fn atom(&mut self) -> Result<Datum> {
        let start = self.cursor;
        let datum = match self.cursor.peek() {
            _ if number::is_next(&self.cursor) => self.numeral().map(Datum::Scalar),
            Some('(') => self.parenthesis(),
            Some('[') => self.brackets(),
            Some('{') => self.braces(),
            Some(quote @ ('"' | '\'')) => self.string(quote),
            _ => self.named(),
        };
        start.blame(datum)
    }

    fn numeral(&mut self) -> Result<Term> {
        let mut ahead = self.cursor;
        let digits = ahead.take_while(|c| c.is_ascii_digit());
        // In MATLAB the point of `1./x` belongs to the operator.
        if self.is(Dialect::Matlab) && (ahead.sees("./") || ahead.sees(".^")) {
            let term = number::read(&mut Cursor::copied(self.scope.algebra.text, self.cursor.offset(), digits));
            self.cursor = ahead;
            return term;
        }
        let mut term = self.scope.algebra.paid(number::read(&mut self.cursor))?;
        if self.is(Dialect::Mathematica) && self.cursor.eat("`") {
            self.cursor.take_while(|c| c.is_ascii_digit() || c == '.' || c == '`');
        }
        if self.is(Dialect::Mathematica) && self.cursor.eat("*^") {
            let sign = if self.signs() { "-" } else { "" };
            let power = format!("1e{sign}{}", self.cursor.take_while(|c| c.is_ascii_digit()));
            term = term.times(self.scope.algebra.term(&Datum::Word(power.into()), self.cursor.offset())?)?;
        }
        if self.cursor.sees("_") {
            return Err(self.cursor.error("write a number with no separators"));
        }
        let mut ahead = self.cursor;
        match ahead.name() {
            Some("i" | "j") if !self.is(Dialect::Mathematica) && !ahead.sees("^") => {
                self.cursor = ahead;
                term.times(Term::imaginary_unit("i"))
            }
            _ => Ok(term),
        }
    }

    fn string(&mut self, quote: char) -> Result<Datum> {
        let (start, mut word) = (self.cursor, String::new());
        self.cursor.bump();
        loop {
            word += self.cursor.take_while(|c| c != quote && c != '\n');
            if self.cursor.bump() != Some(quote) {
                return Err(start.error("this string has no closing quote on its line"));
            }
            if self.cursor.peek() != Some(quote) {
                return Ok(Datum::Word(word.into()));
            }
            word.extend(self.cursor.bump());
        }
    }

    /// A name, with the fields or the module that dots join to it.
    pub fn dotted_name(&mut self) -> Option<&'a str> {
        let (start, root) = (self.cursor, self.cursor.name()?);
        let is_module = self.scope.dialect.is_python() && self.scope.find(root).is_none();
        while (is_module || self.is(Dialect::Matlab))
            && self.cursor.rest.strip_prefix('.').is_some_and(|rest| rest.starts_with(starts_name))
        {
            self.cursor.bump();
            self.cursor.take_while(continues_name);
        }
        Some(self.cursor.since(&start))
    }

    fn named(&mut self) -> Result<Datum> {
        let scope = self.scope;
        if self.is(Dialect::Mathematica) && self.cursor.eat("\\[") {
            let name = self.cursor.take_while(|c| c.is_ascii_alphabetic());
            let letter =
                name.strip_prefix("Capital").map_or_else(|| name.replace("Curly", "var").to_lowercase(), String::from);
            return self.expect("]").and_then(|()| scope.value(&letter));
        }
        let name = self.dotted_name().ok_or_else(|| self.cursor.expected("a number, a name or a bracket"))?;
        if let Some(end) = self.end.filter(|_| name == "end") {
            return Ok(Datum::count(end));
        }
        let bare = if scope.dialect.is_python() { name.rsplit('.').next().unwrap_or(name) } else { name };
        let (opening, closing) = if self.is(Dialect::Mathematica) { ("[", "]") } else { ("(", ")") };
        let mut ahead = self.cursor;
        if !self.in_row && functions::is_known(bare) {
            ahead.skip_space();
        }
        match scope.find(name) {
            Some(value) if self.is(Dialect::Matlab) && ahead.sees("(") => self.select(&value.clone()?),
            None if ahead.sees(opening) && (functions::is_known(bare) || !expression::is_factor(name, ahead)) => {
                if !functions::is_known(bare) {
                    return Err(expression::inexact(name, true));
                }
                ahead.bump();
                self.cursor = ahead;
                let arguments = self.arguments(closing)?;
                if functions::TRANSFERS.contains(&bare) && self.cursor.since(&ahead).replace(' ', "").contains(",dt=") {
                    return Err(Error::input("the option `dt` is not understood here")
                        .with_hint("give the sample time as the last argument, with no name"));
                }
                functions::call(scope, bare, &arguments)
            }
            None if bare != name && matches!(bare, "pi" | "I" | "nan" | "inf" | "oo") => scope.value(bare),
            None if bare != name && bare.starts_with("float") => scope.value("float"),
            _ => scope.value(name),
        }
    }
}
