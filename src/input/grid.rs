//! A matrix before its ring is chosen.

use std::collections::HashMap;
use std::sync::Arc;

use num_integer::Integer;

use super::limits;
use super::term::Term;
use super::text::Spot;
use crate::error::{Error, Result};

/// A matrix of terms, and where it was written. Cloning is cheap.
#[derive(Clone, Debug)]
pub(super) struct Grid {
    pub rows: usize,
    pub columns: usize,
    /// Whether it was written as one list, held here as a row, which may be meant as a column.
    pub is_flat: bool,
    pub cells: Arc<Cells>,
    pub spot: Spot,
}

/// Entries row by row. An offset says where in the grid's text an entry stands.
#[derive(Debug)]
pub(super) enum Cells {
    Words {
        numerators: Vec<i64>,
        /// The least common denominator.
        denominator: u64,
        /// The index, value and offset of each entry that enlarged the denominator. If any entry
        /// is outside a ring, then the first such entry is among these.
        witnesses: Vec<(usize, Term, usize)>,
    },
    Terms(Vec<(Term, usize)>),
}

/// Collects entries row by row, as machine words for as long as they fit.
pub(super) struct Builder {
    cells: Cells,
    spot: Spot,
    /// The rows finished, and the length of each.
    shape: (usize, usize),
    large_bytes: u64,
}

impl Cells {
    fn len(&self) -> usize {
        match self {
            Self::Words { numerators, .. } => numerators.len(),
            Self::Terms(terms) => terms.len(),
        }
    }

    /// The entry at `index` and its offset, or `otherwise` where that was not kept.
    fn get(&self, index: usize, otherwise: usize) -> (Term, usize) {
        match self {
            Self::Words { numerators, denominator, witnesses } => {
                let offset = witnesses.iter().find(|witness| witness.0 == index).map_or(otherwise, |witness| witness.2);
                (Term::fraction(numerators[index], *denominator), offset)
            }
            Self::Terms(terms) => terms[index].clone(),
        }
    }

    /// Appends `top / bottom`, if these are words and can stay so.
    #[inline]
    fn push_word(&mut self, top: i64, bottom: u64, offset: usize) -> Option<()> {
        let Self::Words { numerators, denominator, witnesses } = self else { return None };
        let scale = |x: i64, by: u64| x.checked_mul(by.try_into().ok()?);
        if bottom == *denominator {
            numerators.push(top);
        } else if denominator.is_multiple_of(bottom) {
            numerators.push(scale(top, *denominator / bottom)?);
        } else {
            let Term::Small(top, bottom) = Term::fraction(top, bottom) else { return None };
            let growth = bottom / bottom.gcd(denominator);
            let common = denominator.checked_mul(growth)?;
            let last = scale(top, common / bottom)?;
            if growth > 1 {
                numerators.iter().try_for_each(|&x| scale(x, growth).map(drop))?;
                numerators.iter_mut().for_each(|x| *x *= growth as i64);
                witnesses.push((numerators.len(), Term::Small(top, bottom), offset));
                *denominator = common;
            }
            numerators.push(last);
        }
        Some(())
    }
}

impl Builder {
    pub fn new(spot: Spot) -> Self {
        let cells = Cells::Words { numerators: Vec::new(), denominator: 1, witnesses: Vec::new() };
        Self { cells, spot, shape: (0, 0), large_bytes: 0 }
    }

    /// Appends `top / bottom`, for a positive `bottom`.
    #[inline]
    pub fn push_word(&mut self, top: i64, bottom: u64, offset: usize) {
        if self.cells.push_word(top, bottom, offset).is_none() {
            self.push_term(Term::fraction(top, bottom), offset);
        }
    }

    pub fn push(&mut self, term: Term, offset: usize) -> Result<()> {
        if let Term::Small(top, bottom) = term {
            self.push_word(top, bottom, offset);
            return Ok(());
        }
        self.large_bytes += term.bits() / 8;
        self.push_term(term, offset);
        self.spot.blame(limits::afford(self.large_bytes))
    }

    fn push_term(&mut self, term: Term, offset: usize) {
        if let Cells::Words { .. } = self.cells {
            self.cells = Cells::Terms((0..self.cells.len()).map(|i| self.cells.get(i, self.spot.offset)).collect());
        }
        if let Cells::Terms(terms) = &mut self.cells {
            terms.push((term, offset));
        }
    }

    /// Ends the row that began at `offset`, which must be as long as the first.
    pub fn end_row(&mut self, offset: usize) -> Result<()> {
        let (rows, columns) = self.shape;
        let length = self.cells.len() - rows * columns;
        if rows > 0 && length != columns {
            return Err(ragged(rows + 1, length, columns).at(self.spot.text.place(offset)));
        }
        self.shape = (rows + 1, length);
        Ok(())
    }

