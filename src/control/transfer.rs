//! The transfer matrix, the Markov parameters and the Hankel matrix.

use num_traits::Signed;

use super::algebra::sturm::{cauchy_index, over_rationals};
use super::algebra::{TransferFunctions, frequency_ring, integral, rational};
use super::chains::projected;
use super::ensure;
use crate::budget;
use crate::error::{Error, Result};
use crate::feedback::System;
use crate::linalg::Matrix;
use crate::ring::polynomials::Over;
use crate::ring::{Field, RationalFunctions, Ring};
use crate::route::as_known;

/// The block Hankel matrix of a system, whose block (i, j) is `H_(i+j-1)`, and its invariants.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hankel<F: Field> {
    /// `H_k = C A^(k-1) B` from k = 1, twice as many as the matrix has rows of blocks.
    pub markov: Vec<Matrix<F>>,
    /// The rank.
    pub rank: usize,
    /// The order of a minimal realization, which is the rank once there are enough blocks.
    pub order: usize,
    /// For one input and one output, the resultant of `det(sI - A)` and `C adj(sI - A) B`. It is
    /// zero exactly when they share a factor, so that the system is not minimal.
    pub resultant: Option<F::Element>,
    /// For one input, one output and rational numbers, the positive eigenvalues of a Hankel matrix
    /// of full size less its negative ones: the Cauchy index of the transfer function.
    pub signature: Option<i64>,
}

impl<F: Field> Hankel<F> {
    /// The matrix itself. It has no entries if it has no blocks.
    pub fn matrix(&self, field: &F) -> Matrix<F> {
        block_hankel(field, &self.markov, self.markov.len() / 2)
    }
}

fn block_hankel<R: Ring>(ring: &R, markov: &[Matrix<R>], blocks: usize) -> Matrix<R> {
    let (p, m) = markov.first().map_or((0, 0), Matrix::shape);
    Matrix::from_fn(ring, blocks * p, blocks * m, |i, j| markov[i / p + j / m][(i % p, j % m)].clone())
}

/// The `X_k` with `adj(sI - A) B = Σ X_k s^k`, from the coefficients of `det(sI - A)`.
///
/// Horner's rule gives them, and that it ends in zero proves `(sI - A) Σ X_k s^k = det(sI - A) B`.
pub(super) fn adjugate_blocks<R: Ring>(
    a: &Matrix<R>,
    b: &Matrix<R>,
    characteristic: &[R::Element],
) -> Result<Vec<Matrix<R>>> {
    let (mut blocks, mut next, mut bytes) = (Vec::new(), b.clone(), 0);
    for coefficient in characteristic.iter().rev().skip(1) {
        budget::step("the adjugate", blocks.len(), a.rows())?;
        bytes += next.bytes();
        budget::afford("the adjugate", bytes)?;
        let following = &(a * &next) + &b.scale(coefficient);
        blocks.push(std::mem::replace(&mut next, following));
    }
    ensure(next.is_zero(), "A does not satisfy its characteristic polynomial")?;
    blocks.reverse();
    Ok(blocks)
}

/// `C adj(sI - A) B`, entry by entry, and `det(sI - A)`.
struct Fraction<F: Field> {
    numerators: Vec<Over<F>>,
    denominator: Over<F>,
}

impl<F: Field> System<F> {
    /// `C (sI - A)⁻¹ B + D`, each entry in lowest terms. In discrete time the variable is z.
    ///
    /// ```
    /// use brunovsky::{System, ring::Rationals};
    ///
    /// let system = System::new(Rationals, [[0, 1], [-2, -3]], [[0], [1]])?.with_output([[1, 1]])?;
    /// assert_eq!(system.transfer_matrix()?.to_string(), "[1/(s + 2)]");
    /// # Ok::<(), brunovsky::Error>(())
    /// ```
    pub fn transfer_matrix(&self) -> Result<Matrix<TransferFunctions<F>>> {
        let (_, d) = self.output_matrices("a transfer matrix")?;
        let ring = frequency_ring(self.ring(), self.time());
        let field = TransferFunctions::new(self.ring().clone(), ring.variable());
        let Fraction { numerators, denominator } = self.fraction()?;
        let mut entries = Vec::new();
        for (numerator, direct) in numerators.iter().zip(d.entries()) {
            budget::step("lowest terms", entries.len(), numerators.len())?;
            entries.extend(field.quotient(&ring.add(numerator, &ring.scale(&denominator, direct)), &denominator));
        }
        Ok(Matrix::from_entries(&field, d.rows(), d.columns(), entries))
    }

