//! `generate`.

use super::{flag, named_ring, obstruction, report};
use crate::command::Report;
use crate::command::rings::with_ring;
use crate::error::{Error, ErrorKind, Result};
use crate::input;
use crate::linalg::frobenius::companion_blocks;
use crate::report::phrases::ring_math;
use crate::report::study::exercises::{Exercises, Refusal, Solved, variable};
use crate::ring::{Polynomials, PrincipalRing};
use crate::study::{Exercise, Request, as_step};

/// Make a textbook example with a known answer, or a worksheet with its key
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(after_help = EXAMPLE))]
pub struct Generate {
    /// The ring [default: Q]
    #[cfg_attr(feature = "cli", arg(long))]
    pub ring: Option<String>,
    /// The indices of the reachable part, as in 3,2,1 [default: chosen by the seed]
    #[cfg_attr(feature = "cli", arg(long, value_name = "LIST", value_delimiter = ','))]
    pub indices: Vec<usize>,
    /// The number of states [default: as many as the rest needs, or 4]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub states: Option<usize>,
    /// The number of inputs [default: one for each index]
    #[cfg_attr(feature = "cli", arg(long, value_name = "M"))]
    pub inputs: Option<usize>,
    /// Uncontrollable modes, as in 2,-1; a monic polynomial such as s^2+1 stands for its roots
    #[cfg_attr(feature = "cli", arg(long, value_name = "LIST", allow_hyphen_values = true))]
    pub modes: Option<String>,
    /// The first module that is not free, as in M_1=Z/5 or M_2=Z+Z/3; Z/5 alone is the torsion of M_1
    #[cfg_attr(feature = "cli", arg(long, value_name = "MODULE"))]
    pub obstruction: Option<String>,
    /// Mix systems that are Brunovsky, that are not, and that are not reachable
    #[cfg_attr(feature = "cli", arg(long))]
    pub mixed: bool,
    /// The largest number in A and B [default: 9]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub largest: Option<u64>,
    /// The same seed gives the same systems
    #[cfg_attr(feature = "cli", arg(long, default_value_t = 0))]
    pub seed: u64,
    /// Write a worksheet of this many exercises, and its key
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub count: Option<usize>,
    /// What to write: questions, key or both [default: questions, or with --count both]
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub part: Option<String>,
}

#[cfg(feature = "cli")]
const EXAMPLE: &str = "\
Examples:
  brunovsky generate --ring Z --indices 3,2,1 --seed 7 | brunovsky prove -
  brunovsky generate --ring Z --obstruction M_1=Z/5
  brunovsky generate --ring Z --states 3 --mixed --count 8 --latex -o sheet.tex

The exit status is 1 if no system has the structure asked for.";

impl Generate {
    /// The systems, or the reason that there are none.
    pub fn run(&self) -> Result<Report> {
        with_ring!(named_ring(self.ring.as_deref())?, ring => self.over(&ring))
    }

    fn over<R: PrincipalRing>(&self, ring: &R) -> Result<Report> {
        let (has_questions, has_key) = self.parts()?;
        let exercises = match self.request(ring)?.generate_many(self.seed, self.count.unwrap_or(1))? {
            Ok(exercises) => exercises,
            Err(why) => return Ok(report(ring, Refusal { ring: ring_math(ring), reason: why.to_string() })),
        };
        let (total, mut all) = (exercises.len(), Vec::new());
        for exercise in exercises {
            let budget = as_step("solutions", all.len(), total);
            all.push(if has_key {
                budget.run(|| solve(exercise))?
            } else {
                Solved { exercise, proof: None, modes: Vec::new() }
            });
        }
        let (seed, is_sheet) = (self.seed, self.count.is_some());
        Ok(report(ring, Exercises { ring: ring.clone(), seed, all, is_sheet, has_questions, has_key }))
    }

    /// Whether the questions are wanted, and whether the key is.
    fn parts(&self) -> Result<(bool, bool)> {
        match self.part.as_deref() {
            None => Ok((true, self.count.is_some())),
            Some("questions") => Ok((true, false)),
            Some("key") => Ok((false, true)),
            Some("both") => Ok((true, true)),
            Some(other) => Err(Error::input(format!("there is no part `{}`", other.escape_debug()))
                .with_hint("write questions, key or both")
                .at(flag("--part"))),
        }
    }

    fn request<R: PrincipalRing>(&self, ring: &R) -> Result<Request<R>> {
        let mut request = Request::new(ring.clone());
        if !self.indices.is_empty() {
            // An index 0 is an input that starts no chain.
            request = request.with_indices(self.indices.iter().copied()).with_inputs(self.indices.len());
        }
        if let Some(states) = self.states {
            request = request.with_states(states);
        }
        if let Some(inputs) = self.inputs {
            request = request.with_inputs(inputs);
        }
        if let Some(bound) = self.largest {
            request = request.with_largest_entry(bound);
        }
        if let Some(modes) = &self.modes {
            request = with_modes(request, ring, modes)?;
        }
        if let Some(module) = &self.obstruction {
            let (level, summands) = obstruction::read(ring, module)?;
            request = match level {
                None if summands.iter().all(|d| !ring.is_zero(d)) => request.with_torsion(1, summands),
                _ => request.with_obstruction(level.unwrap_or(1), summands),
            };
        }
        Ok(if self.mixed { request.with_mixed_verdicts() } else { request })
    }
}

/// Adds each constant of the list as a mode, and each polynomial as its companion matrix.
fn with_modes<R: PrincipalRing>(mut request: Request<R>, ring: &R, list: &str) -> Result<Request<R>> {
    const MOST_MODES: usize = 100;
    let (s, mut modes) = (variable(ring), Vec::new());
    let hint = format!("modes outside the ring are given by their monic polynomial, as in {s}^2+1");
    let polynomials = Polynomials::over(ring.clone(), s);
    for factor in input::elements(&polynomials, list, "--modes").map_err(|error| error.with_hint(&hint))? {
        match factor.coefficients() {
            [] => modes.push(ring.zero()),
            [mode] => modes.push(mode.clone()),
            [lower @ .., leading] if ring.is_one(leading) && lower.len() <= MOST_MODES => {
                request = request.with_uncontrollable(companion_blocks(ring, std::slice::from_ref(&factor)));
            }
            _ => {
                let error = Error::input(format!("a polynomial must be monic, and of degree at most {MOST_MODES}"));
                return Err(error.at(flag("--modes")));
            }
        }
    }
    if modes.len() > MOST_MODES {
        return Err(Error::limit(format!("there are over {MOST_MODES} modes")).at(flag("--modes")));
    }
    Ok(request.with_modes(modes))
}

/// The exercise with its worked solution, unless that would be too long.
fn solve<R: PrincipalRing>(exercise: Exercise<R>) -> Result<Solved<R>> {
    let proof = match exercise.system().prove() {
        Err(error) if error.kind() == ErrorKind::Limit => None,
        proof => Some(proof?),
    };
    Ok(Solved { modes: exercise.uncontrollable().characteristic_polynomial()?, exercise, proof })
}
