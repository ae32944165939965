//! The reports of the control toolbox.

pub(crate) mod controllability;
pub(crate) mod form;
pub(crate) mod gramian;
pub(crate) mod place;
pub(crate) mod realize;
pub(crate) mod steer;
pub(crate) mod transfer;

use super::{Document, Object};
use crate::control::algebra::{decimal, rational};
use crate::feedback::{System, Time};
use crate::linalg::Matrix;
use crate::ring::Ring;

/// Spelled entries, row by row.
type Rows = Vec<Vec<String>>;

fn spelled((rows, columns): (usize, usize), entry: &dyn Fn(usize, usize) -> String) -> Rows {
    (0..rows).map(|i| (0..columns).map(|j| entry(i, j)).collect()).collect()
}

/// The entries in decimals. One that has a symbol stays as it is.
fn decimals<R: Ring>(matrix: &Matrix<R>, digits: usize) -> Rows {
    spelled(matrix.shape(), &|i, j| match rational::<R>(&matrix[(i, j)]) {
        Some(number) => decimal::spell(&number, digits),
        None => matrix.ring().spell(&matrix[(i, j)]),
    })
}

/// A decimal such as `1.5e-9` as mathematics, `1.5*10^-9`. Any other text stays as it is.
fn typeset(decimal: &str) -> String {
    let is_number = |text: &str| text.bytes().all(|c| c.is_ascii_digit() || b".-".contains(&c));
    match decimal.split_once('e') {
        Some((mantissa, exponent)) if is_number(mantissa) && is_number(exponent) && exponent.parse::<i64>().is_ok() => {
            format!("{mantissa}*10^{exponent}")
        }
        _ => decimal.into(),
    }
}

/// Adds `name ≈ matrix`.
fn approximately(document: &mut Document, name: &str, rows: &Rows) {
    let rows: Rows = rows.iter().map(|row| row.iter().map(|entry| typeset(entry)).collect()).collect();
    document.formula(super::Formula::new().math(format!("{name} ≈")).matrix(rows));
}

/// `(a, b, c)`.
fn tuple<T: ToString>(entries: impl IntoIterator<Item = T>) -> String {
    format!("({})", Vec::from_iter(entries.into_iter().map(|entry| entry.to_string())).join(", "))
}

fn time_name(time: Time) -> &'static str {
    if time == Time::Discrete { "discrete" } else { "continuous" }
}

/// The matrices of a system that are there to show, by name. A system read without B has none, nor a D.
fn matrices<R: Ring>(system: &System<R>) -> impl Iterator<Item = (&'static str, &Matrix<R>)> {
    let has_inputs = system.inputs() > 0 || system.c().is_none();
    let (b, d) = (Some(system.b()).filter(|_| has_inputs), system.d().filter(|_| has_inputs));
    [("A", Some(system.a())), ("B", b), ("C", system.c()), ("D", d)].into_iter().filter_map(|(key, x)| Some((key, x?)))
}

fn system_data<R: Ring>(system: &System<R>) -> Object<'_> {
    matrices(system).fold(Object::new(), |data, (key, matrix)| data.with(key, matrix))
}
