//! Polynomial inputs that steer a system in continuous time, and witnesses that no input does.

use num_traits::Signed;

use crate::budget;
use crate::control::algebra::{frequency_ring, rational, side_by_side};
use crate::control::chains::krylov_blocks;
use crate::control::ensure;
use crate::control::subspace::Reachable;
use crate::error::{Error, Result};
use crate::feedback::{Scaling, System, Time};
use crate::linalg::Matrix;
use crate::linalg::echelon::solve;
use crate::ring::{Field, Polynomial, Ring};

/// The answer to "which input takes this state to that one?".
#[derive(Clone, Debug, PartialEq)]
pub enum Steering<Input, R: Ring> {
    /// This one.
    Reached(Input),
    /// None.
    Unreachable(Witness<R>),
}

/// Why no input makes a transfer.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Witness<R: Ring> {
    /// Whatever the input, `row x(T)` is `forced` modulo `modulus`, and the target's value is not.
    #[non_exhaustive]
    Form {
        /// A linear form in the state.
        row: Matrix<R>,
        /// Zero, unless the ring is not a field and the inputs move the form by its multiples.
        modulus: R::Element,
        /// Its value at the end when the input is zero, reduced by the modulus.
        forced: R::Element,
        /// Its value at the target.
        wanted: R::Element,
    },
    /// `WB = 0` and `WA = JW`, so `W x(T) = e^(JT) W x(0)`. No power of J annihilates `W x(0)`, so by the
    /// theorem of Lindemann and Weierstrass that vector has a transcendental entry, unlike the target.
    /// Any parameters are taken to be algebraic numbers.
    #[non_exhaustive]
    Transcendental {
        /// W.
        rows: Matrix<R>,
        /// J.
        dynamics: Matrix<R>,
    },
}

/// A solution of `x' = Ax + Bu` in polynomials of t.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PolynomialPath<F: Field> {
    /// u(t).
    pub inputs: Vec<Polynomial<F::Element>>,
    /// x(t).
    pub states: Vec<Polynomial<F::Element>>,
}

impl<R: Ring> System<R> {
    /// Both ends of a transfer as columns. Fails unless each has an entry for each state.
    pub(super) fn ends(&self, from: &[R::Element], to: &[R::Element]) -> Result<[Matrix<R>; 2]> {
        let column = |name: &str, state: &[R::Element]| match (state.len(), self.states()) {
            (length, n) if length == n => Ok(Matrix::from_entries(self.ring(), n, 1, state.to_vec())),
            (length, n) => Err(Error::input(format!("the {name} has length {length}, and the state has length {n}"))),
        };
        Ok([column("start", from)?, column("target", to)?])
    }
}

/// The first row of `rows` at which two values of `rows x` differ, as a witness.
pub(super) fn differing_form<R: Ring>(rows: &Matrix<R>, forced: &Matrix<R>, wanted: &Matrix<R>) -> Option<Witness<R>> {
    let i = (0..rows.rows()).find(|&i| forced[(i, 0)] != wanted[(i, 0)])?;
    let (row, modulus) = (rows.select_rows([i]), rows.ring().zero());
    Some(Witness::Form { row, modulus, forced: forced[(i, 0)].clone(), wanted: wanted[(i, 0)].clone() })
}

/// The coefficients of `e^(at) start` as columns, from the constant term up, if it is a polynomial.
pub(super) fn polynomial_flow<F: Field>(a: &Matrix<F>, start: &Matrix<F>) -> Result<Option<Matrix<F>>> {
    let (field, n) = (a.ring(), a.rows());
    let mut powers = krylov_blocks(a, start, n + 1, "the free motion")?;
    let Some(length) = powers.iter().position(Matrix::is_zero) else { return Ok(None) };
    powers.truncate(length);
    let mut factorial = field.one();
    for (k, power) in powers.iter_mut().enumerate().skip(1) {
        factorial = field.mul(&factorial, &field.integer(k.into()));
        *power = power.scale(&field.inverse(&factorial).expect("the characteristic is 0"));
    }
    Ok(Some(side_by_side(field, n, &powers)))
}

/// The value at `t` of the column of polynomials that has these coefficients.
pub(super) fn value_at<F: Field>(coefficients: &Matrix<F>, t: &F::Element) -> Matrix<F> {
    let field = coefficients.ring();
    coefficients * &Matrix::from_fn(field, coefficients.columns(), 1, |k, _| field.pow(t, k as u64))
}

/// The derivative, with as many coefficients.
fn derivative<F: Field>(coefficients: &Matrix<F>) -> Matrix<F> {
    let (field, (rows, length)) = (coefficients.ring(), coefficients.shape());
    Matrix::from_fn(field, rows, length, |i, k| match k + 1 < length {
        true => field.mul(&field.integer((k + 1).into()), &coefficients[(i, k + 1)]),
        false => field.zero(),
    })
}

fn padded<F: Field>(coefficients: &Matrix<F>, length: usize) -> Matrix<F> {
    coefficients.beside(&Matrix::zero(coefficients.ring(), coefficients.rows(), length - coefficients.columns()))
}

