//! Equations in rows of polynomials, as equations in their coefficients.
//!
//! The unknowns are ordered by degree and then by place, so elimination finds the least degrees.

use crate::budget;
use crate::error::Result;
use crate::linalg::Matrix;
use crate::linalg::echelon::{echelon, solve};
use crate::ring::{Field, Polynomials};

type Rows<F> = Matrix<Polynomials<F>>;

/// The Popov basis of the rows that annihilate `matrix`, which is known to have `rank` of them.
pub(super) fn left_kernel<F: Field>(matrix: &Rows<F>, rank: usize) -> Result<Rows<F>> {
    let (ring, width) = (matrix.ring(), matrix.rows());
    if rank == 0 || rank == width {
        return Ok(Matrix::identity(ring, width).select_rows(0..rank));
    }
    search(&|terms| {
        let solved = echelon(&equations(matrix, terms, length(matrix) + terms)?)?;
        // Each place that leads some solution gives the basis the one of least degree.
        let free = solved.free_columns();
        let leading: Vec<_> = (0..width).filter_map(|place| free.iter().position(|j| j % width == place)).collect();
        Ok((leading.len() == rank).then(|| gather(ring, &solved.kernel().select_columns(leading), width)))
    })
}

/// The `X` of least degree with `X matrix = target`, which is known to exist.
pub(super) fn solve_left<F: Field>(matrix: &Rows<F>, target: &Rows<F>) -> Result<Rows<F>> {
    search(&|terms| {
        let height = length(target).max(length(matrix) + terms);
        let solution = solve(&equations(matrix, terms, height)?, &equations(target, 1, height)?)?;
        Ok(solution.map(|columns| gather(matrix.ring(), &columns, matrix.rows())))
    })
}

/// Allows the unknown polynomials ever more terms.
fn search<T>(attempt: &dyn Fn(usize) -> Result<Option<T>>) -> Result<T> {
    let mut terms = 1;
    loop {
        budget::step("degrees", terms, 0)?;
        if let Some(found) = attempt(terms)? {
            return Ok(found);
        }
        terms += terms.div_ceil(2);
    }
}

/// The most coefficients that an entry has.
fn length<F: Field>(matrix: &Rows<F>) -> usize {
    matrix.entries().iter().map(|entry| entry.coefficients().len()).max().unwrap_or(0)
}

/// The map that takes the first `terms` coefficients of a row to the first `height` of its product
/// with `matrix`. Equations that say nothing are left in, so that two such maps line up.
fn equations<F: Field>(matrix: &Rows<F>, terms: usize, height: usize) -> Result<Matrix<F>> {
    let (ring, (rows, columns)) = (matrix.ring(), matrix.shape());
    budget::afford("the certificate", (columns * height * rows * terms * size_of::<F::Element>()) as u64)?;
    Ok(Matrix::from_fn(ring.field(), columns * height, rows * terms, |equation, unknown| {
        match (equation / columns).checked_sub(unknown / rows) {
            Some(degree) => ring.coefficient(&matrix[(unknown % rows, equation % columns)], degree),
            None => ring.field().zero(),
        }
    }))
}

/// For each column of coefficients, its row of `width` polynomials.
fn gather<F: Field>(ring: &Polynomials<F>, columns: &Matrix<F>, width: usize) -> Rows<F> {
    Matrix::from_fn(ring, columns.columns(), width, |i, place| {
        ring.polynomial((place..columns.rows()).step_by(width).map(|unknown| columns[(unknown, i)].clone()).collect())
    })
}
