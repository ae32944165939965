//! Matrix arithmetic on terms, under a limit on the work that a script may ask for.

use std::cell::Cell;
use std::sync::Arc;

use super::datum::{Array, Datum, Entry};
use crate::budget;
use crate::error::{Error, Result};
use crate::input::cursor::Cursor;
use crate::input::grid::ragged;
use crate::input::term::Term;
use crate::input::text::Text;
use crate::input::{expression, limits};
use crate::linalg::Matrix;
use crate::ring::Rationals;

/// The steps that one operation on small terms counts as. Copying an entry is one.
const OPERATION: usize = 16;
/// The largest symbolic matrix that is inverted, which is done by cofactors.
const SYMBOLIC_INVERSE: usize = 6;

pub(super) struct Algebra<'a> {
    pub text: &'a Arc<Text>,
    /// The offset given to entries that are computed.
    pub offset: Cell<usize>,
    steps_left: Cell<usize>,
}

pub(super) fn misfit(action: &str, a: &Array, b: &Array) -> Error {
    Error::input(format!("a {} matrix and a {} matrix cannot be {action}", a.described(), b.described()))
}

impl<'a> Algebra<'a> {
    pub fn new(text: &'a Arc<Text>) -> Self {
        Self { text, offset: Cell::new(0), steps_left: Cell::new(limits::SCRIPT_STEPS) }
    }

    /// Allows for a statement of this length, so that entries written out never meet the limit.
    pub fn allow(&self, length: usize) {
        self.steps_left.set(self.steps_left.get().saturating_add(4 * OPERATION * length));
    }

    pub fn spend(&self, steps: usize) -> Result<()> {
        let before = self.steps_left.get();
        let left = before.checked_sub(steps).ok_or_else(|| {
            Error::limit(format!("the script passes the limit of {} steps of work", limits::SCRIPT_STEPS))
                .with_hint("run it where it belongs, and save A and B to a MAT or .npz file")
        })?;
        self.steps_left.set(left);
        if left >> 16 == before >> 16 { Ok(()) } else { budget::step("reading", 0, 0) }
    }

    /// The result of an operation, paid for by its length.
    pub fn paid(&self, term: Result<Term>) -> Result<Term> {
        let term = term?;
        let words = (term.bits() / 64).min(1 << 13) as usize;
        self.spend(OPERATION + words + words * words / 32).map(|()| term)
    }

    pub fn entry(&self, term: Term) -> Entry {
        (term, self.offset.get())
    }

    pub fn tabulate(
        &self,
        shape: (usize, usize),
        entry: &mut dyn FnMut(usize, usize) -> Result<Entry>,
    ) -> Result<Array> {
        let (rows, columns) = shape;
        limits::check_shape(rows, columns)?;
        self.spend(rows * columns)?;
        let mut entries = Vec::with_capacity(rows * columns);
        for index in 0..rows * columns {
            entries.push(entry(index / columns, index % columns)?);
        }
        Ok(Array::new(shape, entries))
    }

    /// The matrix with these entries where they are given, and zeros elsewhere.
    pub fn sparse(&self, shape: (usize, usize), entry: &dyn Fn(usize, usize) -> Option<Entry>) -> Result<Array> {
        self.tabulate(shape, &mut |i, j| Ok(entry(i, j).unwrap_or_else(|| self.entry(Term::ZERO))))
    }

    pub fn identity(&self, shape: (usize, usize)) -> Result<Array> {
        self.sparse(shape, &|i, j| (i == j).then(|| self.entry(Term::ONE)))
    }

    pub fn transpose(&self, a: &Array) -> Result<Array> {
        self.tabulate((a.columns, a.rows), &mut |i, j| Ok(a.get(j, i).clone()))
    }

    /// A scalar, or an entry in quotes.
    pub fn term(&self, datum: &Datum, offset: usize) -> Result<Term> {
        match (datum, datum.scalar()) {
            (_, Some(term)) => Ok(term.clone()),
            (Datum::Word(word), _) => self.paid(expression::whole(Cursor::copied(self.text, offset, word))),
            _ => Err(self.text.error(offset, "expected one entry here")),
        }
    }

