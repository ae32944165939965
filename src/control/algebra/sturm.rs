//! Where the roots of a rational polynomial lie, by Sturm's sequences.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::rational;
use crate::budget;
use crate::error::Result;
use crate::feedback::Time;
use crate::ring::polynomials::Over;
use crate::ring::polynomials::rational::{cleared, common_denominator};
use crate::ring::{Polynomial, Polynomials, PrincipalRing, RationalFunction, Rationals, Ring, big};
use crate::route::as_known;

/// The polynomial over Q that `a` is, if none of its coefficients has a symbol.
pub(crate) fn over_rationals<R: Ring>(a: &Over<R>) -> Option<Polynomial<BigRational>> {
    let coefficients: Option<_> = a.coefficients().iter().map(rational::<R>).collect();
    Some(Polynomials::new(Rationals, "s").polynomial(coefficients?))
}

/// The positive multiple whose coefficients are coprime integers.
fn without_content(mut coefficients: Vec<BigInt>) -> Vec<BigInt> {
    while coefficients.last().is_some_and(BigInt::is_zero) {
        coefficients.pop();
    }
    let content = coefficients.iter().rev().fold(BigInt::ZERO, |content, c| big::gcd(c, &content));
    coefficients.iter().map(|c| big::div_exact(c, &content)).collect()
}

/// The same, for rational coefficients.
pub(super) fn primitive(a: &Polynomial<BigRational>) -> Vec<BigInt> {
    without_content(cleared(a, &common_denominator([a])).coefficients().to_vec())
}

/// A positive multiple of minus the remainder of `a` by `b ≠ 0`.
fn negated_remainder(mut a: Vec<BigInt>, b: &[BigInt]) -> Vec<BigInt> {
    let (leading, lower) = b.split_last().expect("the divisor is not zero");
    while a.len() > lower.len() {
        let top = a.pop().expect("there is a leading term") * leading.signum();
        if top.is_zero() {
            continue;
        }
        let (scale, shift) = (leading.abs(), a.len() - lower.len());
        a.iter_mut().for_each(|c| *c = big::mul(c, &scale));
        a[shift..].iter_mut().zip(lower).for_each(|(c, x)| *c -= big::mul(x, &top));
    }
    without_content(a.into_iter().map(|c| -c).collect())
}

/// How often `numerator / denominator`, which is strictly proper, jumps from -∞ to +∞ along the
/// real line, less how often it jumps the other way.
pub(crate) fn cauchy_index(numerator: &Polynomial<BigRational>, denominator: &Polynomial<BigRational>) -> Result<i64> {
    let (mut upper, mut lower, mut index) = (primitive(denominator), primitive(numerator), 0);
    let length = upper.len();
    while let Some((a, b)) = upper.last().zip(lower.last()) {
        budget::step("Sturm sequence", length - lower.len(), length)?;
        // Neighbours whose degrees differ by an even number compare alike at both ends of the line.
        if (upper.len() - lower.len()) % 2 == 1 {
            index += if a.sign() == b.sign() { 1 } else { -1 };
        }
        let remainder = negated_remainder(upper, &lower);
        upper = std::mem::replace(&mut lower, remainder);
    }
    Ok(index)
}

/// The greatest factor of `a ≠ 0` that has no parameter. With the denominators cleared, `a` is a sum
/// of monomials in the parameters times polynomials over Q, and this is their common divisor.
fn fixed_factor(a: &Polynomial<RationalFunction>) -> Option<Polynomial<BigRational>> {
    let (coefficients, ring) = (Vec::from_iter(a.coefficients()), Polynomials::new(Rationals, "s"));
    let (_, cleared) = RationalFunction::clear(a.leading()?.numerator().variables(), &coefficients);
    let mut parts = BTreeMap::new();
    for (power, coefficient) in cleared.iter().enumerate() {
        for (monomial, c) in coefficient.terms() {
            parts.entry(monomial).or_insert_with(|| vec![BigRational::zero(); cleared.len()])[power] = c.clone().into();
        }
    }
    parts.into_values().map(|part| ring.polynomial(part)).reduce(|common, part| ring.gcd(&common, &part))
}

/// Whether every root of `a ≠ 0` lies in the open left half-plane, or for discrete time in the open
/// unit disc. If a coefficient is not a rational number, there is an answer only
/// where a factor without parameters is not stable.
pub(crate) fn is_stable<R: Ring>(a: &Over<R>, time: Time) -> Result<Option<bool>> {
    let Some(a) = over_rationals::<R>(a) else {
        let Some(fixed) = as_known(a).and_then(fixed_factor).filter(|fixed| fixed.degree() > Some(0)) else {
            return Ok(None);
        };
        return Ok(is_stable::<Rationals>(&fixed, time)?.filter(|is_stable| !is_stable));
    };
    if time == Time::Continuous {
        return is_hurwitz(&a).map(Some);
    }
    // (1 - w)^n a((1 + w)/(1 - w)) has the disc's roots on the left, and loses a degree to a root at -1.
    let ring = Polynomials::new(Rationals, "w");
    let (plus, minus) = (ring.with_integers(&[1, 1]), ring.with_integers(&[1, -1]));
    let (mut image, mut power) = (ring.zero(), ring.one());
    for c in primitive(&a).into_iter().rev() {
        image = ring.add(&ring.mul(&image, &plus), &ring.scale(&power, &c.into()));
        power = ring.mul(&power, &minus);
    }
    Ok(Some(image.degree() == a.degree() && is_hurwitz(&image)?))
}

/// Routh's criterion: the two halves of `a` on the imaginary axis have real roots that interlace.
fn is_hurwitz(a: &Polynomial<BigRational>) -> Result<bool> {
    let (coefficients, n) = (a.coefficients(), a.degree().unwrap_or(0));
    if coefficients.iter().any(|c| c.numer().sign() != coefficients[n].numer().sign()) {
        return Ok(false);
    }
    let half = |parity: usize| {
        let term = |(i, c): (usize, &BigRational)| match (n - i) % 4 {
            gap if gap == parity => c.clone(),
            gap if gap == parity + 2 => -c,
            _ => BigRational::zero(),
        };
        Polynomials::new(Rationals, "s").polynomial(coefficients.iter().enumerate().map(term).collect())
    };
    Ok(cauchy_index(&half(1), &half(0))? == n as i64)
}
