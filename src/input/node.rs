//! The values of a JSON file.

use std::collections::HashSet;
use std::sync::Arc;

use super::evaluate::Evaluator;
use super::grid::Grid;
use super::json::Scanner;
use super::keys::{Contents, Role, Value, Variable};
use super::text::{Spot, Text, quoted};
use crate::error::{Error, Place, Result};
use crate::linalg::Matrix;
use crate::ring::Ring;

/// The newest format of saved results.
const FORMAT: usize = 1;

/// A JSON value whose syntax is known to be good. Lists and entries are read when asked for, and
/// each method fails, with the place, on a value of another kind.
#[derive(Clone, Debug)]
pub struct Node {
    spot: Spot,
    members: Vec<(String, Node)>,
}

impl Node {
    fn read(text: &Arc<Text>, scanner: &mut Scanner, depth: usize) -> Result<Self> {
        let is_object = scanner.peek() == Some(b'{');
        let mut node = Self { spot: text.spot(scanner.at), members: Vec::new() };
        if !is_object || depth > super::limits::NESTING {
            return scanner.skip(depth).map(|()| node);
        }
        let mut keys = HashSet::new();
        scanner.each(|member| {
            let (start, key) = (member.at, member.key()?);
            if !keys.insert(key.clone()) {
                return Err(text.error(start, format!("the key {} is given twice", quoted(&key))));
            }
            node.members.push((key.into(), Self::read(text, member, depth + 1)?));
            Ok(())
        })?;
        Ok(node)
    }

    fn scanner(&self) -> Scanner<'_> {
        Scanner::new(&self.spot.text, self.spot.offset)
    }

    fn expected(&self, wanted: &str) -> Error {
        self.spot.error(format!("expected {wanted} here"))
    }

    /// The text of a value that has no quotes or brackets.
    fn bare(&self) -> Option<String> {
        let mut scanner = self.scanner();
        (!b"\"'[{".contains(&scanner.peek()?)).then(|| scanner.scalar().ok()).flatten().map(String::from)
    }

    /// Where the value starts.
    pub fn place(&self) -> Place {
        self.spot.place()
    }

    /// The value under `key`, if this is an object that has one.
    pub fn get(&self, key: &str) -> Option<&Self> {
        self.members.iter().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    /// The keys of an object in their order, and none for any other value.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.members.iter().map(|(key, _)| key.as_str())
    }

    /// The items of a list.
    pub fn items(&self) -> Result<Vec<Self>> {
        let (mut scanner, mut items) = (self.scanner(), Vec::new());
        if scanner.peek() != Some(b'[') {
            return Err(self.expected("a list"));
        }
        scanner.each(|item| Self::read(&self.spot.text, item, 0).map(|node| items.push(node)))?;
        Ok(items)
    }

    /// Whether the value is `null`.
    pub fn is_null(&self) -> bool {
        self.bare().is_some_and(|word| word == "null")
    }

    /// `true` or `false`.
    pub fn as_bool(&self) -> Result<bool> {
        self.bare().and_then(|word| word.parse().ok()).ok_or_else(|| self.expected("true or false"))
    }

    /// A number that counts something.
    pub fn as_count(&self) -> Result<usize> {
        self.bare().and_then(|word| word.parse().ok()).ok_or_else(|| self.expected("a count"))
    }

    /// A string, with its escapes undone.
    pub fn as_str(&self) -> Result<String> {
        let mut scanner = self.scanner();
        if !matches!(scanner.peek(), Some(b'"' | b'\'')) {
            return Err(self.expected("a string"));
        }
        Ok(scanner.scalar()?.into())
    }

    /// An entry, as a string or a bare number.
    pub fn element<R: Ring>(&self, ring: &R) -> Result<R::Element> {
        let term = self.scanner().term()?;
        self.spot.blame(Evaluator::new(ring).element(&term))
    }

    /// A list of rows. `[]` is 0×0, and a flat list is one row.
    pub fn matrix<R: Ring>(&self, ring: &R) -> Result<Matrix<R>> {
        let grid = self.scanner().grid()?;
        Evaluator::new(ring).matrix(&grid)
    }

    fn value(&self, role: Role) -> Result<Value> {
        let grid = |node: &Self| node.scanner().grid();
        Ok(match role {
            Role::Word => Value::Word(self.as_str()?),
            Role::Matrix => Value::Matrix(grid(self)?),
            Role::Sequence => Value::Sequence(self.items()?.iter().map(grid).collect::<Result<Vec<Grid>>>()?),
        })
    }
}

/// Whether the text starts as a JSON object does, and not as a list of Mathematica.
pub(super) fn is_object(text: &Arc<Text>) -> bool {
    let mut scanner = Scanner::new(text, 0);
    if scanner.peek() != Some(b'{') {
        return false;
    }
    scanner.at += 1;
    let next = scanner.peek();
    let key = &text.content[scanner.at..];
    let after_name = key.trim_start_matches(char::is_alphanumeric).trim_start();
    matches!(next, None | Some(b'"' | b'\'' | b'}')) || key.starts_with('“') || after_name.starts_with(':')
}

/// Reads a JSON object: a system, or a saved result.
pub(super) fn read(text: &Arc<Text>) -> Result<Contents> {
    let mut scanner = Scanner::new(text, 0);
    let root = Node::read(text, &mut scanner, 0)?;
    if scanner.peek().is_some() {
        return Err(scanner.expected("the end of the file"));
    }
    let format = root.get("format");
    if let Some(node) = format.filter(|node| !matches!(node.as_count(), Ok(FORMAT))) {
        let error = node.spot.error(format!("this version reads results of format {FORMAT} only"));
        return Err(error.with_hint("a newer brunovsky may have written the file"));
    }
    let mut contents = Contents { warns: format.is_none(), is_result: format.is_some(), ..Contents::default() };
    for (name, node) in root.members.iter().filter(|(_, node)| !node.is_null()) {
        let value = Role::of(name).map_or(Ok(Value::Other), |role| node.value(role));
        contents.variables.push(Variable::new(name, node.spot.clone(), value));
    }
    Ok(Contents { json: Some(root), ..contents })
}
