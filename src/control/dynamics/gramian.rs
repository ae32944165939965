//! The exponential and the controllability Gramians. For observability, ask the dual system.

use super::ClosedForm;
use crate::budget;
use crate::control::algebra::sturm::is_stable;
use crate::control::algebra::{TransferFunctions, frequency_ring, integral, is_finite, side_by_side};
use crate::control::chains::krylov_blocks;
use crate::control::ensure;
use crate::control::subspace::Reachable;
use crate::control::transfer::adjugate_blocks;
use crate::error::{Error, Result};
use crate::feedback::{System, Time};
use crate::linalg::Matrix;
use crate::linalg::echelon::solve;
use crate::ring::{Field, Ring};
use crate::thresholds::{GRAMIAN_ENTRY_BITS, STEADY_GROWTH_BITS};

impl<F: Field> System<F> {
    /// `e^(At)` and `W(t) = ∫ e^(Aτ) B Bᵀ e^(Aᵀτ) dτ` from 0 to t, if the real and imaginary parts of
    /// the eigenvalues lie in the field.
    ///
    /// ```
    /// use brunovsky::{System, ring::Rationals};
    ///
    /// let (exponential, gramian) = System::new(Rationals, [[-2]], [[1]])?.closed_form_gramian()?.unwrap();
    /// assert_eq!(exponential.spell(0, 0, "t"), "exp(-2*t)");
    /// assert_eq!(gramian.spell(0, 0, "t"), "1/4 - 1/4*exp(-4*t)");
    /// # Ok::<(), brunovsky::Error>(())
    /// ```
    pub fn closed_form_gramian(&self) -> Result<Option<(ClosedForm<F>, ClosedForm<F>)>> {
        self.require_time(Time::Continuous, "a Gramian")?;
        let Some(exponential) = ClosedForm::exponential(self.a())? else { return Ok(None) };
        let gramian = exponential.gramian(self.a(), self.b())?;
        Ok(Some((exponential, gramian)))
    }

    /// `(sI - A)⁻¹`, the Laplace transform of `e^(At)`.
    pub fn resolvent(&self) -> Result<Matrix<TransferFunctions<F>>> {
        let identity = Matrix::identity(self.ring(), self.states());
        self.with_pair(self.a().clone(), identity.clone()).with_output(identity)?.transfer_matrix()
    }

    /// The Laplace transform of `W(t)`. By `W' = AW + WAᵀ + BBᵀ`, the upper triangle of W is the step
    /// response of a system with n(n+1)/2 states.
    pub fn laplace_gramian(&self) -> Result<Matrix<TransferFunctions<F>>> {
        self.require_time(Time::Continuous, "a Gramian")?;
        let (field, n, forcing) = (self.ring(), self.states(), self.b() * &self.b().transpose());
        let (size, place) = (n * (n + 1) / 2, |i: usize, j: usize| i.max(j) * (i.max(j) + 1) / 2 + i.min(j));
        budget::afford("the Laplace transform", (size as u64).pow(2).saturating_mul(size_of::<F::Element>() as u64))?;
        let (mut a, mut b) = (Matrix::zero(field, size, size), Matrix::zero(field, size, 1));
        for (i, j) in (0..n).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            b[(place(i, j), 0)] = forcing[(i, j)].clone();
            for (k, (row, other)) in (0..n).flat_map(|k| [(k, (i, j)), (k, (j, i))]) {
                let entry = &mut a[(place(i, j), place(k, other))];
                *entry = field.add(entry, &self.a()[(row, k)]);
            }
        }
        let response = self.with_pair(a, b).with_output(Matrix::identity(field, size))?.transfer_matrix()?;
        let functions = response.ring();
        let s = functions.symbol(functions.polynomials().variable()).expect("the variable is a symbol");
        let steps = response.map(functions, |entry| functions.divide(entry, &s).expect("s is not zero"));
        Ok(Matrix::from_fn(functions, n, n, |i, j| steps[(place(i, j), 0)].clone()))
    }

    /// Whether all the eigenvalues of A have a negative real part, or in discrete time a modulus below 1.
    /// There is an answer if the characteristic polynomial has rational numbers for its coefficients,
    /// or has such a factor that is not stable.
    pub fn is_stable(&self) -> Result<Option<bool>> {
        self.require_unvarying()?;
        let characteristic = frequency_ring(self.ring(), self.time()).polynomial(self.a().characteristic_polynomial()?);
        is_stable::<F>(&characteristic, self.time())
    }

    /// The limit of the Gramian, unless a controllable mode is not stable. It solves
    /// `AW + WAᵀ + BBᵀ = 0`, or in discrete time `W = AWAᵀ + BBᵀ`.
    ///
    /// If stability depends on parameters, it is the limit for those of their values that are stable.
    pub fn infinite_gramian(&self) -> Result<Option<Matrix<F>>> {
        Ok(self.limit_of_gramian()?.0)
    }

    /// The same, and whether the stability of the controllable part depends on parameters.
    pub(crate) fn limit_of_gramian(&self) -> Result<(Option<Matrix<F>>, bool)> {
        if is_finite(self.ring()) {
            return Err(Error::input(format!("an infinite horizon has no meaning over {}", self.ring().name())));
        }
        let reachable = Reachable::of(self)?;
        let part = reachable.restrict(self)?;
        let stable = part.is_stable()?;
        if stable == Some(false) {
            return Ok((None, false));
        }
        let Some(inner) = part.lyapunov()? else { return Ok((None, false)) };
        let w =
            if reachable.is_everything() { inner } else { &(&reachable.basis * &inner) * &reachable.basis.transpose() };
        ensure(self.solves_lyapunov(&w), "W does not solve the Lyapunov equation")?;
        Ok((Some(w), stable.is_none()))
    }

    /// With the denominators cleared, since a sum of fractions would take a gcd for every entry.
    fn solves_lyapunov(&self, w: &Matrix<F>) -> bool {
        let (field, [(a, a_scale), (b, b_scale), (w, w_scale)]) = (self.ring(), [self.a(), self.b(), w].map(integral));
        let (image, square) = (&a * &w, field.pow(&a_scale, 2));
        let (change, scale) = match self.time() {
            Time::Discrete => (&(&image * &a.transpose()) - &w.scale(&square), square),
            Time::Continuous => (&image + &image.transpose(), a_scale),
        };
        let forcing = (&b * &b.transpose()).scale(&field.mul(&scale, &w_scale));
        w == w.transpose() && (&change.scale(&field.pow(&b_scale, 2)) + &forcing).is_zero()
    }

    /// The solution of the Lyapunov equation, if it is unique. With `adj(sI - A) B = Σ X_k s^k` and χ the
    /// characteristic polynomial, `W χ(-Aᵀ) = Σ X_k Bᵀ (-Aᵀ)^k`. In discrete time the same holds with
    /// Aᵀ, and the coefficients of both polynomials reversed.
    fn lyapunov(&self) -> Result<Option<Matrix<F>>> {
        let (field, n) = (self.ring(), self.states());
        let mut characteristic = self.a().characteristic_polynomial()?;
        let mut blocks = adjugate_blocks(self.a(), self.b(), &characteristic)?;
        let step = if self.time() == Time::Discrete { self.a().clone() } else { -self.a() };
        if self.time() == Time::Discrete {
            characteristic.reverse();
            blocks.reverse();
        }
        let mut value = Matrix::zero(field, n, n);
        for (done, coefficient) in characteristic.iter().rev().enumerate() {
            budget::step("the Lyapunov equation", done, n)?;
            value = &step * &value;
            (0..n).for_each(|i| value[(i, i)] = field.add(&value[(i, i)], coefficient));
        }
        if value.rank()? < n {
            return Ok(None);
        }
        let powers = side_by_side(field, n, &krylov_blocks(&step, self.b(), n, "the Lyapunov equation")?);
        solve(&value, &(&powers * &side_by_side(field, n, &blocks).transpose()))
    }
}

