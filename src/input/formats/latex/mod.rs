//! Matrices pasted from LaTeX: `A = \begin{bmatrix} … \end{bmatrix}`, or a state equation.

mod formula;

use std::ops::Range;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::input::cursor::{Cursor, continues_name, plain, trimmed};
use crate::input::grid::{Builder, Grid};
use crate::input::keys::{Contents, Role, Standing, Value, Variable};
use crate::input::limits;
use crate::input::term::Term;
use crate::input::text::{Text, quoted};

/// What stands around a matrix, and changes nothing.
const DECORATIONS: &str = "left right big Big bigl bigr Bigl Bigr bigg Bigg lbrack rbrack displaystyle mathbf bm \
    boldsymbol mathrm mathsf mathit mathcal vec bf underline";
/// The commands that part one equation from the next.
const BREAKS: &str = "quad qquad begin end text mbox label tag nonumber notag hspace par item";

/// The span of `\begin{…}` for the first matrix at or after `from`, and the environment's name.
fn next_matrix(code: &str, from: usize) -> Option<(Range<usize>, &str)> {
    code[from..].match_indices("\\begin").find_map(|(at, word)| {
        let rest = code[from + at + word.len()..].trim_start().strip_prefix('{')?;
        let name = &rest[..rest.bytes().take(20).position(|byte| byte == b'}')?];
        let is_matrix = name == "array" || name.trim_end_matches('*').ends_with("matrix");
        is_matrix.then(|| (from + at..code.len() - rest.len() + name.len() + 1, name))
    })
}

fn uncommented(line: &str) -> &str {
    &line[..line.match_indices('%').map(|(at, _)| at).find(|&at| !line[..at].ends_with('\\')).unwrap_or(line.len())]
}

pub(super) fn is_latex(content: &str) -> bool {
    let has_matrix = |line| {
        next_matrix(uncommented(line), 0)
            .is_some_and(|(begin, _)| !line[..begin.start].contains(['#', '\'', '"']) || line.contains("x'"))
    };
    content.contains("\\begin") && content.lines().any(has_matrix)
}

pub(super) fn read(text: &Arc<Text>) -> Result<Contents> {
    let blanked = |line: &str| format!("{}{}", uncommented(line), " ".repeat(line.len() - uncommented(line).len()));
    let code = Vec::from_iter(text.content.split('\n').map(blanked)).join("\n");
    let (mut variables, mut at, mut subject) = (settings(text, &code), 0, String::new());
    while let Some((begin, environment)) = next_matrix(&code, at) {
        let (spot, closing) = (text.spot(begin.start), format!("\\end{{{environment}}}"));
        let unclosed = || spot.error(format!("this matrix has no {}: the file may be cut off", quoted(&closing)));
        let end = begin.end + code[begin.end..].find(&closing).ok_or_else(unclosed)?;
        let (before, after) = (&code[at..begin.start], end + closing.len());
        let following = &code[after..next_matrix(&code, after).map_or(code.len(), |(next, _)| next.start)];

        // What multiplies the matrix stands between it and the `=`, or the `+` of a state equation.
        let (left, factor) = match before.rsplit_once('=') {
            Some((left, factor)) => (Some(undecorated(left.trim_end_matches(':')).pop().unwrap_or_default()), factor),
            None if at == 0 => (None, before.rsplit(['$', '\n']).next().unwrap_or_default()),
            None => (None, before.rfind(['+', '-']).map_or("", |sign| &before[sign..])),
        };
        let continues = left.is_none() && !factor.is_empty();
        subject = left.unwrap_or(if continues { subject } else { String::new() });
        // The next equation may follow with nothing but space before its name.
        let own = following
            .split_once('=')
            .map_or(following, |(own, _)| own.trim_end_matches([' ', '&']).trim_end_matches(continues_name));
        let suffix = undecorated(own).swap_remove(0);
        let transposed = ["^T", "^top", "^intercal", "'"].iter().find_map(|mark| suffix.strip_prefix(mark));
        let rest = transposed.unwrap_or(&suffix);
        let is_state = subject.contains('x') && subject != "matrix";
        let is_factor = after + following.len() < code.len() && own == following && undecorated(own).len() == 1;
        let is_output = subject.starts_with('y');
        let is_signal =
            |letter| rest.strip_prefix(letter).is_some_and(|rest| rest.split(['+', '-']).skip(1).all(str::is_empty));
        let (name, is_plain) = match () {
            () if is_state && is_signal('x') => ("A", true),
            () if is_state && is_signal('u') => ("B", true),
            () if is_output && is_signal('x') => ("C", true),
            () if is_output && is_signal('u') => ("D", true),
            () => (&subject[..], rest.is_empty() && !environment.starts_with(['v', 'V']) && !is_factor),
        };
        let grid = match is_plain {
            true => matrix(text, &code, begin.end..end, environment)
                .and_then(|grid| finish(grid, factor, transposed.is_some())),
            false => Err(unexpected()),
        };
        if variables.len() == limits::VARIABLES {
            return Err(Error::limit(format!("the file has more than {} matrices", limits::VARIABLES)));
        }
        let mut variable = Variable {
            standing: Standing::Used,
            ..Variable::new(name, spot.clone(), spot.blame(grid).map(Value::Matrix))
        };
        if let Some(index) = variables.iter().position(|known| known.name == name && !name.is_empty()) {
            variable.value =
                variables.remove(index).value.and(Err(spot.error(format!("{} is given twice", quoted(name)))));
        }
        variables.push(variable);
        at = after;
    }
    Ok(Contents { variables, ..Contents::default() })
}

