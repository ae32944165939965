//! Runs the steps that bear on the system. A variable that a step changes in a way that is not
//! understood holds the error from then on.

use std::collections::HashSet;
use std::ops::Range;

use super::clearing::Clearing;
use super::datum::{Array, Datum};
use super::dialect::Dialect;
use super::parser::Parser;
use super::program::{BRANCHES, Step, names};
use super::scope::Scope;
use super::statements::{Form, first_word};
use crate::error::{Error, ErrorKind, Result};
use crate::input::cursor::{Cursor, trimmed};
use crate::input::term::Term;
use crate::input::text::quoted;

/// After so many steps that are not understood, the text is taken to be no script.
const FAILURES: usize = 1000;

pub(super) struct Machine<'a> {
    pub scope: Scope<'a>,
    code: &'a str,
    /// The variables that the system may be made from.
    needed: HashSet<&'a str>,
    /// Pairs of Python's names that may share their entries.
    aliases: HashSet<(&'a str, &'a str)>,
    failures: usize,
    has_returned: bool,
}

impl<'a> Machine<'a> {
    pub fn new(scope: Scope<'a>, code: &'a str, needed: HashSet<&'a str>) -> Self {
        Self { scope, code, needed, aliases: HashSet::new(), failures: 0, has_returned: false }
    }

