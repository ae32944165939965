//! Textbook examples with a known answer.

mod disguise;
mod shape;

use std::fmt;

use super::dice::Dice;
use super::structure::{Defect, Structure};
use super::{as_step, require_size};
use crate::budget;
use crate::error::{Error, Result};
use crate::feedback::{Classification, Indices, Module, System, Transform};
use crate::linalg::Matrix;
use crate::ring::PrincipalRing;
use disguise::{Disguise, disguise};
use shape::{Shape, USUAL_STATES, Weakness, Wish, usual_inputs};

/// The most states, and the most inputs, of a generated system.
const LARGEST: usize = 100;

/// The most exercises of one call.
const LONGEST_SHEET: usize = 1000;

/// How often an exercise that repeats an earlier one is drawn again.
const REDRAWS: usize = 30;

/// How often a structure is drawn again in search of an answer that the sheet does not have yet.
const FRESH_DRAWS: usize = 8;

/// The structure that a generated system must have. What is left unsaid is chosen by the seed.
///
/// ```
/// use brunovsky::{ring::Integers, study::Request};
///
/// let request = Request::new(Integers).with_obstruction(1, [5.into()]);
/// let exercise = request.generate(7)?.expect("such systems exist");
/// let why = exercise.system().classify()?.obstruction().expect("it is not Brunovsky");
/// assert_eq!(why.to_string(), "M_1 = Z/5 is not free");
/// assert!(request.with_inputs(1).generate(7)?.is_err());
/// # Ok::<(), brunovsky::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Request<R: PrincipalRing> {
    ring: R,
    wish: Wish,
    blocks: Vec<Matrix<R>>,
    obstruction: Option<(usize, Vec<R::Element>)>,
    /// Whether the obstruction states its free part too.
    states_rank: bool,
    largest_entry: Option<u64>,
    mixed: bool,
}

/// A system in disguise, with its answer.
#[derive(Clone, Debug, PartialEq)]
pub struct Exercise<R: PrincipalRing> {
    system: System<R>,
    plain: System<R>,
    transform: Transform<R>,
    classification: Classification<R>,
    autonomous: Matrix<R>,
}

/// Why no system has the structure that was asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Impossible(String);

impl fmt::Display for Impossible {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Impossible {}

impl<R: PrincipalRing> Request<R> {
    /// Asks for a Brunovsky system over `ring`: until more is said, with 4 states and 2 inputs.
    pub fn new(ring: R) -> Self {
        Self {
            ring,
            wish: Wish::default(),
            blocks: Vec::new(),
            obstruction: None,
            states_rank: true,
            largest_entry: None,
            mixed: false,
        }
    }

    /// The indices of the reachable part. With an obstruction they are those over the field of
    /// fractions, or over Z/n those of a system over Z that it is the image of.
    #[must_use]
    pub fn with_indices(mut self, indices: impl IntoIterator<Item = usize>) -> Self {
        self.wish.indices = Some(Indices::new(indices));
        self
    }

    /// n. The states that given indices and modes leave over get further modes.
    #[must_use]
    pub fn with_states(mut self, states: usize) -> Self {
        self.wish.states = Some(states);
        self
    }

    /// m.
    #[must_use]
    pub fn with_inputs(mut self, inputs: usize) -> Self {
        self.wish.inputs = Some(inputs);
        self
    }

    /// Adds eigenvalues that no input reaches. One that is repeated gets an eigenvector each time.
    #[must_use]
    pub fn with_modes(mut self, modes: impl IntoIterator<Item = R::Element>) -> Self {
        // Different modes are linked into one cyclic block, whose Frobenius form needs no fractions.
        let mut runs: Vec<Vec<R::Element>> = Vec::new();
        for mode in modes {
            match runs.iter_mut().find(|run| !run.contains(&mode)) {
                Some(run) => run.push(mode),
                None => runs.push(vec![mode]),
            }
        }
        for run in runs {
            let entry =
                |i: usize, j| if i == j { run[i].clone() } else { self.ring.integer(u8::from(j == i + 1).into()) };
            self.blocks.push(Matrix::from_fn(&self.ring, run.len(), run.len(), entry));
        }
        self
    }

    /// Adds a square block of dynamics that no input reaches.
    #[must_use]
    pub fn with_uncontrollable(mut self, block: Matrix<R>) -> Self {
        self.blocks.push(block);
        self
    }

