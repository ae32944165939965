//! `realize` and `transfer`, which read the same three kinds of input.

use super::{advise, blame};
use crate::budget::Budget;
use crate::command::rings::{AnyRing, with_field};
use crate::command::{Command, Problem, Report};
use crate::control::algebra::frequency_names;
use crate::control::{PartialRealization, TransferFunctions};
use crate::error::{Error, ErrorKind, Result};
use crate::feedback::{System, Time};
use crate::report::conditions::Assuming;
use crate::report::toolbox::realize::{Origin, Realized};
use crate::report::toolbox::transfer::Transferred;
use crate::ring::{Field, RationalFunctions, Rationals, Ring};
use crate::route::as_known;
use crate::thresholds::UNASKED_MARKOV_BYTES;

/// Find a minimal realization of a transfer matrix G, of Markov parameters, or of a system with C
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(after_help = "Example:\n  echo 'G = (s+3)/(s^2+3*s+2)' | brunovsky realize -"))]
pub struct Realize {}

/// Find C (sI - A)^-1 B + D in lowest terms, the Markov parameters and the Hankel matrix
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(after_help = "Example:\n  brunovsky transfer plant.json --blocks 3"))]
pub struct Transfer {
    /// The rows of blocks in the Hankel matrix; there are twice as many Markov parameters [default: n]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub blocks: Option<usize>,
    /// For large systems: give the transfer matrix alone
    #[cfg_attr(feature = "cli", arg(long))]
    pub brief: bool,
}

/// What a file describes its input-output behaviour by.
#[derive(Clone, Copy)]
enum Given {
    System,
    /// A transfer matrix in this variable.
    Transfer(&'static str),
    Markov,
}

impl Given {
    fn by(problem: &Problem, command: &str) -> Result<(Self, AnyRing)> {
        problem.require_constant(command)?;
        let has = |key| problem.source().has(key);
        match (has("A"), has("C"), has("G"), has("markov")) {
            (true, true, ..) | (true, _, false, false) => {
                Ok((Self::System, problem.toolbox_ring(command, Vec::new())?))
            }
            (_, _, true, _) => Self::by_transfer_matrix(problem),
            (_, _, _, true) => Ok((Self::Markov, problem.ring_for(problem.source().symbols_of(&["markov", "D"]))?)),
            _ => Err(Error::input(format!("`{command}` needs a system with A, B and C, or `G`, or `markov`"))
                .with_hint("write a transfer function as in G = 1/(s^2 + 1)")
                .at(problem.source().place("G"))),
        }
    }

    /// The variable is s or z. If G has both, it is the one that the file's ring does not name, or else
    /// the one that suits the time.
    fn by_transfer_matrix(problem: &Problem) -> Result<(Self, AnyRing)> {
        let (symbols, names) =
            (problem.source().symbols_of(&["G"]), frequency_names(problem.time().unwrap_or_default()));
        let without = |variable| problem.ring_for(symbols.iter().filter(|&name| name != variable).cloned().collect());
        let whole = problem.ring_for(symbols.clone());
        let is_coefficient = |name| matches!(&whole, Ok(AnyRing::RationalFunctions(f)) if f.symbol(name).is_some());
        let present = names.into_iter().filter(|&name| symbols.iter().any(|symbol| symbol == name));
        let usual = |name: &&str| names[..2].contains(name);
        let variable = present.clone().filter(usual).min_by_key(|&name| is_coefficient(name));
        let variable = match variable {
            Some(name) if is_coefficient(name) => present.clone().find(|&name| !is_coefficient(name)).unwrap_or(name),
            found => found.unwrap_or(names[0]),
        };
        let ring = match without(variable)? {
            AnyRing::RationalFunctions(field) => {
                match Vec::from_iter(field.variables().iter().filter(|&x| x != variable)) {
                    others if others.is_empty() => AnyRing::Rationals(Rationals),
                    others => AnyRing::RationalFunctions(RationalFunctions::new(others)?),
                }
            }
            other => other,
        };
        Ok((Self::Transfer(variable), ring))
    }