/// The row of coefficients of least degree whose first derivatives at 0 and at `time` are the two columns.
fn hermite_interpolant<F: Field>(ends: &Matrix<F>, time: &F::Element) -> Result<Matrix<F>> {
    let (field, k) = (ends.ring(), ends.rows());
    // In the variable t/time the conditions have integer coefficients.
    let conditions = Matrix::from_fn(field, 2 * k, 2 * k, |row, power| match row % k {
        order if order > power || row < k && order != power => field.zero(),
        order => field.integer((power - order + 1..=power).map(num_bigint::BigInt::from).product()),
    });
    let values = Matrix::from_fn(field, 2 * k, 1, |row, _| {
        field.mul(&ends[(row % k, row / k)], &field.pow(time, (row % k) as u64))
    });
    let scaled = solve(&conditions, &values)?.ok_or_else(|| Error::check("there is no interpolant"))?;
    let shrink = field.inverse(time).expect("the time is not zero");
    Ok(Matrix::from_fn(field, 1, 2 * k, |_, power| field.mul(&scaled[(power, 0)], &field.pow(&shrink, power as u64))))
}

impl<F: Field> System<F> {
    /// Why no input makes the transfer in continuous time, if none does.
    pub(super) fn obstacle(
        &self,
        reachable: &Reachable<F>,
        ends: &[Matrix<F>; 2],
        time: &F::Element,
    ) -> Result<Option<Witness<F>>> {
        self.require_time(Time::Continuous, "steering")?;
        if self.ring().is_zero(time) || rational::<F>(time).is_some_and(|time| time.is_negative()) {
            return Err(Error::input(format!("the time must be positive, and is {}", self.ring().spell(time))));
        }
        let (rows, dynamics) = (&reachable.annihilator, &reachable.autonomous);
        Ok(match polynomial_flow(dynamics, &(rows * &ends[0]))? {
            Some(flow) => differing_form(rows, &value_at(&flow, time), &(rows * &ends[1])),
            None => Some(Witness::Transcendental { rows: rows.clone(), dynamics: dynamics.clone() }),
        })
    }

    /// A polynomial input that takes the state `from` at time 0 to the state `to` at `time`. Each flat
    /// output is the polynomial of least degree that has the right derivatives at both ends.
    ///
    /// ```
    /// use brunovsky::control::Steering;
    /// use brunovsky::ring::{Polynomials, Rationals, Ring};
    ///
    /// let cart = brunovsky::System::new(Rationals, [[0, 1], [0, 0]], [[0], [1]])?;
    /// let [zero, one] = [Rationals.zero(), Rationals.one()];
    /// let found = cart.steer_by_polynomials(&[zero.clone(), zero.clone()], &[one.clone(), zero], &one)?;
    /// let Steering::Reached(path) = found else { unreachable!("the cart is controllable") };
    /// assert_eq!(Polynomials::new(Rationals, "t").spell(&path.inputs[0]), "-12*t + 6");
    /// # Ok::<(), brunovsky::Error>(())
    /// ```
    pub fn steer_by_polynomials(
        &self,
        from: &[F::Element],
        to: &[F::Element],
        time: &F::Element,
    ) -> Result<Steering<PolynomialPath<F>, F>> {
        let (field, n, ends) = (self.ring(), self.states(), self.ends(from, to)?);
        if let Some(witness) = self.obstacle(&Reachable::of(self)?, &ends, time)? {
            return Ok(Steering::Unreachable(witness));
        }
        let form = self.field_form(Scaling::Paper)?;
        let (indices, transform) = (form.indices(), form.transform());
        let z_ends = transform.p() * &ends[0].beside(&ends[1]);
        let drift =
            polynomial_flow(form.uncontrollable(), &z_ends.select_rows(indices.total()..n).select_columns([0]))?;
        let drift = drift.ok_or_else(|| Error::check("the free motion is not a polynomial"))?;
        let length = drift.columns().max(2 * indices.longest());
        let (mut z, mut v) = (Vec::new(), Vec::new());
        for chain in indices.chains() {
            budget::step("flat outputs", z.len(), n)?;
            let mut row = padded(&hermite_interpolant(&z_ends.select_rows(chain.clone()), time)?, length);
            for _ in chain {
                z.push(row.row(0).to_vec());
                row = derivative(&row);
            }
            v.push(row.row(0).to_vec());
        }
        let z = Matrix::from_rows(field, length, z).above(&padded(&drift, length));
        let x = form.basis().ok_or_else(|| Error::check("the form has no basis"))? * &z;
        let u = &transform.k().beside(&transform.q().select_columns(0..v.len()))
            * &x.above(&Matrix::from_rows(field, length, v));
        ensure(
            derivative(&x).is_product(&self.a().beside(self.b()), &x.above(&u)),
            "the path does not solve x' = Ax + Bu",
        )?;
        ensure([value_at(&x, &field.zero()), value_at(&x, time)] == ends, "the path misses its ends")?;
        let ring = frequency_ring(field, Time::Continuous);
        let [inputs, states] = [u, x].map(|rows| rows.to_rows().into_iter().map(|row| ring.polynomial(row)).collect());
        Ok(Steering::Reached(PolynomialPath { inputs, states }))
    }
}
