//! Factoring over a finite field, by the method of Cantor and Zassenhaus.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::{Over, Polynomials};
use crate::ring::finite::FiniteField;
use crate::ring::residues::power_modulo;
use crate::ring::{PrincipalRing, Ring};

/// Factors of degree above 1 are sought while `degree³ × bits of q`, which is about the number of
/// field operations that it takes, is at most this: well under a second.
const FACTORING_EFFORT: u64 = 1 << 23;

/// `(b, p)` with `b^p = a`, where `a` has derivative zero over a finite field of characteristic p.
pub(super) fn characteristic_root<F: Ring>(ring: &Polynomials<F>, a: &Over<F>) -> Option<(Over<F>, usize)> {
    let field = FiniteField::of(ring.field())?;
    let p = field.characteristic.to_usize()?;
    let root = |c: &F::Element| (1..field.degree).fold(c.clone(), |c, _| ring.field().pow(&c, p as u64));
    Some((ring.polynomial(a.0.iter().step_by(p).map(root).collect()), p))
}

/// The factors of a monic square-free polynomial, if the field is finite: the linear ones, and
/// the other irreducible ones where that is cheap.
pub(super) fn split<F: PrincipalRing>(ring: &Polynomials<F>, a: &Over<F>) -> Option<Vec<Over<F>>> {
    let field = FiniteField::of(ring.field())?;
    let mut factors = factors_up_to(ring, &field, a, 1);
    if let Some(rest) = factors.pop_if(|rest| is_cheap(&field, rest)) {
        factors.extend(factors_up_to(ring, &field, &rest, usize::MAX));
    }
    Some(factors)
}

fn is_cheap<F: Ring>(field: &FiniteField<F>, a: &Over<F>) -> bool {
    (a.0.len() as u64).saturating_pow(3).saturating_mul(field.order().bits()) <= FACTORING_EFFORT
}

impl<F: PrincipalRing> Polynomials<F> {
    /// Whether one of the [`cheap_factors`](PrincipalRing::cheap_factors) is sure to be irreducible.
    pub(crate) fn is_known_irreducible(&self, factor: &Over<F>) -> bool {
        factor.degree() == Some(1) || FiniteField::of(self.field()).is_some_and(|field| is_cheap(&field, factor))
    }
}

/// The roots of a square-free polynomial over a finite field.
pub(super) fn roots<F: PrincipalRing>(ring: &Polynomials<F>, a: &Over<F>) -> Vec<F::Element> {
    let field = FiniteField::of(ring.field()).expect("the field is finite");
    let linear = factors_up_to(ring, &field, &ring.normalize(a), 1).into_iter().filter(|f| f.degree() == Some(1));
    linear.map(|factor| ring.field().neg(&factor.0[0])).collect()
}

/// The irreducible factors of degree at most `limit`, and then the product of the others.
fn factors_up_to<F: PrincipalRing>(
    ring: &Polynomials<F>,
    field: &FiniteField<F>,
    a: &Over<F>,
    limit: usize,
) -> Vec<Over<F>> {
    let (x, q) = (ring.monomial(ring.field().one(), 1), field.order());
    let (mut factors, mut rest, mut frobenius) = (Vec::new(), a.clone(), x.clone());
    for degree in 1..=limit {
        if rest.0.len() <= 2 * degree {
            break;
        }
        frobenius = power_modulo(ring, &frobenius, &q, &rest);
        let product = ring.gcd(&ring.sub(&frobenius, &x), &rest);
        if !ring.is_unit(&product) {
            rest = ring.quotient(&rest, &product);
            factors.extend(split_equal_degrees(ring, field, product, degree));
        }
    }
    factors.extend((!ring.is_unit(&rest)).then_some(rest));
    factors
}

/// The factors of a product of distinct irreducible polynomials of one degree.
fn split_equal_degrees<F: PrincipalRing>(
    ring: &Polynomials<F>,
    field: &FiniteField<F>,
    product: Over<F>,
    degree: usize,
) -> Vec<Over<F>> {
    let mut samples = field.samples();
    let (mut pending, mut factors) = (vec![product], Vec::new());
    while let Some(a) = pending.pop() {
        if a.degree() == Some(degree) {
            factors.push(a);
            continue;
        }
        let trial = ring.polynomial(samples.by_ref().take(a.0.len() - 1).collect());
        let common = ring.gcd(&vanishing_at_half(ring, field, &trial, &a, degree), &a);
        pending.extend([ring.quotient(&a, &common), common].into_iter().filter(|part| !ring.is_unit(part)));
    }
    factors
}

/// A function of `trial` that is zero for about half of the residues modulo each factor of `a`:
/// the trace in characteristic 2, and otherwise the quadratic character less 1.
fn vanishing_at_half<F: PrincipalRing>(
    ring: &Polynomials<F>,
    field: &FiniteField<F>,
    trial: &Over<F>,
    a: &Over<F>,
    degree: usize,
) -> Over<F> {
    if field.characteristic == BigUint::from(2u8) {
        let square_and_add = |sum: Over<F>, _| ring.add(&ring.div_rem(&ring.mul(&sum, &sum), a).1, trial);
        return (1..field.degree * degree).fold(trial.clone(), square_and_add);
    }
    ring.sub(&power_modulo(ring, trial, &(field.order().pow(degree as u32) >> 1), a), &ring.one())
}
