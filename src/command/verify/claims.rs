//! Reading the parts of a saved result, and comparing its claims with the truth.
//!
//! Here an error of the kind `Input` means that a claim is false, and its message says which.

use crate::error::{Error, Result};
use crate::feedback::{Flaw, Transform};
use crate::input::Node;
use crate::linalg::Matrix;
use crate::report::{Object, Value};
use crate::ring::Ring;

/// The keys without which a result does not say what it is about.
const HEADER: [&str; 2] = ["format", "ring"];

/// The keys that state the question, and so claim nothing.
const QUESTION: [&str; 5] = ["time", "varying", "title", "C", "D"];

/// The verdict on a certificate with this flaw.
pub(crate) fn flawed(flaw: Flaw) -> Error {
    Error::input(flaw.0)
}

/// The value under a key that must be there.
pub(crate) fn field<'a>(object: &'a Node, key: &str) -> Result<&'a Node> {
    object.get(key).ok_or_else(|| Error::input(format!("`{key}` is missing")))
}

/// The matrix under `key`. JSON gives one with no rows no width, so it then has `columns`.
pub(crate) fn matrix<R: Ring>(object: &Node, key: &str, ring: &R, columns: usize) -> Result<Matrix<R>> {
    let matrix = field(object, key)?.matrix(ring)?;
    Ok(if matrix.rows() == 0 { Matrix::zero(ring, 0, columns) } else { matrix })
}

/// The matrices under the key `transform`, not yet checked, for a system with this many states.
pub(crate) fn transform<R: Ring>(object: &Node, ring: &R, states: usize) -> Result<Transform<R>> {
    let saved = field(object, "transform")?;
    Ok(Transform {
        p: matrix(saved, "P", ring, 0)?,
        q: matrix(saved, "Q", ring, 0)?,
        k: matrix(saved, "K", ring, states)?,
    })
}

/// Fails unless `saved` has the keys of `truth` and no others, with the same values. Each matrix of
/// `truth` is taken to have been read from `saved`, and an element may be spelled in any way.
pub(crate) fn compare<R: Ring>(truth: &Object, saved: &Node, ring: &R) -> Result<()> {
    Comparison { respell: &|node| node.element(ring).ok().map(|element| ring.spell(&element)) }.result(truth, saved)
}

struct Comparison<'a> {
    /// The ring's own spelling of a saved element.
    respell: &'a dyn Fn(&Node) -> Option<String>,
}

impl Comparison<'_> {
    fn result(&self, truth: &Object, saved: &Node) -> Result<()> {
        if let Some(key) = HEADER.iter().find(|key| saved.get(key).is_none_or(Node::is_null)) {
            return Err(Error::input(format!("`{key}` is missing")));
        }
        self.object(truth, saved, "", &[&HEADER[..], &QUESTION].concat())
    }

    /// `path` leads to both objects, and `saved` may also have the keys `spare`.
    fn object(&self, truth: &Object, saved: &Node, path: &str, spare: &[&str]) -> Result<()> {
        for (key, value) in truth.entries() {
            let path = format!("{path}{key}");
            self.value(value, saved.get(key).ok_or_else(|| Error::input(format!("`{path}` is missing")))?, &path)?;
        }
        match saved.keys().find(|key| !spare.contains(key) && truth.entries().all(|(known, _)| known != *key)) {
            Some(key) => Err(Error::input(format!("`{path}{}` is not a claim of this result", key.escape_debug()))),
            None => Ok(()),
        }
    }

    fn value(&self, truth: &Value, saved: &Node, path: &str) -> Result<()> {
        let says = |text: &String| saved.as_str().is_ok_and(|own| own == *text);
        let wrong = |right: &dyn std::fmt::Display| Err(Error::input(format!("`{path}` should be {right}")));
        match truth {
            Value::Null if !saved.is_null() => wrong(&"null"),
            Value::Bool(truth) if saved.as_bool().ok() != Some(*truth) => wrong(truth),
            Value::Count(digits) if !saved.as_count().is_ok_and(|own| own.to_string() == *digits) => wrong(digits),
            Value::Text(text) if !says(text) => wrong(&format_args!("\"{text}\"")),
            Value::Element(text) if !says(text) && (self.respell)(saved).as_ref() != Some(text) => wrong(text),
            Value::Object(object) => self.object(object, saved, &format!("{path}."), &[]),
            Value::List(items) => match saved.items() {
                Ok(own) if own.len() == items.len() => {
                    (0..own.len()).try_for_each(|i| self.value(&items[i], &own[i], &format!("{path}[{i}]")))
                }
                _ => wrong(&format_args!("a list of length {}", items.len())),
            },
            _ => Ok(()),
        }
    }
}