    fn parser(&self, span: Range<usize>) -> Parser<'_> {
        Parser::new(Cursor::aligned(self.scope.algebra.text, self.code, span), &self.scope)
    }

    fn error(&self, step: &Step, message: impl Into<String>) -> Error {
        self.scope.algebra.text.error(step.statement.span.start, message)
    }

    /// Runs a whole script.
    pub fn run(&mut self, steps: &[Step<'a>]) -> Result<()> {
        for step in steps {
            step.visit(&mut |step| self.scope.algebra.allow(step.statement.span.len()));
        }
        self.run_steps(steps, false)
    }

    /// In a loop the first failure ends the run, since it would only be met again.
    fn run_steps(&mut self, steps: &[Step<'a>], in_loop: bool) -> Result<()> {
        for group in steps.chunk_by(|_, next| BRANCHES.contains(&next.keyword)) {
            if self.has_returned {
                break;
            }
            let offset = group[0].statement.span.start;
            self.scope.algebra.offset.set(offset);
            let Err(error) = self.run_group(group, in_loop) else { continue };
            let error = error.at(self.scope.algebra.text.place(offset));
            self.failures += 1;
            if in_loop || error.kind() == ErrorKind::Cancelled || self.failures > FAILURES {
                return Err(error);
            }
            group.iter().for_each(|step| step.visit(&mut |step| self.spoil(step, &error)));
        }
        Ok(())
    }

    fn spoil(&mut self, step: &Step<'a>, error: &Error) {
        let offset = step.statement.span.start;
        let left = &self.code[offset..step.statement.equals.unwrap_or(offset)];
        // A field is spoiled alone, and leaves the rest of its structure as it was.
        let has_fields = self.scope.dialect == Dialect::Matlab || left.starts_with("self.");
        if left.contains('.') && has_fields && names(left).count() == left.split('.').count() {
            let field = self.parser(offset..offset + left.len()).dotted_name().map(String::from);
            if let Some(field) = field.filter(|field| field == left.trim()) {
                return self.scope.bind(&field, Err(error.clone()), offset);
            }
        }
        step.targets.iter().for_each(|target| self.scope.bind(target, Err(error.clone()), offset));
    }

    /// Runs one statement, or one block with its branches.
    fn run_group(&mut self, group: &[Step<'a>], in_loop: bool) -> Result<()> {
        let step = &group[0];
        if in_loop {
            self.scope.algebra.spend(4 * step.statement.span.len())?;
        }
        let Some(body) = &step.body else { return self.run_statement(step) };
        let mut matters = false;
        for step in group {
            step.body.iter().flatten().for_each(|step| {
                step.visit(&mut |step| {
                    let has_effect = is_opaque(step)
                        || matches!(step.keyword, "clear" | "clearvars")
                        || matches!(step.keyword, "break" | "continue" if in_loop);
                    matters |= has_effect || step.targets.iter().any(|target| self.needed.contains(target));
                });
            });
        }
        match step.keyword {
            _ if step.is_definition() => Ok(()),
            // A guard that cannot be judged is taken to pass.
            "if" if !matters && group.iter().any(Step::may_return) => self.run_branch(group, in_loop).or(Ok(())),
            _ if !matters && !step.targets.iter().any(|target| self.needed.contains(target)) => Ok(()),
            "for" | "parfor" if matters && group.len() == 1 => self.run_loop(step, body),
            "with" => self.run_steps(body, in_loop),
            "if" => self.run_branch(group, in_loop),
            word => Err(self.error(step, format!("this `{word}` block changes the system, and is not understood"))),
        }
    }

    fn run_branch(&mut self, branches: &[Step<'a>], in_loop: bool) -> Result<()> {
        for branch in branches {
            if branch.keyword == "else" || self.holds(branch)? {
                return self.run_steps(branch.body.as_deref().unwrap_or_default(), in_loop);
            }
        }
        Ok(())
    }

    fn run_loop(&mut self, step: &Step<'a>, body: &[Step<'a>]) -> Result<()> {
        let span = &step.statement.span;
        let mut parser = self.parser(span.start + step.keyword.len()..span.end);
        let closing = if parser.operator(&["("]).is_some() { ")" } else { "" };
        parser.gap();
        let name = parser.cursor.name().ok_or_else(|| parser.cursor.expected("a name"))?.to_owned();
        parser.operator(&["=", "in"]).ok_or_else(|| parser.cursor.expected("`=`"))?;
        let values = self.scope.algebra.array(&parser.expression()?)?;
        parser.expect(closing).and_then(|()| parser.finish())?;
        if values.rows > 1 {
            return Err(self.error(step, "a loop over a matrix is not understood"));
        }
        values.entries.iter().try_for_each(|(term, _)| {
            self.scope.bind(&name, Ok(Datum::Scalar(term.clone())), span.start);
            self.run_steps(body, true)
        })
    }

    /// Whether the condition of an `if` holds.
    fn holds(&self, step: &Step) -> Result<bool> {
        let span = &step.statement.span;
        if step.mentions.contains(&"__name__") {
            return Ok(self.code[span.clone()].contains("=="));
        }
        self.parser(span.start + step.keyword.len()..span.end).condition()
    }

    /// Gives every variable but the settings an error for its value.
    fn spoil_all(&mut self, error: &Error) -> Result<()> {
        self.scope.algebra.spend(self.scope.bindings.len())?;
        let bindings = self.scope.bindings.values_mut().filter(|binding| !matches!(binding.value, Ok(Datum::Word(_))));
        bindings.for_each(|binding| binding.value = Err(error.clone()));
        Ok(())
    }

    fn run_statement(&mut self, step: &Step<'a>) -> Result<()> {
        let (span, offset) = (step.statement.span.clone(), step.statement.span.start);
        match (step.statement.equals, step.keyword) {
            (None, "break" | "continue") => Err(self.error(step, "a loop that ends early is not understood")),
            (_, "return") => {
                self.has_returned = true;
                Ok(())
            }
            // The parameters of the function that makes the system are symbols, whatever was set outside it.
            (_, "def" | "function") => {
                step.parameters(self.code).into_iter().for_each(|name| drop(self.scope.bindings.remove(name)));
                Ok(())
            }
            (None, "syms") => {
                let declared = names(&self.code[span]).skip(1).map(|(_, name)| name);
                declared.for_each(|name| self.scope.bind(name, Ok(Datum::Scalar(Term::symbol(name))), offset));
                Ok(())
            }
            (None, word @ ("clear" | "clearvars" | "Clear" | "ClearAll")) => {
                let Some(clearing) = Clearing::of(&self.code[span.start + word.len()..span.end]) else {
                    let error = self.error(step, format!("which variables this `{word}` removes is not understood"));
                    return self.spoil_all(&error.with_hint("list them by name"));
                };
                for (name, binding) in &mut self.scope.bindings {
                    self.scope.algebra.spend(1 + name.len() * span.len() / 16)?;
                    binding.is_cleared |= clearing.removes(first_word(name));
                }
                Ok(())
            }
            (None, word) if is_opaque(step) => {
                let error = self.error(step, format!("`{word}` may change the system, and is not followed"));
                self.spoil_all(&error.with_hint("put it first, or read the file that it loads"))?;
                self.scope.opaque = Some(offset);
                Ok(())
            }
            _ if !step.targets.iter().any(|target| self.needed.contains(target)) => self.note_sharing(step),
            (None, _) => Err(self.not_understood(step)),
            (Some(equals), _) => self.note_sharing(step).and_then(|()| self.assign(step, equals)),
        }
    }

    fn not_understood(&self, step: &Step) -> Error {
        let is_known = |name: &&&str| self.scope.find(name).is_some();
        let target = step.targets.iter().find(is_known).or(step.targets.last()).map_or(String::new(), |x| quoted(x));
        self.error(step, format!("this statement changes {target} in a way that is not understood"))
    }

    fn is_matrix(&self, name: &str) -> bool {
        matches!(self.scope.find(name), Some(Ok(Datum::Array(_) | Datum::List(..))))
    }

    /// In Python `M = A` makes no copy, so that a later change to a part of either changes both.
    fn note_sharing(&mut self, step: &Step<'a>) -> Result<()> {
        let (span, equals) = (&step.statement.span, step.statement.equals);
        let Some(&target) = step.targets.last().filter(|_| self.scope.dialect.is_python()) else { return Ok(()) };
        self.scope.algebra.spend(self.aliases.len())?;
        if let Some(equals) = equals.filter(|&equals| self.code[span.start..equals].trim() == target) {
            let right = self.code[equals + 1..span.end].trim();
            let viewed = right.split_once("asarray(").and_then(|(_, rest)| rest.strip_suffix(')'));
            let right = viewed.unwrap_or(right);
            let (source, rest) = right.split_at(first_word(right).len());
            let is_view = rest.is_empty()
                || rest == ".T"
                || rest.starts_with(".reshape")
                || (rest.starts_with('[') && rest.ends_with(']'));
            self.aliases.retain(|&(a, b)| a != target && b != target);
            let others = Vec::from_iter(self.aliases.iter().filter(|pair| pair.0 == source).map(|pair| pair.1));
            let sharers = others.into_iter().chain([source]).filter(|&other| is_view && other != target);
            // A list of lists holds its rows, and no copies of them.
            let is_row = |name: &&str| right.starts_with(['[', '(']) && self.is_matrix(name) && *name != target;
            let sharers = Vec::from_iter(sharers.chain(step.mentions.iter().copied().filter(is_row)));
            self.aliases.extend(sharers.into_iter().flat_map(|other| [(target, other), (other, target)]));
            return Ok(());
        }
        let changed = self.aliases.iter().copied().filter(|&(a, b)| a == target && self.is_matrix(b));
        for (_, other) in Vec::from_iter(changed) {
            let error = self.error(step, format!("this also changes {}, which shares its entries", quoted(other)));
            self.scope.bind(other, Err(error.with_hint("use .copy()")), span.start);
        }
        Ok(())
    }

    /// The value of the text in `span`, which in Python may be a tuple with no parentheses.
    pub fn value(&self, span: Range<usize>, form: Form) -> Result<Datum> {
        let mut parser = self.parser(span.clone());
        let value = match form {
            Form::Setting => return Ok(Datum::Word(trimmed(&self.code[span]).into())),
            Form::Display if ["Column", "*\n"].iter().any(|mark| self.code[span.clone()].contains(mark)) => {
                parser.gap();
                let error = parser.cursor.error("this display has a scale factor, or is cut into groups of columns");
                return Err(error.with_hint("paste what mat2str(A) prints"));
            }
            Form::Display => parser.within(true, Parser::rows)?,
            Form::Code => parser.expression()?,
        };
        let value = match parser.operator(&[","]) {
            Some(_) => Datum::list([vec![(value, span.start)], parser.items("")?].concat())?,
            None => value,
        };
        parser.finish().map(|()| value)
    }

    fn assign(&mut self, step: &Step<'a>, equals: usize) -> Result<()> {
        let span = step.statement.span.clone();
        let left = self.code[span.start..equals].trim_end().trim_end_matches(':');
        let operator = ["**", ".*", "./", "+", "-", "*", "/", "^", "@"].into_iter().find(|sign| left.ends_with(sign));
        let left = span.start..span.start + left.len() - operator.map_or(0, str::len);
        let offset = span.end - self.code[equals + 1..span.end].trim_start().len();
        let mut value = self.value(equals + 1..span.end, step.statement.form)?;
        if let Some(operator) = operator {
            let operator = if operator == "**" { "^" } else { operator };
            value = self.scope.apply(operator, &self.value(left.clone(), Form::Code)?, &value)?;
        }
        let mut parser = self.parser(left.clone());
        let Some(name) = parser.dotted_name().map(String::from) else { return self.unpack(step, left, &value) };
        parser.gap();
        let opening = if parser.is(Dialect::Matlab) { '(' } else { '[' };
        // `G(s) = …` names a transfer function, unless s is a number.
        let is_free = |x| self.scope.value(x).is_ok_and(|value| value.scalar().and_then(Term::name) == Some(x));
        let argument = parser.cursor.rest.strip_prefix('(').and_then(|rest| rest.trim_end().strip_suffix(')'));
        let is_transfer = argument.map(str::trim).is_some_and(|x| ["s", "z"].into_iter().any(|y| x == y && is_free(y)));
        match parser.cursor.peek() {
            _ if is_transfer => self.scope.bind(&name, Ok(value), offset),
            None => self.scope.bind(&name, Ok(value), offset),
            Some(':') if self.scope.dialect.is_python() => self.scope.bind(&name, Ok(value), offset),
            Some(c) if c == opening && !parser.is(Dialect::Mathematica) => {
                let old = self.scope.find(&name).map(|old| self.scope.algebra.array(&old.clone()?));
                if old.is_none() && (self.scope.opaque.is_some() || !parser.is(Dialect::Matlab)) {
                    return Err(self.not_understood(step));
                }
                let mut array = old.unwrap_or_else(|| Ok(Array::flat(Vec::new())))?;
                let selection = parser.selection(&array)?;
                parser.finish().map_err(|_| self.not_understood(step))?;
                let offset = self.scope.bindings.remove(&name).map_or(span.start, |old| old.offset);
                if opening == '(' && self.code[equals + 1..span.end].split_whitespace().collect::<String>() == "[]" {
                    array = selection.delete(&self.scope.algebra, &array)?;
                } else {
                    selection.assign(&self.scope.algebra, &mut array, &self.scope.algebra.array(&value)?)?;
                }
                self.scope.bind(&name, Ok(array.into()), offset);
            }
            _ => return self.unpack(step, left, &value),
        }
        Ok(())
    }

    /// `[n, m] = size(B)` and `a, b = 1, 2`.
    fn unpack(&mut self, step: &Step<'a>, left: Range<usize>, value: &Datum) -> Result<()> {
        let left = self.code[left].trim();
        let is_list = left.contains([',', '[']) && !left.contains(['.', '=', ':']);
        let targets = left.trim_matches(['[', ']', '(', ')', '{', '}']).split([',', ' ']).filter(|x| !x.is_empty());
        let targets = Vec::from_iter(targets);
        let values: Vec<_> = match value {
            Datum::List(items, _) => items.iter().map(|(item, _)| item.clone()).collect(),
            Datum::Array(row) if row.is_flat => {
                row.entries.iter().map(|(term, _)| Datum::Scalar(term.clone())).collect()
            }
            _ => Vec::new(),
        };
        // MATLAB drops the results that are not asked for.
        let is_enough = values.len() > targets.len() && self.code[step.statement.span.clone()].contains("ssdata");
        if !is_list
            || (values.len() != targets.len() && !is_enough)
            || targets.iter().any(|&x| x != "~" && first_word(x) != x)
        {
            return Err(self.not_understood(step));
        }
        targets
            .into_iter()
            .zip(values)
            .for_each(|(name, value)| self.scope.bind(name, Ok(value), step.statement.span.start));
        Ok(())
    }
}

/// Whether the step may set any variable at all.
fn is_opaque(step: &Step) -> bool {
    step.statement.equals.is_none()
        && matches!(step.keyword, "load" | "run" | "source" | "eval" | "evalin" | "assignin" | "exec")
}
