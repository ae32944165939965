//! Parts of a matrix: `A(2:end, :)` in MATLAB, and `A[1:, :]` in Python.

use std::collections::HashSet;
use std::rc::Rc;

use super::algebra::Algebra;
use super::datum::{Array, Datum};
use super::dialect::Dialect;
use super::parser::Parser;
use crate::error::{Error, Result};

/// The places that subscripts pick, counted from 0, and the shape of what is there.
pub(super) struct Selection {
    /// Row by row.
    places: Vec<(usize, usize)>,
    shape: (usize, usize),
    is_flat: bool,
    /// Whether one subscript counted through all the entries.
    is_linear: bool,
}

impl Parser<'_> {
    /// The part of `value` that the subscripts which come next pick.
    pub fn select(&mut self, value: &Datum) -> Result<Datum> {
        let array = self.scope.algebra.array(value)?;
        let columns = ["[:,None]", "[:, None]", "[:,np.newaxis]", "[:, np.newaxis]"];
        if array.is_flat && columns.iter().any(|column| self.cursor.eat(column)) {
            return Ok(array.reshaped(array.columns, 1).into());
        }
        let Selection { places, shape, is_flat, .. } = self.selection(&array)?;
        if places.iter().any(|&(i, j)| i >= array.rows || j >= array.columns) {
            return Err(outside(&array));
        }
        let entries = Vec::from_iter(places.into_iter().map(|(i, j)| array.get(i, j).clone()));
        Ok(match &entries[..] {
            [(only, _)] => Datum::Scalar(only.clone()),
            _ => Array { is_flat, ..Array::new(shape, entries) }.into(),
        })
    }

    /// Reads the subscripts that come next, with their brackets.
    pub fn selection(&mut self, array: &Array) -> Result<Selection> {
        let is_matlab = self.is(Dialect::Matlab);
        let mut ahead = self.cursor;
        let mut depth = 0;
        let is_pair = loop {
            match ahead.bump() {
                Some('(' | '[') => depth += 1,
                Some(')' | ']') if depth > 1 => depth -= 1,
                Some(',') if depth == 1 => break true,
                Some(']') => break !is_matlab && !array.is_flat && ahead.sees("["),
                Some(')') | None => break false,
                _ => {}
            }
        };
        // One subscript counts entries down the columns in MATLAB, row by row in SymPy, and picks rows in NumPy.
        let is_linear = !is_pair && (is_matlab || array.is_flat || !self.scope.acts_on_entries()?);
        self.cursor.bump();
        let is_list = |parser: &Self| !is_matlab && parser.cursor.rest.trim_start().starts_with('[');
        let first_is_list = is_list(self);
        let (first, first_is_single) = self.subscript(if is_linear { array.entries.len() } else { array.rows })?;
        let (second, second_is_single) = match is_pair {
            true if self.operator(&[","]).is_some() || (first_is_single && self.operator(&["]["]).is_some()) => {
                if first_is_list && is_list(self) {
                    return Err(Error::input("two lists as subscripts are not understood")
                        .with_hint("pick the rows in one statement, and the columns in another"));
                }
                self.subscript(array.columns)?
            }
            true => return Err(self.cursor.expected("`,`")),
            false => (Vec::from_iter(0..if is_linear { 1 } else { array.columns }), false),
        };
        self.within(false, |inner| inner.expect(if is_matlab { ")" } else { "]" }))?;
        let length = first.len().saturating_mul(second.len());
        self.scope.algebra.spend(length)?;
        if is_linear {
            let place = |&k: &usize| match array.shape() {
                (..=1, _) => (0, k),
                (_, ..=1) => (k, 0),
                (rows, columns) => {
                    if is_matlab {
                        (k % rows, k / rows)
                    } else {
                        (k / columns, k % columns)
                    }
                }
            };
            let is_column = is_matlab && (first_is_single || (array.columns == 1 && array.rows > 1));
            let shape = if is_column { (length, 1) } else { (1, length) };
            return Ok(Selection { places: first.iter().map(place).collect(), shape, is_flat: !is_column, is_linear });
        }
        let places = first.iter().flat_map(|&i| second.iter().map(move |&j| (i, j))).collect();
        let is_flat = !is_matlab && !self.is(Dialect::SymPy) && (first_is_single || second_is_single);
        Ok(Selection {
            places,
            shape: if is_flat { (1, length) } else { (first.len(), second.len()) },
            is_flat,
            is_linear,
        })
    }

    /// The positions that one subscript picks among `length`, and whether it is MATLAB's lone `:`
    /// or Python's lone number, each of which has a say in the shape.
    fn subscript(&mut self, length: usize) -> Result<(Vec<usize>, bool)> {
        self.scope.algebra.spend(length / 8)?;
        self.within(
            false,
            |inner| if inner.is(Dialect::Matlab) { inner.positions(length) } else { inner.slice(length) },
        )
    }

    fn positions(&mut self, length: usize) -> Result<(Vec<usize>, bool)> {
        if self.operator(&[":"]).is_some() {
            return Ok(((0..length).collect(), true));
        }
        let outer = self.end.replace(length);
        let array = self.scope.algebra.array(&self.expression()?)?;
        self.end = outer;
        if array.rows > 1 && array.columns > 1 {
            return Err(Error::input("a matrix as a subscript is not understood"));
        }
        let position = |(term, _): &(_, usize)| {
            Datum::Scalar(Clone::clone(term))
                .size()?
                .checked_sub(1)
                .ok_or_else(|| Error::input("subscripts start at 1"))
        };
        Ok((array.entries.iter().map(position).collect::<Result<_>>()?, false))
    }

    fn slice(&mut self, length: usize) -> Result<(Vec<usize>, bool)> {
        let from_start = |k: i64| if k < 0 { k + length as i64 } else { k };
        let bound = |parser: &mut Self| -> Result<Option<i64>> {
            parser.gap();
            if matches!(parser.cursor.peek(), Some(':' | ',' | ']')) {
                return Ok(None);
            }
            parser.expression()?.integer().map(|k| Some(from_start(k)))
        };
        let position = |k: Option<i64>| {
            let position = k.and_then(|k| usize::try_from(k).ok()).filter(|&k| k < length);
            position.ok_or_else(|| Error::input("this subscript is out of range"))
        };
        if self.operator(&["["]).is_some() {
            let (start, items) = (self.cursor, self.items("]")?);
            if ["True", "False"].iter().any(|word| self.cursor.since(&start).contains(word)) {
                return Err(Error::input("a mask as a subscript is not understood").with_hint("list the positions"));
            }
            let listed = items.iter().map(|(item, _)| position(Some(from_start(item.integer()?))));
            return Ok((listed.collect::<Result<_>>()?, false));
        }
        let first = bound(self)?;
        if self.operator(&[":"]).is_none() {
            return Ok((vec![position(first)?], true));
        }
        let [first, last] = [first, bound(self)?].map(|k| k.map(|k| k.clamp(0, length as i64) as usize));
        Ok(((first.unwrap_or(0)..last.unwrap_or(length)).collect(), false))
    }
}

