//! The verifier. It uses ring arithmetic, products and determinants alone, never what it checks.

use std::fmt;

use num_rational::BigRational;

use super::{Indices, System, Transform};
use crate::linalg::Matrix;
use crate::ring::{PrimeField, PrincipalRing, Rationals, Ring};
use crate::route::as_known;

/// The first claim of a certificate that does not hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Flaw(pub(crate) String);

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Flaw {}

pub(crate) fn require(holds: bool, otherwise: &str) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(Flaw(otherwise.into())) }
}

impl<R: PrincipalRing> Transform<R> {
    /// Checks that this transform takes the pair of `from` to the pair of `to`.
    pub fn verify(&self, from: &System<R>, to: &System<R>) -> Result<(), Flaw> {
        check_equivalence(from, to, self)?;
        require(is_onto(&self.p), "P is not invertible over the ring")
    }
}

/// All of [`Transform::verify`] but that P is invertible.
pub(super) fn check_equivalence<R: PrincipalRing>(
    from: &System<R>,
    to: &System<R>,
    transform: &Transform<R>,
) -> Result<(), Flaw> {
    require(from.ring() == transform.p.ring() && to.ring() == transform.p.ring(), "the rings differ")?;
    require(from.b().shape() == to.b().shape(), "the systems differ in size")?;
    check_identities(from, transform, to.b(), &|p| to.a() * p)
}

/// Checks that `transform` takes `system` to `diag(A_c, autonomous)`, and that `basis` is `P^-1`.
pub(crate) fn check_form<R: PrincipalRing>(
    system: &System<R>,
    indices: &Indices,
    autonomous: &Matrix<R>,
    transform: &Transform<R>,
    basis: Option<&Matrix<R>>,
) -> Result<(), Flaw> {
    let (ring, n, m) = (system.ring(), system.states(), system.inputs());
    let reached = indices.iter().fold(0usize, |sum, &index| sum.saturating_add(index));
    require(indices.len() <= m, "there are more indices than inputs")?;
    require(autonomous.rows() == autonomous.columns(), "J is not square")?;
    require(reached.saturating_add(autonomous.rows()) == n, "the indices and J do not fill the state space")?;
    let (a, b) = indices.pair(ring, m);
    let b = b.above(&Matrix::zero(ring, n - reached, m));
    let target_times =
        |p: &Matrix<R>| (&a * &p.select_rows(0..reached)).above(&(autonomous * &p.select_rows(reached..n)));
    check_identities(system, transform, &b, &target_times)?;
    match basis {
        Some(basis) => require(
            basis.shape() == (n, n) && Matrix::identity(ring, n).is_product(&transform.p, basis),
            "the basis is not the inverse of P",
        ),
        // By the identities the image of P holds all that the target can reach, which is every chain.
        None => require(is_onto(&transform.p.select_rows(reached..n)), "P is not invertible over the ring"),
    }
}

/// The shapes, the two identities and the invertibility of Q. `target_times` multiplies by A2.
fn check_identities<R: PrincipalRing>(
    system: &System<R>,
    Transform { p, q, k }: &Transform<R>,
    target_b: &Matrix<R>,
    target_times: &dyn Fn(&Matrix<R>) -> Matrix<R>,
) -> Result<(), Flaw> {
    let (n, m) = (system.states(), system.inputs());
    require([p.shape(), q.shape(), k.shape()] == [(n, n), (m, m), (m, n)], "P, Q and K do not fit the system")?;
    let inputs = system.input_rows(p);
    require(&inputs * q == *target_b, "PBQ is not the target's B")?;
    let drift = &target_times(p) - &(&inputs * k);
    let holds = if system.varying().is_none() { drift.is_product(p, system.a()) } else { drift == system.next_rows(p) };
    require(holds, "P(A + BK) is not the target's A times P")?;
    require(is_onto(q), "Q is not invertible over the ring")
}

/// Whether the columns generate everything: for a square matrix, whether it is invertible.
fn is_onto<R: PrincipalRing>(matrix: &Matrix<R>) -> bool {
    let ring = matrix.ring();
    if !R::IS_FIELD
        && ring.is_domain()
        && let Ok(determinant) = matrix.determinant()
    {
        return ring.is_unit(&determinant);
    }
    as_known(matrix).and_then(modulo_a_prime).is_some_and(|image| gathers_to_units(&image)) || gathers_to_units(matrix)
}

/// The image of a rational matrix over a large prime field, whose rank is at most its own.
fn modulo_a_prime(matrix: &Matrix<Rationals>) -> Option<Matrix<PrimeField>> {
    let field = PrimeField::new((1u64 << 61) - 1).ok()?;
    let residue = |x: &BigRational| field.divide(&field.integer(x.numer().clone()), &field.integer(x.denom().clone()));
    let entries = matrix.entries().iter().map(residue).collect::<Option<_>>()?;
    Some(Matrix::from_entries(&field, matrix.rows(), matrix.columns(), entries))
}

/// Row by row, invertible column operations gather the row into one entry, which must be a unit.
fn gathers_to_units<R: PrincipalRing>(matrix: &Matrix<R>) -> bool {
    let ring = matrix.ring();
    let mut columns = matrix.transpose().to_rows();
    for i in 0..matrix.rows() {
        let nonzero = (0..columns.len()).filter(|&j| !ring.is_zero(&columns[j][i]));
        let Some(smallest) = nonzero.min_by_key(|&j| ring.bits(&columns[j][i])) else { return false };
        let mut pivot = columns.swap_remove(smallest);
        for column in columns.iter_mut().filter(|column| !ring.is_zero(&column[i])) {
            if let Some(factor) = ring.divide(&ring.neg(&column[i]), &pivot[i]) {
                column[i..].iter_mut().zip(&pivot[i..]).for_each(|(sum, a)| ring.add_product(sum, &factor, a));
                continue;
            }
            let bezout = ring.bezout(&pivot[i], &column[i]);
            for (a, b) in pivot[i..].iter_mut().zip(&mut column[i..]) {
                let combine = |[s, t]: &[R::Element; 2]| ring.dot(&mut [(s, &*a), (t, &*b)].into_iter());
                (*a, *b) = (combine(&bezout.combination), combine(&bezout.relation));
            }
        }
        if !ring.is_unit(&pivot[i]) {
            return false;
        }
    }
    true
}