    /// A scalar, a list of entries or a list of rows, as a matrix.
    pub fn array(&self, datum: &Datum) -> Result<Array> {
        let items = match datum {
            Datum::Array(array) => return Ok(array.clone()),
            Datum::Scalar(term) => return Ok(Array::new((1, 1), vec![self.entry(term.clone())])),
            Datum::List(items, _) => items,
            Datum::Word(_) | Datum::System(_) => return Err(Error::input("expected a number or a matrix here")),
        };
        self.spend(items.len())?;
        let is_row = |item: &Datum| matches!(item, Datum::List(..)) || matches!(item, Datum::Array(row) if row.is_flat);
        if !items.first().is_some_and(|(first, _)| is_row(first)) {
            let entries = items.iter().map(|(item, offset)| Ok((self.term(item, *offset)?, *offset)));
            return entries.collect::<Result<_>>().map(Array::flat);
        }
        let (mut entries, mut columns) = (Vec::new(), 0);
        for (index, (item, offset)) in items.iter().enumerate() {
            let row = Some(self.array(item)?).filter(|row| row.is_flat);
            let row = row.ok_or_else(|| self.text.error(*offset, "expected a row of entries here"))?;
            if index > 0 && row.columns != columns {
                return Err(ragged(index + 1, row.columns, columns).at(self.text.place(*offset)));
            }
            columns = row.columns;
            self.spend(columns)?;
            entries.extend_from_slice(&row.entries);
        }
        Ok(Array::new((items.len(), columns), entries))
    }

    pub fn map(&self, a: &Array, image: &mut dyn FnMut(&Term) -> Result<Term>) -> Result<Array> {
        let mapped = self.tabulate(a.shape(), &mut |i, j| Ok((self.paid(image(&a.get(i, j).0))?, a.get(i, j).1)))?;
        Ok(Array { is_flat: a.is_flat, ..mapped })
    }

    /// Combines entry with entry. A single row or column stands for as many as the other has.
    pub fn zip(&self, a: &Array, b: &Array, combine: fn(Term, Term) -> Result<Term>) -> Result<Array> {
        let side = |x: usize, y: usize| if x == 1 { Some(y) } else { (y == 1 || x == y).then_some(x) };
        let shape = side(a.rows, b.rows).zip(side(a.columns, b.columns)).ok_or_else(|| misfit("combined", a, b))?;
        let get = |x: &Array, i: usize, j: usize| x.get(i % x.rows, j % x.columns).0.clone();
        let zipped = self.tabulate(shape, &mut |i, j| {
            let term = combine(get(a, i, j), get(b, i, j))?;
            Ok(self.entry(if term.is_zero() { term } else { self.paid(Ok(term))? }))
        })?;
        Ok(Array { is_flat: shape.0 == 1 && (a.is_flat || b.is_flat), ..zipped })
    }

    pub fn product(&self, a: &Array, b: &Array) -> Result<Array> {
        if a.columns != b.rows {
            return Err(misfit("multiplied", a, b));
        }
        let support = |i| Vec::from_iter((0..a.columns).filter(|&k| !a.get(i, k).0.is_zero()));
        let supports = Vec::from_iter((0..a.rows).map(support));
        self.spend(a.entries.len())?;
        self.tabulate((a.rows, b.columns), &mut |i, j| {
            self.spend(supports[i].len() / 4)?;
            let pairs = supports[i].iter().map(|&k| (&a.get(i, k).0, &b.get(k, j).0)).filter(|(_, y)| !y.is_zero());
            let terms = pairs.map(|(x, y)| self.paid(x.clone().times(y.clone()))).collect::<Result<Vec<_>>>()?;
            Ok(self.entry(if terms.is_empty() { Term::ZERO } else { self.paid(Term::sum(terms))? }))
        })
    }

    pub fn power(&self, a: &Array, exponent: i64) -> Result<Array> {
        let base = if exponent < 0 { self.inverse(a)? } else { a.clone() };
        let times = exponent.unsigned_abs();
        (0..u64::BITS - times.leading_zeros()).rev().try_fold(self.identity(a.shape())?, |power, bit| {
            let square = self.product(&power, &power)?;
            if times >> bit & 1 == 1 { self.product(&square, &base) } else { Ok(square) }
        })
    }

