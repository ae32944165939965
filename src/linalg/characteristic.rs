//! Ranks, determinants and characteristic polynomials.

use super::echelon::{add_multiple, echelon};
use super::{Matrix, fast};
use crate::budget;
use crate::error::{Error, Result};
use crate::ring::{GaloisField, PrincipalRing, Ring};
use crate::route::{as_generic, as_known};

impl<R: PrincipalRing> Matrix<R> {
    /// The rank of a matrix over a field. Fails over any other ring, where the Smith form says more.
    pub fn rank(&self) -> Result<usize> {
        if !R::IS_FIELD {
            return Err(Error::input(format!("a rank needs a field, and {} is not one", self.ring().name())));
        }
        fast::rank(self)?.map_or_else(|| Ok(echelon(self)?.rank()), Ok)
    }

    /// The determinant. Fails unless the matrix is square.
    ///
    /// ```
    /// use brunovsky::{Matrix, ring::Integers};
    ///
    /// assert_eq!(Matrix::new(Integers, [[1, 2], [3, 4]])?.determinant()?, (-2).into());
    /// # Ok::<(), brunovsky::Error>(())
    /// ```
    pub fn determinant(&self) -> Result<R::Element> {
        self.require_square("a determinant")?;
        if let Some(found) = fast::determinant(self)? {
            return Ok(found);
        }
        if self.ring().is_domain() {
            return bareiss(self);
        }
        Ok(berkowitz(&-self)?.swap_remove(0))
    }

    /// The coefficients of `det(sI - A)`, from the constant term to the leading 1. Fails unless
    /// the matrix is square.
    ///
    /// ```
    /// use brunovsky::{Matrix, ring::Integers};
    ///
    /// let a = Matrix::new(Integers, [[1, 2], [3, 4]])?;
    /// assert_eq!(a.characteristic_polynomial()?, [-2, -5, 1].map(Into::into));
    /// # Ok::<(), brunovsky::Error>(())
    /// ```
    pub fn characteristic_polynomial(&self) -> Result<Vec<R::Element>> {
        self.require_square("a characteristic polynomial")?;
        if let Some(found) = fast::characteristic_polynomial(self)? {
            return Ok(found);
        }
        // Where elements can grow, divisions cost more than the extra products that spare them.
        as_known::<Matrix<GaloisField>>(self)
            .map_or_else(|| berkowitz(self), |finite| hessenberg(finite).map(as_generic))
    }

    fn require_square(&self, what: &str) -> Result<()> {
        let (rows, columns) = self.shape();
        if rows == columns {
            return Ok(());
        }
        Err(Error::input(format!("{what} needs a square matrix, and this one is {rows}×{columns}")))
    }
}

/// The determinant over a domain. Every entry on the way is a minor, so each division is exact.
pub(super) fn bareiss<R: Ring>(matrix: &Matrix<R>) -> Result<R::Element> {
    let (ring, n) = (matrix.ring(), matrix.rows());
    let (mut rows, mut minor, mut negated) = (matrix.to_rows(), ring.one(), false);
    for j in 0..n {
        budget::step("determinant", j, n)?;
        let candidates = (0..rows.len()).filter(|&i| !ring.is_zero(&rows[i][j]));
        let Some(smallest) = candidates.min_by_key(|&i| ring.bits(&rows[i][j])) else { return Ok(ring.zero()) };
        let pivot = rows.remove(smallest);
        negated ^= smallest % 2 == 1;
        for row in &mut rows {
            let factor = ring.neg(&row[j]);
            for k in j + 1..n {
                let cross = ring.dot(&mut [(&pivot[j], &row[k]), (&factor, &pivot[k])].into_iter());
                row[k] = ring.divide(&cross, &minor).ok_or_else(|| Error::check("a minor does not divide"))?;
            }
        }
        minor = pivot[j].clone();
    }
    Ok(if negated { ring.neg(&minor) } else { minor })
}

/// The characteristic polynomial without a division, from those of the leading blocks.
pub(super) fn berkowitz<R: Ring>(a: &Matrix<R>) -> Result<Vec<R::Element>> {
    let (ring, n) = (a.ring(), a.rows());
    let mut descending = vec![ring.one()];
    for k in 0..n {
        budget::step("characteristic polynomial", k, n)?;
        // For the block [M c; r d] these are 1, -d, -rc, -rMc, ….
        let mut series = vec![ring.one(), ring.neg(&a[(k, k)])];
        let mut column: Vec<_> = (0..k).map(|i| a[(i, k)].clone()).collect();
        for _ in 0..k {
            column = (0..=k).map(|i| ring.dot(&mut a.row(i).iter().zip(&column))).collect();
            series.extend(column.pop().map(|last| ring.neg(&last)));
        }
        let coefficient = |i| ring.dot(&mut descending.iter().zip(series[..=i].iter().rev()));
        descending = (0..k + 2).map(coefficient).collect();
    }
    descending.reverse();
    Ok(descending)
}

/// The characteristic polynomial over a field, from a similar matrix that is zero below its first
/// subdiagonal. There each leading block's polynomial is a combination of those before it.
fn hessenberg<F: PrincipalRing>(a: &Matrix<F>) -> Result<Vec<F::Element>> {
    let (field, n, mut h) = (a.ring(), a.rows(), a.to_rows());
    for j in 1..n {
        budget::step("characteristic polynomial", j, n)?;
        let Some(found) = (j..n).find(|&i| !field.is_zero(&h[i][j - 1])) else { continue };
        h.swap(found, j);
        h.iter_mut().for_each(|row| row.swap(found, j));
        let (pivot, inverse) = (h[j].clone(), field.normalizing_unit(&h[j][j - 1]));
        let factors: Vec<_> = h[j + 1..].iter().map(|row| field.mul(&row[j - 1], &inverse)).collect();
        h[j + 1..].iter_mut().zip(&factors).for_each(|(row, x)| add_multiple(field, row, &field.neg(x), &pivot));
        for row in &mut h {
            row[j] = field.add(&row[j], &field.dot(&mut row[j + 1..].iter().zip(&factors)));
        }
    }
    let mut blocks = vec![vec![field.one()]];
    for k in 0..n {
        let mut next = [&[field.zero()], &blocks[k][..]].concat();
        let mut below = field.neg(&field.one());
        for i in (0..=k).rev() {
            add_multiple(field, &mut next, &field.mul(&below, &h[i][k]), &blocks[i]);
            below = field.mul(&below, &h[i][i.saturating_sub(1)]);
        }
        blocks.push(next);
    }
    Ok(blocks.swap_remove(n))
}
