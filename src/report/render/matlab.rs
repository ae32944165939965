//! The data of a result as assignments for MATLAB or Octave.

use std::collections::BTreeSet;
use std::io;

use super::{Out, greek};
use crate::report::{Object, Value};

/// Functions of MATLAB that a result may call, and that `syms` must not hide.
const FUNCTIONS: [&str; 3] = ["exp", "cos", "sin"];
/// A number of more digits is past the range of a double.
const DOUBLE_DIGITS: usize = 308;

pub(crate) fn write(data: &Object, out: Out) -> io::Result<()> {
    let mut script = Script::default();
    writeln!(out, "% A result of brunovsky.")?;
    let is_taken = |key: &str| data.0.iter().any(|(taken, _)| *taken == key);
    for (key, value) in data.0.iter().filter(|(key, _)| *key != "format") {
        match value {
            // `P` is handier than `transform.P`.
            Value::Object(inner) if !inner.0.iter().any(|(key, _)| is_taken(key)) => {
                inner.0.iter().for_each(|(key, value)| script.assign(key, value));
            }
            _ => script.assign(key, value),
        }
    }
    let is_gaussian =
        data.0.iter().any(|(key, value)| matches!((*key, value), ("ring", Value::Text(name)) if name == "Z[i]"));
    script.symbols.retain(|name| !(FUNCTIONS.contains(&name.as_str()) || is_gaussian && name == "i"));
    if !script.symbols.is_empty() {
        writeln!(out, "syms {}", Vec::from_iter(script.symbols.iter().map(String::as_str)).join(" "))?;
    }
    let mut emptied = BTreeSet::new();
    for (name, value) in script.assignments {
        // A gain K must not overwrite a spring constant K that later lines still use.
        let name = if script.symbols.contains(variable(&name)) { format!("result.{name}") } else { name };
        let whole = variable(&name);
        // What is assigned in parts would keep the other parts of an earlier result, or clash with its type.
        // `clear` will not do: `clear classes` clears everything.
        if whole != name && emptied.insert(whole.to_owned()) {
            writeln!(out, "{whole} = [];")?;
        }
        writeln!(out, "{name} = {value};")?;
    }
    Ok(())
}

/// The variable that a target such as `modules(1).rank` belongs to.
fn variable(target: &str) -> &str {
    target.split(['.', '(', '{']).next().unwrap_or(target)
}

#[derive(Default)]
struct Script {
    symbols: BTreeSet<String>,
    assignments: Vec<(String, String)>,
}

impl Script {
    fn assign(&mut self, name: &str, value: &Value) {
        match (self.expression(value, name.len() + 4), value) {
            (Some(expression), _) => self.assignments.push((name.into(), expression)),
            (None, Value::Object(object)) => {
                object.0.iter().for_each(|(key, value)| self.assign(&format!("{name}.{key}"), value));
            }
            (None, Value::List(items)) => {
                for (item, i) in items.iter().zip(1..) {
                    let is_struct = matches!(item, Value::Object(_));
                    self.assign(&if is_struct { format!("{name}({i})") } else { format!("{name}{{{i}}}") }, item);
                }
            }
            (None, _) => unreachable!("only objects and lists need several assignments"),
        }
    }

    /// The value as one expression, if it is one. Later rows of a matrix are indented.
    fn expression(&mut self, value: &Value, indent: usize) -> Option<String> {
        Some(match value {
            Value::Null => "[]".into(),
            Value::Bool(truth) => truth.to_string(),
            Value::Count(digits) => digits.clone(),
            Value::Text(text) => format!("'{}'", latin(text).replace('\'', "''").replace(char::is_control, " ")),
            Value::Element(spelled) => self.element(spelled),
            Value::Matrix(cells) => match cells.shape() {
                (rows, columns) if rows == 0 || columns == 0 => format!("zeros({rows}, {columns})"),
                (rows, columns) => {
                    let row = |i| Vec::from_iter((0..columns).map(|j| self.element(&cells.spell(i, j)))).join(", ");
                    format!("[{}]", Vec::from_iter((0..rows).map(row)).join(&format!(";\n{:indent$}", "")))
                }
            },
            Value::List(items) if items.iter().all(|item| matches!(item, Value::Count(_) | Value::Element(_))) => {
                format!("[{}]", Vec::from_iter(items.iter().filter_map(|item| self.expression(item, 0))).join(", "))
            }
            Value::List(_) | Value::Object(_) => return None,
        })
    }

    /// Notes the symbols, and keeps exact a number that as a double would be infinite.
    fn element(&mut self, spelled: &str) -> String {
        let ascii = latin(spelled);
        let words = ascii.split(|c: char| !c.is_alphanumeric() && c != '_');
        self.symbols.extend(words.filter(|word| word.starts_with(char::is_alphabetic)).map(String::from));
        let runs = ascii.as_bytes().chunk_by(|a, b| is_numeral(a) == is_numeral(b));
        let guarded = |run: &[u8]| match String::from_utf8_lossy(run) {
            digits if run.len() > DOUBLE_DIGITS && is_numeral(&run[0]) => format!("sym('{digits}')"),
            other => other.into_owned(),
        };
        runs.map(guarded).collect()
    }
}

fn is_numeral(byte: &u8) -> bool {
    byte.is_ascii_digit() || *byte == b'.'
}

/// With Greek letters spelled out, since MATLAB's names are ASCII.
fn latin(text: &str) -> String {
    let mut ascii = String::with_capacity(text.len());
    text.chars().for_each(|c| match greek::name_of(c) {
        Some(name) => ascii.push_str(name),
        None => ascii.push(c),
    });
    ascii
}