    /// Asks that M_i be the first module that is not free, and be the sum of the R/(d) for d in
    /// `summands`. A zero among them stands for R.
    #[must_use]
    pub fn with_obstruction(self, i: usize, summands: impl IntoIterator<Item = R::Element>) -> Self {
        Self { obstruction: Some((i, summands.into_iter().collect())), states_rank: true, ..self }
    }

    /// The same for the torsion of M_i alone: its free part is whatever the rest of the request leaves.
    #[must_use]
    pub fn with_torsion(self, i: usize, summands: impl IntoIterator<Item = R::Element>) -> Self {
        Self { states_rank: false, ..self.with_obstruction(i, summands) }
    }

    /// The largest number that A and B may show, in place of 9. It means nothing over a finite ring.
    #[must_use]
    pub fn with_largest_entry(self, bound: u64) -> Self {
        Self { largest_entry: Some(bound), ..self }
    }

    /// Leaves the verdict to the seed too. It goes with the size alone, not with a given structure.
    #[must_use]
    pub fn with_mixed_verdicts(self) -> Self {
        Self { mixed: true, ..self }
    }

    /// The exercise of this seed, the same on every platform. Fails past 100 states or inputs.
    pub fn generate(&self, seed: u64) -> Result<Result<Exercise<R>, Impossible>> {
        Ok(self.generate_many(seed, 1)?.map(|mut exercises| exercises.swap_remove(0)))
    }

    /// From 1 to 1000 different exercises. A longer list of the same seed begins with the shorter.
    pub fn generate_many(&self, seed: u64, count: usize) -> Result<Result<Vec<Exercise<R>>, Impossible>> {
        self.require_sense(count)?;
        let (mut exercises, mut answers) = (Vec::<Exercise<R>>::new(), Vec::new());
        for number in 0..count {
            budget::step("exercises", number, count)?;
            // Every four exercises of a mixed sheet have two of no defect, and one of each defect.
            let turn = Dice::new(seed, u64::MAX - number as u64 / 4).permutation(4)[number % 4];
            let defect = [Defect::None, Defect::None, Defect::Torsion, Defect::Unreached][turn];
            let mut dice = Dice::new(seed, number as u64);
            for redraws in 0.. {
                let structure = match self.fresh_structure(&answers, defect, &mut dice)? {
                    Ok(structure) => structure,
                    Err(why) => return Ok(Err(Impossible(why))),
                };
                let exercise = as_step("exercises", number, count).run(|| self.exercise(&structure, &mut dice))?;
                if exercises.iter().all(|earlier| earlier.system != exercise.system) {
                    exercises.push(exercise);
                    answers.push(structure);
                    break;
                }
                if redraws == REDRAWS {
                    return Err(Error::limit(format!("only {number} of {count} different systems were found"))
                        .with_hint("ask for fewer, or for more states"));
                }
            }
        }
        Ok(Ok(exercises))
    }

    fn require_sense(&self, count: usize) -> Result<()> {
        let Wish { indices, states, inputs } = &self.wish;
        require_size(states.unwrap_or(1), inputs.unwrap_or(1), LARGEST)?;
        let chains = indices.iter().flat_map(|indices| indices.iter().copied());
        let blocks = self.blocks.iter().map(Matrix::rows);
        let (level, summands) = self.obstruction.as_ref().map_or((1, 0), |(i, summands)| (*i, summands.len()));
        require_size(chains.chain(blocks).fold(0, usize::saturating_add).max(level).max(summands), 1, LARGEST)?;
        let fault = if !(1..=LONGEST_SHEET).contains(&count) {
            format!("the number of exercises must be from 1 to {LONGEST_SHEET}")
        } else if level == 0 {
            "the modules are numbered from M_1".into()
        } else if self.largest_entry == Some(0) {
            "the largest entry must be at least 1".into()
        } else if self.blocks.iter().any(|block| block.rows() != block.columns() || *block.ring() != self.ring) {
            format!("an uncontrollable block must be square, and over {}", self.ring.name())
        } else if self.mixed && (indices.is_some() || self.obstruction.is_some() || !self.blocks.is_empty()) {
            "mixed verdicts leave no room for given indices, modes or an obstruction".into()
        } else {
            return Ok(());
        };
        Err(Error::input(fault))
    }

