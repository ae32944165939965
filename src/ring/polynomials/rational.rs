//! Q[x] by way of Z[x], where no step takes a gcd for each coefficient. The functions that are
//! generic in the field decline, with `None`, any field but Q.

use std::any::TypeId;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::integral::{self, Integral, Point, height};
use super::{Over, Polynomial, Polynomials};
use crate::ring::{PrimeField, PrincipalRing, Rationals, Ring, big};
use crate::route::{as_generic, as_known};

type Fractional = Polynomial<BigRational>;

fn known<F: Ring>(a: &Over<F>) -> Option<&Fractional> {
    as_known(a).filter(|_| TypeId::of::<F>() == TypeId::of::<Rationals>())
}

/// The least positive integer whose products with these polynomials lie in Z[x].
pub(crate) fn common_denominator<'a>(polynomials: impl IntoIterator<Item = &'a Fractional>) -> BigInt {
    let lcm =
        |multiple: BigInt, d: &BigInt| if d.is_one() || *d == multiple { multiple } else { big::lcm(&multiple, d) };
    polynomials.into_iter().flat_map(|a| &a.0).map(BigRational::denom).fold(BigInt::one(), lcm)
}

/// `multiple a`, for a multiple of every denominator in `a`.
pub(crate) fn cleared(a: &Fractional, multiple: &BigInt) -> Integral {
    let numerator = |c: &BigRational| {
        if c.denom() == multiple {
            c.numer().clone()
        } else {
            big::mul(c.numer(), &big::div_exact(multiple, c.denom()))
        }
    };
    Polynomial(a.0.iter().map(numerator).collect())
}

/// `a / denominator`.
fn fraction(a: Integral, denominator: &BigInt) -> Fractional {
    if denominator.is_one() {
        return Polynomial(a.0.into_iter().map(BigRational::from).collect());
    }
    // What all the coefficients share with the denominator goes first, so that little is left to each.
    let common = content(&a, denominator.abs()) * denominator.signum();
    let mut numerators = Vec::from_iter(a.0.iter().map(|c| big::div_exact(c, &common)));
    let denominators = Rationals::cancel_all(&mut numerators, &big::div_exact(denominator, &common));
    Polynomial(
        numerators.into_iter().zip(denominators).map(|(top, bottom)| BigRational::new_raw(top, bottom)).collect(),
    )
}

/// The gcd of `start` and all the coefficients.
fn content(a: &Integral, start: BigInt) -> BigInt {
    a.0.iter().fold(start, |content, c| if content.is_one() { content } else { big::gcd(&content, c) })
}

fn without_content(a: Integral) -> Integral {
    let content = content(&a, BigInt::ZERO);
    Polynomial(a.0.iter().map(|c| big::div_exact(c, &content)).collect())
}

/// The multiple of `a` whose coefficients are coprime integers of the same signs.
fn primitive(a: &Fractional) -> Integral {
    without_content(cleared(a, &common_denominator([a])))
}

fn monic(a: Integral) -> Fractional {
    let leading = a.leading().cloned().unwrap_or_else(BigInt::one);
    fraction(a, &leading)
}

pub(super) fn dot<F: Ring>(pairs: &[(&Over<F>, &Over<F>)]) -> Option<Over<F>> {
    let pairs: Option<Vec<_>> = pairs.iter().map(|(a, b)| known::<F>(a).zip(known::<F>(b))).collect();
    pairs.filter(|pairs| !pairs.is_empty()).map(|pairs| as_generic(integral_dot(&pairs)))
}

fn integral_dot(pairs: &[(&Fractional, &Fractional)]) -> Fractional {
    let left = common_denominator(pairs.iter().map(|pair| pair.0));
    let right = common_denominator(pairs.iter().map(|pair| pair.1));
    let integral: Vec<_> = pairs.iter().map(|(a, b)| (cleared(a, &left), cleared(b, &right))).collect();
    let pairs: Vec<_> = integral.iter().map(|(a, b)| (a, b)).collect();
    fraction(integral::dot(&pairs), &big::mul(&left, &right))
}

/// The exact quotient by `b ≠ 0`, if there is one.
pub(super) fn divide<F: Ring>(a: &Over<F>, b: &Over<F>) -> Option<Option<Over<F>>> {
    Some(integral_quotient(known::<F>(a)?, known::<F>(b)?).map(as_generic))
}

