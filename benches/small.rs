//! Times `brunovsky_form` on 4 states and 2 inputs inside one process, with its check.

use std::hint::black_box;
use std::time::Instant;

use brunovsky::ring::{Integers, PrimeField, PrincipalRing, Rationals};
use brunovsky::{Outcome, Result, System};

const A: [[i64; 4]; 4] = [[2, -1, 0, 3], [1, 4, -2, 0], [-3, 2, 1, 1], [2, -1, 5, -2]];
const B: [[i64; 2]; 4] = [[1, 0], [0, 1], [0, 0], [0, 0]];
const BATCHES: usize = 21;
const CALLS: u32 = 200;

fn time<R: PrincipalRing>(ring: R) -> Result<()> {
    let system = System::new(ring, A, B)?;
    assert!(matches!(system.brunovsky_form()?, Outcome::Form(_)));
    let mut batches = Vec::new();
    for _ in 0..BATCHES {
        let start = Instant::now();
        for _ in 0..CALLS {
            black_box(black_box(&system).brunovsky_form()?);
        }
        batches.push(start.elapsed() / CALLS);
    }
    batches.sort();
    println!("| {} | {:.1?} |", system.ring().name(), batches[BATCHES / 2]);
    Ok(())
}

fn main() -> Result<()> {
    println!("| Ring | Median time of a call |\n|---|---|");
    time(Rationals)?;
    time(Integers)?;
    time(PrimeField::new(101u8)?)
}
