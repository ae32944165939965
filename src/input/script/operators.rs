//! What each operator means in each dialect.

use super::algebra::misfit;
use super::datum::{Array, Datum};
use super::dialect::Dialect;
use super::scope::Scope;
use crate::error::{Error, Result};
use crate::input::term::{self, Term};
use crate::input::text::quoted;

const LIST_HINT: &str =
    "Python repeats and joins lists: write the entries out, or use np.array([[1, 2], [3, 4]]), or [1 2; 3 4]";

/// Whether Python would repeat or join lists here, where anyone else would scale or add.
fn is_list_operation(operator: &str, left: &Datum, right: &Datum) -> bool {
    match (operator, left, right) {
        ("+", Datum::List(..), Datum::List(..)) => true,
        ("*", Datum::List(..), times) | ("*", times, Datum::List(..)) => times.integer().is_ok_and(|times| times > 1),
        _ => false,
    }
}

impl Scope<'_> {
    /// A datum to compute with. Python's lists repeat and join under `*` and `+`, so they are refused.
    fn operand(&self, datum: &Datum, other: &Datum) -> Result<Array> {
        if self.dialect.is_python() && matches!(datum, Datum::List(..)) && !matches!(other, Datum::Array(_)) {
            return Err(Error::input("arithmetic on a plain list is not understood").with_hint(LIST_HINT));
        }
        self.algebra.array(datum)
    }

    pub fn negate(&self, datum: Datum) -> Result<Datum> {
        match datum {
            Datum::Scalar(term) => term.negated().map(Datum::Scalar),
            _ => self.apply("*", &Datum::Scalar(Term::Small(-1, 1)), &datum),
        }
    }

    /// `left operator right`, where the operator is spelled as in MATLAB, or is `@`.
    pub fn apply(&self, operator: &str, left: &Datum, right: &Datum) -> Result<Datum> {
        let (algebra, bare) = (&self.algebra, operator.trim_start_matches('.'));
        let combine: fn(Term, Term) -> Result<Term> = match bare {
            "+" => |a, b| Term::sum(vec![a, b]),
            "-" => |a, b| Term::sum(vec![a, b.negated()?]),
            "/" => Term::over,
            "\\" => |a, b| b.over(a),
            "^" => |a, b| a.power(&b),
            _ => Term::times,
        };
        if let (Datum::Scalar(a), Datum::Scalar(b)) = (left, right) {
            return algebra.paid(combine(a.clone(), b.clone())).map(Datum::Scalar);
        }
        if self.dialect == Dialect::Matlab && is_list_operation(operator, left, right) {
            return Err(Error::input("arithmetic on a plain list has two readings").with_hint(LIST_HINT));
        }
        let (a, b) = (self.operand(left, right)?, self.operand(right, left)?);
        let (a_is_scalar, b_is_scalar) = (a.entries.len() == 1, b.entries.len() == 1);
        let is_entrywise = match operator {
            "*" => a_is_scalar || b_is_scalar || self.acts_on_entries()?,
            "/" => b_is_scalar || self.acts_on_entries()?,
            "^" => (a_is_scalar && b_is_scalar) || self.acts_on_entries()?,
            "\\" => a_is_scalar,
            _ => operator != "@",
        };
        if is_entrywise
            && self.dialect == Dialect::Mathematica
            && !a_is_scalar
            && !b_is_scalar
            && a.shape() != b.shape()
        {
            return Err(misfit("combined", &a, &b));
        }
        if matches!(operator, "+" | "-") && a.shape() != b.shape() {
            self.refuse_unknown(if a.entries.len() < b.entries.len() { &a } else { &b })?;
        }
        Ok(Datum::Array(match operator {
            _ if is_entrywise => algebra.zip(&a, &b, combine)?,
            "@" if b.is_flat => Array::flat(algebra.product(&a, &b.reshaped(b.columns, 1))?.entries.to_vec()),
            "/" => algebra.product(&a, &algebra.inverse(&b)?)?,
            "\\" => algebra.product(&algebra.inverse(&a)?, &b)?,
            "^" => algebra.power(&a, right.integer().map_err(|_| Error::input("a matrix has only integer powers"))?)?,
            _ => Array { is_flat: a.is_flat, ..algebra.product(&a, &b)? },
        }))
    }

    /// Where a sum would repeat `part` to fit, a name in it that was never set is likelier to be a matrix.
    fn refuse_unknown(&self, part: &Array) -> Result<()> {
        let symbols = term::symbols(part.entries.iter().map(|(term, _)| term));
        let Some(name) = symbols.iter().find(|&name| name != "i" && self.find(name).is_none()) else { return Ok(()) };
        Err(Error::input(format!("{} has no value here, and may stand for a matrix", quoted(name)))
            .with_hint("give it a value, or declare a scalar with syms"))
    }

    /// Whether `*`, `/` and powers act entry by entry on matrices.
    pub fn acts_on_entries(&self) -> Result<bool> {
        match self.dialect {
            Dialect::MixedPython => Err(Error::input("this means one thing for an array, and another for a matrix")
                .with_hint("use only arrays or only matrices, or write a product with @")),
            dialect => Ok(matches!(dialect, Dialect::NumPy | Dialect::Mathematica)),
        }
    }

    /// The transpose. NumPy leaves a flat array as it is.
    pub fn transpose(&self, datum: &Datum) -> Result<Datum> {
        let array = self.algebra.array(datum)?;
        Ok(if array.is_flat && self.dialect.is_python() { array } else { self.algebra.transpose(&array)? }.into())
    }

    /// MATLAB's `'`, under which `i` and `j` change sign unless they were declared as symbols.
    pub fn conjugate_transpose(&self, datum: &Datum) -> Result<Datum> {
        let array = self.algebra.transpose(&self.algebra.array(datum)?)?;
        let is_declared = |name: &str| matches!(self.find(name), Some(Ok(Datum::Scalar(Term::Symbolic(_)))));
        let symbols = term::symbols(array.entries.iter().map(|(term, _)| term));
        let units = symbols.into_iter().filter(|name| matches!(name.as_str(), "i" | "j") && !is_declared(name));
        let values =
            units.map(|name| Term::symbol(&name).negated().map(|to| (name, to))).collect::<Result<Vec<_>>>()?;
        if values.is_empty() {
            return Ok(array.into());
        }
        let mut done = Default::default();
        self.algebra.map(&array, &mut |term| term.substituted(&values, &mut done)).map(Datum::Array)
    }

    /// `first:step:last`, as a row.
    pub fn range(&self, [first, step, last]: [&Datum; 3]) -> Result<Datum> {
        let number = |x: &Datum| x.scalar().and_then(Term::number).ok_or_else(|| Error::input("a range needs numbers"));
        let (first, step, last) = (number(first)?, Term::from(number(step)?), number(last)?);
        let steps = Term::from(last - &first).over(step.clone())?.number().expect("these are numbers").floor();
        let length = Datum::Scalar(Term::integer(steps.to_integer() + 1)).size()?;
        let first = Term::from(first);
        let entry = |k| Term::sum(vec![first.clone(), step.clone().times(Term::Small(k as i64, 1))?]);
        let row =
            self.algebra.tabulate((1, length), &mut |_, k| Ok(self.algebra.entry(self.algebra.paid(entry(k))?)))?;
        Ok(Array { is_flat: true, ..row }.into())
    }
}
