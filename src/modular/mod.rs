//! Word-prime kernels, lifting, Chinese remainders and reconstruction.
//!
//! Everything here reduces to one product of word matrices, whose inner loop is chosen at run time.

#![allow(unsafe_code)]

pub(crate) mod decimal;
mod digits;
#[cfg(target_arch = "x86_64")]
mod doubles;
mod elimination;
mod grid;
mod integer_product;
mod kernel;
mod krylov;
mod lifting;
mod modulus;
mod panels;
mod prime;
mod product;
mod remainders;
#[cfg(test)]
mod tests;
mod threads;

pub(crate) use elimination::{Reduced, determinant, echelon, inverse, solve};
pub(crate) use grid::Grid;
pub(crate) use integer_product::{IntegerMultiplier, borrowed_product, integer_product};
pub(crate) use krylov::{Chains, characteristic_polynomial, krylov_chains};
pub(crate) use lifting::{Fractions, Lifter, reconstruct, solve_rational};
pub(crate) use modulus::{LongPrime, Modulus};
pub(crate) use prime::{Prime, working_primes};
pub(crate) use product::{ExactMultiplier, Multiplier, product};
pub(crate) use remainders::{chinese_remainders, from_images};
pub(crate) use threads::{ranges, share, threads_for};
