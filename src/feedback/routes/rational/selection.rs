//! Which Krylov columns are independent: found modulo a prime, and proved over Q.
//!
//! Columns that are independent modulo p are so over Q. That no more are takes two proofs, neither
//! of which a generic system needs: linear forms that vanish on all the columns, and the relation
//! that ends each chain which stops before the reachable subspace is full.

use std::cmp::Reverse;

use num_traits::Zero;

use super::annihilator::Annihilator;
use super::krylov::Krylov;
use super::pair::{Pair, residues};
use crate::budget;
use crate::error::{ErrorKind, Result};
use crate::feedback::{Indices, System};
use crate::modular::{self, Chains, Lifter, Multiplier, Prime, borrowed_product, working_primes};
use crate::ring::Rationals;
use crate::thresholds::SHORT_PRIME_STATES;

/// The row-by-row selection modulo a prime. All of it is proved but how the rank is shared among the chains.
pub(super) struct Selection {
    pub prime: Prime,
    pub chains: Chains,
    /// The first states on which the selected columns are independent.
    pub pivots: Vec<usize>,
    /// The forms that vanish on the reachable subspace.
    pub annihilator: Annihilator,
}

impl Selection {
    /// The selection over Q.
    pub(super) fn proved(system: &System<Rationals>) -> Result<Self> {
        Self::proved_by(system, &mut working_primes())
    }

    /// The Kronecker indices. Where nothing is lifted, a short prime finds them soonest.
    pub(super) fn proved_indices(system: &System<Rationals>) -> Result<Indices> {
        let short = (system.states() >= SHORT_PRIME_STATES).then_some(Prime::new((1 << 25) - 39));
        Ok(Self::proved_by(system, &mut short.into_iter().chain(working_primes()))?.indices())
    }

    fn proved_by(system: &System<Rationals>, primes: &mut dyn Iterator<Item = Prime>) -> Result<Self> {
        loop {
            let selection = Self::candidate(system, primes)?;
            if selection.is_right(system)? {
                return Ok(selection);
            }
        }
    }

    /// What `build` makes of the selection over Q, where its checks fail on any other.
    pub(super) fn until_checked<T>(system: &System<Rationals>, build: &dyn Fn(&Self) -> Result<T>) -> Result<T> {
        let selection = Self::candidate(system, &mut working_primes())?;
        match build(&selection) {
            Err(error) if error.kind() == ErrorKind::Check => build(&Self::proved(system)?),
            outcome => outcome,
        }
    }

    /// Takes primes until the rank is full, or their annihilators are the images of a true one.
    fn candidate(system: &System<Rationals>, primes: &mut dyn Iterator<Item = Prime>) -> Result<Self> {
        let n = system.states();
        let (mut best, mut used, mut images, mut trial) = (None, Vec::new(), Vec::new(), 1);
        loop {
            let prime = primes.next().expect("only the primes that divide a few minors fail");
            let Some((a, b)) = residues(prime, system.a()).zip(residues(prime, system.b())) else { continue };
            let step = Multiplier::transposed(prime, &a);
            drop(a);
            let chains = Chains::new(&step, &b.transpose())?;
            let pivots = chains.span.pivots();
            if pivots.len() == n {
                return Ok(Self { prime, chains, pivots, annihilator: Annihilator::none(n) });
            }
            // An unlucky prime loses rank, or moves a pivot to a later state.
            let profile = Some((pivots.len(), Reverse(pivots.clone())));
            if profile < best {
                continue;
            } else if profile > best {
                (best, used, images, trial) = (profile, Vec::new(), Vec::new(), 1);
            }
            used.push(prime);
            images.push(chains.span.kernel().select_columns(&pivots).into_entries());
            if used.len() >= trial {
                let size = images[0].iter().filter(|&&residue| residue > 1).count() * used.len();
                budget::afford("the forms that no input reaches", size as u64 * 3)?;
                if let Some(annihilator) = Annihilator::proved(system, &chains.span, &used, &images)? {
                    return Ok(Self { prime, chains, pivots, annihilator });
                }
                trial = used.len() * 4 / 3 + 1;
            }
        }
    }

    /// Whether each chain that ends early depends over Q too on the columns before its end.
    fn is_right(&self, system: &System<Rationals>) -> Result<bool> {
        let early = Vec::from_iter((0..system.inputs()).filter(|&j| self.selected_before_end(j) < self.rank()));
        let Some(count) = early.iter().map(|&j| self.selected_before_end(j)).max() else { return Ok(true) };
        let krylov = Krylov::up_to(&Pair::new(system)?, self, &early)?;
        let first = Vec::from_iter(0..count);
        let states = modular::echelon(self.prime, &self.chains.vectors.select_rows(&first))?;
        let (vectors, ends) = (krylov.vectors.map(|x| x).select_rows(&first), krylov.ends.select_rows(&early));
        let (pivots, others) = (states.pivots(), states.free_columns());
        let block = vectors.select_columns(&pivots).transpose();
        let lifter = working_primes().find_map(|p| Lifter::new(p, &block).transpose());
        let found = lifter
            .expect("the block is invertible modulo one prime")?
            .solve(&ends.select_columns(&pivots).into_transpose())?;
        let is_backward = |(k, &j)| (self.selected_before_end(j)..count).all(|i| found.numerators[(i, k)].is_zero());
        Ok(early.iter().enumerate().all(is_backward)
            && borrowed_product(&found.numerators.map(|x| x).transpose(), &vectors.select_columns(others))
                == ends.select_columns(others).map(|x| x * &found.denominator))
    }

    /// The dimension of the reachable subspace.
    pub(super) fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// For each input, the length of its chain.
    pub(super) fn lengths(&self) -> &[usize] {
        &self.chains.lengths
    }

    pub(super) fn indices(&self) -> Indices {
        Indices::new(self.lengths().iter().copied())
    }

    /// The inputs that start a chain, longest first and among equals in their own order; then the others.
    pub(super) fn inputs_in_order(&self) -> Vec<usize> {
        let mut inputs = Vec::from_iter(0..self.lengths().len());
        inputs.sort_by_key(|&j| Reverse(self.lengths()[j]));
        inputs
    }

    /// The inputs that start a chain, in the order of the indices.
    pub(super) fn leading_inputs(&self) -> Vec<usize> {
        self.inputs_in_order().into_iter().filter(|&j| self.lengths()[j] > 0).collect()
    }

    /// The input and the power of A of each selected column, in their order.
    pub(super) fn columns(&self) -> Vec<(usize, usize)> {
        let mut columns: Vec<_> =
            self.lengths().iter().enumerate().flat_map(|(j, &k)| (0..k).map(move |i| (j, i))).collect();
        columns.sort_unstable_by_key(|&(input, power)| (power, input));
        columns
    }

    /// The place among the selected columns of the last of each chain, in the order of the indices.
    pub(super) fn chain_ends(&self) -> Vec<usize> {
        self.leading_inputs().into_iter().map(|j| self.selected_before(j, self.lengths()[j] - 1)).collect()
    }

    /// How many columns are selected before the first of this input's that is not.
    pub(super) fn selected_before_end(&self, input: usize) -> usize {
        self.selected_before(input, self.lengths()[input])
    }

    fn selected_before(&self, input: usize, power: usize) -> usize {
        self.lengths().iter().enumerate().map(|(j, &length)| length.min(power + usize::from(j < input))).sum()
    }
}