    /// With `A = N/e`, the coefficient of `s^k` is that for N over `e^(n-1-k)`, so the loop stays integral.
    fn fraction(&self) -> Result<Fraction<F>> {
        let (field, ring) = (self.ring(), frequency_ring(self.ring(), self.time()));
        let (c, (a, scale)) = (self.output_matrices("a transfer matrix")?.0, integral(self.a()));
        let (characteristic, (b, b_scale)) = (a.characteristic_polynomial()?, integral(self.b()));
        let inverse = |x| field.inverse(x).ok_or_else(|| Error::check("a denominator is zero"));
        let (shrink, c) = (inverse(&scale)?, c.scale(&inverse(&b_scale)?));
        let rescaled = |mut coefficients: Vec<F::Element>| {
            let mut power = field.one();
            for coefficient in coefficients.iter_mut().rev() {
                *coefficient = field.mul(coefficient, &power);
                power = field.mul(&power, &shrink);
            }
            ring.polynomial(coefficients)
        };
        let blocks = Vec::from_iter(adjugate_blocks(&a, &b, &characteristic)?.iter().map(|block| &c * block));
        let numerator = |index: usize| rescaled(blocks.iter().map(|block| block.entries()[index].clone()).collect());
        let numerators = (0..c.rows() * b.columns()).map(numerator).collect();
        Ok(Fraction { numerators, denominator: rescaled(characteristic) })
    }

    /// The Hankel matrix with this many rows and columns of blocks. n of them are enough for any system.
    pub fn hankel(&self, blocks: usize) -> Result<Hankel<F>> {
        let (field, n) = (self.ring(), self.states());
        let block = size_of_val(self.output_matrices("a Hankel matrix")?.1.entries());
        budget::afford("the Hankel matrix", (blocks as u64).saturating_pow(2).saturating_mul(block as u64))?;
        let markov = self.markov_parameters(blocks.saturating_mul(2))?;
        let bytes = markov.iter().enumerate().map(|(k, h)| h.bytes() * (k + 1).min(2 * blocks - 1 - k) as u64);
        budget::afford("the Hankel matrix", bytes.sum())?;
        let order = self.minimal_realization()?.states();
        let rank = if blocks >= order { order } else { block_hankel(field, &markov, blocks).rank()? };
        if self.d().map(Matrix::shape) != Some((1, 1)) {
            return Ok(Hankel { markov, rank, order, resultant: None, signature: None });
        }
        let Fraction { numerators, denominator } = self.fraction()?;
        let resultant = if order == n { self.resultant(&denominator, &numerators[0])? } else { field.zero() };
        let fraction = over_rationals::<F>(&numerators[0]).zip(over_rationals::<F>(&denominator));
        let fraction = fraction.filter(|_| rational::<F>(&field.one()).is_some());
        let signature = fraction.map(|(top, bottom)| cauchy_index(&top, &bottom)).transpose()?;
        if let Some((signature, resultant)) = signature.zip(rational::<F>(&resultant)).filter(|_| order == n) {
            let has_positive_determinant = resultant.is_positive() == (n / 2 % 2 == 0);
            let agrees = (n as i64 - signature) % 4 == if has_positive_determinant { 0 } else { 2 };
            ensure(agrees, "the signature disagrees with the determinant")?;
        }
        Ok(Hankel { markov, rank, order, resultant: Some(resultant), signature })
    }

    /// It is the determinant of the n×n Hankel matrix, up to the sign of reversing n rows. Sylvester's
    /// matrix is up to twice as large, but with parameters its entries are far shorter.
    fn resultant(&self, denominator: &Over<F>, numerator: &Over<F>) -> Result<F::Element> {
        let (field, n) = (self.ring(), self.states());
        if as_known::<RationalFunctions>(field).is_none() {
            let determinant = block_hankel(field, &self.markov_parameters(2 * n)?, n).determinant()?;
            return Ok(if n / 2 % 2 == 0 { determinant } else { field.neg(&determinant) });
        }
        let shifts = numerator.degree().unwrap_or(0);
        let entry = |i: usize, j: usize| {
            let (polynomial, start) = if i < shifts { (denominator, i) } else { (numerator, i - shifts) };
            j.checked_sub(start).and_then(|k| polynomial.coefficients().iter().nth_back(k)).cloned()
        };
        Matrix::from_fn(field, n + shifts, n + shifts, |i, j| entry(i, j).unwrap_or_else(|| field.zero())).determinant()
    }
}

impl<R: Ring> System<R> {
    /// `CB, CAB, CA²B, …`: this many of them.
    pub fn markov_parameters(&self, count: usize) -> Result<Vec<Matrix<R>>> {
        let (c, _) = self.output_matrices("a Markov parameter")?;
        let (mut parameters, mut block) = (Vec::new(), self.b().clone());
        let mut bytes = (count as u64).saturating_mul(size_of::<Matrix<R>>() as u64);
        for k in 0..count {
            budget::step("Markov parameters", k, count)?;
            if k > 0 {
                block = self.a() * &block;
            }
            parameters.push(c * &block);
            bytes = bytes.saturating_add(parameters[k].bytes());
            let more = if k > self.states() { count - 1 - k } else { 0 };
            budget::afford("the Markov parameters", projected(bytes, parameters[k].bytes(), more))?;
        }
        Ok(parameters)
    }
}