    pub fn inverse(&self, a: &Array) -> Result<Array> {
        let (n, singular) = (a.rows, || Error::input("this matrix has no inverse"));
        if n != a.columns {
            return Err(Error::input(format!("a {} matrix has no inverse", a.described())));
        }
        self.spend(n * n)?;
        if a.entries.iter().enumerate().all(|(index, (term, _))| term.is_zero() || index % (n + 1) == 0) {
            let entry = |i, j| if i == j { self.paid(Term::ONE.over(a.get(i, i).0.clone())) } else { Ok(Term::ZERO) };
            return self.tabulate((n, n), &mut |i, j| Ok(self.entry(entry(i, j)?)));
        }
        if let Some(numbers) = a.entries.iter().map(|(term, _)| term.number()).collect::<Option<Vec<_>>>() {
            let words = a.entries.iter().map(|(term, _)| term.bits()).sum::<u64>() as usize / (64 * n) + 1;
            self.spend((n * n).saturating_mul(n + words).saturating_mul(words) / 8)?;
            let inverse = Matrix::from_entries(&Rationals, n, n, numbers).inverse()?.ok_or_else(singular)?;
            return self.tabulate((n, n), &mut |i, j| Ok(self.entry(inverse.row(i)[j].clone().into())));
        }
        if n > SYMBOLIC_INVERSE {
            return Err(Error::limit(format!("a symbolic matrix is inverted only up to order {SYMBOLIC_INVERSE}")));
        }
        let without = |k| Vec::from_iter((0..n).filter(|&i| i != k));
        let determinant = Some(self.determinant(a)?).filter(|x| !x.is_zero()).ok_or_else(singular)?;
        self.tabulate((n, n), &mut |i, j| {
            let minor = self.minor(a, &without(j), &without(i))?;
            Ok(self.entry(if (i + j) % 2 == 0 { minor } else { minor.negated()? }.over(determinant.clone())?))
        })
    }

    pub fn determinant(&self, a: &Array) -> Result<Term> {
        if a.rows != a.columns || a.rows > SYMBOLIC_INVERSE {
            return Err(Error::input(format!(
                "a script's determinant needs a square of order {SYMBOLIC_INVERSE} or less"
            )));
        }
        let all = Vec::from_iter(0..a.rows);
        self.minor(a, &all, &all)
    }

    fn minor(&self, a: &Array, rows: &[usize], columns: &[usize]) -> Result<Term> {
        let Some((&i, below)) = rows.split_first() else { return Ok(Term::ONE) };
        let term = |(k, &j): (usize, &usize)| {
            let minor = self.minor(a, below, &[&columns[..k], &columns[k + 1..]].concat())?;
            self.paid(Term::product(vec![Term::Small(1 - 2 * (k as i64 % 2), 1), a.get(i, j).0.clone(), minor]))
        };
        let terms = columns.iter().enumerate().filter(|&(_, &j)| !a.get(i, j).0.is_zero()).map(term);
        Term::sum(terms.collect::<Result<_>>()?)
    }

    /// The blocks side by side. Empty ones do not count.
    pub fn beside(&self, blocks: &[Array]) -> Result<Array> {
        let full = Vec::from_iter(blocks.iter().filter(|block| !block.entries.is_empty()));
        let Some(first) = full.first() else { return Ok(blocks.first().cloned().unwrap_or(Array::flat(Vec::new()))) };
        if let Some(odd) = full.iter().find(|block| block.rows != first.rows) {
            return Err(misfit("set side by side", first, odd));
        }
        let columns = full.iter().map(|block| block.columns).sum();
        let row = |i| full.iter().flat_map(move |block| &block.entries[i * block.columns..][..block.columns]);
        let mut entries = (0..first.rows).flat_map(row);
        self.tabulate((first.rows, columns), &mut |_, _| Ok(entries.next().expect("the blocks fill the shape").clone()))
    }

    /// The blocks one above another, each with its offset. Empty ones do not count.
    pub fn above(&self, blocks: Vec<(Array, usize)>) -> Result<Array> {
        let mut whole = blocks.first().map_or(Array::flat(Vec::new()), |(first, _)| first.clone());
        let (mut entries, mut rows) = (Vec::new(), 0);
        for (block, offset) in blocks.into_iter().filter(|(block, _)| !block.entries.is_empty()) {
            if rows > 0 && block.columns != whole.columns {
                return Err(ragged(rows + 1, block.columns, whole.columns).at(self.text.place(offset)));
            }
            self.spend(block.entries.len())?;
            entries.extend_from_slice(&block.entries);
            (rows, whole) = (rows + block.rows, block);
        }
        Ok(if rows == 0 { whole } else { Array::new((rows, whole.columns), entries) })
    }
}
