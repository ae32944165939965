//! Matrices of functions of time that are sums of `t^k e^(at) cos(bt)` and `t^k e^(at) sin(bt)`.

use std::cmp::Reverse;

use crate::budget;
use crate::control::algebra::factors::{complex_root, positive, split};
use crate::control::algebra::{frequency_ring, rational};
use crate::control::chains::krylov_blocks;
use crate::control::ensure;
use crate::error::{Error, Result};
use crate::feedback::Time;
use crate::linalg::Matrix;
use crate::ring::Field;
use crate::ring::spelling::linear_combination;

/// `t^power e^(rate t) cos(frequency t)`, or the same with the sine.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mode<E> {
    /// The real part of the exponent.
    pub rate: E,
    /// Its imaginary part, which is not negative.
    pub frequency: E,
    /// The power of t.
    pub power: usize,
    /// Whether it has the sine. Then the frequency is not zero.
    pub is_sine: bool,
}

impl<E: Clone> Mode<E> {
    fn with(&self, power: usize, is_sine: bool) -> Self {
        Self { power, is_sine, ..self.clone() }
    }
}

/// A sum of distinct [`Mode`]s, each times a matrix that is not zero.
#[derive(Clone, Debug, PartialEq)]
pub struct ClosedForm<F: Field> {
    zero: Matrix<F>,
    terms: Vec<(Mode<F::Element>, Matrix<F>)>,
}

impl<F: Field> ClosedForm<F> {
    /// The modes with their coefficients, the fastest growing first.
    pub fn terms(&self) -> &[(Mode<F::Element>, Matrix<F>)] {
        &self.terms
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        self.zero.shape()
    }

    /// The entry in row `i` and column `j`, such as `1/4 - 1/4*exp(-4*t)`.
    pub fn spell(&self, i: usize, j: usize, variable: &str) -> String {
        self.spell_with(i, j, variable, &|coefficient| self.zero.ring().spell(coefficient))
    }

