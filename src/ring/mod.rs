//! The ring contract, and a file a ring.
//!
//! A ring is a value that operates on plain elements: `ring.add(&a, &b)`. Implement [`Ring`] and
//! either [`PrincipalRing`] or [`Field`], and every algorithm of this crate works over it.
//! [`check_conformance`] tests an implementation against the contract.

pub(crate) mod big;
mod conformance;
pub(crate) mod finite;
pub(crate) mod functions;
mod galois;
mod gaussian;
mod integers;
mod integers_mod;
mod localized;
mod modulus;
pub(crate) mod polynomials;
mod prime_field;
mod rationals;
pub(crate) mod residues;
pub(crate) mod spelling;
pub(crate) mod squares;
mod traits;

pub use conformance::check_conformance;
pub use functions::*;
pub use galois::GaloisField;
pub use gaussian::{Gaussian, GaussianIntegers};
pub use integers::Integers;
pub use integers_mod::IntegersMod;
pub use localized::LocalizedIntegers;
pub use polynomials::{Polynomial, Polynomials};
pub use prime_field::PrimeField;
pub use rationals::Rationals;
pub use traits::{Bezout, Field, PrincipalRing, Ring};