    /// A system with that behaviour, which is minimal unless it was given.
    fn read<F: Field>(self, field: &F, problem: &Problem, what: &str) -> Result<(System<F>, Origin, Assuming)> {
        let (source, time, assuming) = (problem.source(), problem.time(), problem.assuming(field)?);
        let at = |key| move |error: Error| error.at(source.place(key));
        match self {
            Self::System => {
                problem.observed_system(field, what)?;
                let system = problem.system(field)?;
                let states = system.states();
                Ok((system, Origin::System { states }, assuming))
            }
            Self::Transfer(variable) => {
                let g = source.matrix("G", &TransferFunctions::new(field.clone(), variable))?;
                let time = time.unwrap_or(if variable == "z" { Time::Discrete } else { Time::Continuous });
                let system = System::realize(&g).map_err(at("G"))?.with_time(time);
                Ok((system, Origin::Transfer { variable }, assuming.functions(&g)?))
            }
            Self::Markov => {
                let markov = source.markov(field)?;
                let PartialRealization { mut system, parameters_needed } =
                    System::realize_markov(&markov).map_err(at("markov"))?;
                if let Some(d) =
                    source.has("D").then(|| source.matrix("D", field)).transpose()?.filter(|d| !d.is_zero())
                {
                    system = system.with_feedthrough(d).map_err(at("D"))?;
                }
                let origin = Origin::Markov { given: markov.len(), needed: parameters_needed };
                Ok((system.with_time(time.unwrap_or_default()), origin, assuming))
            }
        }
    }
}

impl Assuming {
    /// Adds what keeps a minimal system defined and minimal.
    fn minimal<F: Field>(self, system: &System<F>) -> Result<Self> {
        self.system(system)?.ranks(system)?.ranks(&system.dual()?)
    }
}

impl Command for Realize {
    fn run(&self, problem: &Problem) -> Result<Report> {
        let (given, ring) = Given::by(problem, "realize")?;
        with_field!(ring, field => Self::over(&field, problem, given))
    }
}

impl Realize {
    fn over<F: Field>(field: &F, problem: &Problem, given: Given) -> Result<Report> {
        let (system, origin, assuming) = given.read(field, problem, "a realization")?;
        let system = if matches!(given, Given::System) { system.minimal_realization()? } else { system };
        let assuming = assuming.minimal(&system)?;
        Ok(problem.report(field, Realized { system, origin }).with(assuming))
    }
}

impl Command for Transfer {
    fn run(&self, problem: &Problem) -> Result<Report> {
        if self.brief && self.blocks.is_some() {
            return Err(blame("--blocks")(Error::input("--brief leaves the Hankel matrix out")));
        }
        let (given, ring) = Given::by(problem, "transfer")?;
        with_field!(ring, field => self.over(&field, problem, given))
    }
}

/// Whether the first 2n have symbols and swell past what is shown unasked.
fn has_long_markov_parameters<F: Field>(system: &System<F>) -> Result<bool> {
    let Some(system) = as_known::<System<RationalFunctions>>(system) else { return Ok(false) };
    match Budget::current().with_memory(UNASKED_MARKOV_BYTES).run(|| system.markov_parameters(2 * system.states())) {
        Err(error) if error.kind() == ErrorKind::Limit => Ok(true),
        found => found.map(|_| false),
    }
}

impl Transfer {
    fn over<F: Field>(&self, field: &F, problem: &Problem, given: Given) -> Result<Report> {
        let (system, origin, assuming) = given.read(field, problem, "a transfer matrix")?;
        let g = system.transfer_matrix()?;
        let is_long = !self.brief && self.blocks.is_none() && has_long_markov_parameters(&system)?;
        let hankel =
            (!self.brief && !is_long).then(|| system.hankel(self.blocks.unwrap_or(system.states()))).transpose();
        let hankel = hankel.map_err(advise("take fewer --blocks, or --brief"))?;
        let mut assuming = assuming.functions(&g)?;
        if hankel.is_some() && assuming.conditions.is_some() {
            assuming = assuming.minimal(&system.minimal_realization()?)?;
        }
        Ok(problem.report(field, Transferred { g, hankel, is_long, time: system.time(), origin }).with(assuming))
    }
}
