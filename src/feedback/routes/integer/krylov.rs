//! The Krylov columns of an integer system: exactly, and their chains modulo a prime.

use std::ops::Range;

use num_bigint::BigInt;

use crate::budget;
use crate::error::Result;
use crate::feedback::{Indices, System};
use crate::linalg::integer::grid;
use crate::modular::{Grid, IntegerMultiplier, Prime, krylov_chains, working_primes};
use crate::ring::Integers;

pub(super) struct Krylov {
    /// A, as the right factor of row vectors.
    pub a: Grid<BigInt>,
    pub prime: Prime,
    /// For each input, the length of its chain modulo that prime.
    pub lengths: Vec<usize>,
    /// Takes a column, written as a row, to the next.
    step: IntegerMultiplier,
    /// The transposes of B, AB, A²B, …, as far as they have been asked for.
    blocks: Vec<Grid<BigInt>>,
    bytes: u64,
}

impl Krylov {
    pub(super) fn new(system: &System<Integers>) -> Result<Self> {
        let (a, inputs) = (grid(system.a()), grid(system.b()).into_transpose());
        let prime = working_primes().next().expect("there are working primes");
        let lengths = chain_lengths(prime, &a, &inputs)?;
        Ok(Self { step: IntegerMultiplier::new(&a.transpose()), a, prime, lengths, blocks: vec![inputs], bytes: 0 })
    }

    pub(super) fn states(&self) -> usize {
        self.a.rows()
    }

    /// The indices modulo the working prime.
    pub(super) fn indices(&self) -> Indices {
        Indices::new(self.lengths.iter().copied())
    }

    /// The indices modulo another prime.
    pub(super) fn indices_modulo(&self, p: Prime) -> Result<Indices> {
        chain_lengths(p, &self.a, &self.blocks[0]).map(Indices::new)
    }

    /// Makes the first `levels` blocks.
    pub(super) fn grow(&mut self, levels: usize) -> Result<()> {
        while self.blocks.len() < levels {
            budget::step("Krylov columns", self.blocks.len(), levels)?;
            let next = self.step.apply(&self.blocks[self.blocks.len() - 1]);
            self.bytes += next.entries().iter().map(|x| x.bits() / 8).sum::<u64>();
            budget::afford("the Krylov matrix", self.bytes)?;
            self.blocks.push(next);
        }
        Ok(())
    }

    /// The transpose of `A^level B`, which must have been made.
    pub(super) fn block(&self, level: usize) -> &Grid<BigInt> {
        &self.blocks[level]
    }

    /// The blocks `A^level B` side by side.
    pub(super) fn columns(&mut self, levels: Range<usize>) -> Result<Grid<BigInt>> {
        self.grow(levels.end)?;
        let (m, blocks) = (self.lengths.len(), &self.blocks[levels]);
        Ok(Grid::from_fn(self.states(), m * blocks.len(), |i, j| blocks[j / m][(j % m, i)].clone()))
    }
}

fn chain_lengths(p: Prime, a: &Grid<BigInt>, inputs: &Grid<BigInt>) -> Result<Vec<usize>> {
    Ok(krylov_chains(p, &a.map(|x| p.of_integer(x)).transpose(), &inputs.map(|x| p.of_integer(x)))?.lengths)
}