    /// The rows that were ended.
    pub fn finish(self) -> Grid {
        let (rows, columns) = self.shape;
        self.shaped(rows, columns)
    }

    /// All the entries, as one list.
    pub fn flat(self) -> Grid {
        let length = self.cells.len();
        Grid { is_flat: true, ..self.shaped(length.min(1), length) }
    }

    /// All the entries, which fill this shape.
    pub fn shaped(self, rows: usize, columns: usize) -> Grid {
        assert_eq!(rows * columns, self.cells.len(), "the entries do not fill the shape");
        Grid { rows, columns, is_flat: false, cells: Arc::new(self.cells), spot: self.spot }
    }
}

pub(super) fn ragged(row: usize, length: usize, first: usize) -> Error {
    let entries = if length == 1 { "entry" } else { "entries" };
    Error::input(format!("the rows differ in length: row {row} has {length} {entries}, and row 1 has {first}"))
}

impl Grid {
    /// The grid whose entry and offset in row `i` and column `j` are `entry(i, j)`.
    pub fn tabulate(
        spot: Spot,
        (rows, columns): (usize, usize),
        entry: &mut dyn FnMut(usize, usize) -> Result<(Term, usize)>,
    ) -> Result<Self> {
        spot.blame(limits::check_shape(rows, columns))?;
        let mut builder = Builder::new(spot);
        for index in 0..rows * columns {
            if index % (1 << 16) == 0 {
                crate::budget::step("reading", index, rows * columns)?;
            }
            let (term, offset) = entry(index / columns, index % columns)?;
            builder.push(term, offset)?;
        }
        Ok(builder.shaped(rows, columns))
    }

    /// The grid with these entries, each with its place and its offset, and zeros elsewhere.
    /// Entries in one place add up.
    pub fn sparse(spot: Spot, shape: (usize, usize), mut entries: Vec<((usize, usize), Term, usize)>) -> Result<Self> {
        if let Some((.., offset)) = entries.iter().find(|((i, j), ..)| *i >= shape.0 || *j >= shape.1) {
            return Err(spot.text.error(*offset, format!("an entry lies outside its {}×{} matrix", shape.0, shape.1)));
        }
        entries.sort_by_key(|(place, ..)| *place);
        let (mut runs, otherwise) = (entries.chunk_by(|a, b| a.0 == b.0).peekable(), spot.offset);
        Self::tabulate(spot, shape, &mut |i, j| match runs.next_if(|run| run[0].0 == (i, j)) {
            Some(run) => Ok((Term::sum(run.iter().map(|(_, term, _)| term.clone()).collect())?, run[0].2)),
            None => Ok((Term::ZERO, otherwise)),
        })
    }

    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    pub fn len(&self) -> usize {
        self.rows * self.columns
    }

    /// The entry in row `i` and column `j`, and its offset.
    pub fn get(&self, i: usize, j: usize) -> (Term, usize) {
        self.cells.get(i * self.columns + j, self.spot.offset)
    }

    /// The same entries, row by row, in a shape of the same size.
    pub fn reshaped(&self, rows: usize, columns: usize) -> Self {
        Self { rows, columns, is_flat: false, ..self.clone() }
    }

    /// The entries that may have symbols.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        let terms = if let Cells::Terms(terms) = &*self.cells { &terms[..] } else { &[] };
        terms.iter().map(|(term, _)| term)
    }

    /// Whether the two have the same entries, each made in the same way.
    pub fn is_written_as(&self, other: &Self) -> bool {
        let entry = |grid: &Self, index| grid.cells.get(index, 0).0;
        self.shape() == other.shape() && (0..self.len()).all(|index| entry(self, index) == entry(other, index))
    }

    pub fn all_integers(&self) -> bool {
        !matches!(*self.cells, Cells::Words { denominator: 2.., .. }) && self.terms().all(Term::is_integer)
    }

    /// The grid with these values in place of their symbols.
    pub fn substituted(&self, values: &[(String, Term)]) -> Result<Self> {
        let Cells::Terms(terms) = &*self.cells else { return Ok(self.clone()) };
        let (mut builder, mut done) = (Builder::new(self.spot.clone()), HashMap::new());
        for (index, (term, offset)) in terms.iter().enumerate() {
            let term = term.substituted(values, &mut done).map_err(|error| {
                let error = Error::new(error.kind(), format!("with the values of --set, {}", error.message()));
                self.blame(error, index, *offset)
            })?;
            builder.push(term, *offset)?;
        }
        Ok(Self { is_flat: self.is_flat, ..builder.shaped(self.rows, self.columns) })
    }

    /// Places `error` at an entry: by its offset in a text, or else by its row and column.
    pub fn blame(&self, error: Error, index: usize, offset: usize) -> Error {
        error.at(self.spot.entry_place(offset, index / self.columns, index % self.columns))
    }
}
