//! Word-prime kernels, lifting, Chinese remainders and reconstruction.
//!
//! Everything here reduces to one product of word matrices, whose inner loop is chosen at run time.

#![allow(unsafe_code)]

mod digits;
mod elimination;
mod grid;
mod integer_product;
mod kernel;
mod krylov;
mod lifting;
mod panels;
mod prime;
mod product;
mod remainders;
#[cfg(test)]
mod tests;

pub(crate) use elimination::{Reduced, determinant, echelon, inverse, solve};
pub(crate) use grid::Grid;
pub(crate) use integer_product::{IntegerMultiplier, borrowed_product, integer_product};
pub(crate) use krylov::{Chains, characteristic_polynomial, krylov_chains};
pub(crate) use lifting::{Fractions, Lifter, reconstruct, solve_rational};
pub(crate) use prime::{Prime, working_primes};
pub(crate) use product::{ExactMultiplier, Multiplier, product};
pub(crate) use remainders::{chinese_remainders, from_images, residues};

use rayon::prelude::*;

use crate::budget::Budget;

/// `work` on each item, in order. `cost` is roughly the cycles that all of it takes: only work that
/// repays it goes to other threads, and those run under this thread's budget.
pub(crate) fn share<T: Send, U: Send>(cost: usize, items: Vec<T>, work: &(dyn Fn(T) -> U + Sync)) -> Vec<U> {
    if items.len() < 2 || threads_for(cost) == 1 {
        return items.into_iter().map(work).collect();
    }
    let budget = Budget::current();
    items.into_par_iter().map(|item| budget.clone().run(|| work(item))).collect()
}

/// The threads among which work of about `cost` cycles is shared. Small work starts no thread pool.
pub(crate) fn threads_for(cost: usize) -> usize {
    if cost < crate::thresholds::SHARED_CYCLES { 1 } else { rayon::current_num_threads() }
}

/// `0..length` in consecutive ranges of at most `size`.
pub(crate) fn ranges(length: usize, size: usize) -> Vec<std::ops::Range<usize>> {
    (0..length).step_by(size.max(1)).map(|start| start..length.min(start + size.max(1))).collect()
}
