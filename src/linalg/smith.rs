//! The Smith form and the determinantal ideals over a principal ideal ring.

use super::hermite::eliminate;
use super::minors::Columns;
use super::{Matrix, integer};
use crate::budget;
use crate::error::{Error, Result};
use crate::ring::PrincipalRing;

/// `U M V = diag(diagonal)`, with `U` and `V` invertible over the ring.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Smith<R: PrincipalRing> {
    /// One normalised entry for each row or column, whichever are fewer. Each divides the next.
    pub diagonal: Vec<R::Element>,
    /// The row operations.
    pub u: Matrix<R>,
    /// The column operations.
    pub v: Matrix<R>,
}

impl<R: PrincipalRing> Matrix<R> {
    /// The Smith form with its transforms, checked by multiplying.
    ///
    /// ```
    /// use brunovsky::{Matrix, ring::Integers};
    ///
    /// let m = Matrix::new(Integers, [[4, 0], [0, 6]])?;
    /// let found = m.smith()?;
    /// assert_eq!((&(&found.u * &m) * &found.v).to_string(), "[2, 0; 0, 12]");
    /// # Ok::<(), brunovsky::Error>(())
    /// ```
    pub fn smith(&self) -> Result<Smith<R>> {
        if let Some(found) = integer::smith(self)? {
            return Ok(found);
        }
        let ring = self.ring();
        let found = diagonalize(self, Self::identity(ring, self.rows()), Self::identity(ring, self.columns()))?;
        let entry = |i: usize, j| if i == j { found.diagonal[i].clone() } else { ring.zero() };
        if &(&found.u * self) * &found.v != Self::from_fn(ring, self.rows(), self.columns(), entry) {
            return Err(Error::check("U M V is not the Smith form"));
        }
        Ok(found)
    }

    /// The diagonal of the Smith form alone.
    pub fn smith_diagonal(&self) -> Result<Vec<R::Element>> {
        if let Some(found) = integer::smith_diagonal(self)? {
            return Ok(found);
        }
        let (ring, (rows, columns)) = (self.ring(), self.shape());
        let mut diagonal = match () {
            () if R::IS_FIELD => vec![ring.one(); self.rank()?],
            () if !ring.is_domain() => diagonal_by_hermite(self)?,
            () if rows <= columns => Columns::new(ring, rows).push(self.clone())?,
            () => Columns::new(ring, columns).push(self.transpose())?,
        };
        diagonal.resize(rows.min(columns), ring.zero());
        Ok(diagonal)
    }

    /// For each order from 1, the normalised generator of the ideal of the minors of that order.
    pub fn determinantal_ideals(&self) -> Result<Vec<R::Element>> {
        Ok(running_products(self.ring(), &self.smith_diagonal()?))
    }
}

/// The determinantal ideals of a matrix with this Smith diagonal.
pub(crate) fn running_products<R: PrincipalRing>(ring: &R, diagonal: &[R::Element]) -> Vec<R::Element> {
    let mut product = ring.one();
    let next = |entry| {
        product = ring.normalize(&ring.mul(&product, entry));
        product.clone()
    };
    diagonal.iter().map(next).collect()
}

/// The Smith diagonal by [`diagonalize`], with nothing carried.
pub(super) fn diagonal_by_hermite<R: PrincipalRing>(matrix: &Matrix<R>) -> Result<Vec<R::Element>> {
    let nothing = |rows| Matrix::zero(matrix.ring(), rows, 0);
    Ok(diagonalize(matrix, nothing(matrix.rows()), nothing(matrix.columns()))?.diagonal)
}

