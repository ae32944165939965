//! One entry: `3/4`, `-.45e1`, `-K/M1`, `(x+1)^2`, `2-3i`.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::cursor::{Cursor, continues_name, lowered, plain, starts_name};
use super::number;
use super::term::{Operation, Term};
use super::text::quoted;
use crate::error::{Error, Result};

/// Reads all that is left as one entry.
pub(super) fn whole(mut cursor: Cursor) -> Result<Term> {
    cursor.skip_space();
    if cursor.rest.is_empty() {
        return Err(cursor.error("this entry is empty"));
    }
    if ["n/a", "#n/a"].iter().any(|gap| cursor.rest.trim_end().eq_ignore_ascii_case(gap)) {
        return Err(cursor.error("this entry is missing"));
    }
    let term = sum(&mut cursor)?;
    match cursor.peek() {
        None => Ok(term),
        Some(',') => Err(cursor.expected("an operator").with_hint("write a decimal with a point, and no separators")),
        Some(_) => Err(cursor.expected("an operator or the end of the entry")),
    }
}

/// Reads an entry and the space after it, up to the first thing that cannot continue it.
pub(super) fn sum(cursor: &mut Cursor) -> Result<Term> {
    item(cursor, false)
}

/// The same. In a row a space may end the entry too: `1 -2` is two entries, and `1 - 2` is one.
pub(super) fn item(cursor: &mut Cursor, in_row: bool) -> Result<Term> {
    let start = *cursor;
    let mut terms = vec![product(cursor, in_row)?];
    while matches!(cursor.peek(), Some('+' | '-')) {
        if in_row && cursor.since(&start).ends_with(char::is_whitespace) && !cursor.sees("+ ") && !cursor.sees("- ") {
            break;
        }
        terms.push(product(cursor, in_row)?);
    }
    start.blame(Term::sum(terms))
}

fn product(cursor: &mut Cursor, in_row: bool) -> Result<Term> {
    let start = *cursor;
    let (mut factors, mut divisors) = (vec![signed(cursor)?], Vec::new());
    let mut just_divided = false;
    loop {
        let passed = cursor.since(&start);
        if cursor.eat("/") {
            divisors.push(signed(cursor)?);
            just_divided = true;
            continue;
        }
        if !cursor.eat("*") {
            let last = if just_divided { divisors.last() } else { factors.last() };
            let after_name = last.and_then(Term::formula).is_some() && !passed.trim_end().ends_with(')');
            match cursor.peek() {
                _ if in_row && passed.ends_with(char::is_whitespace) => break,
                Some(c) if c == '(' || (starts_name(c) && !after_name) => {}
                _ => break,
            }
            // `3/4i` is three quarters of i, but `K/2M` and `1/s(s+1)` are read both ways.
            if just_divided && factors.iter().chain(&divisors).any(|term| term.formula().is_some()) {
                return Err(ambiguous_divisor(cursor));
            }
        }
        let after_digits = cursor.since(&start).ends_with(|c: char| c.is_ascii_digit() || c == '.');
        let factor = signed(cursor)?;
        let unit = factor.name().filter(|name| after_digits && matches!(*name, "i" | "j")).map(Term::imaginary_unit);
        factors.push(unit.unwrap_or(factor));
        just_divided = false;
    }
    start.blame(Term::product(factors).and_then(|top| top.over(Term::product(divisors)?)))
}

pub(super) fn ambiguous_divisor(cursor: &Cursor) -> Error {
    cursor.error("this factor could belong above or below the line").with_hint("write a/(b*c) or a/b*c")
}

/// Passes any signs, and tells whether they come to a minus.
fn signs(cursor: &mut Cursor) -> bool {
    let signs = cursor.take_while(|c| c.is_whitespace() || c == '+' || c == '-');
    signs.chars().filter(|&c| plain(c) == '-').count() % 2 == 1
}

/// A power with its signs: `-x^2` is `-(x^2)`, and `2^3^2` is `2^9`.
fn signed(cursor: &mut Cursor) -> Result<Term> {
    cursor.enter()?;
    let negative = signs(cursor);
    let start = *cursor;
    let mut term = atom(cursor)?;
    if let Some(exponent) = raised(cursor)? {
        term = start.blame(term.power(&exponent))?;
    }
    cursor.skip_space();
    if cursor.eat("^") || cursor.eat("**") {
        term = start.blame(term.power(&signed(cursor)?))?;
    }
    cursor.leave();
    if negative { start.blame(term.negated()) } else { Ok(term) }
}

/// An exponent in raised digits, as in `x²`, if one comes next.
pub(super) fn raised(cursor: &mut Cursor) -> Result<Option<Term>> {
    let digits: String =
        cursor.take_while(|c| !c.is_ascii() && lowered(c).is_some()).chars().filter_map(lowered).collect();
    if digits.is_empty() {
        return Ok(None);
    }
    digits.parse().map(|value| Some(Term::Small(value, 1))).map_err(|_| cursor.error("this exponent cannot be read"))
}

