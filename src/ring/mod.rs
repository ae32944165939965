//! The ring contract, and a file a ring.
//!
//! A ring is a value that operates on plain elements: `ring.add(&a, &b)`. Implement [`Ring`] and
//! either [`PrincipalRing`] or [`Field`], and every algorithm of this crate works over it.

pub(crate) mod big;
pub(crate) mod finite;
pub(crate) mod functions;
mod integers;
mod integers_mod;
mod modulus;
pub(crate) mod polynomials;
mod prime_field;
mod rationals;
pub(crate) mod residues;
pub(crate) mod spelling;
mod traits;

pub use functions::*;
pub use integers::Integers;
pub use integers_mod::IntegersMod;
pub use polynomials::{Polynomial, Polynomials};
pub use prime_field::PrimeField;
pub use rationals::Rationals;
pub use traits::{Bezout, Field, PrincipalRing, Ring};
