//! Matrices pasted from LaTeX: `A = \begin{bmatrix} … \end{bmatrix}`, or a state equation.

mod equation;
mod formula;
mod tokens;

use std::ops::Range;
use std::sync::Arc;

use self::equation::Product;
use self::tokens::{Kind, Token};
use crate::error::{Error, Result};
use crate::input::cursor::{Cursor, trimmed};
use crate::input::grid::{Builder, Grid};
use crate::input::keys::{Contents, Role, Standing, Value, Variable};
use crate::input::limits;
use crate::input::term::{self, Term};
use crate::input::text::{Text, quoted};

fn uncommented(line: &str) -> &str {
    &line[..line.match_indices('%').map(|(at, _)| at).find(|&at| !line[..at].ends_with('\\')).unwrap_or(line.len())]
}

/// Whether a matrix begins somewhere outside the comments and strings of a program.
pub(super) fn is_latex(content: &str) -> bool {
    let opens_string = |before: &str| before.trim_end_matches(['r', 'f']).trim_end().ends_with(['(', '=', '[', '{']);
    let has_matrix = |line| {
        let mut pieces = uncommented(line).split("\\begin");
        let head = pieces.next().unwrap_or_default();
        let is_code = head.contains('#') || head.match_indices(['\'', '"']).any(|(at, _)| opens_string(&head[..at]));
        let mut environments = pieces.filter_map(|rest| rest.trim_start().strip_prefix('{')?.split_once('}'));
        !is_code && environments.any(|(name, _)| tokens::is_matrix(name))
    };
    content.contains("\\begin") && content.lines().any(has_matrix)
}

pub(super) fn read(text: &Arc<Text>) -> Result<Contents> {
    let blanked = |line: &str| format!("{}{}", uncommented(line), " ".repeat(line.len() - uncommented(line).len()));
    let code = Vec::from_iter(text.content.split('\n').map(blanked)).join("\n");
    let (mut variables, tokens) = (settings(text, &code), tokens::split(text, &code)?);
    if tokens.iter().filter(|token| token.is_matrix()).count() > limits::VARIABLES {
        return Err(Error::limit(format!("the file has more than {} matrices", limits::VARIABLES)));
    }
    for equation in tokens.split(|token| token.kind == Kind::Stop) {
        let Some(first) = equation.iter().find(|token| token.is_matrix()) else { continue };
        let meaning = equation::meaning(equation, &code);
        for (name, product) in meaning.matrices {
            let spot = text.spot(product.map_or(first, |product| product.matrix).span.start);
            let grid = product.ok_or_else(unexpected).and_then(|product| scaled(text, &code, product));
            add(&mut variables, Variable::new(&name, spot.clone(), spot.blame(grid).map(Value::Matrix)));
        }
        if meaning.is_discrete && !variables.iter().any(|known| known.name == "time") {
            variables.push(Variable::new("time", text.spot(first.span.start), Ok(Value::Word("discrete".into()))));
        }
    }
    // Beside a system, matrices with no name are steps of a calculation.
    if variables.iter().any(|known| Role::of(&known.name) == Some(Role::Matrix)) {
        variables.retain(|known| !known.name.is_empty());
    }
    Ok(Contents { variables, ..Contents::default() })
}

/// A name may be given again, with the same matrix.
fn add(variables: &mut Vec<Variable>, mut new: Variable) {
    let symbols = term::symbols(new.grids().iter().flat_map(Grid::terms));
    if new.name == "C" && ["A", "B"].iter().all(|name| symbols.iter().any(|symbol| symbol == name)) {
        return;
    }
    if let Some(index) = variables.iter().position(|known| known.name == new.name && !new.name.is_empty()) {
        let old = variables.remove(index);
        let is_same = old.grid().ok().zip(new.grid().ok()).is_some_and(|(a, b)| a.is_written_as(b));
        let twice =
            || new.spot.error(format!("{} is given twice", quoted(&new.name))).with_hint("keep one system a file");
        new.value = old.value.and_then(|value| if is_same { Ok(value) } else { Err(twice()) });
    }
    // A text may use C and D for something else.
    new.standing = if new.value.is_ok() { Standing::Used } else { Standing::Derived };
    variables.push(new);
}