impl<R: Ring> System<R> {
    /// `A^N` and `W_N = Σ A^k B Bᵀ (Aᵀ)^k` over k < N, for a system in discrete time.
    pub fn discrete_gramian(&self, steps: usize) -> Result<(Matrix<R>, Matrix<R>)> {
        self.require_time(Time::Discrete, "a Gramian over a number of steps")?;
        let (ring, n, a) = (self.ring(), self.states(), self.a());
        let around = |outer: &Matrix<R>, inner: &Matrix<R>| &(outer * inner) * &outer.transpose();
        let (forcing, mut power, mut w) =
            (self.b() * &self.b().transpose(), Matrix::identity(ring, n), Matrix::zero(ring, n, n));
        for bit in (0..usize::BITS - steps.leading_zeros()).rev() {
            budget::step("the Gramian", steps >> bit >> 1, steps)?;
            let digits = (w.bytes() + power.bytes()).saturating_sub(2 * Matrix::zero(ring, n, n).bytes());
            // Numbers that have begun to grow double in length with the steps.
            budget::afford(
                "the Gramian",
                if digits > 4096 * (n * n) as u64 { digits.saturating_mul(2 << bit) } else { digits },
            )?;
            let before = longest_entry(&w).max(longest_entry(&power));
            (w, power) = (&w + &around(&power, &w), &power * &power);
            if steps >> bit & 1 == 1 {
                (w, power) = (&around(a, &w) + &forcing, a * &power);
            }
            let (done, growth) = (steps >> bit, longest_entry(&w).max(longest_entry(&power)).saturating_sub(before));
            // The last half of the steps so far added this much. Past the n-th step, each adds about the same.
            if done > 2 * n && growth > STEADY_GROWTH_BITS {
                require_short(growth.saturating_mul(2).saturating_mul((steps / done) as u64))?;
            }
        }
        ensure(&around(a, &w) + &forcing == &w + &around(&power, &forcing), "W does not follow its recurrence")?;
        Ok((power, w))
    }
}

fn longest_entry<R: Ring>(matrix: &Matrix<R>) -> u64 {
    matrix.entries().iter().map(|entry| matrix.ring().bits(entry)).max().unwrap_or(0)
}

/// Fails if an entry of this many bits would take too long to find.
fn require_short(bits: u64) -> Result<()> {
    if bits <= GRAMIAN_ENTRY_BITS {
        return Ok(());
    }
    let [digits, limit] = [bits, GRAMIAN_ENTRY_BITS].map(|bits| bits / 3_321_928);
    let cause =
        format!("an entry of the Gramian would have about {digits} million digits, and the limit is {limit} million");
    Err(Error::limit(cause).with_hint("take fewer steps, or ask `gramian` for the limit with --time inf"))
}
