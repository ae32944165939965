//! Images of polynomials modulo primes just below 2^61.

use std::sync::Mutex;

use num_bigint::BigInt;
use num_traits::Signed;

use super::polynomial::Polynomial;

const TOP: u64 = 1 << 61;

/// The field of residues modulo one prime. A polynomial over it lists its coefficients from the
/// constant term.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Residues(u64);

/// A fixed stream of primes and of points. What it yields affects only the time that an answer takes.
#[derive(Default)]
pub(crate) struct Draws {
    primes: usize,
    state: u64,
}

impl Draws {
    /// A prime that has not been drawn before.
    pub(crate) fn prime(&mut self) -> Residues {
        static FOUND: Mutex<Vec<u64>> = Mutex::new(Vec::new());
        let mut found = FOUND.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        if found.len() == self.primes {
            let below = found.last().copied().unwrap_or(TOP);
            found.extend((0..below).rev().find(|&n| num_prime::nt_funcs::is_prime64(n)));
        }
        self.primes += 1;
        Residues(found[self.primes - 1])
    }

    pub(super) fn primes_drawn(&self) -> usize {
        self.primes
    }

    /// Numbers that are nonzero residues of every prime.
    pub(crate) fn point(&mut self, coordinates: usize) -> Vec<u64> {
        let mut next = || {
            self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
            let mixed = (self.state ^ self.state >> 31).wrapping_mul(0xd6e8_feb8_6659_fd93);
            ((mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 4) + 1
        };
        (0..coordinates).map(|_| next()).collect()
    }
}

impl Residues {
    pub(crate) fn modulus(self) -> u64 {
        self.0
    }

    /// Any number below 2^125, folded twice at 2^61.
    fn reduce(self, wide: u128) -> u64 {
        let gap = TOP - self.0;
        let once = u128::from((wide >> 61) as u64) * u128::from(gap) + u128::from(wide as u64 % TOP);
        let twice = (once >> 61) as u64 * gap + once as u64 % TOP;
        twice.min(twice.wrapping_sub(self.0))
    }

    pub(crate) fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.0))
    }

    pub(crate) fn sub(self, a: u64, b: u64) -> u64 {
        self.add(a, self.0 - b)
    }

    pub(crate) fn mul(self, a: u64, b: u64) -> u64 {
        self.mul_add(a, b, 0)
    }

    /// `a b + c`.
    pub(crate) fn mul_add(self, a: u64, b: u64, c: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b) + u128::from(c))
    }

    pub(crate) fn pow(self, a: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, a) } else { square }
        })
    }

    pub(crate) fn inverse(self, a: u64) -> Option<u64> {
        let (mut upper, mut lower) = ((self.0, 0i64), (a, 1i64));
        while lower.0 > 1 {
            (upper, lower) = (lower, (upper.0 % lower.0, upper.1 - (upper.0 / lower.0) as i64 * lower.1));
        }
        (lower.0 == 1).then(|| lower.1.rem_euclid(self.0 as i64) as u64)
    }

    pub(crate) fn of(self, value: &BigInt) -> u64 {
        let horner = |high: u64, digit: u64| self.reduce(u128::from(high) << 64 | u128::from(digit));
        let magnitude = value.iter_u64_digits().rev().fold(0, horner);
        if value.is_negative() { self.sub(0, magnitude) } else { magnitude }
    }

    pub(crate) fn monomial(self, exponents: &[u32], point: &[u64]) -> u64 {
        let powers = exponents.iter().zip(point).filter(|&(&e, &x)| e > 0 && x != 1);
        powers.fold(1, |value, (&e, &x)| self.mul(value, if e == 1 { x } else { self.pow(x, e.into()) }))
    }

    /// The value of each term at `point`.
    pub(crate) fn terms_at(self, polynomial: &Polynomial, point: &[u64]) -> Vec<u64> {
        polynomial.terms().map(|(exponents, c)| self.mul(self.of(c), self.monomial(exponents, point))).collect()
    }

    /// The polynomial in `variable` whose terms have these values for coefficients.
    pub(crate) fn gather(self, polynomial: &Polynomial, values: &[u64], variable: usize) -> Vec<u64> {
        let mut image = Vec::new();
        for ((exponents, _), &value) in polynomial.terms().zip(values) {
            let power = exponents[variable] as usize;
            if power >= image.len() {
                image.resize(power + 1, 0);
            }
            image[power] = self.add(image[power], value);
        }
        trimmed(image)
    }

    /// A greatest common divisor, in any scaling. It takes no inverses.
    pub(super) fn gcd(self, mut a: Vec<u64>, mut b: Vec<u64>) -> Vec<u64> {
        while let Some((&leading, lower)) = b.split_last() {
            if lower.is_empty() {
                return b;
            }
            while a.len() > lower.len() {
                let top = a.remove(a.len() - 1);
                let (factor, offset) = (u128::from(self.0 - top), a.len() - lower.len());
                a[..offset].iter_mut().for_each(|x| *x = self.mul(*x, leading));
                for (x, &y) in a[offset..].iter_mut().zip(lower) {
                    *x = self.reduce(u128::from(*x) * u128::from(leading) + factor * u128::from(y));
                }
            }
            (a, b) = (b, trimmed(a));
        }
        a
    }

    /// The quotient by a monic divisor.
    pub(super) fn quotient(self, mut a: Vec<u64>, monic: &[u64]) -> Vec<u64> {
        let degree = monic.len() - 1;
        for top in (degree..a.len()).rev() {
            let factor = self.0 - a[top];
            a[top - degree..top].iter_mut().zip(monic).for_each(|(x, &y)| *x = self.mul_add(factor, y, *x));
        }
        a.split_off(degree)
    }
}

fn trimmed(mut polynomial: Vec<u64>) -> Vec<u64> {
    polynomial.truncate(polynomial.iter().rposition(|&x| x != 0).map_or(0, |top| top + 1));
    polynomial
}
