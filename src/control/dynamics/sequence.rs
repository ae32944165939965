//! Input sequences that steer a system in discrete time, over any ring.

use num_rational::BigRational;

use super::steer::{Steering, Witness, differing_form};
use crate::budget;
use crate::control::algebra::side_by_side;
use crate::control::chains::krylov_blocks;
use crate::control::ensure;
use crate::error::{Error, Result};
use crate::feedback::{System, Time};
use crate::linalg::Matrix;
use crate::linalg::echelon::{echelon, solve};
use crate::ring::{PrincipalRing, Rationals, Ring};

/// A run of `x(k+1) = A x(k) + B u(k)`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sequence<R: Ring> {
    /// Row k is u(k).
    pub inputs: Matrix<R>,
    /// Row k is x(k), so there is one row more.
    pub states: Matrix<R>,
}

impl<R: PrincipalRing> System<R> {
    /// Inputs from the ring that take the state `from` to the state `to` in this many steps. At most
    /// the last n of them are not zero.
    ///
    /// ```
    /// use brunovsky::control::Steering;
    /// use brunovsky::{System, Time, ring::Integers};
    ///
    /// let system = System::new(Integers, [[3]], [[2]])?.with_time(Time::Discrete);
    /// assert!(matches!(system.steer_in_steps(&[1.into()], &[7.into()], 1)?, Steering::Reached(_)));
    /// assert!(matches!(system.steer_in_steps(&[1.into()], &[8.into()], 1)?, Steering::Unreachable(_)));
    /// # Ok::<(), brunovsky::Error>(())
    /// ```
    pub fn steer_in_steps(
        &self,
        from: &[R::Element],
        to: &[R::Element],
        steps: usize,
    ) -> Result<Steering<Sequence<R>, R>> {
        self.require_time(Time::Discrete, "steering in steps")?;
        let (ring, n, m, ends) = (self.ring(), self.states(), self.inputs(), self.ends(from, to)?);
        let free = self.free_end(&ends[0], steps)?;
        // Once the modules have stopped changing, earlier inputs reach nothing new.
        let used = steps.min(n).min(self.classify()?.modules().len());
        let kalman = side_by_side(ring, n, &krylov_blocks(self.a(), self.b(), used, "the Kalman matrix")?);
        let solved = if R::IS_FIELD {
            field_solution(&kalman, &free, &ends[1])?
        } else {
            ring_solution(&kalman, &free, &ends[1])?
        };
        let latest_first = match solved {
            Steering::Reached(solution) => solution,
            Steering::Unreachable(witness) => return checked(witness, &kalman).map(Steering::Unreachable),
        };
        let inputs = Matrix::from_fn(ring, steps, m, |k, j| match steps - 1 - k {
            age if age < used => latest_first[(age * m + j, 0)].clone(),
            _ => ring.zero(),
        });
        self.simulate(&ends, inputs).map(Steering::Reached)
    }

    /// Where the state is after this many steps without input.
    fn free_end(&self, start: &Matrix<R>, steps: usize) -> Result<Matrix<R>> {
        let width = ((self.states() + self.inputs()).max(1) * size_of::<R::Element>()) as u64;
        budget::afford("the sequence", width.saturating_mul(steps as u64))?;
        Ok(krylov_blocks(self.a(), start, steps + 1, "the sequence")?.swap_remove(steps))
    }

    /// The run under these inputs, which must end at the target.
    fn simulate(&self, [start, target]: &[Matrix<R>; 2], inputs: Matrix<R>) -> Result<Sequence<R>> {
        let (step, mut state, mut states) = (self.a().beside(self.b()), start.clone(), vec![start.column(0)]);
        for k in 0..inputs.rows() {
            budget::step("simulating", k, inputs.rows())?;
            state = &step * &state.above(&inputs.select_rows([k]).transpose());
            states.push(state.column(0));
        }
        ensure(state == *target, "the inputs miss the target")?;
        Ok(Sequence { inputs, states: Matrix::from_rows(self.ring(), self.states(), states) })
    }
}

