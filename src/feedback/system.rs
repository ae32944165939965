//! A linear system, and the operators through which the algorithms see it.

use std::fmt::Debug;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::linalg::{IntoMatrix, Matrix};
use crate::ring::Ring;

/// What `x'` means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Time {
    /// The derivative.
    #[default]
    Continuous,
    /// The next state.
    Discrete,
}

/// How the coefficients of a time-varying system depend on time.
pub(crate) trait Variation<R: Ring>: Debug + Send + Sync {
    /// The name of the time variable.
    fn variable(&self) -> &str;

    /// The derivative with respect to time.
    fn derivative(&self, a: &R::Element) -> R::Element;

    /// `a` with t replaced by t + `steps`.
    fn shift(&self, a: &R::Element, steps: i64) -> R::Element;
}

/// `x' = Ax + Bu`, and optionally `y = Cx + Du`, over a ring.
#[derive(Clone, Debug)]
pub struct System<R: Ring> {
    a: Matrix<R>,
    b: Matrix<R>,
    output: Option<(Matrix<R>, Matrix<R>)>,
    time: Time,
    pub(crate) variation: Option<Arc<dyn Variation<R>>>,
}

impl<R: Ring> System<R> {
    /// A constant system in continuous time. Fails unless A is square and B is as tall as A.
    pub fn new(ring: R, a: impl IntoMatrix<R>, b: impl IntoMatrix<R>) -> Result<Self> {
        let (a, b) = (a.into_matrix(&ring)?, b.into_matrix(&ring)?);
        let (n, columns) = a.shape();
        if n != columns {
            return Err(Error::input(format!("A must be square, and is {n}×{columns}")));
        }
        if b.rows() != n {
            return Err(Error::input(format!("A is {n}×{n}, so B must be {n}×m, and is {}×{}", b.rows(), b.columns())));
        }
        Ok(Self { a, b, output: None, time: Time::default(), variation: None })
    }

    /// Adds the output `y = Cx`.
    pub fn with_output(self, c: impl IntoMatrix<R>) -> Result<Self> {
        let (c, n) = (c.into_matrix(self.ring())?, self.states());
        if c.columns() != n {
            return Err(Error::input(format!("A is {n}×{n}, so C must be p×{n}, and is {}×{}", c.rows(), c.columns())));
        }
        let d = Matrix::zero(self.ring(), c.rows(), self.inputs());
        Ok(Self { output: Some((c, d)), ..self })
    }

    /// Adds `Du` to the output, which [`with_output`](Self::with_output) must have set.
    pub fn with_feedthrough(mut self, d: impl IntoMatrix<R>) -> Result<Self> {
        let d = d.into_matrix(self.ring())?;
        let Some((_, slot)) = &mut self.output else { return Err(Error::input("there is a D but no C")) };
        if d.shape() != slot.shape() {
            let ((p, m), (rows, columns)) = (slot.shape(), d.shape());
            return Err(Error::input(format!("to fit C and B, D must be {p}×{m}, and is {rows}×{columns}")));
        }
        *slot = d;
        Ok(self)
    }

    /// The same matrices, in this kind of time.
    #[must_use]
    pub fn with_time(self, time: Time) -> Self {
        Self { time, ..self }
    }

    /// Another pair in the same kind of time, with no output.
    pub(crate) fn with_pair(&self, a: Matrix<R>, b: Matrix<R>) -> Self {
        Self { a, b, output: None, time: self.time, variation: self.variation.clone() }
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &R {
        self.a.ring()
    }

    /// A.
    pub fn a(&self) -> &Matrix<R> {
        &self.a
    }

    /// B.
    pub fn b(&self) -> &Matrix<R> {
        &self.b
    }

    /// C, if there is an output.
    pub fn c(&self) -> Option<&Matrix<R>> {
        self.output.as_ref().map(|(c, _)| c)
    }

    /// D, if there is an output.
    pub fn d(&self) -> Option<&Matrix<R>> {
        self.output.as_ref().map(|(_, d)| d)
    }

    /// n, the number of states.
    pub fn states(&self) -> usize {
        self.a.rows()
    }

    /// m, the number of inputs.
    pub fn inputs(&self) -> usize {
        self.b.columns()
    }

    /// Continuous or discrete.
    pub fn time(&self) -> Time {
        self.time
    }

    /// The name of the time variable, if the coefficients depend on it.
    pub fn varying(&self) -> Option<&str> {
        self.variation.as_deref().map(Variation::variable)
    }

    /// The matrix `steps` later, for a system that varies in discrete time. Otherwise the matrix.
    pub(crate) fn shifted(&self, matrix: Matrix<R>, steps: i64) -> Matrix<R> {
        match (&self.variation, self.time) {
            (Some(variation), Time::Discrete) => matrix.map(self.ring(), |x| variation.shift(x, steps)),
            _ => matrix,
        }
    }

    /// The derivative, for a system that varies in continuous time.
    fn derivative(&self, matrix: &Matrix<R>) -> Option<Matrix<R>> {
        let variation = self.variation.as_ref().filter(|_| self.time == Time::Continuous)?;
        Some(matrix.map(self.ring(), |x| variation.derivative(x)))
    }

    /// The first block of Krylov columns: B, for a constant system.
    pub(crate) fn first_columns(&self) -> Matrix<R> {
        self.shifted(self.b.clone(), -1)
    }

    /// The Krylov columns that follow `columns`: A times them, for a constant system.
    pub(crate) fn next_columns(&self, columns: &Matrix<R>) -> Matrix<R> {
        self.columns_after(columns, &self.a * columns)
    }

    /// The columns that follow `columns` under the state matrix that takes them to `image`.
    pub(crate) fn columns_after(&self, columns: &Matrix<R>, image: Matrix<R>) -> Matrix<R> {
        match self.derivative(columns) {
            Some(derivative) => &image - &derivative,
            None => self.shifted(image, -1),
        }
    }

    /// The coefficients of x in `(rows x)'`: `rows` times A, for a constant system.
    pub(crate) fn next_rows(&self, rows: &Matrix<R>) -> Matrix<R> {
        let image = &self.shifted(rows.clone(), 1) * &self.a;
        match self.derivative(rows) {
            Some(derivative) => &image + &derivative,
            None => image,
        }
    }

    /// The coefficients of u in `(rows x)'`: `rows` times B, for a constant system.
    pub(crate) fn input_rows(&self, rows: &Matrix<R>) -> Matrix<R> {
        &self.shifted(rows.clone(), 1) * &self.b
    }
}

impl<R: Ring> PartialEq for System<R> {
    fn eq(&self, other: &Self) -> bool {
        (&self.a, &self.b, &self.output, self.time, self.varying())
            == (&other.a, &other.b, &other.output, other.time, other.varying())
    }
}
