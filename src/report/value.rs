//! The data of a result, as programs get it.

use crate::linalg::Matrix;
use crate::ring::Ring;

/// A matrix of spelled elements, whatever its ring.
pub(crate) trait Cells: Sync {
    fn shape(&self) -> (usize, usize);

    /// Appends the entry in row `i` and column `j`.
    fn spell_into(&self, i: usize, j: usize, out: &mut Vec<u8>);

    fn spell(&self, i: usize, j: usize) -> String {
        let mut out = Vec::new();
        self.spell_into(i, j, &mut out);
        String::from_utf8(out).expect("spellings are UTF-8")
    }
}

impl<R: Ring> Cells for Matrix<R> {
    fn shape(&self) -> (usize, usize) {
        Matrix::shape(self)
    }

    fn spell_into(&self, i: usize, j: usize, out: &mut Vec<u8>) {
        Matrix::spell_into(self, i, j, out);
    }
}

/// Rows of expressions that are already spelled.
impl Cells for Vec<Vec<String>> {
    fn shape(&self) -> (usize, usize) {
        (self.len(), self.first().map_or(0, Vec::len))
    }

    fn spell_into(&self, i: usize, j: usize, out: &mut Vec<u8>) {
        out.extend_from_slice(self[i][j].as_bytes());
    }
}

impl<C: Cells + ?Sized> Cells for &C {
    fn shape(&self) -> (usize, usize) {
        (**self).shape()
    }

    fn spell_into(&self, i: usize, j: usize, out: &mut Vec<u8>) {
        (**self).spell_into(i, j, out);
    }
}

/// A JSON value that tells exact expressions from other text, and spells matrices only as it is written.
pub(crate) enum Value<'a> {
    Null,
    Bool(bool),
    /// The digits of a count.
    Count(String),
    Text(String),
    /// A spelled ring element, or another exact expression.
    Element(String),
    Matrix(Box<dyn Cells + 'a>),
    List(Vec<Value<'a>>),
    Object(Object<'a>),
}

impl<'a> Value<'a> {
    pub(crate) fn element<R: Ring>(ring: &R, element: &R::Element) -> Self {
        Self::Element(ring.spell(element))
    }

    pub(crate) fn elements<R: Ring>(ring: &R, elements: &[R::Element]) -> Self {
        Self::list(elements.iter().map(|element| Self::element(ring, element)))
    }

    pub(crate) fn counts(counts: &[usize]) -> Self {
        Self::list(counts.iter().copied())
    }

    /// Takes a matrix or a reference to one.
    pub(crate) fn matrix(cells: impl Cells + 'a) -> Self {
        Self::Matrix(Box::new(cells))
    }

    pub(crate) fn list<T: Into<Self>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

impl From<bool> for Value<'_> {
    fn from(truth: bool) -> Self {
        Self::Bool(truth)
    }
}

impl From<usize> for Value<'_> {
    fn from(count: usize) -> Self {
        Self::Count(count.to_string())
    }
}

impl From<u64> for Value<'_> {
    fn from(count: u64) -> Self {
        Self::Count(count.to_string())
    }
}

impl From<String> for Value<'_> {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Value<'_> {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl<'a, R: Ring> From<&'a Matrix<R>> for Value<'a> {
    fn from(matrix: &'a Matrix<R>) -> Self {
        Self::matrix(matrix)
    }
}

impl<'a> From<Object<'a>> for Value<'a> {
    fn from(object: Object<'a>) -> Self {
        Self::Object(object)
    }
}

impl<'a, T: Into<Value<'a>>> From<Option<T>> for Value<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

/// Keys and values, in the order in which they are written.
#[derive(Default)]
pub(crate) struct Object<'a>(pub(super) Vec<(&'a str, Value<'a>)>);

impl<'a> Object<'a> {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    /// Adds a key, or replaces its value.
    pub(crate) fn with(mut self, key: &'a str, value: impl Into<Value<'a>>) -> Self {
        self.set(key, value.into());
        self
    }

    /// Adds the key only if there is a value.
    pub(crate) fn with_some(self, key: &'a str, value: Option<impl Into<Value<'a>>>) -> Self {
        match value {
            Some(value) => self.with(key, value),
            None => self,
        }
    }

    /// Adds every key of `more`.
    pub(crate) fn and(mut self, more: Self) -> Self {
        more.0.into_iter().for_each(|(key, value)| self.set(key, value));
        self
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = (&'a str, &Value<'a>)> {
        self.0.iter().map(|(key, value)| (*key, value))
    }

    fn set(&mut self, key: &'a str, value: Value<'a>) {
        match self.0.iter_mut().find(|(known, _)| *known == key) {
            Some((_, slot)) => *slot = value,
            None => self.0.push((key, value)),
        }
    }
}