fn atom(cursor: &mut Cursor) -> Result<Term> {
    if number::is_next(cursor) {
        return number::read(cursor);
    }
    if cursor.sees("(") {
        return group(cursor);
    }
    let start = *cursor;
    let Some(name) = cursor.name() else { return Err(cursor.expected("a number, a name or `(`")) };
    let mut ahead = *cursor;
    let is_apart = ahead.skip_space();
    if !ahead.sees("(") || (!is_function(name) && (is_apart || is_factor(name, ahead))) {
        return start.blame(symbol(name));
    }
    let argument = group(&mut ahead)?;
    *cursor = ahead;
    start.blame(function(name, argument))
}

/// Whether the bracket after `name` mentions it: `s(s+1)` is a product, and `a(t)` is not.
pub(super) fn is_factor(name: &str, mut bracket: Cursor) -> bool {
    let inside = bracket.take_while(|c| c != ')');
    inside.split(|c| !continues_name(c)).any(|word| word.trim_start_matches(|c: char| c.is_ascii_digit()) == name)
}

fn group(cursor: &mut Cursor) -> Result<Term> {
    cursor.bump();
    let term = sum(cursor)?;
    if cursor.eat(")") { Ok(term) } else { Err(cursor.expected("an operator or `)`")) }
}

/// The symbol `name`, unless that is a word for something other than a number.
pub(super) fn symbol(name: &str) -> Result<Term> {
    match name {
        "NaN" | "nan" | "NAN" | "Indeterminate" => Err(Error::input("NaN is not a number")),
        "Inf" | "inf" | "INF" | "Infinity" | "infinity" | "infty" | "oo" | "zoo" | "ComplexInfinity" => {
            Err(Error::input("an entry must be finite"))
        }
        "null" | "NULL" | "None" | "NA" | "true" | "false" | "True" | "False" | "TRUE" | "FALSE" => {
            Err(Error::input(format!("`{name}` is not a number")))
        }
        _ => Ok(Term::symbol(name)),
    }
}

/// Whether `name` is an elementary function, in any case.
pub(super) fn is_function(name: &str) -> bool {
    const NAMES: &str = "sqrt abs exp log ln log2 log10 sin cos tan cot sec csc sinh cosh tanh asin acos atan \
                         arcsin arccos arctan sind cosd tand";
    NAMES.split(' ').any(|known| known.eq_ignore_ascii_case(name))
}

/// The value of a function of one argument, where it is plainly rational.
pub(super) fn function(name: &str, argument: Term) -> Result<Term> {
    match (name.to_ascii_lowercase().as_str(), &argument) {
        ("sqrt", _) => argument.power(&Term::Small(1, 2)),
        ("abs", _) => argument.number().map(|number| number.abs().into()).ok_or_else(|| inexact(name, true)),
        ("tan" | "sinh" | "tanh" | "tand", Term::Small(0, _)) => Ok(Term::ZERO),
        ("log" | "ln", Term::Small(1, 1)) => Ok(Term::ZERO),
        ("cosh" | "exp", Term::Small(0, _)) => Ok(Term::ONE),
        (name @ ("sin" | "cos" | "sind" | "cosd"), _) => sinusoid(name, &argument),
        _ => Err(inexact(name, argument.formula().is_some())),
    }
}

/// The angle over π, if it is written as a multiple of that.
fn half_turns(angle: &Term) -> Option<BigRational> {
    let Some(formula) = angle.formula() else { return angle.number().filter(Zero::is_zero) };
    match (&formula.operation, &formula.operands[..]) {
        (Operation::Symbol(name), _) if matches!(name.as_str(), "pi" | "Pi" | "π") => Term::ONE.number(),
        (Operation::Product, [part, times]) => Some(half_turns(part)? * times.number()?),
        (Operation::Quotient, [top, bottom]) => Some(half_turns(top)? / bottom.number()?),
        _ => None,
    }
}

/// A sine or a cosine, which is rational at some multiples of 30 degrees.
fn sinusoid(name: &str, angle: &Term) -> Result<Term> {
    let degrees = if name.ends_with('d') { angle.number() } else { half_turns(angle).map(|x| x * BigInt::from(180)) };
    let within_turn = degrees.as_ref().filter(|x| x.is_integer()).and_then(|x| (x.numer() % 360u32).to_i64());
    match within_turn.map(|x| (x + if name.starts_with('c') { 90 } else { 0 }).rem_euclid(360)) {
        Some(0 | 180) => Ok(Term::ZERO),
        Some(90) => Ok(Term::ONE),
        Some(270) => Ok(Term::Small(-1, 1)),
        Some(30 | 150) => Ok(Term::Small(1, 2)),
        Some(210 | 330) => Ok(Term::Small(-1, 2)),
        _ => Err(inexact(name, degrees.is_none() && angle.formula().is_some())),
    }
}

/// Why `name(…)` is no entry.
pub(super) fn inexact(name: &str, is_symbolic: bool) -> Error {
    let call = quoted(&format!("{name}(…)"));
    if !is_function(name) {
        return Error::input(format!("{call} is not a known function")).with_hint(match name.chars().count() {
            ..3 => "for a product, put * before the (",
            _ => "run the script where it belongs, and save A and B to a MAT or .npz file",
        });
    }
    if is_symbolic {
        return Error::input(format!("{call} is not a rational function of its symbols")).with_hint(
            "if it is a constant, name it as a parameter; a function of time cannot be, since its changes matter",
        );
    }
    Error::input(format!("{call} is not a rational number"))
        .with_hint("write a decimal, or name the constant as a parameter")
}