fn outside(array: &Array) -> Error {
    Error::input(format!("this subscript lies outside a {} matrix", array.described()))
}

impl Selection {
    /// The matrix without these places, which must make up whole rows or whole columns.
    pub fn delete(&self, algebra: &Algebra, array: &Array) -> Result<Array> {
        if self.places.iter().any(|&(i, j)| i >= array.rows || j >= array.columns) {
            return Err(outside(array));
        }
        let (gone_rows, gone_columns): (HashSet<_>, HashSet<_>) = self.places.iter().copied().unzip();
        let left = |length, gone: &HashSet<usize>| Vec::from_iter((0..length).filter(|k| !gone.contains(k)));
        let (mut rows, mut columns) = (left(array.rows, &gone_rows), left(array.columns, &gone_columns));
        let is_scattered = self.is_linear && array.rows > 1 && array.columns > 1;
        match (rows.is_empty(), columns.is_empty()) {
            _ if self.places.is_empty() => {}
            (true, true) => {}
            (true, false) if !is_scattered => rows.extend(0..array.rows),
            (false, true) if !is_scattered => columns.extend(0..array.columns),
            _ => return Err(Error::input("only whole rows or columns can be deleted, as in A(2, :) = []")),
        }
        let kept =
            algebra.tabulate((rows.len(), columns.len()), &mut |i, j| Ok(array.get(rows[i], columns[j]).clone()));
        Ok(Array { is_flat: array.is_flat, ..kept? })
    }

    /// Writes `value` to these places. The matrix grows to hold them, as in MATLAB.
    pub fn assign(&self, algebra: &Algebra, array: &mut Array, value: &Array) -> Result<()> {
        let is_line = |(rows, columns): (usize, usize)| rows == 1 || columns == 1;
        let is_same_line = is_line(self.shape) && is_line(value.shape()) && value.entries.len() == self.places.len();
        if value.entries.len() != 1 && value.shape() != self.shape && !is_same_line {
            let (rows, columns) = self.shape;
            return Err(Error::input(format!("a {} matrix cannot replace a {rows}×{columns} part", value.described())));
        }
        let shape =
            self.places.iter().fold(array.shape(), |(rows, columns), &(i, j)| (rows.max(i + 1), columns.max(j + 1)));
        if shape != array.shape() {
            let grown = algebra
                .sparse(shape, &|i, j| (i < array.rows && j < array.columns).then(|| array.get(i, j).clone()))?;
            *array = Array { is_flat: array.is_flat && shape.0 == 1, ..grown };
        }
        algebra.spend(if Rc::strong_count(&array.entries) > 1 { array.entries.len() } else { 0 })?;
        let entries = Rc::make_mut(&mut array.entries);
        for (&(i, j), entry) in self.places.iter().zip(value.entries.iter().cycle()) {
            entries[i * shape.1 + j] = entry.clone();
        }
        Ok(())
    }
}
