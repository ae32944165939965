//! Integers in radix 10^15, for numbers that are made by big-by-small products and then printed.
//!
//! Such products cost the same in any radix, and in this one the digits are written in linear time.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod common_factors;
mod divisor;
mod fractions;
mod long_divisor;
mod montgomery;
mod number;
mod operator;
mod products;
mod radix;
#[cfg(target_arch = "x86_64")]
mod short;
mod small_primes;
mod spelling;
#[cfg(test)]
mod tests;

pub(crate) use common_factors::{common_factors, is_unit_multiple};
pub(crate) use divisor::WordDivisor;
pub(crate) use fractions::FractionRow;
pub(crate) use number::{Decimal, Decimals};
pub(crate) use operator::Operator;
pub(crate) use small_primes::SmallPrimes;

/// The decimal digits in a limb.
const DIGITS: usize = 15;

/// Below 2^50, so that limbs are operands of the exact word product.
const RADIX: u64 = 10u64.pow(DIGITS as u32);
