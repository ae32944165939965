//! The main job over Q, Z and GF(p), the command line, and the manual.

#[path = "../support/mod.rs"]
mod support;

mod certificates;
mod command_line;
mod invariants;
#[cfg(unix)]
mod manual;
mod normal_forms;
mod reports;

/// Runs a generic test over Q, Z, two small prime fields and one past 64 bits.
macro_rules! over_each_ring {
    ($test:ident) => {{
        use brunovsky::ring::{Integers, PrimeField, Rationals};
        $test(&Rationals);
        $test(&Integers);
        for p in [2, 7, (1u128 << 89) - 1] {
            $test(&PrimeField::new(p).unwrap());
        }
    }};
}
pub(crate) use over_each_ring;

/// A small system that is often degenerate: sparse, with dependent or zero inputs, or with m > n.
fn any_system<R: brunovsky::ring::Ring>(ring: &R, rng: &mut support::Rng) -> brunovsky::System<R> {
    let (n, m, sparsity) = (1 + rng.below(4), 1 + rng.below(3), 1 + rng.below(3));
    let mut entry = |_, _| ring.integer(if rng.below(sparsity) == 0 { rng.within(4) } else { 0 }.into());
    let [a, b] = [n, m].map(|columns| brunovsky::Matrix::from_fn(ring, n, columns, &mut entry));
    brunovsky::System::new(ring.clone(), a, b).unwrap()
}
