//! Rational matrices as integer ones with a denominator for each row, and back in lowest terms.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::from_grid;
use crate::linalg::Matrix;
use crate::linalg::packed::Words;
use crate::modular::{Grid, borrowed_product, share};
use crate::ring::{Rationals, big};
use crate::thresholds::SHARED_GCD_NUMERATORS;

/// Row i of the matrix is row i of `integers` over `denominators[i]`, which is positive.
pub(super) struct Cleared {
    pub integers: Grid<BigInt>,
    pub denominators: Vec<BigInt>,
}

/// Which lines of a matrix become the rows of a [`Cleared`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lines {
    Rows,
    Columns,
}

impl Lines {
    /// The lines, as the rows of a grid.
    fn of<T>(self, entries: &[T], (rows, columns): (usize, usize)) -> Grid<&T> {
        match self {
            Self::Rows => Grid::from_fn(rows, columns, |i, j| &entries[i * columns + j]),
            Self::Columns => Grid::from_fn(columns, rows, |j, i| &entries[i * columns + j]),
        }
    }
}

impl Cleared {
    pub(super) fn whole(integers: Grid<BigInt>) -> Self {
        Self { denominators: vec![BigInt::one(); integers.rows()], integers }
    }

    fn new(matrix: &Matrix<Rationals>, lines: Lines) -> Self {
        if let Some(Words { numerators, denominator }) = matrix.packed() {
            let integers = lines.of(numerators, matrix.shape()).map(|&&x| x.into());
            return Self { denominators: vec![(*denominator).into(); integers.rows()], integers };
        }
        let fractions = lines.of(matrix.entries(), matrix.shape());
        Self::over(&fractions, common_denominators(&fractions))
    }

    /// By rows or by columns, whichever makes the smaller integers.
    pub(super) fn cheapest(matrix: &Matrix<Rationals>) -> (Self, Lines) {
        if matrix.packed::<Words>().is_some() {
            return (Self::new(matrix, Lines::Rows), Lines::Rows);
        }
        let options = [Lines::Rows, Lines::Columns].map(|lines| {
            let fractions = lines.of(matrix.entries(), matrix.shape());
            let denominators = common_denominators(&fractions);
            (
                denominators.iter().map(|d| d.bits() - 1).sum::<u64>() * fractions.columns() as u64,
                lines,
                fractions,
                denominators,
            )
        });
        let [by_rows, by_columns] = options;
        let (_, lines, fractions, denominators) = if by_rows.0 <= by_columns.0 { by_rows } else { by_columns };
        (Self::over(&fractions, denominators), lines)
    }

    fn over(fractions: &Grid<&BigRational>, denominators: Vec<BigInt>) -> Self {
        let cost = denominators.iter().map(pass_cost).sum::<usize>() * fractions.columns();
        let rows = share(cost, denominators.iter().enumerate().collect(), &|(i, common)| {
            let scaled = |x: &&BigRational| match x.is_zero() || x.denom() == common {
                true => x.numer().clone(),
                false => big::mul(x.numer(), &big::div_exact(common, x.denom())),
            };
            Vec::from_iter(fractions.row(i).iter().map(scaled))
        });
        let integers = Grid::new(fractions.rows(), fractions.columns(), rows.into_iter().flatten().collect());
        Self { integers, denominators }
    }
}

/// Roughly the cycles of a division or a product with a short number.
fn pass_cost(x: &BigInt) -> usize {
    40 + x.bits() as usize / 8
}

/// Roughly the cycles of a product modulo `x`.
fn product_cost(x: &BigInt) -> usize {
    100 + (x.bits() as usize / 40).pow(2)
}

/// For each row, the least common multiple of its denominators.
fn common_denominators(fractions: &Grid<&BigRational>) -> Vec<BigInt> {
    let cost = fractions.entries().iter().map(|x| pass_cost(x.denom())).sum();
    share(cost, Vec::from_iter(0..fractions.rows()), &|i| {
        fractions.row(i).iter().map(|x| x.denom()).fold(BigInt::one(), |common, next| {
            if next.is_one() || *next == common { common } else { big::lcm(&common, next) }
        })
    })
}

