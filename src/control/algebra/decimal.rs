//! Rational numbers rounded to significant digits.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::ring::{Rationals, big};

/// `10^exponent`.
pub(crate) fn power_of_ten(exponent: i64) -> BigRational {
    let power = BigRational::from_integer(BigInt::from(10).pow(exponent.unsigned_abs() as u32));
    if exponent < 0 { power.recip() } else { power }
}

/// `(m, e)` such that `m 10^e` is the nearest to `|x| ≠ 0` for which m has this many digits.
fn scientific(x: &BigRational, digits: usize) -> (BigInt, i64) {
    let bits = x.numer().bits() as i64 - x.denom().bits() as i64;
    // At most the true exponent.
    let mut exponent = ((bits - 1) as f64 * std::f64::consts::LOG10_2).floor() as i64 - digits as i64;
    let limit = BigInt::from(10).pow(digits as u32);
    loop {
        let unit = power_of_ten(exponent);
        let (top, bottom) = (big::mul(&x.numer().abs(), unit.denom()), big::mul(x.denom(), unit.numer()));
        let mantissa = big::div_rem(&((top << 1) + &bottom), &(bottom << 1)).0;
        if mantissa < limit {
            return (mantissa, exponent);
        }
        exponent += 1;
    }
}

/// The nearest number with this many significant digits, which is at least 1.
pub(crate) fn rounded(x: &BigRational, digits: usize) -> BigRational {
    if x.is_zero() {
        return BigRational::zero();
    }
    let (mantissa, exponent) = scientific(x, digits);
    let unit = power_of_ten(exponent);
    Rationals::fraction(&(mantissa * x.numer().signum() * unit.numer()), unit.denom())
}

/// That number as `-12.5`, `0.003` or `1.25e-9`, without trailing zeros.
pub(crate) fn spell(x: &BigRational, digits: usize) -> String {
    if x.is_zero() {
        return "0".into();
    }
    let (mantissa, exponent) = scientific(x, digits);
    let (all, point) = (big::to_decimal(&mantissa), exponent + digits as i64);
    let figures = all.trim_end_matches('0');
    let with_point = |at: usize| match figures.split_at_checked(at) {
        Some((whole, fraction)) if !fraction.is_empty() => format!("{whole}.{fraction}"),
        _ => all[..at].into(),
    };
    let magnitude = match point {
        -3..=0 => format!("0.{}{figures}", "0".repeat(-point as usize)),
        1.. if exponent <= 0 => with_point(point as usize),
        _ => format!("{}e{}", with_point(1), point - 1),
    };
    if x.is_negative() { format!("-{magnitude}") } else { magnitude }
}
