//! Symbolic parameters and time-varying systems.

#[path = "../support/mod.rs"]
mod support;

mod commands;
mod field;
mod parameters;
mod varying;

use brunovsky::ring::{RationalFunction, RationalFunctions, Ring};
use brunovsky::{BrunovskyForm, Matrix, Outcome, Scaling, System};
use support::Rng;

type Symbolic = System<RationalFunctions>;

/// Q(a, b, …) in this many variables.
fn field(variables: usize) -> RationalFunctions {
    RationalFunctions::new(('a'..='z').take(variables)).unwrap()
}

fn parse(field: &RationalFunctions, text: &str) -> RationalFunction {
    brunovsky::input::element(field, text, "test").unwrap()
}

/// From rows such as `a 1; 0 1/b`.
fn matrix(field: &RationalFunctions, rows: &str) -> Matrix<RationalFunctions> {
    let rows = rows.split(';').map(|row| Vec::from_iter(row.split_whitespace().map(|entry| parse(field, entry))));
    Matrix::new(field.clone(), Vec::from_iter(rows)).unwrap()
}

/// A sum of `terms` terms, each a coefficient within `bound` times at most `degree` variables. It may be zero.
fn polynomial(rng: &mut Rng, field: &RationalFunctions, terms: usize, degree: usize, bound: i64) -> RationalFunction {
    let names = field.variables();
    (0..terms).fold(field.zero(), |sum, _| {
        let mut term = field.integer(rng.within(bound).into());
        for _ in 0..rng.below(degree + 1) {
            term = field.mul(&term, &field.symbol(&names[rng.below(names.len())]).unwrap());
        }
        field.add(&sum, &term)
    })
}

/// A small entry that is often zero and now and then a fraction.
fn entry(rng: &mut Rng, field: &RationalFunctions) -> RationalFunction {
    let [top, bottom] = [0, 1].map(|_| polynomial(rng, field, 2, 1, 2));
    match rng.below(10) {
        0..4 => field.zero(),
        4 => field.divide(&top, &bottom).unwrap_or(top),
        _ => top,
    }
}

fn random_system(rng: &mut Rng, field: &RationalFunctions, n: usize, m: usize) -> Symbolic {
    let [a, b] = [n, m].map(|columns| Matrix::from_fn(field, n, columns, |_, _| entry(rng, field)));
    System::new(field.clone(), a, b).unwrap()
}

fn form(system: &Symbolic, scaling: Scaling) -> BrunovskyForm<RationalFunctions> {
    let Outcome::Form(form) = system.brunovsky_form_with(scaling).unwrap() else { panic!("a field has a form") };
    form
}

fn spelled(field: &RationalFunctions, elements: &[RationalFunction]) -> Vec<String> {
    elements.iter().map(|x| field.spell(x)).collect()
}
