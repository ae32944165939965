//! A dense matrix over a ring: its storage, and the ways to build and slice it.

use std::any::Any;
use std::fmt;
use std::ops::{Index, IndexMut};
use std::sync::{Arc, OnceLock};

use super::packed::Packed;
use crate::error::{Error, Result};
use crate::ring::Ring;

/// A matrix that knows its ring. Either dimension may be zero.
///
/// Indexing and the operators panic on shapes that do not fit, as slices do.
///
/// ```
/// use brunovsky::{Matrix, ring::Integers};
///
/// let a = Matrix::new(Integers, [[1, 2], [3, 4]])?;
/// assert_eq!((&a * &a).to_string(), "[7, 10; 15, 22]");
/// # Ok::<(), brunovsky::Error>(())
/// ```
#[derive(Clone)]
pub struct Matrix<R: Ring> {
    ring: R,
    rows: usize,
    columns: usize,
    /// Row by row. Empty only while `packed` stands in for it.
    entries: OnceLock<Vec<R::Element>>,
    packed: Option<Arc<dyn Packed<R>>>,
}

/// What can be read as a matrix over `R`: a matrix, rows of elements, or an array of `i64` rows.
pub trait IntoMatrix<R: Ring> {
    /// Fails if the rows differ in length, or if a matrix is over another ring.
    fn into_matrix(self, ring: &R) -> Result<Matrix<R>>;
}

impl<R: Ring> IntoMatrix<R> for Matrix<R> {
    fn into_matrix(self, ring: &R) -> Result<Self> {
        if self.ring != *ring {
            return Err(Error::input(format!("a matrix is over {}, not {}", self.ring.name(), ring.name())));
        }
        Ok(self)
    }
}

impl<R: Ring> IntoMatrix<R> for Vec<Vec<R::Element>> {
    fn into_matrix(self, ring: &R) -> Result<Matrix<R>> {
        let columns = self.first().map_or(0, Vec::len);
        if let Some(i) = self.iter().position(|row| row.len() != columns) {
            let (row, length) = (i + 1, self[i].len());
            return Err(Error::input(format!("row {row} has length {length}, and row 1 has length {columns}")));
        }
        Ok(Matrix::from_rows(ring, columns, self))
    }
}

impl<R: Ring, const M: usize, const N: usize> IntoMatrix<R> for [[i64; N]; M] {
    fn into_matrix(self, ring: &R) -> Result<Matrix<R>> {
        Ok(Matrix::from_fn(ring, M, N, |i, j| ring.integer(self[i][j].into())))
    }
}

impl<R: Ring> Matrix<R> {
    /// The matrix with these rows.
    pub fn new(ring: R, rows: impl IntoMatrix<R>) -> Result<Self> {
        rows.into_matrix(&ring)
    }

    /// The matrix whose entry in row `i` and column `j`, both from 0, is `entry(i, j)`.
    pub fn from_fn(ring: &R, rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> R::Element) -> Self {
        Self::tabulate(ring, rows, columns, &mut entry)
    }

    /// Compiled once a ring, where `from_fn` is compiled once a closure.
    fn tabulate(ring: &R, rows: usize, columns: usize, entry: &mut dyn FnMut(usize, usize) -> R::Element) -> Self {
        let mut entries = Vec::with_capacity(rows * columns);
        for i in 0..rows {
            for j in 0..columns {
                entries.push(entry(i, j));
            }
        }
        Self::from_entries(ring, rows, columns, entries)
    }

    /// The zero matrix.
    pub fn zero(ring: &R, rows: usize, columns: usize) -> Self {
        Self::from_entries(ring, rows, columns, vec![ring.zero(); rows * columns])
    }

    /// The identity matrix.
    pub fn identity(ring: &R, size: usize) -> Self {
        Self::from_fn(ring, size, size, |i, j| if i == j { ring.one() } else { ring.zero() })
    }

    pub(crate) fn from_entries(ring: &R, rows: usize, columns: usize, entries: Vec<R::Element>) -> Self {
        assert_eq!(entries.len(), rows * columns, "the entries do not fill the shape");
        Self { ring: ring.clone(), rows, columns, entries: entries.into(), packed: None }
    }

    pub(crate) fn from_rows(ring: &R, columns: usize, rows: Vec<Vec<R::Element>>) -> Self {
        Self::from_entries(ring, rows.len(), columns, rows.into_iter().flatten().collect())
    }

    pub(crate) fn from_packed(ring: &R, rows: usize, columns: usize, packed: impl Packed<R>) -> Self {
        Self { ring: ring.clone(), rows, columns, entries: OnceLock::new(), packed: Some(Arc::new(packed)) }
    }