    /// The same as [`Self::structure`], but if a few draws find one, with an answer that is not among `taken`.
    fn fresh_structure(
        &self,
        taken: &[Structure<R>],
        defect: Defect,
        dice: &mut Dice,
    ) -> Result<Result<Structure<R>, String>> {
        for _ in 0..FRESH_DRAWS {
            match self.structure(defect, dice)? {
                Ok(drawn) if taken.iter().any(|old| old.indices == drawn.indices && old.torsion == drawn.torsion) => {}
                fresh => return Ok(fresh),
            }
        }
        self.structure(defect, dice)
    }

    /// A structure that answers the request. Only a mixed one heeds `defect`.
    fn structure(&self, defect: Defect, dice: &mut Dice) -> Result<Result<Structure<R>, String>> {
        let ring = &self.ring;
        if self.mixed {
            let states = self.wish.states.unwrap_or(USUAL_STATES);
            let inputs = self.wish.inputs.unwrap_or(usual_inputs(states));
            return Ok(Ok(Structure::random(ring, states, inputs, defect, dice)));
        }
        let (level, module) = match self.module()? {
            Some((_, module)) if module.is_free() => {
                return Ok(Err(match R::IS_FIELD {
                    true => "over a field every module is free".into(),
                    false => format!("that module is {module}, which is free"),
                }));
            }
            Some(found) => found,
            None => (0, Module::free(ring, 0)),
        };
        let rank = self.states_rank.then_some(module.rank);
        let weakness = (level > 0).then_some(Weakness { level, rank, factors: module.torsion.len() });
        let given = self.blocks.iter().fold(Matrix::zero(ring, 0, 0), |sum, block| sum.direct_sum(block));
        let Shape { indices, inputs, unreached } = match self.wish.shape(given.rows(), weakness, dice) {
            Ok(shape) => shape,
            Err(why) => return Ok(Err(why)),
        };
        require_size(indices.total() + unreached, inputs, LARGEST)?;
        let modes = (given.rows()..unreached).map(|_| ring.integer(dice.within(3).into()));
        let more = Self::new(ring.clone()).with_modes(modes).blocks;
        let autonomous = more.iter().fold(given, |sum, block| sum.direct_sum(block));
        Ok(Ok(Structure { indices, inputs, autonomous, level, torsion: module.torsion }))
    }

    /// The obstruction in normal form.
    fn module(&self) -> Result<Option<(usize, Module<R>)>> {
        let Some((level, summands)) = &self.obstruction else { return Ok(None) };
        let (ring, size) = (&self.ring, summands.len());
        let relations =
            Matrix::from_fn(ring, size, size, |i, j| if i == j { summands[i].clone() } else { ring.zero() });
        Ok(Some((*level, Module::cokernel(ring, size, relations.smith_diagonal()?))))
    }

    /// The structure in disguise, checked against the request.
    fn exercise(&self, structure: &Structure<R>, dice: &mut Dice) -> Result<Exercise<R>> {
        let Disguise { system, transform, fits } = disguise(structure, self.largest_entry, dice)?;
        if let Some(bound) = self.largest_entry.filter(|_| !fits) {
            return Err(Error::limit(format!("no such system was found with entries of at most {bound}"))
                .with_hint("allow larger entries, or try another seed"));
        }
        let plain = structure.system()?;
        transform.verify(&system, &plain).map_err(Error::check)?;
        let classification = plain.classify()?;
        let weak = classification.obstruction().filter(|why| !why.module().is_free());
        let torsion = weak.as_ref().map_or((0, &[][..]), |why| (why.index(), why.module().torsion()));
        if classification.is_reachable() != structure.is_reachable()
            || classification.indices().is_some_and(|indices| indices != structure.indices)
            || torsion != (structure.level, &structure.torsion[..])
        {
            return Err(Error::check("the system does not have the structure that was asked for"));
        }
        Ok(Exercise { system, plain, transform, classification, autonomous: structure.autonomous.clone() })
    }
}

impl<R: PrincipalRing> Exercise<R> {
    /// The system to set.
    pub fn system(&self) -> &System<R> {
        &self.system
    }

    /// The same system with its structure in plain sight: without an obstruction, `diag(A_c, J)`.
    pub fn plain(&self) -> &System<R> {
        &self.plain
    }

    /// The checked transform that takes the system to the plain one.
    pub fn transform(&self) -> &Transform<R> {
        &self.transform
    }

    /// Its modules, verdict and indices.
    pub fn classification(&self) -> &Classification<R> {
        &self.classification
    }

    /// J, the dynamics that no input reaches. It has no rows if the system is reachable.
    pub fn uncontrollable(&self) -> &Matrix<R> {
        &self.autonomous
    }
}
