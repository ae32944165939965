//! How large an expression may be once it is expanded, judged before any ring expands it.

use super::limits;
use crate::error::{Error, Result};

/// Estimates for the numerator or the denominator of an expression, whichever is larger.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Size {
    terms: f64,
    degree: f64,
    /// log₂ of the sum of the coefficients' magnitudes.
    bits: f64,
    /// A bit for each symbol, chosen by its name.
    symbols: u128,
}

/// The number of ways to choose `k` things of `kinds` kinds, or something past every limit.
fn multisets(kinds: f64, k: f64) -> f64 {
    let (few, many) = ((kinds - 1.0).min(k), (kinds - 1.0).max(k));
    (1..=few.min(64.0) as u32).fold(1.0, |count, i| count * (many + f64::from(i)) / f64::from(i))
}

impl Size {
    pub fn number(bits: u64) -> Self {
        Self { terms: 1.0, degree: 0.0, bits: bits.saturating_sub(1) as f64, symbols: 0 }
    }

    pub fn symbol(name: &str) -> Self {
        let hash = name.bytes().fold(0u32, |hash, byte| hash.wrapping_mul(11).wrapping_add(byte.into()));
        Self { terms: 1.0, degree: 1.0, bits: 0.0, symbols: 1 << (hash % u128::BITS) }
    }

    pub fn sum(parts: &[Self]) -> Self {
        let widest = parts.iter().copied().fold(Self::number(0), Self::quotient);
        let terms = parts.iter().map(|part| part.terms).sum();
        Self { terms, bits: widest.bits + (parts.len() as f64).log2(), ..widest }.capped()
    }

    pub fn quotient(self, other: Self) -> Self {
        Self {
            terms: self.terms.max(other.terms),
            degree: self.degree.max(other.degree),
            bits: self.bits.max(other.bits),
            symbols: self.symbols | other.symbols,
        }
    }

    pub fn product(self, other: Self) -> Result<Self> {
        let product = Self {
            terms: self.terms * other.terms,
            degree: self.degree + other.degree,
            bits: self.bits + other.bits,
            symbols: self.symbols | other.symbols,
        };
        product.capped().checked(self.terms.min(other.terms) > 1.0 || self.bits.min(other.bits) > 64.0)
    }

    pub fn power(self, exponent: u64) -> Result<Self> {
        let k = exponent as f64;
        let power = Self { terms: multisets(self.terms, k), degree: self.degree * k, bits: self.bits * k, ..self };
        power.capped().checked(true)
    }

    /// There are no more terms than monomials of this degree.
    fn capped(self) -> Self {
        let monomials = multisets(f64::from(self.symbols.count_ones()) + 1.0, self.degree);
        Self { terms: self.terms.min(monomials), ..self }
    }

    fn checked(self, expands: bool) -> Result<Self> {
        if self.degree > limits::DEGREE {
            return Err(Error::limit(format!("the degree of this entry passes the limit of {}", limits::DEGREE)));
        }
        if expands && (self.terms > limits::TERMS || self.terms * self.bits > limits::EXPANSION_BITS as f64) {
            return Err(too_large());
        }
        Ok(self)
    }
}

pub(super) fn too_large() -> Error {
    let (terms, kib) = (limits::TERMS, limits::EXPANSION_BITS >> 13);
    Error::limit(format!("this entry would expand past the limit of {terms} terms or {kib} KiB"))
}