impl System<Rationals> {
    /// Of the inputs that make the transfer in this many steps, those with the least sum of squares:
    /// `u(k) = Bᵀ (Aᵀ)^(N-1-k) η` with `W_N η = to - A^N from`.
    pub fn steer_in_steps_with_least_energy(
        &self,
        from: &[BigRational],
        to: &[BigRational],
        steps: usize,
    ) -> Result<Steering<Sequence<Rationals>, Rationals>> {
        if let unreachable @ Steering::Unreachable(_) = self.steer_in_steps(from, to, steps)? {
            return Ok(unreachable);
        }
        let (ends, (power, gramian)) = (self.ends(from, to)?, self.discrete_gramian(steps)?);
        let eta = solve(&gramian, &(&ends[1] - &(&power * &ends[0])))?;
        let eta = eta.ok_or_else(|| Error::check("the Gramian does not reach the target"))?;
        let costates = krylov_blocks(&self.a().transpose(), &eta, steps, "the sequence")?;
        let rows = costates.iter().rev().map(|costate| (&costate.transpose() * self.b()).row(0).to_vec());
        self.simulate(&ends, Matrix::from_rows(&Rationals, self.inputs(), rows.collect())).map(Steering::Reached)
    }
}

/// A column u with `free + kalman u = target`, over a field.
fn field_solution<R: PrincipalRing>(
    kalman: &Matrix<R>,
    free: &Matrix<R>,
    target: &Matrix<R>,
) -> Result<Steering<Matrix<R>, R>> {
    if let Some(solution) = solve(kalman, &(target - free))? {
        return Ok(Steering::Reached(solution));
    }
    let rows = echelon(&kalman.transpose())?.kernel().transpose();
    let witness = differing_form(&rows, &(&rows * free), &(&rows * target));
    witness.map(Steering::Unreachable).ok_or_else(|| Error::check("there is neither an input nor a witness"))
}

/// The same over any principal ideal ring, where the Smith form makes it one division a row.
fn ring_solution<R: PrincipalRing>(
    kalman: &Matrix<R>,
    free: &Matrix<R>,
    target: &Matrix<R>,
) -> Result<Steering<Matrix<R>, R>> {
    let (ring, smith) = (kalman.ring(), kalman.smith()?);
    let (forced, wanted, mut solution) = (&smith.u * free, &smith.u * target, Matrix::zero(ring, kalman.columns(), 1));
    for (i, (forced, wanted)) in forced.entries().iter().zip(wanted.entries()).enumerate().filter(|(_, (x, y))| x != y)
    {
        let modulus = smith.diagonal.get(i).cloned().unwrap_or_else(|| ring.zero());
        let Some(quotient) = ring.divide(&ring.sub(wanted, forced), &modulus) else {
            let reduced = |x: &R::Element| if ring.is_zero(&modulus) { x.clone() } else { ring.div_rem(x, &modulus).1 };
            let row = smith.u.select_rows([i]).map(ring, reduced);
            let (forced, wanted) = (reduced(&(&row * free)[(0, 0)]), (&row * target)[(0, 0)].clone());
            return Ok(Steering::Unreachable(Witness::Form { row, modulus, forced, wanted }));
        };
        solution[(i, 0)] = quotient;
    }
    Ok(Steering::Reached(&smith.v * &solution))
}

/// The witness, if the inputs indeed move its form only by multiples of its modulus.
fn checked<R: Ring>(witness: Witness<R>, kalman: &Matrix<R>) -> Result<Witness<R>> {
    if let Witness::Form { row, modulus, .. } = &witness {
        let ring = row.ring();
        let is_multiple = |x: &R::Element| ring.is_zero(x) || ring.divide(x, modulus).is_some();
        ensure((row * kalman).entries().iter().all(is_multiple), "an input moves the witness")?;
    }
    Ok(witness)
}
