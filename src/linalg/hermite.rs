//! The Hermite form over a principal ideal ring.

use super::echelon::{add_multiple, scale_row};
use super::{Matrix, integer};
use crate::budget;
use crate::error::{Error, Result};
use crate::ring::PrincipalRing;

/// `U M = H`, with `U` invertible over the ring.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hermite<R: PrincipalRing> {
    /// In row echelon form, each pivot normalised and the entries above it reduced modulo it.
    pub h: Matrix<R>,
    /// The row operations.
    pub u: Matrix<R>,
}

impl<R: PrincipalRing> Matrix<R> {
    /// The row Hermite form with its transform, checked by multiplying.
    ///
    /// ```
    /// use brunovsky::{Matrix, ring::Integers};
    ///
    /// let m = Matrix::new(Integers, [[4, 6], [2, 8]])?;
    /// let found = m.hermite()?;
    /// assert_eq!(found.h.to_string(), "[2, 8; 0, 10]");
    /// assert_eq!(&found.u * &m, found.h);
    /// # Ok::<(), brunovsky::Error>(())
    /// ```
    pub fn hermite(&self) -> Result<Hermite<R>> {
        if let Some(found) = integer::hermite(self)? {
            return Ok(found);
        }
        let (h, u) = hermite_carrying(self, &Self::identity(self.ring(), self.rows()))?;
        if &u * self != h {
            return Err(Error::check("U M is not H"));
        }
        Ok(Hermite { h, u })
    }

    /// The row Hermite form alone.
    pub fn hermite_form(&self) -> Result<Self> {
        if let Some(found) = integer::hermite_form(self)? {
            return Ok(found);
        }
        row_by_row(self)
    }
}

/// `(U matrix, U carried)` for the `U` that brings `[matrix carried]` to Hermite form. Reducing the
/// carried part too is what keeps a transform small where `matrix` has a left kernel.
pub(crate) fn hermite_carrying<R: PrincipalRing>(
    matrix: &Matrix<R>,
    carried: &Matrix<R>,
) -> Result<(Matrix<R>, Matrix<R>)> {
    let both = matrix.beside(carried).hermite_form()?;
    Ok((both.select_columns(0..matrix.columns()), both.select_columns(matrix.columns()..both.columns())))
}

/// Kannan and Bachem's order: the rows seen so far are kept in Hermite form, so that their entries
/// stay bounded by the minors of the input.
fn row_by_row<R: PrincipalRing>(matrix: &Matrix<R>) -> Result<Matrix<R>> {
    let ring = matrix.ring();
    let mut form = Staircase { ring, rows: Vec::new() };
    for i in 0..matrix.rows() {
        budget::step("Hermite form", i, matrix.rows())?;
        form.insert(matrix.row(i).to_vec());
        form.reduce();
    }
    let mut rows: Vec<_> = form.rows.into_iter().map(|(_, row)| row).collect();
    rows.resize(matrix.rows(), vec![ring.zero(); matrix.columns()]);
    Ok(Matrix::from_rows(ring, matrix.columns(), rows))
}

/// Rows in echelon form, each with the column of its pivot.
struct Staircase<'a, R: PrincipalRing> {
    ring: &'a R,
    rows: Vec<(usize, Vec<R::Element>)>,
}

impl<R: PrincipalRing> Staircase<'_, R> {
    fn insert(&mut self, mut row: Vec<R::Element>) {
        let ring = self.ring;
        for j in 0..row.len() {
            if ring.is_zero(&row[j]) {
                continue;
            }
            match self.rows.binary_search_by_key(&j, |(pivot, _)| *pivot) {
                Ok(at) => clear_leading_entry(ring, &mut self.rows[at].1[j..], &mut row[j..]),
                Err(at) => {
                    normalize_row(ring, &mut row[j..]);
                    return self.rows.insert(at, (j, row));
                }
            }
        }
    }

    /// Reduces the entries above each pivot, from the bottom row up.
    fn reduce(&mut self) {
        let ring = self.ring;
        for i in (0..self.rows.len()).rev() {
            let ((_, row), below) = self.rows[i..].split_first_mut().expect("row i exists");
            for (j, pivot_row) in below {
                if !ring.is_zero(&row[*j]) {
                    let (quotient, _) = ring.div_rem(&row[*j], &pivot_row[*j]);
                    add_multiple(ring, &mut row[*j..], &ring.neg(&quotient), &pivot_row[*j..]);
                }
            }
        }
    }
}

fn normalize_row<R: PrincipalRing>(ring: &R, row: &mut [R::Element]) {
    let unit = ring.normalizing_unit(&row[0]);
    scale_row(ring, row, &unit);
}

/// Makes `lower[0]` zero and `upper[0]` the normalised gcd of the two, by an invertible operation.
fn clear_leading_entry<R: PrincipalRing>(ring: &R, upper: &mut [R::Element], lower: &mut [R::Element]) {
    if let Some(quotient) = ring.divide(&lower[0], &upper[0]) {
        return add_multiple(ring, lower, &ring.neg(&quotient), upper);
    }
    let bezout = ring.bezout(&upper[0], &lower[0]);
    for (a, b) in upper.iter_mut().zip(lower) {
        let combine = |[s, t]: &[R::Element; 2]| ring.dot(&mut [(s, &*a), (t, &*b)].into_iter());
        (*a, *b) = (combine(&bezout.combination), combine(&bezout.relation));
    }
    normalize_row(ring, upper);
}
