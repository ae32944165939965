//! The values that are not rational: the Gramian at a given time, and the input of least energy.

use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::ClosedForm;
use super::balls::{Ball, refine};
use super::steer::{Steering, polynomial_flow, value_at};
use crate::control::algebra::decimal::{power_of_ten, rounded};
use crate::control::subspace::Reachable;
use crate::error::{Error, Result};
use crate::feedback::{System, Time};
use crate::linalg::Matrix;
use crate::ring::{Rationals, Ring};

/// A real matrix in decimals, with an error that is proved by interval arithmetic.
///
/// Each entry is within one unit of its last digit. One that is below `10^(-2 digits)` of the largest
/// may be given as 0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Approximation {
    /// The decimals.
    pub entries: Matrix<Rationals>,
    /// How many significant digits they have.
    pub digits: usize,
}

impl Approximation {
    fn zero(rows: usize, columns: usize, digits: usize) -> Self {
        Self { entries: Matrix::zero(&Rationals, rows, columns), digits }
    }

    /// The decimals of a matrix that is not zero, if the ball is narrow enough.
    fn of(ball: &Ball, digits: usize) -> Option<Self> {
        let least = Rationals.mul(&ball.radius(), &power_of_ten(digits as i64 + 1));
        let entry = |x: &BigRational| if x.abs() < least { BigRational::zero() } else { rounded(x, digits) };
        let is_narrow = Rationals.mul(&least, &power_of_ten(2 * digits as i64 + 1)) <= ball.bound();
        is_narrow.then(|| Self { entries: ball.centre().map(&Rationals, entry), digits })
    }
}

/// The input `u(t) = Bᵀ e^(Aᵀ(T - t)) η`, with `W(T) η = x(T) - e^(AT) x(0)`. No input that makes
/// the same transfer has a smaller `∫ |u|² dt`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LeastEnergy {
    /// The column η.
    pub eta: Approximation,
    /// That integral, to as many digits.
    pub energy: BigRational,
    /// With η as it is rounded, no state ends further than this from its target.
    pub miss: BigRational,
    /// u for that η, as a function of `T - t`, if `e^(At)` has a closed form.
    pub input: Option<ClosedForm<Rationals>>,
}

fn require_digits(digits: usize) -> Result<()> {
    if (1..=1000).contains(&digits) { Ok(()) } else { Err(Error::input("the digits must be from 1 to 1000")) }
}

impl System<Rationals> {
    /// `e^(AT)` and `W(T)` in decimals, whatever the eigenvalues.
    pub fn approximate_gramian(&self, time: &BigRational, digits: usize) -> Result<(Approximation, Approximation)> {
        self.require_time(Time::Continuous, "a Gramian")?;
        require_digits(digits)?;
        if !time.is_positive() {
            return Err(Error::input(format!("the time must be positive, and is {time}")));
        }
        let n = self.states();
        let zero = || Some(Approximation::zero(n, n, digits));
        refine(&|bits| {
            let Some([exponential, gramian]) = Ball::flow(self.a(), self.b(), time, bits)? else { return Ok(None) };
            let exponential = if n == 0 { zero() } else { Approximation::of(&exponential, digits) };
            Ok(exponential.zip(if self.b().is_zero() { zero() } else { Approximation::of(&gramian, digits) }))
        })
    }

    /// The input of least energy that takes the state `from` at time 0 to the state `to` at `time`.
    /// Whether there is one is decided exactly, and its constants have this many digits.
    pub fn steer_with_least_energy(
        &self,
        from: &[BigRational],
        to: &[BigRational],
        time: &BigRational,
        digits: usize,
    ) -> Result<Steering<LeastEnergy, Rationals>> {
        require_digits(digits)?;
        let (ends, reachable) = (self.ends(from, to)?, Reachable::of(self)?);
        if let Some(witness) = self.obstacle(&reachable, &ends, time)? {
            return Ok(Steering::Unreachable(witness));
        }
        // A free motion that is no polynomial ends at no rational point, so otherwise η is not zero.
        let coasts = polynomial_flow(self.a(), &ends[0])?.is_some_and(|flow| value_at(&flow, time) == ends[1]);
        let mut found = match coasts {
            true => LeastEnergy::idle(self.states(), digits),
            false => refine(&|bits| self.least_energy(&reachable.annihilator, &ends, time, digits, bits))?,
        };
        let input = |matrix: &Matrix<Rationals>| (&(&found.eta.entries.transpose() * matrix) * self.b()).transpose();
        found.input = ClosedForm::exponential(self.a())?.map(|exponential| exponential.map(&input));
        Ok(Steering::Reached(found))
    }

    /// Adding `NᵀN` for the `annihilator` N makes W positive definite, and changes nothing on its range.
    fn least_energy(
        &self,
        annihilator: &Matrix<Rationals>,
        [start, target]: &[Matrix<Rationals>; 2],
        time: &BigRational,
        digits: usize,
        bits: u64,
    ) -> Result<Option<LeastEnergy>> {
        let Some([exponential, gramian]) = Ball::flow(self.a(), self.b(), time, bits)? else { return Ok(None) };
        let ball = |matrix: &Matrix<Rationals>| Ball::around(matrix, bits);
        let gap = ball(target).minus(&exponential.times(&ball(start)));
        let definite = gramian.plus(&ball(&(&annihilator.transpose() * annihilator)));
        let Some(exact) = definite.solve(&gap)? else { return Ok(None) };
        let energy = Approximation::of(&exact.transpose().times(&gap), digits);
        Ok(Approximation::of(&exact, digits).zip(energy).map(|(eta, energy)| {
            let bound = gramian.times(&ball(&eta.entries)).minus(&gap).bound();
            // Rounding to two digits takes off less than the tenth that is added.
            let miss = rounded(&Rationals.mul(&bound, &BigRational::new(11.into(), 10.into())), 2);
            LeastEnergy { eta, energy: energy.entries[(0, 0)].clone(), miss, input: None }
        }))
    }
}

impl LeastEnergy {
    fn idle(states: usize, digits: usize) -> Self {
        let eta = Approximation::zero(states, 1, digits);
        Self { eta, energy: BigRational::zero(), miss: BigRational::zero(), input: None }
    }
}
