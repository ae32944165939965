//! Elimination over Q: the shape modulo a prime, the entries by lifting, and then a proof.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::fractions::{Cleared, Lines, lowest_terms};
use crate::budget;
use crate::error::Result;
use crate::linalg::Matrix;
use crate::linalg::echelon::Echelon;
use crate::modular::{self, Fractions, Grid, Prime, borrowed_product, share, solve_rational, working_primes};
use crate::ring::{Rationals, Ring, big};
use crate::thresholds::FRACTION_FREE_ORDER;

/// A reduced row echelon form over Q.
pub(crate) struct Form {
    pub pivots: Vec<usize>,
    /// The other columns.
    pub free: Vec<usize>,
    /// The form at those columns, over a positive denominator.
    pub rest: Fractions,
}

pub(super) fn echelon(matrix: &Matrix<Rationals>) -> Result<Echelon<Rationals>> {
    let (Cleared { integers, denominators }, lines) = Cleared::cheapest(matrix);
    let integers = if lines == Lines::Rows { integers } else { integers.into_transpose() };
    let Form { pivots, free, rest } = form(integers)?;
    let mut entries = lowest_terms(rest.numerators.into_entries(), &rest.denominator).into_iter();
    let mut reduced = Matrix::zero(&Rationals, pivots.len(), matrix.columns());
    for (i, &pivot) in pivots.iter().enumerate() {
        reduced[(i, pivot)] = BigRational::one();
        for (&j, entry) in free.iter().zip(&mut entries) {
            // Scaling the rows changes nothing, and scaling the columns scales those of the form.
            reduced[(i, j)] = match lines {
                Lines::Rows => entry,
                Lines::Columns => Rationals.mul(&entry, &Rationals::fraction(&denominators[pivot], &denominators[j])),
            };
        }
    }
    Ok(Echelon { reduced, pivots })
}

/// Of the matrix and its transpose, the one with the smaller kernel has less to prove.
pub(super) fn rank(matrix: &Matrix<Rationals>) -> Result<usize> {
    let integers = Cleared::cheapest(matrix).0.integers;
    Ok(form(if integers.rows() >= integers.columns() { integers } else { integers.into_transpose() })?.pivots.len())
}

fn form(matrix: Grid<BigInt>) -> Result<Form> {
    if matrix.rows().min(matrix.columns()) <= FRACTION_FREE_ORDER {
        return fraction_free(matrix);
    }
    Ok(lifted_form(&matrix)?.0)
}

/// The form, and rows of the matrix that are a basis of all its rows, ascending.
pub(crate) fn lifted_form(matrix: &Grid<BigInt>) -> Result<(Form, Vec<usize>)> {
    let found = working_primes().find_map(|p| lifted(p, matrix).transpose());
    found.expect("only the primes that divide one minor fail")
}

/// The form, if it has the same pivots modulo p.
///
/// The block at the rows and columns that are independent modulo p is invertible over Q. If its
/// solution expresses the free columns of the other rows too, and by earlier pivots alone, then it
/// is the form.
fn lifted(p: Prime, matrix: &Grid<BigInt>) -> Result<Option<(Form, Vec<usize>)>> {
    let shape = modular::echelon(p, &matrix.map(|x| p.of_integer(x)))?;
    let (rows, pivots, free) = (shape.independent_rows(), shape.pivots(), shape.free_columns().to_vec());
    if free.is_empty() {
        let rest = Fractions { numerators: Grid::zero(pivots.len(), 0), denominator: BigInt::one() };
        return Ok(Some((Form { pivots, free, rest }, rows.to_vec())));
    }
    let block =
        |columns: &[usize]| Grid::from_fn(rows.len(), columns.len(), |i, j| matrix[(rows[i], columns[j])].clone());
    let Some(rest) = solve_rational(p, &block(&pivots), &block(&free))? else { return Ok(None) };
    let earlier = |i: usize| free.iter().zip(rest.numerators.row(i)).all(|(&j, x)| j > pivots[i] || x.is_zero());
    if !(0..pivots.len()).all(earlier) {
        return Ok(None);
    }
    let others: Vec<_> = (0..matrix.rows()).filter(|i| rows.binary_search(i).is_err()).collect();
    let others = matrix.map(|x| x).select_rows(&others);
    let expressed = borrowed_product(&others.select_columns(&pivots), &rest.numerators.map(|x| x));
    let holds = expressed == others.select_columns(&free).map(|x| big::mul(x, &rest.denominator));
    Ok(holds.then(|| (Form { pivots, free, rest }, rows.to_vec())))
}

/// Gauss-Jordan elimination in which every entry is a minor, so that each division is exact.
fn fraction_free(matrix: Grid<BigInt>) -> Result<Form> {
    let width = matrix.columns();
    let mut rows: Vec<_> = (0..matrix.rows()).map(|i| matrix.row(i).to_vec()).collect();
    let (mut pivots, mut free, mut minor) = (Vec::new(), Vec::new(), BigInt::one());
    for j in 0..width {
        budget::step("eliminating", j, width)?;
        let rank = pivots.len();
        let Some(smallest) = (rank..rows.len()).filter(|&i| !rows[i][j].is_zero()).min_by_key(|&i| rows[i][j].bits())
        else {
            free.push(j);
            continue;
        };
        let pivot = rows.remove(smallest);
        let cost = rows.len() * (width - rank) * (100 + (pivot[j].bits() as usize / 32).pow(2));
        share(cost, rows.iter_mut().collect(), &|row| {
            for k in free.iter().copied().chain(j + 1..width) {
                row[k] = big::div_exact(&(big::mul(&pivot[j], &row[k]) - big::mul(&row[j], &pivot[k])), &minor);
            }
        });
        minor = pivot[j].clone();
        rows.insert(rank, pivot);
        pivots.push(j);
    }
    let numerators =
        Grid::from_fn(pivots.len(), free.len(), |i, k| std::mem::take(&mut rows[i][free[k]]) * minor.signum());
    Ok(Form { pivots, free, rest: Fractions { numerators, denominator: minor.abs() } })
}

/// The inverse over Z of a square matrix, if it has one. Then its determinant is ±1 modulo any prime.
pub(super) fn unimodular_inverse(matrix: &Grid<BigInt>) -> Result<Option<Grid<BigInt>>> {
    let (n, p) = (matrix.rows(), working_primes().next().expect("there are working primes"));
    if p.balanced(modular::determinant(p, &matrix.map(|x| p.of_integer(x)))?).abs() != 1 {
        return Ok(None);
    }
    let identity = Grid::from_fn(n, n, |i, j| u8::from(i == j).into());
    let inverse = match n <= FRACTION_FREE_ORDER {
        true => Some(fraction_free(matrix.beside(&identity))?.rest),
        false => solve_rational(p, matrix, &identity)?,
    };
    Ok(inverse.filter(|inverse| inverse.denominator.is_one()).map(|inverse| inverse.numerators))
}