fn unexpected() -> Error {
    Error::input("this matrix is part of a formula that is not understood")
        .with_hint(r"write A = \begin{bmatrix} … \end{bmatrix} and the same for B, or \dot x = … x + … u")
}

/// Lines such as `ring = Z`.
fn settings(text: &Arc<Text>, code: &str) -> Vec<Variable> {
    let mut offset = 0;
    let setting = |line: &str| {
        let spot = text.spot(offset);
        offset += line.len();
        let (key, value) = line.split_once('=').filter(|(key, _)| Role::of(key.trim()) == Some(Role::Word))?;
        Some(Variable::new(key.trim(), spot, Ok(Value::Word(trimmed(value).trim_end_matches(';').into()))))
    };
    code.split_inclusive('\n').filter_map(setting).take(limits::VARIABLES).collect()
}

fn matrix(text: &Arc<Text>, code: &str, span: Range<usize>, environment: &str) -> Result<Grid> {
    let mut builder = Builder::new(text.spot(span.start));
    let mut cursor = Cursor::aligned(text, code, span);
    cursor.skip_space();
    if environment.ends_with('*') || environment == "array" {
        formula::pass_option(&mut cursor);
    }
    if environment == "array" {
        formula::pass_group(&mut cursor)?;
    }
    loop {
        cursor.skip_space();
        while cursor.eat("\\hline") || cursor.eat("\\hdashline") || cursor.eat("\\ ") || cursor.eat("\\\\") {
            formula::pass_option(&mut cursor);
            cursor.skip_space();
        }
        let row = cursor.offset();
        if cursor.rest.is_empty() {
            return Ok(builder.finish());
        }
        loop {
            cursor.skip_space();
            let offset = cursor.offset();
            builder.push(formula::entry(text, &mut cursor)?, offset)?;
            if !cursor.eat("&") {
                break;
            }
        }
        cursor.eat("\\cr");
        builder.end_row(row)?;
    }
}

/// The scalar that the tokens beside a matrix spell. A capital letter there may be another matrix.
fn factor(text: &Text, code: &str, tokens: &[Token]) -> Result<Term> {
    let is_times = |token: &&Token| formula::is_in("times cdot", token.atom());
    let tokens = &tokens[tokens.iter().take_while(is_times).count()..];
    let tokens = &tokens[..tokens.len() - tokens.iter().rev().take_while(is_times).count()];
    let is_scalar = |token: &Token| !token.atom().is_empty() && !token.atom().starts_with(char::is_uppercase);
    match tokens {
        [] => Ok(Term::ONE),
        [sign, rest @ ..] if sign.kind == Kind::Sign && rest.iter().all(is_scalar) => {
            let size = factor(text, code, rest)?;
            if code[sign.span.clone()] == *"+" { Ok(size) } else { size.negated() }
        }
        _ if tokens.iter().all(is_scalar) => {
            let mut cursor = Cursor::aligned(text, code, tokens[0].span.start..tokens[tokens.len() - 1].span.end);
            formula::entry(text, &mut cursor).ok().filter(|_| cursor.rest.is_empty()).ok_or_else(unexpected)
        }
        _ => Err(unexpected()),
    }
}

/// The matrix times the scalars beside it, transposed if so marked.
fn scaled(text: &Arc<Text>, code: &str, product: Product) -> Result<Grid> {
    let grid = match &product.matrix.kind {
        Kind::Matrix(span, environment) if !environment.starts_with(['v', 'V']) => {
            matrix(text, code, span.clone(), environment)?
        }
        _ => return Err(unexpected()),
    };
    let factor = factor(text, code, product.before)?.times(factor(text, code, product.after)?)?;
    let shape = if product.is_transposed { (grid.columns, grid.rows) } else { grid.shape() };
    Grid::tabulate(grid.spot.clone(), shape, &mut |i, j| {
        let (term, offset) = if product.is_transposed { grid.get(j, i) } else { grid.get(i, j) };
        Ok((term.times(factor.clone())?, offset))
    })
}
