//! The criterion, tried on random systems in random disguises.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::criterion::{CERTIFICATE_DIFFERS, Counterexample, Criterion, MODULES_DIFFER, Truth, certified_indices};
use crate::budget;
use crate::error::{Error, Result};
use crate::feedback::{Indices, System, Transform};
use crate::linalg::Matrix;
use crate::ring::PrincipalRing;
use crate::study::dice::{Dice, symbols, words};
use crate::study::structure::{Defect, Structure};
use crate::study::{as_step, require_size};
use crate::thresholds::CENSUS_CHUNKS_A_THREAD;

/// The most states, and the most inputs, of a sampled system.
const LARGEST: usize = 100;

/// What a criterion made of random systems.
///
/// Three in four have a planted answer: Brunovsky, with torsion, or not reachable. The rest have
/// random entries, and count as Brunovsky if the engine builds a transform that passes its check.
/// Each is then moved by a random element of the feedback group.
///
/// ```
/// use brunovsky::ring::IntegersMod;
/// use brunovsky::study::{Criterion, Sample};
///
/// let ring = IntegersMod::new(6u32)?;
/// assert!(Sample::take(&ring, 3, 2, Criterion::Free, 20, 0)?.counterexamples.is_empty());
/// assert!(!Sample::take(&ring, 3, 2, Criterion::Projective, 20, 0)?.counterexamples.is_empty());
/// # Ok::<(), brunovsky::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample<R: PrincipalRing> {
    /// How many systems were tried.
    pub pairs: u64,
    /// How many of them are reachable.
    pub reachable: u64,
    /// How many are Brunovsky, by their indices.
    pub brunovsky: BTreeMap<Indices, u64>,
    /// One for each way of being wrong.
    pub counterexamples: Vec<Counterexample<R>>,
}

impl<R: PrincipalRing> Sample<R> {
    /// Tries `count` systems on all threads. The same seed gives the same systems.
    pub fn take(ring: &R, states: usize, inputs: usize, criterion: Criterion, count: usize, seed: u64) -> Result<Self> {
        require_size(states, inputs, LARGEST)?;
        if count == 0 {
            return Err(Error::input("a sample needs at least one system"));
        }
        let trial = Trial { ring, states, inputs, criterion, extras: extras(ring) };
        let mut sample = Self { pairs: 0, reachable: 0, brunovsky: BTreeMap::new(), counterexamples: Vec::new() };
        let batch = CENSUS_CHUNKS_A_THREAD * rayon::current_num_threads();
        for start in (0..count).step_by(batch) {
            budget::step("systems", start, count)?;
            let budget = as_step("systems", start, count);
            let run = |number| budget.clone().run(|| trial.run(number, &mut Dice::new(seed, number as u64)));
            let outcomes: Vec<_> = (start..count.min(start.saturating_add(batch))).into_par_iter().map(run).collect();
            for outcome in outcomes {
                sample.record(outcome?);
            }
        }
        Ok(sample)
    }

    fn record(&mut self, (truth, wrong): (Truth, Option<Counterexample<R>>)) {
        self.pairs += 1;
        self.reachable += u64::from(truth.reachable);
        if let Some(indices) = truth.indices {
            *self.brunovsky.entry(indices).or_default() += 1;
        }
        let Some(wrong) = wrong else { return };
        match self.counterexamples.iter_mut().find(|known| known.reason == wrong.reason) {
            Some(known) => known.count += 1,
            None => self.counterexamples.push(wrong),
        }
    }
}

/// Elements beyond the integers: the ring's symbols, and the inverses that it has of small numbers.
fn extras<R: PrincipalRing>(ring: &R) -> Vec<R::Element> {
    let numbers = Vec::from_iter(words(&ring.name()).chain(["2", "3"]).filter_map(|word| word.parse().ok()));
    let inverses = numbers.into_iter().filter_map(|number| ring.inverse(&ring.integer(number)));
    symbols(ring).into_iter().chain(inverses).collect()
}

struct Trial<'a, R: PrincipalRing> {
    ring: &'a R,
    states: usize,
    inputs: usize,
    criterion: Criterion,
    extras: Vec<R::Element>,
}

impl<R: PrincipalRing> Trial<'_, R> {
    fn run(&self, number: usize, dice: &mut Dice) -> Result<(Truth, Option<Counterexample<R>>)> {
        let (ring, n, m) = (self.ring, self.states, self.inputs);
        let (plain, truth) = match [Defect::None, Defect::Torsion, Defect::Unreached].get(number % 4) {
            Some(&defect) => {
                let structure = Structure::random(ring, n, m, defect, dice);
                let indices = structure.is_brunovsky().then(|| structure.indices.clone());
                (structure.system()?, Truth { reachable: structure.is_reachable(), indices })
            }
            None => {
                let plain = System::new(ring.clone(), self.matrix(n, n, dice), self.matrix(n, m, dice))?;
                let truth = Truth { reachable: plain.classify()?.is_reachable(), indices: certified_indices(&plain)? };
                (plain, truth)
            }
        };
        let disguise =
            Transform { p: self.invertible(n, dice), q: self.invertible(m, dice), k: self.matrix(m, n, dice) };
        let system = disguise.apply(&plain)?;
        let found = system.classify()?;
        let reason = match self.criterion.fault(&found, &truth) {
            None if found != plain.classify()? => Some(MODULES_DIFFER),
            None if certified_indices(&system)? != truth.indices => Some(CERTIFICATE_DIFFERS),
            fault => fault,
        };
        Ok((truth, reason.map(|reason| Counterexample { system, reason, count: 1 })))
    }

    fn element(&self, dice: &mut Dice) -> R::Element {
        let integer = dice.within(3);
        dice.element(self.ring, integer, &self.extras)
    }

    fn matrix(&self, rows: usize, columns: usize, dice: &mut Dice) -> Matrix<R> {
        Matrix::from_fn(self.ring, rows, columns, |_, _| self.element(dice))
    }

    /// A permutation of the rows of a lower times an upper unitriangular matrix.
    fn invertible(&self, size: usize, dice: &mut Dice) -> Matrix<R> {
        let mut entry = |i, j| if i > j { self.element(dice) } else { self.ring.integer(u8::from(i == j).into()) };
        let [lower, other] = [(); 2].map(|()| Matrix::from_fn(self.ring, size, size, &mut entry));
        (&lower * &other.transpose()).select_rows(dice.permutation(size))
    }
}
