//! The values that a script computes with.

use std::rc::Rc;

use crate::error::{Error, Result};
use crate::input::grid::{Builder, Grid};
use crate::input::term::Term;
use crate::input::text::Spot;

/// An entry, and the offset at which it was written.
pub(super) type Entry = (Term, usize);

/// Cloning is cheap.
#[derive(Clone, Debug)]
pub(super) enum Datum {
    Scalar(Term),
    Array(Array),
    /// A list, a tuple or a cell array, with the offset of each item and the depth of the whole.
    List(Rc<[(Datum, usize)]>, usize),
    Word(Rc<str>),
    /// The matrices given to `ss`.
    System(Rc<[Array]>),
}

#[derive(Clone, Debug)]
pub(super) struct Array {
    pub rows: usize,
    pub columns: usize,
    /// Whether it is one list, held as a row, which may be meant as a column.
    pub is_flat: bool,
    pub entries: Rc<Vec<Entry>>,
}

impl From<Array> for Datum {
    fn from(array: Array) -> Self {
        Self::Array(array)
    }
}

impl Datum {
    pub fn count(count: usize) -> Self {
        Self::Scalar(Term::Small(count as i64, 1))
    }

    pub fn list(items: Vec<(Self, usize)>) -> Result<Self> {
        let depth = |(item, _): &(Self, usize)| if let Self::List(_, depth) = item { *depth } else { 0 };
        match items.iter().map(depth).max().unwrap_or(0) {
            depth @ ..4 => Ok(Self::List(items.into(), depth + 1)),
            _ => Err(Error::input("these lists are nested too deeply to be matrices")),
        }
    }

    /// The term of a scalar or of a 1×1 matrix.
    pub fn scalar(&self) -> Option<&Term> {
        match self {
            Self::Scalar(term) => Some(term),
            Self::Array(array) if array.entries.len() == 1 => Some(&array.entries[0].0),
            _ => None,
        }
    }

    pub fn integer(&self) -> Result<i64> {
        match self.scalar() {
            Some(Term::Small(value, 1)) => Ok(*value),
            Some(large) if large.is_integer() => Err(Error::limit("this size or subscript is too large")),
            _ => Err(Error::input("a size or a subscript must be a whole number with a known value")),
        }
    }

    /// An integer as a size. A negative one means none, as in MATLAB.
    pub fn size(&self) -> Result<usize> {
        Ok(usize::try_from(self.integer()?.max(0)).unwrap_or(usize::MAX))
    }
}

impl Array {
    pub fn new((rows, columns): (usize, usize), entries: Vec<Entry>) -> Self {
        Self { rows, columns, is_flat: false, entries: entries.into() }
    }

    pub fn flat(entries: Vec<Entry>) -> Self {
        Self { is_flat: true, ..Self::new((entries.len().min(1), entries.len()), entries) }
    }

    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    pub fn get(&self, i: usize, j: usize) -> &Entry {
        &self.entries[i * self.columns + j]
    }

    /// The same entries, row by row, in a shape of the same size.
    pub fn reshaped(&self, rows: usize, columns: usize) -> Self {
        Self { rows, columns, is_flat: false, entries: self.entries.clone() }
    }

    /// The shape, as in `2×3`.
    pub fn described(&self) -> String {
        format!("{}×{}", self.rows, self.columns)
    }

    pub fn to_grid(&self, spot: Spot) -> Result<Grid> {
        let mut builder = Builder::new(spot);
        self.entries.iter().try_for_each(|(term, offset)| builder.push(term.clone(), *offset))?;
        Ok(Grid { is_flat: self.is_flat, ..builder.shaped(self.rows, self.columns) })
    }
}