    pub(crate) fn spell_with(&self, i: usize, j: usize, t: &str, spell: &dyn Fn(&F::Element) -> String) -> String {
        let field = self.zero.ring();
        let call = |name: &str, factor: &F::Element| {
            let argument = linear_combination([(field.spell(factor), t.into())]);
            let bare = argument.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).filter(|_| argument == t);
            (!field.is_zero(factor)).then(|| format!("{name}({})", bare.unwrap_or(&argument)))
        };
        let function = |mode: &Mode<F::Element>| {
            let power =
                (mode.power > 0).then(|| if mode.power == 1 { t.into() } else { format!("{t}^{}", mode.power) });
            let wave = call(if mode.is_sine { "sin" } else { "cos" }, &mode.frequency);
            Vec::from_iter([power, call("exp", &mode.rate), wave].into_iter().flatten()).join("*")
        };
        linear_combination(self.terms.iter().map(|(mode, matrix)| (spell(&matrix[(i, j)]), function(mode))))
    }

    fn sum(zero: Matrix<F>, terms: impl IntoIterator<Item = (Mode<F::Element>, Matrix<F>)>) -> Self {
        let mut sum = Self { zero, terms: Vec::new() };
        terms.into_iter().for_each(|(mode, matrix)| sum.add(mode, matrix));
        sum.tidy()
    }

    fn add(&mut self, mut mode: Mode<F::Element>, mut matrix: Matrix<F>) {
        let field = self.zero.ring();
        if mode.is_sine && field.is_zero(&mode.frequency) {
            return;
        }
        let frequency = positive(field, mode.frequency.clone());
        if std::mem::replace(&mut mode.frequency, frequency) != mode.frequency && mode.is_sine {
            matrix = -&matrix;
        }
        match self.terms.iter_mut().find(|(known, _)| *known == mode) {
            Some((_, sum)) => *sum = &*sum + &matrix,
            None => self.terms.push((mode, matrix)),
        }
    }

    /// Drops the terms that are zero and sorts the others, so that equal functions are equal values.
    fn tidy(mut self) -> Self {
        let field = self.zero.ring();
        self.terms.retain(|(_, matrix)| !matrix.is_zero());
        self.terms.sort_by_cached_key(|(Mode { rate, frequency, power, is_sine }, _)| {
            let (real, imaginary) = (Reverse(rational::<F>(rate)), rational::<F>(frequency));
            (real, field.spell(rate), imaginary.is_none(), imaginary, field.spell(frequency), *power, *is_sine)
        });
        self
    }

    /// The image under a linear map of matrices.
    pub(super) fn map(&self, image: &dyn Fn(&Matrix<F>) -> Matrix<F>) -> Self {
        Self::sum(image(&self.zero), self.terms.iter().map(|(mode, matrix)| (mode.clone(), image(matrix))))
    }

    fn derivative(&self) -> Self {
        let field = self.zero.ring();
        let terms = self.terms.iter().flat_map(|(mode, matrix)| {
            derivative(field, mode).into_iter().map(|(mode, factor)| (mode, matrix.scale(&factor)))
        });
        Self::sum(self.zero.clone(), terms)
    }

    fn at_zero(&self) -> Matrix<F> {
        let present = self.terms.iter().filter(|(mode, _)| mode.power == 0 && !mode.is_sine);
        present.fold(self.zero.clone(), |sum, (_, matrix)| &sum + matrix)
    }

    /// `e^(at)`, if the eigenvalues have their real and imaginary parts in the field.
    ///
    /// It is the combination of their modes whose first n derivatives at 0 are the powers of `a`.
    pub(super) fn exponential(a: &Matrix<F>) -> Result<Option<Self>> {
        let (field, n) = (a.ring(), a.rows());
        let Some(modes) = modes_of(a)? else { return Ok(None) };
        let mut step = Matrix::zero(field, n, n);
        for (i, mode) in modes.iter().enumerate() {
            for (part, factor) in derivative(field, mode) {
                if let Some(j) = modes.iter().position(|known| *known == part) {
                    step[(i, j)] = factor;
                }
            }
        }
        let start = Matrix::from_fn(field, n, 1, |i, _| {
            field.integer(u8::from(modes[i].power == 0 && !modes[i].is_sine).into())
        });
        let stacked = |blocks: Vec<Matrix<F>>, width| {
            Matrix::from_rows(field, width, blocks.iter().map(|block| block.entries().to_vec()).collect())
        };
        let wronskian = stacked(krylov_blocks(&step, &start, n, "the exponential")?, n);
        let identity = Matrix::identity(field, n);
        let powers = stacked(krylov_blocks(a, &identity, n, "the exponential")?, n * n);
        let coefficients = &wronskian.inverse()?.ok_or_else(|| Error::check("the modes are dependent"))? * &powers;
        let matrices = coefficients.to_rows().into_iter().map(|row| Matrix::from_entries(field, n, n, row));
        let found = Self::sum(Matrix::zero(field, n, n), modes.into_iter().zip(matrices));
        ensure(found.at_zero() == identity && found.derivative() == found.map(&|m| a * m), "e^(At) is not the flow")?;
        Ok(Some(found))
    }

    /// The integral from 0 of `e^(at) b bᵀ e^(aᵀt)`, where this is `e^(at)`.
    pub(super) fn gramian(&self, a: &Matrix<F>, b: &Matrix<F>) -> Result<Self> {
        let (field, response) = (a.ring(), self.map(&|matrix| matrix * b).terms);
        let mut integral = Self { zero: self.zero.clone(), terms: Vec::new() };
        for (done, (left, x)) in response.iter().enumerate() {
            budget::step("the Gramian", done, response.len())?;
            for (right, y) in &response {
                let outer = x * &y.transpose();
                for (mode, weight) in product(field, left, right) {
                    for (mode, factor) in antiderivative(field, &mode, weight) {
                        integral.add(mode, outer.scale(&factor));
                    }
                }
            }
            budget::afford("the Gramian", integral.terms.iter().map(|(_, matrix)| matrix.bytes()).sum())?;
        }
        let constant = Mode { rate: field.zero(), frequency: field.zero(), power: 0, is_sine: false };
        integral.add(constant.clone(), -&integral.at_zero());
        let integral = integral.tidy();
        let mut slope = integral.map(&|w| &(a * w) + &(w * &a.transpose()));
        slope.add(constant, b * &b.transpose());
        ensure(integral.at_zero().is_zero() && integral.derivative() == slope.tidy(), "W' is not AW + WAᵀ + BBᵀ")?;
        Ok(integral)
    }
}

