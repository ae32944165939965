//! Sizes at which the fast primitives change method. None affects an answer.

/// A product over Z or GF(p) with no more terms than this is done as it is defined.
pub(super) const PLAIN_PRODUCT_TERMS: usize = 64;

/// Up to this order, elimination without fractions beats lifting and Chinese remainders, whatever
/// the length of the entries.
pub(super) const FRACTION_FREE_ORDER: usize = 8;

/// From this order, lifting finds most of a determinant sooner than Chinese remainders do, provided
/// that the entries have at most [`LIFTED_BITS_PER_ROW`] bits for each row.
pub(super) const LIFTED_DETERMINANT_ORDER: usize = 32;

/// See [`LIFTED_DETERMINANT_ORDER`].
pub(super) const LIFTED_BITS_PER_ROW: u64 = 12;

/// From this many bits in a denominator, a product modulo it costs less than a gcd with it.
pub(super) const SHARED_GCD_BITS: u64 = 128;