    /// The compact form, if there is one of type `P`.
    pub(crate) fn packed<P: Packed<R>>(&self) -> Option<&P> {
        (self.packed.as_deref()? as &dyn Any).downcast_ref()
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    /// All entries, row by row.
    pub fn entries(&self) -> &[R::Element] {
        self.entries.get_or_init(|| {
            let packed = self.packed.as_ref().expect("a matrix without entries is packed");
            (0..self.rows * self.columns).map(|index| packed.entry(&self.ring, index)).collect()
        })
    }

    pub(crate) fn entries_mut(&mut self) -> &mut [R::Element] {
        self.entries();
        self.packed = None;
        self.entries.get_mut().expect("the entries were just made")
    }

    /// Row `i`, from 0.
    pub fn row(&self, i: usize) -> &[R::Element] {
        &self.entries()[i * self.columns..][..self.columns]
    }

    /// Column `j`, from 0.
    pub fn column(&self, j: usize) -> Vec<R::Element> {
        (0..self.rows).map(|i| self[(i, j)].clone()).collect()
    }

    /// The rows, as lists of elements.
    pub fn to_rows(&self) -> Vec<Vec<R::Element>> {
        (0..self.rows).map(|i| self.row(i).to_vec()).collect()
    }

    /// Appends the spelling of one entry, without unpacking the matrix.
    pub(crate) fn spell_into(&self, i: usize, j: usize, out: &mut Vec<u8>) {
        match &self.packed {
            Some(packed) => packed.spell_into(&self.ring, i * self.columns + j, out),
            None => out.extend_from_slice(self.ring.spell(&self[(i, j)]).as_bytes()),
        }
    }

    /// Whether every entry is zero.
    pub fn is_zero(&self) -> bool {
        self.entries().iter().all(|entry| self.ring.is_zero(entry))
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self::from_fn(&self.ring, self.columns, self.rows, |i, j| self[(j, i)].clone())
    }

    /// The matrix over `ring` whose entries are the images of these.
    pub fn map<S: Ring>(&self, ring: &S, mut image: impl FnMut(&R::Element) -> S::Element) -> Matrix<S> {
        Matrix::from_fn(ring, self.rows, self.columns, |i, j| image(&self[(i, j)]))
    }

    /// The rows with these indices, in the order given.
    pub(crate) fn select_rows(&self, indices: impl IntoIterator<Item = usize>) -> Self {
        self.submatrix(&Vec::from_iter(indices), &Vec::from_iter(0..self.columns))
    }

    /// The columns with these indices, in the order given.
    pub(crate) fn select_columns(&self, indices: impl IntoIterator<Item = usize>) -> Self {
        self.submatrix(&Vec::from_iter(0..self.rows), &Vec::from_iter(indices))
    }

    pub(crate) fn submatrix(&self, rows: &[usize], columns: &[usize]) -> Self {
        // A few rows of a large packed matrix should not cost the unpacking of all.
        let packed = self.packed.as_ref().filter(|_| self.entries.get().is_none());
        Self::from_fn(&self.ring, rows.len(), columns.len(), |i, j| match packed {
            Some(packed) => packed.entry(&self.ring, rows[i] * self.columns + columns[j]),
            None => self[(rows[i], columns[j])].clone(),
        })
    }

    /// `[self right]`.
    pub(crate) fn beside(&self, right: &Self) -> Self {
        assert_eq!(self.rows, right.rows, "the heights differ");
        Self::from_fn(&self.ring, self.rows, self.columns + right.columns, |i, j| {
            j.checked_sub(self.columns).map_or_else(|| &self[(i, j)], |j| &right[(i, j)]).clone()
        })
    }

    /// `[self; below]`.
    pub(crate) fn above(&self, below: &Self) -> Self {
        assert_eq!(self.columns, below.columns, "the widths differ");
        let entries = [self.entries(), below.entries()].concat();
        Self::from_entries(&self.ring, self.rows + below.rows, self.columns, entries)
    }

    /// `[self 0; 0 other]`.
    pub(crate) fn direct_sum(&self, other: &Self) -> Self {
        let top = self.beside(&Self::zero(&self.ring, self.rows, other.columns));
        top.above(&Self::zero(&self.ring, other.rows, self.columns).beside(other))
    }

    /// Roughly the bytes that the entries take.
    pub(crate) fn bytes(&self) -> u64 {
        self.entries().iter().map(|entry| self.ring.bits(entry) / 8 + size_of::<R::Element>() as u64).sum()
    }
}

impl<R: Ring> Index<(usize, usize)> for Matrix<R> {
    type Output = R::Element;

    fn index(&self, (i, j): (usize, usize)) -> &R::Element {
        &self.row(i)[j]
    }
}

impl<R: Ring> IndexMut<(usize, usize)> for Matrix<R> {
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut R::Element {
        let columns = self.columns;
        &mut self.entries_mut()[i * columns..][..columns][j]
    }
}

impl<R: Ring> PartialEq for Matrix<R> {
    fn eq(&self, other: &Self) -> bool {
        self.ring == other.ring && self.shape() == other.shape() && self.entries() == other.entries()
    }
}

/// One line, such as `[1, 2; 3, 4]`.
impl<R: Ring> fmt::Display for Matrix<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let row = |i| self.row(i).iter().map(|entry| self.ring.spell(entry)).collect::<Vec<_>>().join(", ");
        write!(f, "[{}]", (0..self.rows).map(row).collect::<Vec<_>>().join("; "))
    }
}

impl<R: Ring> fmt::Debug for Matrix<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}×{} over {}: {self}", self.rows, self.columns, self.ring.name())
    }
}