fn unexpected() -> Error {
    Error::input("this matrix is part of a formula that is not understood")
        .with_hint(r"write A = \begin{bmatrix} … \end{bmatrix}, and the same for B")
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

/// The phrases of `code`, without spaces, braces, brackets or fonts. There is at least one.
fn undecorated(code: &str) -> Vec<String> {
    let (mut phrases, mut rest) = (vec![String::new()], code);
    while let Some(c) = rest.chars().next() {
        let word = rest.strip_prefix('\\').map(|after| {
            let letters = after.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(after.len());
            &after[..letters.max(after.chars().next().map_or(0, char::len_utf8))]
        });
        rest = &rest[word.map_or(c.len_utf8(), |word| word.len() + 1)..];
        let is_in = |list: &str| list.split(' ').any(|known| Some(known) == word);
        let phrase = phrases.last_mut().expect("there is a phrase");
        match word {
            Some("\\" | "[" | "]" | "(" | ")") => phrases.push(String::new()),
            Some(_) if is_in(BREAKS) => {
                rest = rest.strip_prefix('{').and_then(|group| group.split_once('}')).map_or(rest, |(_, after)| after);
                phrases.push(String::new());
            }
            Some(word) if !is_in(DECORATIONS) && word.starts_with(char::is_alphabetic) => *phrase += word,
            Some(_) => {}
            None if ",;.$".contains(c)
                || (c == '\n' && (rest.starts_with(continues_name) || rest.starts_with('\n'))) =>
            {
                phrases.push(String::new())
            }
            None if plain(c).is_whitespace()
                && phrase.len() > 2
                && phrase.chars().all(char::is_alphabetic)
                && !phrase.starts_with("dot")
                && rest.starts_with(char::is_alphabetic) =>
            {
                phrases.push(String::new())
            }
            None if plain(c).is_whitespace() || "{}[]()&~".contains(c) => {}
            None => phrase.push(plain(c)),
        }
    }
    phrases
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
        while cursor.eat("\\hline") || cursor.eat("\\hdashline") || cursor.eat("\\\\") {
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

/// The matrix times the factor written before it, transposed if so marked.
fn finish(grid: Grid, factor: &str, is_transposed: bool) -> Result<Grid> {
    let text = &grid.spot.text;
    let factor = factor.trim_end().trim_end_matches(['[', '(']).trim_end_matches("\\lbrack").trim_end();
    let factor = ["\\left", "\\bigl", "\\Bigl"].iter().fold(factor, |rest, size| rest.trim_end_matches(size));
    let factor = match &undecorated(factor).concat()[..] {
        "" | "+" => Term::ONE,
        "-" => Term::Small(-1, 1),
        _ => {
            let factor = factor.trim().trim_start_matches('&').trim_end_matches("\\cdot");
            let mut cursor = Cursor::copied(text, grid.spot.offset, factor);
            formula::entry(text, &mut cursor).ok().filter(|_| cursor.rest.is_empty()).ok_or_else(unexpected)?
        }
    };
    let shape = if is_transposed { (grid.columns, grid.rows) } else { grid.shape() };
    Grid::tabulate(grid.spot.clone(), shape, &mut |i, j| {
        let (term, offset) = if is_transposed { grid.get(j, i) } else { grid.get(i, j) };
        Ok((term.times(factor.clone())?, offset))
    })
}