/// By Gauss's lemma a primitive polynomial divides in Z[x] whatever it divides in Q[x].
fn integral_quotient(a: &Fractional, b: &Fractional) -> Option<Fractional> {
    let (denominator, divisor, ring) = (common_denominator([a]), primitive(b), integral::ring());
    let quotient = integral::divide(&cleared(a, &denominator), &divisor)?;
    let scale = Rationals.divide(&Rationals.integer(divisor.leading()?.clone()), b.leading()?)?;
    Some(fraction(ring.scale(&quotient, scale.numer()), &big::mul(&denominator, scale.denom())))
}

pub(super) fn gcd<F: Ring>(a: &Over<F>, b: &Over<F>) -> Option<Over<F>> {
    let (a, b) = (primitive(known::<F>(a)?), primitive(known::<F>(b)?));
    Some(as_generic(monic(primitive_gcd(a, b))))
}

/// The method of Char, Geddes and Gonnet. At a point beyond twice the height of either polynomial,
/// the digits of the gcd of the two values spell the gcd if they spell a common divisor at all.
/// They do once the point is large enough, as the stray factor divides a fixed resultant.
fn primitive_gcd(a: Integral, b: Integral) -> Integral {
    if a.0.is_empty() || b.0.is_empty() {
        return if a.0.is_empty() { b } else { a };
    }
    let mut width = height(&a).min(height(&b)) + 16;
    loop {
        let point = Point::beyond(width);
        let candidate = without_content(point.polynomial(&big::gcd(&point.value(&a), &point.value(&b))));
        if candidate.0.len() == 1 || [&a, &b].iter().all(|x| integral::divide(x, &candidate).is_some()) {
            return candidate;
        }
        width *= 2;
    }
}

/// The linear factors of a monic square-free polynomial, and then what is left of it.
pub(super) fn split_roots<F: Ring>(a: &Over<F>) -> Option<Vec<Over<F>>> {
    Some(as_generic(split_primitive(primitive(known::<F>(a)?))))
}

/// Every rational root is a simple root modulo a good prime. Newton's method lifts each of those
/// until the leading coefficient times it, which for a rational root is an integer, can be read off.
fn split_primitive(a: Integral) -> Vec<Fractional> {
    let ring = integral::ring();
    let (prime, residues) = simple_roots_modulo_a_prime(&a);
    let leading = a.0[a.0.len() - 1].clone();
    let (mut factors, mut rest) = (Vec::new(), a.clone());
    for residue in residues {
        let (root, modulus) = lift_root(&a, residue.into(), prime.clone().into(), height(&a) + 3);
        let scaled = big::balanced(&(root * &leading), &modulus);
        let factor = without_content(Polynomial(vec![-scaled, leading.clone()]));
        if let Some(quotient) = ring.divide(&rest, &factor) {
            factors.push(monic(factor));
            rest = quotient;
        }
    }
    factors.extend((rest.0.len() > 1).then(|| monic(rest)));
    factors
}

/// A prime modulo which `a` keeps its degree and stays square-free, and the roots modulo it.
fn simple_roots_modulo_a_prime(a: &Integral) -> (BigUint, Vec<BigUint>) {
    let roots = |field: PrimeField| {
        let ring = Polynomials::new(field.clone(), "");
        let image = ring.polynomial(a.0.iter().map(|c| field.integer(c.clone())).collect());
        let good = image.degree() == a.degree() && ring.is_unit(&ring.gcd(&image, &ring.derivative(&image)));
        good.then(|| (field.characteristic().clone(), super::finite::roots(&ring, &image)))
    };
    (1u64 << 20..).filter_map(|p| PrimeField::new(p).ok()).find_map(roots).expect("few primes divide the discriminant")
}

/// Lifts a simple root until its modulus has more than `bits` bits.
fn lift_root(a: &Integral, mut root: BigInt, mut modulus: BigInt, bits: u64) -> (BigInt, BigInt) {
    let derivative = integral::ring().derivative(a);
    while modulus.bits() <= bits {
        modulus = big::mul(&modulus, &modulus);
        let reduce = |x: BigInt| big::modulo(&x, &modulus);
        let value = |a: &Integral| a.0.iter().rev().fold(BigInt::ZERO, |high, c| reduce(big::mul(&high, &root) + c));
        let slope = big::inverse_mod(&value(&derivative), &modulus).expect("the root is simple");
        root = reduce(&root - big::mul(&value(a), &slope));
    }
    (root, modulus)
}
