//! Sums and products of matrices.

use std::ops::{Add, Mul, Neg, Sub};

use super::{Matrix, fast};
use crate::ring::Ring;

impl<R: Ring> Matrix<R> {
    /// Every entry times `factor`.
    #[must_use]
    pub fn scale(&self, factor: &R::Element) -> Self {
        self.map(self.ring(), |entry| self.ring().mul(factor, entry))
    }

    /// Whether this is `a b`. Over Q that costs less than the product, as it takes no lowest terms.
    pub(crate) fn is_product(&self, a: &Self, b: &Self) -> bool {
        assert_eq!(a.columns(), b.rows(), "the shapes do not fit a product");
        self.shape() == (a.rows(), b.columns()) && fast::is_product(self, a, b).unwrap_or_else(|| *self == a * b)
    }

    fn entrywise(&self, other: &Self, operation: fn(&R, &R::Element, &R::Element) -> R::Element) -> Self {
        assert_eq!(self.shape(), other.shape(), "the shapes differ");
        Self::from_fn(self.ring(), self.rows(), self.columns(), |i, j| {
            let (x, y) = (&self[(i, j)], &other[(i, j)]);
            if self.ring().is_zero(y) { x.clone() } else { operation(self.ring(), x, y) }
        })
    }
}

impl<R: Ring> Add for &Matrix<R> {
    type Output = Matrix<R>;

    fn add(self, other: Self) -> Matrix<R> {
        self.entrywise(other, R::add)
    }
}

impl<R: Ring> Sub for &Matrix<R> {
    type Output = Matrix<R>;

    fn sub(self, other: Self) -> Matrix<R> {
        self.entrywise(other, R::sub)
    }
}

impl<R: Ring> Neg for &Matrix<R> {
    type Output = Matrix<R>;

    fn neg(self) -> Matrix<R> {
        self.map(self.ring(), |entry| self.ring().neg(entry))
    }
}

impl<R: Ring> Mul for &Matrix<R> {
    type Output = Matrix<R>;

    fn mul(self, other: Self) -> Matrix<R> {
        assert_eq!(self.columns(), other.rows(), "the shapes do not fit a product");
        if let Some(product) = fast::product(self, other) {
            return product;
        }
        let (ring, right, width) = (self.ring(), other.entries(), other.columns());
        let (mut entries, mut terms) = (Vec::with_capacity(self.rows() * width), Vec::new());
        for i in 0..self.rows() {
            terms.clear();
            terms.extend(self.row(i).iter().enumerate().filter(|(_, x)| !ring.is_zero(x)));
            for j in 0..width {
                entries.push(match terms[..] {
                    [(k, x)] if ring.is_one(x) => right[k * width + j].clone(),
                    _ => ring.dot(&mut terms.iter().map(|&(k, x)| (x, &right[k * width + j]))),
                });
            }
        }
        Matrix::from_entries(ring, self.rows(), width, entries)
    }
}
