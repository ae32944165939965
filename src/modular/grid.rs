//! A plain matrix that knows no ring.

use std::ops::{Index, IndexMut};

/// Entries, row by row. Either dimension may be zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Grid<T> {
    rows: usize,
    columns: usize,
    entries: Vec<T>,
}

impl<T> Grid<T> {
    pub(crate) fn new(rows: usize, columns: usize, entries: Vec<T>) -> Self {
        assert_eq!(entries.len(), rows * columns, "the entries do not fill the shape");
        Self { rows, columns, entries }
    }

    pub(crate) fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut entries = Vec::with_capacity(rows * columns);
        for i in 0..rows {
            entries.extend((0..columns).map(|j| entry(i, j)));
        }
        Self { rows, columns, entries }
    }

    pub(crate) fn rows(&self) -> usize {
        self.rows
    }

    pub(crate) fn columns(&self) -> usize {
        self.columns
    }

    pub(crate) fn row(&self, i: usize) -> &[T] {
        &self.entries[i * self.columns..][..self.columns]
    }

    pub(crate) fn row_mut(&mut self, i: usize) -> &mut [T] {
        &mut self.entries[i * self.columns..][..self.columns]
    }

    pub(crate) fn rows_mut(&mut self) -> impl Iterator<Item = &mut [T]> {
        let (mut rest, columns) = (&mut self.entries[..], self.columns);
        (0..self.rows).map(move |_| rest.split_off_mut(..columns).expect("the entries fill the shape"))
    }

    pub(crate) fn swap_rows(&mut self, upper: usize, lower: usize) {
        if upper < lower {
            let (above, below) = self.entries.split_at_mut(lower * self.columns);
            above[upper * self.columns..][..self.columns].swap_with_slice(&mut below[..self.columns]);
        }
    }

    /// Adds a row, which has these entries.
    pub(crate) fn push_entries(&mut self, entries: impl Iterator<Item = T>) {
        self.entries.extend(entries);
        self.rows += 1;
        assert_eq!(self.entries.len(), self.rows * self.columns, "the entries do not fill the shape");
    }

    /// Removes the rows from `first` on.
    pub(crate) fn truncate(&mut self, first: usize) {
        self.rows = self.rows.min(first);
        self.entries.truncate(self.rows * self.columns);
    }

    pub(crate) fn entries(&self) -> &[T] {
        &self.entries
    }

    pub(crate) fn entries_mut(&mut self) -> &mut [T] {
        &mut self.entries
    }

    pub(crate) fn into_entries(self) -> Vec<T> {
        self.entries
    }

    pub(crate) fn map<'a, U>(&'a self, image: impl FnMut(&'a T) -> U) -> Grid<U> {
        Grid::new(self.rows, self.columns, self.entries.iter().map(image).collect())
    }

    pub(crate) fn into_map<U>(self, image: impl FnMut(T) -> U) -> Grid<U> {
        Grid::new(self.rows, self.columns, self.entries.into_iter().map(image).collect())
    }

    /// The transpose, with no entry cloned.
    pub(crate) fn into_transpose(mut self) -> Self
    where
        T: Default,
    {
        Self::from_fn(self.columns, self.rows, |i, j| std::mem::take(&mut self[(j, i)]))
    }

    /// Removes the rows from `first` on, and returns them.
    pub(crate) fn split_off(&mut self, first: usize) -> Self {
        let below = Self::new(self.rows - first, self.columns, self.entries.split_off(first * self.columns));
        self.rows = first;
        below
    }

    /// Puts the rows of `below` after these.
    pub(crate) fn append(&mut self, mut below: Self) {
        assert_eq!(self.columns, below.columns, "the widths differ");
        self.rows += below.rows;
        self.entries.append(&mut below.entries);
    }
}

impl<T: Clone> Grid<T> {
    pub(crate) fn zero(rows: usize, columns: usize) -> Self
    where
        T: Default,
    {
        Self::new(rows, columns, vec![T::default(); rows * columns])
    }

    /// Zeros that sums are added to. They are written, since a page that is read first faults twice.
    pub(super) fn of_sums(rows: usize, columns: usize) -> Self
    where
        T: Default,
    {
        let mut entries = std::hint::black_box(Vec::with_capacity(rows * columns));
        entries.resize(rows * columns, T::default());
        Self::new(rows, columns, entries)
    }

    pub(crate) fn push_row(&mut self, row: &[T]) {
        assert_eq!(self.columns, row.len(), "the widths differ");
        self.rows += 1;
        self.entries.extend_from_slice(row);
    }

    pub(crate) fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self.entries[j * self.columns + i].clone())
    }

    /// The rows with these indices, in the order given.
    pub(crate) fn select_rows(&self, indices: &[usize]) -> Self {
        let mut entries = Vec::with_capacity(indices.len() * self.columns);
        indices.iter().for_each(|&i| entries.extend_from_slice(self.row(i)));
        Self::new(indices.len(), self.columns, entries)
    }

    /// The columns with these indices, in the order given.
    pub(crate) fn select_columns(&self, indices: &[usize]) -> Self {
        let mut entries = Vec::with_capacity(self.rows * indices.len());
        for row in (0..self.rows).map(|i| self.row(i)) {
            entries.extend(indices.iter().map(|&j| row[j].clone()));
        }
        Self::new(self.rows, indices.len(), entries)
    }

    /// `[self right]`.
    pub(crate) fn beside(&self, right: &Self) -> Self {
        assert_eq!(self.rows, right.rows, "the heights differ");
        let mut entries = Vec::with_capacity(self.entries.len() + right.entries.len());
        for i in 0..self.rows {
            entries.extend_from_slice(self.row(i));
            entries.extend_from_slice(right.row(i));
        }
        Self::new(self.rows, self.columns + right.columns, entries)
    }
}

impl<T> Index<(usize, usize)> for Grid<T> {
    type Output = T;

    fn index(&self, (i, j): (usize, usize)) -> &T {
        debug_assert!(j < self.columns, "the column is out of range");
        &self.entries[i * self.columns + j]
    }
}

impl<T> IndexMut<(usize, usize)> for Grid<T> {
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut T {
        debug_assert!(j < self.columns, "the column is out of range");
        &mut self.entries[i * self.columns + j]
    }
}
