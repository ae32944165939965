//! The Hermite form over a principal ideal ring.

use super::echelon::{add_multiple, echelon, scale_row};
use super::{Matrix, howell, integer};
use crate::budget;
use crate::error::{Error, Result};
use crate::ring::PrincipalRing;

/// `U M = H`, with `U` invertible over the ring.
///
/// Over a domain H depends only on the span of the rows of M. Over Z/n that is so if the Howell form
/// of M has no more rows than M, as when M is at least as tall as it is wide: H is then that form.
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
        if R::IS_FIELD {
            let reduced = echelon(self)?.reduced;
            return Ok(reduced.above(&Self::zero(self.ring(), self.rows() - reduced.rows(), self.columns())));
        }
        howell::refine(row_by_row(self)?, self.columns())
    }
}

/// `(U matrix, U carried)` for the `U` that brings `[matrix carried]` to Hermite form. Reducing the
/// carried part too is what keeps a transform small where `matrix` has a left kernel.
pub(crate) fn hermite_carrying<R: PrincipalRing>(
    matrix: &Matrix<R>,
    carried: &Matrix<R>,
) -> Result<(Matrix<R>, Matrix<R>)> {
    let both = matrix.beside(carried);
    let form = if R::IS_FIELD || both.ring().is_domain() {
        both.hermite_form()?
    } else {
        howell::refine(row_by_row(&both)?, matrix.columns())?
    };
    Ok(split(form, matrix.columns()))
}

/// `(U matrix, U carried)` with `U matrix` in echelon form. A ring with zero divisors is taken to
/// have entries that do not grow, so there the carried part is left as it falls.
pub(crate) fn eliminate<R: PrincipalRing>(matrix: &Matrix<R>, carried: &Matrix<R>) -> Result<(Matrix<R>, Matrix<R>)> {
    if R::IS_FIELD || matrix.ring().is_domain() {
        return hermite_carrying(matrix, carried);
    }
    Ok(split(staircase(&matrix.beside(carried), matrix.columns())?, matrix.columns()))
}

/// The first `width` columns and the others, with no entry copied.
fn split<R: PrincipalRing>(mut both: Matrix<R>, width: usize) -> (Matrix<R>, Matrix<R>) {
    let (ring, (rows, columns)) = (both.ring().clone(), both.shape());
    let entries = both.entries_mut();
    let mut take = |i: usize, j: usize| std::mem::replace(&mut entries[i * columns + j], ring.zero());
    let left = Matrix::from_fn(&ring, rows, width, &mut take);
    (left, Matrix::from_fn(&ring, rows, columns - width, |i, j| take(i, width + j)))
}

/// The Hermite form by the generic route.
pub(super) fn row_by_row<R: PrincipalRing>(matrix: &Matrix<R>) -> Result<Matrix<R>> {
    staircase(matrix, matrix.columns())
}

/// Brings the first `width` columns to Hermite form, in Kannan and Bachem's order: over a domain the
/// rows seen so far are kept reduced, so that their entries stay bounded by the minors of the input.
fn staircase<R: PrincipalRing>(matrix: &Matrix<R>, width: usize) -> Result<Matrix<R>> {
    let ring = matrix.ring();
    let (mut rows, mut spare) = (Vec::new(), Vec::new());
    for i in 0..matrix.rows() {
        budget::step("Hermite form", i, matrix.rows())?;
        spare.extend(insert(ring, &mut rows, matrix.row(i).to_vec(), width));
        if ring.is_domain() || i + 1 == matrix.rows() {
            reduce_above_pivots(ring, &mut rows);
        }
    }
    Ok(Matrix::from_rows(ring, matrix.columns(), rows.into_iter().map(|(_, row)| row).chain(spare).collect()))
}

/// Rows in echelon form, each with the column of its pivot.
type Pivoted<E> = Vec<(usize, Vec<E>)>;

/// Adds `row` to the echelon form, or returns what is left of it if its first `width` entries vanish.
fn insert<R: PrincipalRing>(
    ring: &R,
    rows: &mut Pivoted<R::Element>,
    mut row: Vec<R::Element>,
    width: usize,
) -> Option<Vec<R::Element>> {
    for j in 0..width {
        if ring.is_zero(&row[j]) {
            continue;
        }
        match rows.binary_search_by_key(&j, |(pivot, _)| *pivot) {
            Ok(at) => clear_leading_entry(ring, &mut rows[at].1[j..], &mut row[j..]),
            Err(at) => {
                normalize_row(ring, &mut row[j..]);
                rows.insert(at, (j, row));
                return None;
            }
        }
    }
    Some(row)
}

/// Reduces the entries above each pivot, from the bottom row up.
pub(super) fn reduce_above_pivots<R: PrincipalRing>(ring: &R, rows: &mut Pivoted<R::Element>) {
    for i in (0..rows.len()).rev() {
        let ((_, row), below) = rows[i..].split_first_mut().expect("row i exists");
        for (j, pivot_row) in below {
            if !ring.is_zero(&row[*j]) {
                let (quotient, _) = ring.div_rem(&row[*j], &pivot_row[*j]);
                add_multiple(ring, &mut row[*j..], &ring.neg(&quotient), &pivot_row[*j..]);
            }
        }
    }
}

pub(super) fn normalize_row<R: PrincipalRing>(ring: &R, row: &mut [R::Element]) {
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
