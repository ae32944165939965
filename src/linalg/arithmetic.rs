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

    fn entrywise(&self, other: &Self, operation: fn(&R, &R::Element, &R::Element) -> R::Element) -> Self {
        assert_eq!(self.shape(), other.shape(), "the shapes differ");
        Self::from_fn(self.ring(), self.rows(), self.columns(), |i, j| {
            operation(self.ring(), &self[(i, j)], &other[(i, j)])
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
        Matrix::from_fn(ring, self.rows(), width, |i, j| {
            ring.dot(&mut self.row(i).iter().zip(right.iter().skip(j).step_by(width)))
        })
    }
}
