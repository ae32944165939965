//! Q(a, b, …): sparse polynomials over Z, their greatest common divisors, and their quotients.

pub(crate) mod factors;
mod field;
mod fraction;
pub(crate) mod gcd;
mod interpolation;
pub(crate) mod polynomial;
mod product;
pub(crate) mod residues;
mod spelling;

pub use field::RationalFunctions;
pub use fraction::RationalFunction;
