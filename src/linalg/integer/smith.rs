//! The Smith form over Z, by peeling off the unit pivots of a Hermite form.
//!
//! A pivot 1 is alone in its column, so column operations clear its row and touch no other. What
//! remains is a small core, which is treated in the same way from the other side.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::budget;
use crate::error::{Error, Result};
use crate::linalg::hermite::hermite_carrying;
use crate::linalg::smith::{diagonal_by_hermite, diagonalize};
use crate::linalg::{Matrix, Smith};
use crate::ring::{Integers, big};

type Z = Matrix<Integers>;

/// The rows and columns of a Hermite form, sorted by their pivots.
struct Peeling {
    /// The rows whose pivot is 1, and the columns of those pivots.
    unit_rows: Vec<usize>,
    unit_columns: Vec<usize>,
    /// The other rows that are not zero, and all other columns.
    core_rows: Vec<usize>,
    core_columns: Vec<usize>,
}

impl Peeling {
    fn of(form: &Z) -> Self {
        let pivots = (0..form.rows()).map_while(|i| Some((i, form.row(i).iter().position(|x| !x.is_zero())?)));
        let (units, core): (Vec<_>, Vec<_>) = pivots.partition(|&place| form[place].is_one());
        let (unit_rows, unit_columns): (Vec<_>, Vec<_>) = units.into_iter().unzip();
        let core_columns = (0..form.columns()).filter(|j| unit_columns.binary_search(j).is_err()).collect();
        Self { unit_rows, unit_columns, core_rows: core.into_iter().map(|(i, _)| i).collect(), core_columns }
    }
}

/// The gcd of the entries, and the matrix divided by it: transposed unless it is tall, so that its
/// Hermite form is the smaller of the two. A core is never tall, so the sides alternate.
fn primitive(matrix: &Z) -> (BigInt, Z) {
    let content = matrix.entries().iter().fold(BigInt::ZERO, |gcd, x| big::gcd(&gcd, x));
    let entry = |i, j| big::div_exact(&matrix[(i, j)], &content);
    let divided = match matrix.shape() {
        (rows, columns) if rows > columns => Z::from_fn(&Integers, rows, columns, entry),
        (rows, columns) => Z::from_fn(&Integers, columns, rows, |j, i| entry(i, j)),
    };
    (content, divided)
}

/// The Smith diagonal of a matrix that is not zero.
pub(super) fn diagonal(matrix: &Z) -> Result<Vec<BigInt>> {
    let (mut diagonal, mut scale, mut core) = (Vec::new(), BigInt::one(), matrix.clone());
    while core.rows() > 0 {
        let (content, divided) = primitive(&core);
        let form = divided.hermite_form()?;
        let peeling = Peeling::of(&form);
        scale *= content;
        core = form.submatrix(&peeling.core_rows, &peeling.core_columns);
        if peeling.unit_rows.is_empty() {
            diagonal.extend(diagonal_by_hermite(&core)?.iter().map(|d| big::mul(d, &scale)));
            break;
        }
        diagonal.extend(peeling.unit_rows.iter().map(|_| scale.clone()));
    }
    diagonal.resize(matrix.rows().min(matrix.columns()), BigInt::ZERO);
    Ok(diagonal)
}

/// The Smith form of a matrix that is not zero, with its transforms, checked by multiplying.
pub(super) fn checked(matrix: &Z) -> Result<Smith<Integers>> {
    let found = with_transforms(matrix)?;
    budget::afford("the transforms", found.u.bytes() + found.v.bytes())?;
    // The transform of the longer side is the dense one, and it leaves a product that is sparse.
    let product = match matrix.rows() > matrix.columns() {
        true => &(&found.u * matrix) * &found.v,
        false => &found.u * &(matrix * &found.v),
    };
    let holds =
        |i: usize, j: usize| if i == j { product[(i, j)] == found.diagonal[i] } else { product[(i, j)].is_zero() };
    if !(0..product.rows()).all(|i| (0..product.columns()).all(|j| holds(i, j))) {
        return Err(Error::check("U M V is not the Smith form"));
    }
    Ok(found)
}

fn with_transforms(matrix: &Z) -> Result<Smith<Integers>> {
    let identity = |size| Z::identity(&Integers, size);
    if matrix.rows() == 0 {
        return Ok(Smith { diagonal: Vec::new(), u: identity(0), v: identity(matrix.columns()) });
    }
    let (content, divided) = primitive(matrix);
    let (form, mut u) = hermite_carrying(&divided, &identity(divided.rows()))?;
    let Peeling { unit_rows, unit_columns, core_rows, core_columns } = Peeling::of(&form);
    let core = form.submatrix(&core_rows, &core_columns);
    let inner = match unit_rows.len() {
        0 => diagonalize(&core, identity(core.rows()), identity(core.columns()))?,
        _ => with_transforms(&core)?,
    };
    let (units, rank) = (unit_rows.len(), unit_rows.len() + core_rows.len());

    let mut mixed = &inner.u * &u.select_rows(core_rows);
    let (size, old) = (u.rows(), u.entries_mut());
    let u = Z::from_fn(&Integers, size, size, |i, j| match i {
        _ if i < units => std::mem::take(&mut old[unit_rows[i] * size + j]),
        _ if i < rank => std::mem::take(&mut mixed[(i - units, j)]),
        _ => std::mem::take(&mut old[i * size + j]),
    });

    let mut clearing = &-&form.submatrix(&unit_rows, &core_columns) * &inner.v;
    let v = Z::from_fn(&Integers, form.columns(), form.columns(), |i, j| {
        match (unit_columns.binary_search(&i), j.checked_sub(units)) {
            (row, None) => u8::from(row == Ok(j)).into(),
            (Ok(row), Some(j)) => std::mem::take(&mut clearing[(row, j)]),
            (Err(before), Some(j)) => inner.v[(i - before, j)].clone(),
        }
    });

    let mut diagonal = vec![content.clone(); units];
    diagonal.extend(inner.diagonal.iter().map(|d| big::mul(d, &content)));
    diagonal.resize(form.columns(), BigInt::ZERO);
    let (u, v) = if matrix.rows() > matrix.columns() { (u, v) } else { (transposed(v), transposed(u)) };
    Ok(Smith { diagonal, u, v })
}

/// The transpose of a square matrix, with no entry copied.
fn transposed(mut matrix: Z) -> Z {
    let size = matrix.rows();
    let entries = matrix.entries_mut();
    (0..size).for_each(|i| (0..i).for_each(|j| entries.swap(i * size + j, j * size + i)));
    matrix
}
