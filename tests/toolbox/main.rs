//! The control toolbox: the teaching texts' examples, loops closed on random systems, and the command line.

#[path = "../support/mod.rs"]
mod support;

mod commands;
mod forms;
mod motion;
mod placement;
mod realization;
mod texts;

use brunovsky::ring::{Field, PrincipalRing, Ring};
use brunovsky::{BigRational, Matrix, System};
use support::{Rng, canonical_with};

/// The system in a random basis.
fn rebased<R: PrincipalRing>(rng: &mut Rng, system: &System<R>) -> System<R> {
    let ring = system.ring();
    let t = rng.unimodular(ring, system.states(), &|rng| ring.integer(rng.within(1).into()));
    let p = t.inverse().unwrap().unwrap();
    let pair = System::new(ring.clone(), &(&p * system.a()) * &t, &p * system.b()).unwrap();
    match system.c() {
        Some(c) => pair.with_output(c * &t).unwrap(),
        None => pair,
    }
}

/// Up to 3 inputs and `most` states in uneven chains, and then this block that no input reaches.
fn planted<R: PrincipalRing>(rng: &mut Rng, most: usize, autonomous: &Matrix<R>) -> System<R> {
    let (reached, m) = (1 + rng.below(most), 1 + rng.below(3));
    let indices = rng.partition(reached, m);
    rng.disguise(&canonical_with(&indices, m, autonomous))
}

fn controllable<R: PrincipalRing>(rng: &mut Rng, ring: &R, most: usize) -> System<R> {
    planted(rng, most, &Matrix::zero(ring, 0, 0))
}

/// A matrix of which most entries are zero, so that ranks often fall. Some entries are fractions.
fn sparse<F: Field>(rng: &mut Rng, field: &F, rows: usize, columns: usize) -> Matrix<F> {
    Matrix::from_fn(field, rows, columns, |_, _| {
        let top = field.integer(if rng.below(2) == 0 { rng.within(3) } else { 0 }.into());
        field.divide(&top, &field.integer((1 + rng.below(2)).into())).unwrap_or(top)
    })
}

/// A system with an output and no structure planted, which may have no states.
fn any_system<F: Field>(rng: &mut Rng, field: &F) -> System<F> {
    let (n, m, p) = (rng.below(6), 1 + rng.below(3), 1 + rng.below(3));
    let [a, b, c, d] = [(n, n), (n, m), (p, n), (p, m)].map(|(rows, columns)| sparse(rng, field, rows, columns));
    System::new(field.clone(), a, b).unwrap().with_output(c).unwrap().with_feedthrough(d).unwrap()
}

fn power<R: Ring>(a: &Matrix<R>, exponent: usize) -> Matrix<R> {
    (0..exponent).fold(Matrix::identity(a.ring(), a.rows()), |power, _| &power * a)
}

/// `[B AB … A^(n-1)B]`, by its definition.
fn kalman<R: Ring>(a: &Matrix<R>, b: &Matrix<R>) -> Matrix<R> {
    let blocks = Vec::from_iter((0..a.rows()).map(|k| &power(a, k) * b));
    let m = b.columns();
    Matrix::from_fn(a.ring(), a.rows(), a.rows() * m, |i, j| blocks[j / m][(i, j % m)].clone())
}

/// The rank of the observability matrix times the Kalman matrix.
fn minimal_order<F: Field>(system: &System<F>) -> usize {
    let observed = kalman(&system.a().transpose(), &system.c().unwrap().transpose());
    (&observed.transpose() * &kalman(system.a(), system.b())).rank().unwrap()
}

fn column<R: Ring>(ring: &R, entries: &[R::Element]) -> Matrix<R> {
    Matrix::from_fn(ring, entries.len(), 1, |i, _| entries[i].clone())
}

fn fraction(top: i64, bottom: i64) -> BigRational {
    BigRational::new(top.into(), bottom.into())
}
