//! The Kalman matrix, the crate, the Gram determinant and the PBH test.

use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::algebra::sturm::is_stable;
use super::algebra::{factors, frequency_ring, is_finite, side_by_side};
use super::chains::{Chains, by_rows, krylov_blocks};
use super::ensure;
use super::subspace::Reachable;
use crate::error::{Error, Result};
use crate::feedback::System;
use crate::linalg::Matrix;
use crate::linalg::frobenius::{frobenius, invariant_factors};
use crate::ring::polynomials::Over;
use crate::ring::{Field, Polynomial, Polynomials, PrincipalRing, Rationals, Ring};

/// What the inputs of a system over a field can and cannot move.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Controllability<F: Field> {
    /// For each input b, how many of b, Ab, A²b, … do not depend on the columns before them in the Kalman matrix.
    pub chain_lengths: Vec<usize>,
    /// Column j expresses the first vector of input j that does, by the columns that are [kept](Self::kept).
    pub relations: Matrix<F>,
    /// Its columns are a basis of the controllable subspace, in reduced echelon form.
    pub subspace: Matrix<F>,
    /// The characteristic polynomial of A modulo that subspace, which no feedback changes.
    pub uncontrollable_polynomial: Polynomial<F::Element>,
    /// Its factors.
    pub modes: Vec<UncontrollableMode<F>>,
    /// Whether its roots are all stable, unless that turns on parameters or the field is finite.
    pub stabilizable: Option<bool>,
}

/// Eigenvalues λ at which `[A - λI, B]` loses rank.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct UncontrollableMode<F: Field> {
    /// They are the roots of this monic, square-free polynomial. A rational one has a factor of its own.
    pub factor: Polynomial<F::Element>,
    /// How often it divides the uncontrollable polynomial.
    pub multiplicity: usize,
    /// A row w of polynomials such that at each root λ, `w(λ) ≠ 0` and `w(λ) [A - λI, B] = 0`.
    pub left_null_vector: Vec<Polynomial<F::Element>>,
    /// Whether the roots are all stable, unless that turns on parameters or the field is finite.
    pub stable: Option<bool>,
}

impl<F: Field> Controllability<F> {
    /// The rank of the Kalman matrix.
    pub fn rank(&self) -> usize {
        self.subspace.columns()
    }

    /// Whether that rank is n.
    pub fn is_controllable(&self) -> bool {
        self.rank() == self.subspace.rows()
    }

    /// `(k, j)` for each column `A^k b_j` of the Kalman matrix that is kept, with j from 0.
    pub fn kept(&self) -> Vec<(usize, usize)> {
        by_rows(&self.chain_lengths).into_iter().map(|cell| (cell.power, cell.input)).collect()
    }
}

impl<R: Ring> System<R> {
    /// `[B AB … A^(n-1)B]`.
    pub fn kalman_matrix(&self) -> Result<Matrix<R>> {
        self.require_unvarying()?;
        let blocks = krylov_blocks(self.a(), self.b(), self.states(), "the Kalman matrix")?;
        Ok(side_by_side(self.ring(), self.states(), &blocks))
    }
}

impl System<Rationals> {
    /// `det(K Kᵀ)` for the Kalman matrix K: positive if the system is controllable, and otherwise 0.
    pub fn gram_determinant(&self) -> Result<BigRational> {
        if !self.classify()?.is_reachable() {
            return Ok(BigRational::zero());
        }
        let kalman = self.kalman_matrix()?;
        let determinant = match self.inputs() {
            1 => Rationals.pow(&kalman.determinant()?, 2),
            _ => (&kalman * &kalman.transpose()).determinant()?,
        };
        ensure(determinant.is_positive(), "the Gram determinant of a controllable system is not positive")?;
        Ok(determinant)
    }
}

