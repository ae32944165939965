//! Arithmetic modulo one element of a principal ideal ring.

use num_bigint::BigUint;

use super::PrincipalRing;

/// `a^exponent`, reduced modulo `modulus ≠ 0`.
pub(crate) fn power_modulo<R: PrincipalRing>(
    ring: &R,
    a: &R::Element,
    exponent: &BigUint,
    modulus: &R::Element,
) -> R::Element {
    let product = |x: &R::Element, y: &R::Element| ring.div_rem(&ring.mul(x, y), modulus).1;
    (0..exponent.bits()).rev().fold(ring.div_rem(&ring.one(), modulus).1, |power, bit| {
        let square = product(&power, &power);
        if exponent.bit(bit) { product(&square, a) } else { square }
    })
}

/// The reduced inverse of `a` modulo `modulus ≠ 0`, if they are coprime.
pub(crate) fn inverse_modulo<R: PrincipalRing>(ring: &R, a: &R::Element, modulus: &R::Element) -> Option<R::Element> {
    let bezout = ring.bezout(&ring.div_rem(a, modulus).1, modulus);
    Some(ring.div_rem(&ring.mul(&bezout.combination[0], &ring.inverse(&bezout.gcd)?), modulus).1)
}

/// The largest divisor of `a ≠ 0` that is coprime to `other`, in a domain.
pub(crate) fn coprime_part<R: PrincipalRing>(ring: &R, a: &R::Element, other: &R::Element) -> R::Element {
    let (mut part, mut common) = (a.clone(), ring.gcd(a, other));
    while !ring.is_unit(&common) {
        part = ring.divide(&part, &common).expect("a gcd divides");
        common = ring.gcd(&part, &ring.mul(&common, &common));
    }
    part
}