/// `a b` over one denominator for each row of `a` and one for each column of `b`. Declines if no
/// entry has two terms: each is then better left as the product of two fractions.
pub(super) fn product(a: &Matrix<Rationals>, b: &Matrix<Rationals>) -> Option<Matrix<Rationals>> {
    if only_scales(a, Lines::Rows) || only_scales(b, Lines::Columns) {
        return None;
    }
    let (sums, down, across) = cleared_product(a, b);
    // What is left of a sum after its row's denominator has cancelled meets its column's.
    let (sums, row_parts) = cancel_rows(sums, &down);
    let (mut sums, column_parts) = cancel_rows(sums.into_transpose(), &across);
    let entry = |i, j| {
        let denominator = big::mul(&row_parts[(i, j)], &column_parts[(j, i)]);
        BigRational::new_raw(std::mem::take(&mut sums[(j, i)]), denominator)
    };
    Some(from_grid(&Rationals, Grid::from_fn(a.rows(), b.columns(), entry)))
}

/// The numerators of `a b`, the denominators of its rows, and those of its columns.
fn cleared_product(a: &Matrix<Rationals>, b: &Matrix<Rationals>) -> (Grid<BigInt>, Vec<BigInt>, Vec<BigInt>) {
    let (left, right) = (Cleared::new(a, Lines::Rows), Cleared::new(b, Lines::Columns));
    let sums = borrowed_product(&left.integers.map(|x| x), &right.integers.map(|x| x).transpose());
    (sums, left.denominators, right.denominators)
}

/// Whether `c = a b`, by multiplying out what the denominators of a row on the two sides do not share.
pub(super) fn is_product(c: &Matrix<Rationals>, a: &Matrix<Rationals>, b: &Matrix<Rationals>) -> bool {
    let (sums, down, across) = cleared_product(a, b);
    let Cleared { integers, denominators } = Cleared::new(c, Lines::Rows);
    let cost = down.iter().map(pass_cost).sum::<usize>() * c.columns();
    let agree = share(cost, Vec::from_iter(0..c.rows()), &|i| {
        let common = big::gcd(&down[i], &denominators[i]);
        let [theirs, own] = [&down[i], &denominators[i]].map(|denominator| big::div_exact(denominator, &common));
        let holds = |j| big::mul(&sums[(i, j)], &own) == big::mul(&big::mul(&integers[(i, j)], &theirs), &across[j]);
        (0..c.columns()).all(holds)
    });
    agree.into_iter().all(|holds| holds)
}

/// Whether each line has at most one entry that is not zero, in a matrix that is not packed.
fn only_scales(matrix: &Matrix<Rationals>, lines: Lines) -> bool {
    matrix.packed::<Words>().is_none() && {
        let grid = lines.of(matrix.entries(), matrix.shape());
        (0..grid.rows()).all(|i| grid.row(i).iter().filter(|x| !x.is_zero()).count() <= 1)
    }
}

/// The numerators and the denominators, in lowest terms, of each row over its denominator.
fn cancel_rows(mut numerators: Grid<BigInt>, denominators: &[BigInt]) -> (Grid<BigInt>, Grid<BigInt>) {
    let (rows, columns) = (numerators.rows(), numerators.columns());
    let cost = denominators.iter().map(product_cost).sum::<usize>() * columns;
    let tasks = numerators.entries_mut().chunks_mut(columns.max(1)).zip(denominators).collect();
    let parts = share(cost, tasks, &|(row, denominator)| Rationals::cancel_all(row, denominator));
    (numerators, Grid::new(rows, columns, parts.into_iter().flatten().collect()))
}

/// Each numerator over the positive `denominator`, in lowest terms.
pub(crate) fn lowest_terms(mut numerators: Vec<BigInt>, denominator: &BigInt) -> Vec<BigRational> {
    let cost = numerators.len() * product_cost(denominator);
    let parts = share(cost, numerators.chunks_mut(SHARED_GCD_NUMERATORS).collect(), &|some| {
        Rationals::cancel_all(some, denominator)
    });
    numerators.into_iter().zip(parts.into_iter().flatten()).map(|(x, y)| BigRational::new_raw(x, y)).collect()
}
