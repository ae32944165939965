//! Products in GF(2^k), for elements that fit two words.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// A modulus over GF(2), of degree at most 128.
#[derive(Clone, Copy)]
pub(super) struct BinaryModulus {
    degree: u32,
    /// The coefficients below the leading one, as bits.
    lower: u128,
}

impl BinaryModulus {
    /// The modulus with these coefficients, each 0 or 1, if it is short enough.
    pub(super) fn new(coefficients: &[BigUint]) -> Option<Self> {
        let (_, lower) = coefficients.split_last().filter(|(_, lower)| lower.len() <= 128)?;
        let bits = lower.iter().rev().fold(0, |high, c| high << 1 | u128::from(c.bit(0)));
        Some(Self { degree: lower.len() as u32, lower: bits })
    }

    /// The sum of the products, each by Horner's rule on the bits of one factor.
    pub(super) fn dot(self, pairs: &mut dyn Iterator<Item = (&BigUint, &BigUint)>) -> BigUint {
        let (top, all_if) = (1 << (self.degree - 1), |bit: bool| u128::from(bit).wrapping_neg());
        let product = |(a, b): (&BigUint, &BigUint)| {
            let [a, b] = [a, b].map(|x| x.to_u128().expect("an element is shorter than the modulus"));
            (0..u128::BITS - b.leading_zeros()).rev().fold(0, |high: u128, bit| {
                ((high & !top) << 1) ^ (self.lower & all_if(high & top != 0)) ^ (a & all_if(b >> bit & 1 == 1))
            })
        };
        pairs.map(product).fold(0, |sum, term| sum ^ term).into()
    }
}
