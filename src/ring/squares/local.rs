//! Square roots modulo a prime, and modulo its powers.

use num_bigint::BigUint;

use super::SquareRoots;
use crate::ring::PrincipalRing;
use crate::ring::residues::{coprime_part, inverse_modulo, power_modulo};

/// The highest power of a prime that divides a modulus.
pub(super) struct PrimePower<'a, R: SquareRoots> {
    ring: &'a R,
    pub prime: R::Element,
    pub power: R::Element,
}

impl<'a, R: SquareRoots> PrimePower<'a, R> {
    pub(super) fn in_modulus(ring: &'a R, prime: R::Element, modulus: &R::Element) -> Self {
        let power = ring.divide(modulus, &coprime_part(ring, modulus, &prime)).expect("a part divides the whole");
        Self { ring, prime, power }
    }

    /// A square root of `a`, which the prime does not divide, if there is one.
    pub(super) fn root(&self, a: &R::Element) -> Option<R::Element> {
        let ring = self.ring;
        let mut root = ring.residue_root(&ring.div_rem(a, &self.prime).1, &self.prime)?;
        loop {
            let error = ring.div_rem(&ring.sub(a, &ring.mul(&root, &root)), &self.power).1;
            if ring.is_zero(&error) {
                return Some(root);
            }
            root = ring.div_rem(&ring.add(&root, &self.correction(&root, &error)?), &self.power).1;
        }
    }

    /// A δ for which `2 root δ + δ²` cancels the lowest digit of `error`, if one cancels all of it.
    fn correction(&self, root: &R::Element, error: &R::Element) -> Option<R::Element> {
        let (ring, prime) = (self.ring, &self.prime);
        let two = ring.integer(2.into());
        let (even, depth) = (ring.gcd(&two, &self.power), ring.gcd(error, &self.power));
        match ring.divide(&depth, &ring.mul(&even, &even)) {
            // Beyond the power of the prime in 4, the linear term leads: this is Newton's step.
            Some(excess) if !ring.is_unit(&excess) => {
                let slope = inverse_modulo(ring, &ring.divide(&ring.mul(&two, root), &even)?, &self.power)?;
                Some(ring.mul(&ring.divide(error, &even)?, &slope))
            }
            // At it the two terms cancel each other, as the residue field is GF(2).
            Some(_) => None,
            // Below it δ² leads, and so the error must vanish to an even order.
            None => {
                let (square, mut rest, mut half) = (ring.mul(prime, prime), error.clone(), ring.one());
                while let Some(quotient) = ring.divide(&rest, &square) {
                    (rest, half) = (quotient, ring.mul(&half, prime));
                }
                let digit = Some(ring.div_rem(&rest, prime).1).filter(|digit| !ring.is_zero(digit))?;
                Some(ring.mul(&half, &ring.residue_root(&digit, prime)?))
            }
        }
    }
}

/// A square root of `a ≠ 0` in the field of `order` residues modulo `prime`, by Tonelli and Shanks.
/// `trials` must come to a residue that is not a square.
pub(super) fn finite_root<R: PrincipalRing>(
    ring: &R,
    a: &R::Element,
    prime: &R::Element,
    order: &BigUint,
    mut trials: impl Iterator<Item = R::Element>,
) -> Option<R::Element> {
    let power = |x: &R::Element, exponent: &BigUint| power_modulo(ring, x, exponent, prime);
    let product = |x: &R::Element, y: &R::Element| ring.div_rem(&ring.mul(x, y), prime).1;
    if !order.bit(0) {
        return Some(power(a, &(order >> 1)));
    }
    let (one, minus_one) = (product(&ring.one(), &ring.one()), product(&ring.one(), &ring.integer((-1).into())));
    let is_not_square = |x: &R::Element| power(x, &(order >> 1)) == minus_one;
    if is_not_square(a) {
        return None;
    }
    let twos = (order - 1u8).trailing_zeros()?;
    let odd = order >> twos;
    // `root² = a error` throughout, and the order of the error halves as that of `unity` does.
    let (mut root, mut error) = (power(a, &((&odd + 1u8) >> 1)), power(a, &odd));
    let mut unity = power(&trials.find(is_not_square)?, &odd);
    for level in (0..twos - 1).rev() {
        let square = product(&unity, &unity);
        if power(&error, &(BigUint::from(1u8) << level)) != one {
            (root, error) = (product(&root, &unity), product(&error, &square));
        }
        unity = square;
    }
    Some(root)
}
