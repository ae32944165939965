//! The sizes at which one method for large integers gives way to another.

/// Decimal strings longer than this are read in pieces of this length, which are joined in pairs.
/// It is about where num-bigint's product stops being quadratic.
pub(super) const SPLIT_DIGITS: usize = 1216;

/// From this size GMP's gcd repays the copying of its operands.
#[cfg(feature = "gmp")]
pub(super) const GMP_GCD_BITS: u64 = 256;

/// From this size GMP's product, quotient and printing repay the copying of their operands.
#[cfg(feature = "gmp")]
pub(super) const GMP_PRODUCT_BITS: u64 = 1024;