/// Alternates row and column Hermite forms until the matrix is diagonal, and then mends the
/// divisibility. The row operations also act on `u`, and the column operations on the rows of `vt`.
pub(crate) fn diagonalize<R: PrincipalRing>(
    matrix: &Matrix<R>,
    mut u: Matrix<R>,
    mut vt: Matrix<R>,
) -> Result<Smith<R>> {
    let ring = matrix.ring();
    let is_diagonal =
        |m: &Matrix<R>| (0..m.rows()).all(|i| m.row(i).iter().enumerate().all(|(j, x)| i == j || ring.is_zero(x)));
    let mut work = matrix.clone();
    loop {
        (work, u) = eliminate(&work, &u)?;
        if is_diagonal(&work) {
            break;
        }
        (work, vt) = eliminate(&work.transpose(), &vt)?;
        work = work.transpose();
    }
    let mut diagonal: Vec<_> = (0..work.rows().min(work.columns())).map(|i| work[(i, i)].clone()).collect();
    for [i, j] in sorting_network(diagonal.len()) {
        if !ring.is_zero(&diagonal[j]) && ring.divide(&diagonal[j], &diagonal[i]).is_none() {
            budget::step("Smith form", i, diagonal.len())?;
            gcd_and_lcm(&mut diagonal, [i, j], &mut u, &mut vt);
        }
    }
    for i in 0..diagonal.len() {
        let unit = ring.normalizing_unit(&diagonal[i]);
        diagonal[i] = ring.mul(&unit, &diagonal[i]);
        (0..u.columns()).for_each(|k| u[(i, k)] = ring.mul(&unit, &u[(i, k)]));
    }
    Ok(Smith { diagonal, u, v: vt.transpose() })
}

/// The comparisons of Batcher's odd-even merge sort. A gcd and an lcm compare the powers of all primes
/// at once. Each makes the transforms longer, and here no entry is more than about log² of them deep.
fn sorting_network(size: usize) -> impl Iterator<Item = [usize; 2]> {
    let rounds = (0..size.next_power_of_two().ilog2()).flat_map(|run| (0..=run).rev().map(move |gap| (run, gap)));
    rounds.flat_map(move |(run, gap)| {
        let is_compared =
            move |&[i, j]: &[usize; 2]| i >> (run + 1) == j >> (run + 1) && (gap == run || i >> gap & 1 == 1);
        (0..size).zip(1 << gap..size).map(<[usize; 2]>::from).filter(is_compared)
    })
}

/// Replaces two diagonal entries `a` and `b ≠ 0` by their gcd and lcm.
fn gcd_and_lcm<R: PrincipalRing>(diagonal: &mut [R::Element], pair: [usize; 2], u: &mut Matrix<R>, vt: &mut Matrix<R>) {
    let ring = u.ring().clone();
    let [a, b] = pair.map(|i| diagonal[i].clone());
    // [s t; p q] diag(a, b) [1 0; 1 1] = [gcd, t b; 0, q b], and the gcd divides t b.
    let bezout = ring.bezout(&a, &b);
    let corner = ring.mul(&bezout.combination[1], &b);
    let quotient = ring.divide(&corner, &bezout.gcd).expect("the gcd divides b");
    let columns = [[ring.one(), ring.one()], [ring.neg(&quotient), ring.sub(&ring.one(), &quotient)]];
    diagonal[pair[0]] = bezout.gcd;
    diagonal[pair[1]] = ring.mul(&bezout.relation[1], &b);
    mix_rows(u, pair, &[bezout.combination, bezout.relation]);
    mix_rows(vt, pair, &columns);
}

/// Multiplies two rows from the left by a 2×2 matrix.
fn mix_rows<R: PrincipalRing>(matrix: &mut Matrix<R>, [i, j]: [usize; 2], by: &[[R::Element; 2]; 2]) {
    for k in 0..matrix.columns() {
        let (upper, lower) = (&matrix[(i, k)], &matrix[(j, k)]);
        let mixed = by.each_ref().map(|[s, t]| matrix.ring().dot(&mut [(s, upper), (t, lower)].into_iter()));
        [matrix[(i, k)], matrix[(j, k)]] = mixed;
    }
}