/// A basis of the solutions of `χ(d/dt) f = 0` for the characteristic polynomial χ, if it splits far enough.
fn modes_of<F: Field>(a: &Matrix<F>) -> Result<Option<Vec<Mode<F::Element>>>> {
    let (ring, mut modes) = (frequency_ring(a.ring(), Time::Continuous), Vec::new());
    for (factor, multiplicity) in split(&ring, &ring.polynomial(a.characteristic_polynomial()?)) {
        let Some([rate, frequency]) = complex_root(&ring, &factor) else { return Ok(None) };
        let (waves, first) = (factor.coefficients().len() - 1, Mode { rate, frequency, power: 0, is_sine: false });
        modes.extend((0..multiplicity * waves).map(|k| first.with(k / waves, k % waves == 1)));
    }
    Ok(Some(modes))
}

type Combination<E> = Vec<(Mode<E>, E)>;

fn derivative<F: Field>(field: &F, mode: &Mode<F::Element>) -> Combination<F::Element> {
    let turned = if mode.is_sine { mode.frequency.clone() } else { field.neg(&mode.frequency) };
    let lower =
        mode.power.checked_sub(1).map(|power| (mode.with(power, mode.is_sine), field.integer(mode.power.into())));
    [(mode.clone(), mode.rate.clone()), (mode.with(mode.power, !mode.is_sine), turned)]
        .into_iter()
        .chain(lower)
        .collect()
}

/// By the formulas that turn products of sines and cosines into sums.
fn product<F: Field>(field: &F, x: &Mode<F::Element>, y: &Mode<F::Element>) -> Combination<F::Element> {
    let term = |frequency, is_negated: bool| {
        let (rate, power, is_sine) = (field.add(&x.rate, &y.rate), x.power + y.power, x.is_sine != y.is_sine);
        let half = field.inverse(&field.integer(if is_negated { -2 } else { 2 }.into())).expect("2 is not zero");
        (Mode { rate, frequency, power, is_sine }, half)
    };
    vec![
        term(field.add(&x.frequency, &y.frequency), x.is_sine && y.is_sine),
        term(field.sub(&x.frequency, &y.frequency), !x.is_sine && y.is_sine),
    ]
}

/// An antiderivative of `weight` times the mode, by parts.
fn antiderivative<F: Field>(field: &F, mode: &Mode<F::Element>, weight: F::Element) -> Combination<F::Element> {
    let (a, b) = (&mode.rate, &mode.frequency);
    let Some(inverse) = field.inverse(&field.dot(&mut [(a, a), (b, b)].into_iter())) else {
        let factor = field.divide(&weight, &field.integer((mode.power + 1).into())).expect("the characteristic is 0");
        return vec![(mode.with(mode.power + 1, mode.is_sine), factor)];
    };
    let (a, b) = (field.mul(a, &inverse), field.mul(b, &inverse));
    let (mut cosine, mut sine) = if mode.is_sine { (field.zero(), weight) } else { (weight, field.zero()) };
    let mut terms = Vec::new();
    for power in (0..=mode.power).rev() {
        let next = field.sub(&field.mul(&a, &cosine), &field.mul(&b, &sine));
        (sine, cosine) = (field.add(&field.mul(&b, &cosine), &field.mul(&a, &sine)), next);
        terms.extend([(mode.with(power, false), cosine.clone()), (mode.with(power, true), sine.clone())]);
        let factor = field.neg(&field.integer(power.into()));
        (cosine, sine) = (field.mul(&factor, &cosine), field.mul(&factor, &sine));
    }
    terms.retain(|(_, factor)| !field.is_zero(factor));
    terms
}
