//! Real matrices known to within a proved error, in fixed point.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::budget;
use crate::error::{Error, Result};
use crate::linalg::Matrix;
use crate::ring::{Integers, Rationals, Ring, big};

/// The most bits that a number may have on either side of the point.
const LONGEST_BITS: u64 = 1 << 16;

/// A matrix whose entries differ from `centre / 2^bits` by at most `radius / 2^bits`.
#[derive(Clone)]
pub(super) struct Ball {
    centre: Matrix<Integers>,
    radius: BigInt,
    bits: u64,
}

/// The first answer of `attempt`, at ever higher precisions.
pub(super) fn refine<T>(attempt: &dyn Fn(u64) -> Result<Option<T>>) -> Result<T> {
    let mut precisions = (7..=LONGEST_BITS.ilog2()).map(|exponent| 1 << exponent);
    precisions.find_map(|bits| attempt(bits).transpose()).unwrap_or_else(|| Err(too_long()))
}

fn too_long() -> Error {
    Error::limit(format!("the decimals would need numbers of more than {LONGEST_BITS} bits"))
        .with_hint("take a shorter time, or fewer digits")
}

impl Ball {
    pub(super) fn around(matrix: &Matrix<Rationals>, bits: u64) -> Self {
        let centre = matrix.map(&Integers, |x| big::div_rem(&(x.numer() << bits), x.denom()).0);
        Self { centre, radius: BigInt::one(), bits }
    }

    fn value(&self, fixed: &BigInt) -> BigRational {
        Rationals::fraction(fixed, &(BigInt::one() << self.bits))
    }

    pub(super) fn centre(&self) -> Matrix<Rationals> {
        self.centre.map(&Rationals, |x| self.value(x))
    }

    pub(super) fn radius(&self) -> BigRational {
        self.value(&self.radius)
    }

    fn height(&self) -> BigInt {
        self.centre.entries().iter().map(BigInt::abs).max().unwrap_or_default()
    }

    /// No entry is larger in absolute value.
    pub(super) fn bound(&self) -> BigRational {
        self.value(&(self.height() + &self.radius))
    }

    pub(super) fn transpose(&self) -> Self {
        Self { centre: self.centre.transpose(), radius: self.radius.clone(), bits: self.bits }
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        Self { centre: &self.centre + &other.centre, radius: &self.radius + &other.radius, bits: self.bits }
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        Self { centre: &self.centre - &other.centre, radius: &self.radius + &other.radius, bits: self.bits }
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let spread = (self.height() + &self.radius) * &other.radius + &self.radius * other.height();
        let centre = (&self.centre * &other.centre).map(&Integers, |x| x >> self.bits);
        Self { centre, radius: ((spread * self.centre.columns()) >> self.bits) + 2, bits: self.bits }
    }

    fn over(&self, divisor: usize) -> Self {
        Self {
            centre: self.centre.map(&Integers, |x| x / divisor),
            radius: &self.radius / divisor + 2,
            bits: self.bits,
        }
    }

    /// The sum of a series whose every term is at most half the one before. `next` makes term k.
    fn series(first: Self, next: &dyn Fn(&Self, usize) -> Self) -> Result<Self> {
        let (mut sum, mut term, mut k) = (first.clone(), first, 0);
        while term.height() > term.radius {
            k += 1;
            budget::step("the exponential series", k, 0)?;
            term = next(&term, k);
            sum = sum.plus(&term);
        }
        sum.radius += term.height() + term.radius;
        Ok(sum)
    }

    /// `e^(a time)` and the Gramian of `(a, b)` at that time, unless the precision is too low to tell.
    /// They are summed over a short step, which `W(2h) = W(h) + e^(ah) W(h) e^(aᵀh)` then doubles.
    pub(super) fn flow(
        a: &Matrix<Rationals>,
        b: &Matrix<Rationals>,
        time: &BigRational,
        bits: u64,
    ) -> Result<Option<[Self; 2]>> {
        let height = a.entries().iter().map(BigRational::abs).max().unwrap_or_else(BigRational::zero);
        let doublings = (height * time * BigInt::from(4 * a.rows())).ceil().to_integer().bits();
        if doublings >= bits {
            return Ok(None);
        }
        let step = time / (BigInt::one() << doublings);
        let (x, identity) = (Self::around(&a.scale(&step), bits), Matrix::identity(&Rationals, a.rows()));
        let mut exponential = Self::series(Self::around(&identity, bits), &|term, k| x.times(term).over(k))?;
        let mut gramian = Self::series(Self::around(&(b * &b.transpose()).scale(&step), bits), &|term, k| {
            let half = x.times(term);
            half.plus(&half.transpose()).over(k + 1)
        })?;
        for done in 0..doublings {
            budget::step("the exponential", done as usize, doublings as usize)?;
            gramian = gramian.plus(&exponential.times(&gramian).times(&exponential.transpose()));
            exponential = exponential.times(&exponential);
            if exponential.radius.bits() > exponential.height().bits().max(bits) {
                return Ok(None);
            }
            if exponential.height().bits() > bits + LONGEST_BITS {
                return Err(too_long());
            }
        }
        Ok(Some([exponential, gramian]))
    }

    /// The x with `self x = side`, for a positive definite matrix, unless the precision is too low to tell.
    ///
    /// If X is near the inverse, so that `I - X self` has a norm below 1/2, then a guess is wrong by at
    /// most twice X times its residual.
    pub(super) fn solve(&self, side: &Self) -> Result<Option<Self>> {
        let n = self.centre.rows();
        let Some(inverse) = self.near_inverse()? else { return Ok(None) };
        let defect = Self::around(&Matrix::identity(&Rationals, n), self.bits).minus(&inverse.times(self));
        if defect.bound() * BigInt::from(2 * n) >= Rationals.one() {
            return Ok(None);
        }
        let guess = Self { radius: BigInt::ZERO, ..inverse.times(side) };
        let error = inverse.times(&side.minus(&self.times(&guess)));
        Ok(Some(Self { radius: (error.height() + error.radius) << 1, ..guess }))
    }

    /// Gauss-Jordan elimination on the centre, with no claim made of the result.
    fn near_inverse(&self) -> Result<Option<Self>> {
        let (n, bits) = (self.centre.rows(), self.bits);
        let mut rows = self.centre.beside(&Matrix::identity(&Integers, n).scale(&(BigInt::one() << bits))).to_rows();
        for j in 0..n {
            budget::step("inverting the Gramian", j, n)?;
            if rows[j][j] <= self.radius {
                return Ok(None);
            }
            let pivot = Vec::from_iter(rows[j].iter().map(|x| big::div_rem(&(x << bits), &rows[j][j]).0));
            for row in &mut rows {
                let factor = row[j].clone();
                row.iter_mut().zip(&pivot).for_each(|(x, y)| *x -= big::mul(&factor, y) >> bits);
            }
            rows[j] = pivot;
        }
        let centre = Matrix::from_rows(&Integers, 2 * n, rows).select_columns(n..2 * n);
        Ok(Some(Self { centre, radius: BigInt::ZERO, bits }))
    }
}
