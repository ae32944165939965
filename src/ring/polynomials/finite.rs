//! Factoring over a finite field, by the method of Cantor and Zassenhaus.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::{Over, Polynomials};
use crate::ring::finite::FiniteField;
use crate::ring::residues::power_modulo;
use crate::ring::{PrincipalRing, Ring};
use crate::thresholds::{CHEAP_FACTORING_WORK, FACTORING_WORK};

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
    if let Some(rest) = factors.pop_if(|rest| factoring_work(&field, rest) <= CHEAP_FACTORING_WORK) {
        factors.extend(factors_up_to(ring, &field, &rest, usize::MAX));
    }
    Some(factors)
}

/// Roughly the operations on words that it takes to factor `a`.
fn factoring_work<F: Ring>(field: &FiniteField<F>, a: &Over<F>) -> u64 {
    let bits = field.order().bits();
    (a.0.len() as u64).saturating_pow(3).saturating_mul(bits * bits.div_ceil(64))
}

impl<F: PrincipalRing> Polynomials<F> {
    /// Over a finite field, the distinct irreducible factors of `a ≠ 0`, less any that take too long to find.
    pub(crate) fn irreducible_factors(&self, a: &Over<F>) -> Vec<Over<F>> {
        let field = FiniteField::of(self.field()).expect("the field is finite");
        let of_part = |(part, _)| {
            let mut factors = factors_up_to(self, &field, &part, 1);
            let rest = factors.pop_if(|rest| rest.degree() > Some(1));
            let rest = rest.filter(|rest| factoring_work(&field, rest) <= FACTORING_WORK);
            factors.extend(rest.into_iter().flat_map(|rest| factors_up_to(self, &field, &rest, usize::MAX)));
            factors
        };
        self.square_free_parts(a).into_iter().flat_map(of_part).collect()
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