impl<F: Field> System<F> {
    /// The chains, the controllable subspace and the modes outside it. For observability, ask the
    /// [dual](Self::dual).
    ///
    /// ```
    /// use brunovsky::{System, ring::Rationals};
    ///
    /// let found = System::new(Rationals, [[1, 1], [0, -2]], [[1], [0]])?.controllability()?;
    /// assert_eq!((found.rank(), found.stabilizable), (1, Some(true)));
    /// # Ok::<(), brunovsky::Error>(())
    /// ```
    pub fn controllability(&self) -> Result<Controllability<F>> {
        let chains = Chains::of(self)?;
        let reachable = Reachable::spanned_by(self, &chains)?;
        let ring = frequency_ring(self.ring(), self.time());
        let uncontrollable_polynomial = ring.polynomial(reachable.autonomous.characteristic_polynomial()?);
        let modes = self.modes(&ring, &reachable, &uncontrollable_polynomial)?;
        let stabilizable = match Vec::from_iter(modes.iter().map(|mode| mode.stable)) {
            _ if is_finite(self.ring()) => None,
            verdicts if verdicts.contains(&Some(false)) => Some(false),
            verdicts => (!verdicts.contains(&None)).then_some(true),
        };
        let (relations, subspace) = (chains.relations()?, reachable.basis);
        let chain_lengths = chains.lengths;
        Ok(Controllability { chain_lengths, relations, subspace, uncontrollable_polynomial, modes, stabilizable })
    }

    /// Let the row g have the greatest order μ among those that vanish on the subspace. Then
    /// `g (μ(A) - μ(s)) / (A - s)` is a null vector at each root s of μ, and never zero.
    fn modes(
        &self,
        ring: &Polynomials<F>,
        reachable: &Reachable<F>,
        all: &Over<F>,
    ) -> Result<Vec<UncontrollableMode<F>>> {
        if reachable.is_everything() {
            return Ok(Vec::new());
        }
        let form = frobenius(&reachable.autonomous)?;
        let order = invariant_factors(&form.form).and_then(|mut factors| factors.pop());
        let order = order.ok_or_else(|| Error::check("J is not in Frobenius form"))?;
        let (size, degree) = (form.form.rows(), order.coefficients().len() - 1);
        let orbit = &form.transform.select_rows(size - degree..size) * &reachable.annihilator;
        let mode = |(factor, multiplicity): (Over<F>, usize)| {
            let tail = |i: usize| ring.div_rem(&ring.polynomial(order.coefficients()[i + 1..].to_vec()), &factor).1;
            let (tails, length) = (Vec::from_iter((0..degree).map(tail)), factor.coefficients().len() - 1);
            let weights = Matrix::from_fn(self.ring(), length, degree, |k, i| ring.coefficient(&tails[i], k));
            let left_null_vector = self.checked_null_vector(ring, &factor, &weights * &orbit)?;
            let stable = is_stable::<F>(&factor, self.time())?;
            Ok(UncontrollableMode { factor, multiplicity, left_null_vector, stable })
        };
        factors::split(ring, all).into_iter().map(mode).collect()
    }

    /// Row k of `vector` holds the coefficients of `s^k`. It is scaled so that its first term is 1.
    fn checked_null_vector(&self, ring: &Polynomials<F>, factor: &Over<F>, vector: Matrix<F>) -> Result<Vec<Over<F>>> {
        let first = vector.transpose().entries().iter().find_map(|x| self.ring().inverse(x));
        let vector = vector.scale(&first.ok_or_else(|| Error::check("a null vector is zero"))?);
        let entries = |rows: &Matrix<F>| Vec::from_iter((0..self.states()).map(|j| ring.polynomial(rows.column(j))));
        let (row, s) = (entries(&vector), ring.monomial(self.ring().one(), 1));
        let shifted = row.iter().map(|entry| ring.div_rem(&ring.mul(entry, &s), factor).1);
        let is_null = shifted.eq(entries(&(&vector * self.a()))) && (&vector * self.b()).is_zero();
        ensure(is_null, "a PBH witness is not a null vector")?;
        Ok(row)
    }
}
