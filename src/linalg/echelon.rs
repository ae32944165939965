//! Elimination over a field. Everything here reduces to [`echelon`].

use super::{Matrix, fast, symbolic};
use crate::budget;
use crate::error::Result;
use crate::ring::PrincipalRing;

/// The reduced row echelon form, without its zero rows.
pub(crate) struct Echelon<R: PrincipalRing> {
    pub reduced: Matrix<R>,
    /// The columns that do not depend on those before them: the rank profile.
    pub pivots: Vec<usize>,
}

/// The reduced row echelon form of a matrix over a field.
pub(crate) fn echelon<R: PrincipalRing>(matrix: &Matrix<R>) -> Result<Echelon<R>> {
    assert!(R::IS_FIELD, "elimination needs a field");
    if let Some(found) = fast::echelon(matrix)? {
        return Ok(found);
    }
    if let Some(found) = symbolic::echelon(matrix)? {
        return Ok(found);
    }
    gauss_jordan(matrix)
}

pub(super) fn gauss_jordan<R: PrincipalRing>(matrix: &Matrix<R>) -> Result<Echelon<R>> {
    let ring = matrix.ring();
    let (mut rows, mut pivots) = (matrix.to_rows(), Vec::new());
    for j in 0..matrix.columns() {
        budget::step("eliminating", j, matrix.columns())?;
        let rank = pivots.len();
        let candidates = (rank..rows.len()).filter(|&i| !ring.is_zero(&rows[i][j]));
        let Some(smallest) = candidates.min_by_key(|&i| ring.bits(&rows[i][j])) else { continue };
        let mut pivot_row = rows.remove(smallest);
        let inverse = ring.normalizing_unit(&pivot_row[j]);
        scale_row(ring, &mut pivot_row[j..], &inverse);
        for row in &mut rows {
            let factor = ring.neg(&row[j]);
            add_multiple(ring, &mut row[j..], &factor, &pivot_row[j..]);
        }
        rows.insert(rank, pivot_row);
        pivots.push(j);
    }
    rows.truncate(pivots.len());
    Ok(Echelon { reduced: Matrix::from_rows(ring, matrix.columns(), rows), pivots })
}

/// Multiplies `row` by `factor`.
pub(crate) fn scale_row<R: PrincipalRing>(ring: &R, row: &mut [R::Element], factor: &R::Element) {
    if !ring.is_one(factor) {
        row.iter_mut().for_each(|entry| *entry = ring.mul(factor, entry));
    }
}

/// Adds `factor` times `source` to `target`.
pub(crate) fn add_multiple<R: PrincipalRing>(
    ring: &R,
    target: &mut [R::Element],
    factor: &R::Element,
    source: &[R::Element],
) {
    if ring.is_zero(factor) {
        return;
    }
    for (sum, entry) in target.iter_mut().zip(source) {
        if !ring.is_zero(entry) {
            ring.add_product(sum, factor, entry);
        }
    }
}

impl<R: PrincipalRing> Echelon<R> {
    pub(crate) fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// The columns that depend on those before them.
    pub(crate) fn free_columns(&self) -> Vec<usize> {
        (0..self.reduced.columns()).filter(|j| self.pivots.binary_search(j).is_err()).collect()
    }

    /// A basis of the kernel, as columns. Its rows at the free columns form the identity.
    pub(crate) fn kernel(&self) -> Matrix<R> {
        let (ring, free) = (self.reduced.ring(), self.free_columns());
        Matrix::from_fn(ring, self.reduced.columns(), free.len(), |i, k| match self.pivots.binary_search(&i) {
            Ok(row) => ring.neg(&self.reduced[(row, free[k])]),
            Err(_) => ring.integer(u8::from(i == free[k]).into()),
        })
    }
}

/// The `X` with `a X = b` that is zero outside the rank profile of `a`, if there is any solution.
pub(crate) fn solve<R: PrincipalRing>(a: &Matrix<R>, b: &Matrix<R>) -> Result<Option<Matrix<R>>> {
    if let Some(found) = fast::solve(a, b)? {
        return Ok(found);
    }
    let Echelon { reduced, pivots } = echelon(&a.beside(b))?;
    if pivots.last().is_some_and(|&j| j >= a.columns()) {
        return Ok(None);
    }
    Ok(Some(Matrix::from_fn(a.ring(), a.columns(), b.columns(), |i, j| match pivots.binary_search(&i) {
        Ok(row) => reduced[(row, a.columns() + j)].clone(),
        Err(_) => a.ring().zero(),
    })))
}
