//! Arithmetic in a small finite field by tables of logarithms.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::GaloisField;
use super::irreducible::maximal_divisors;
use crate::ring::Ring;
use crate::thresholds::TABLED_FIELD_ORDER;

/// The powers of a primitive element, and the inverse table.
pub(super) struct Logarithms {
    characteristic: u32,
    /// Two periods, so that a sum of two logarithms needs no reduction.
    powers: Vec<u32>,
    logarithms: Vec<u32>,
}

impl Logarithms {
    /// The tables of a field, if it is small enough.
    pub(super) fn of(field: &GaloisField) -> Option<Self> {
        let characteristic = field.characteristic().to_u32()?;
        let order = characteristic.checked_pow(field.degree() as u32).filter(|&order| order <= TABLED_FIELD_ORDER)?;
        let exponents = maximal_divisors(u64::from(order - 1));
        let is_primitive = |g: &BigUint| exponents.iter().all(|&exponent| !field.is_one(&field.pow(g, exponent)));
        let primitive = (characteristic..order).map(BigUint::from).find(is_primitive)?;
        let period = std::iter::successors(Some(field.one()), |power| Some(field.mul(power, &primitive)));
        let powers: Vec<_> = period.take(order as usize - 1).map(|power| number(&power)).collect();
        let mut logarithms = vec![0; order as usize];
        powers.iter().zip(0..).for_each(|(&power, exponent)| logarithms[power as usize] = exponent);
        Some(Self { characteristic, powers: powers.repeat(2), logarithms })
    }

    fn logarithm(&self, a: u32) -> Option<usize> {
        (a != 0).then(|| self.logarithms[a as usize] as usize)
    }

    fn product(&self, a: u32, b: u32) -> BigUint {
        self.logarithm(a).zip(self.logarithm(b)).map_or(0, |(a, b)| self.powers[a + b]).into()
    }

    pub(super) fn mul(&self, a: &BigUint, b: &BigUint) -> BigUint {
        self.product(number(a), number(b))
    }

    pub(super) fn inverse(&self, a: &BigUint) -> Option<BigUint> {
        Some(self.powers[self.powers.len() / 2 - self.logarithm(number(a))?].into())
    }

    /// `a + b = a (1 + b/a)`, and adding 1 changes the last digit alone.
    pub(super) fn add(&self, a: &BigUint, b: &BigUint) -> BigUint {
        let Some((i, j)) = self.logarithm(number(a)).zip(self.logarithm(number(b))) else { return a + b };
        let next = self.powers[self.powers.len() / 2 + j - i] + 1;
        self.product(
            number(a),
            if next.is_multiple_of(self.characteristic) { next - self.characteristic } else { next },
        )
    }
}

fn number(a: &BigUint) -> u32 {
    a.iter_u32_digits().next().unwrap_or(0)
}
