//! `steer`.

use num_rational::BigRational;
use num_traits::Signed;

use super::{DIGITS, advise, blame, checked_digits};
use crate::command::rings::{AnyRing, with_field, with_ring};
use crate::command::{Command, Problem, Report};
use crate::control::algebra::decimal::power_of_ten;
use crate::control::{Steering, Witness};
use crate::error::{Error, Result};
use crate::feedback::{System, Time};
use crate::input::Values;
use crate::linalg::Matrix;
use crate::report::toolbox::steer::{Course, Steered};
use crate::ring::{Field, PrincipalRing, Rationals, Ring};

/// Unless the digits are given, they are doubled until the input misses by less than `10^MISS` of the largest end.
const MISS: i64 = -9;
/// They are not doubled beyond this.
const MOST_DIGITS: usize = 768;

/// Find an exact input that takes one state to another, or a witness that there is none
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(
    feature = "cli",
    command(after_help = "Example:\n  brunovsky steer plant.json --from 0,0 --to 1,0 --time 2")
)]
pub struct Steer {
    /// The state at time 0, as in 1,0,-2 [default: the origin]
    #[cfg_attr(feature = "cli", arg(long, value_name = "STATE", allow_hyphen_values = true))]
    pub from: Option<String>,
    /// The state to reach [default: the origin]
    #[cfg_attr(feature = "cli", arg(long, value_name = "STATE", allow_hyphen_values = true))]
    pub to: Option<String>,
    /// When to reach it [default: 1, or in discrete time n steps]
    #[cfg_attr(feature = "cli", arg(long, value_name = "T", allow_hyphen_values = true))]
    pub time: Option<String>,
    /// The input of least energy, over Q. In continuous time its constants are decimals
    #[cfg_attr(feature = "cli", arg(long))]
    pub min_energy: bool,
    /// The significant digits of those decimals [default: 12, or more where the target needs them]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub digits: Option<usize>,
}

impl Command for Steer {
    fn run(&self, problem: &Problem) -> Result<Report> {
        let is_discrete = problem.time() == Some(Time::Discrete);
        if self.from.is_none() && self.to.is_none() {
            return Err(Error::input("give --from, --to or both").with_hint("as in --from 0,0 --to 1,0"));
        }
        if checked_digits(self.digits)?.is_some() && (is_discrete || !self.min_energy) {
            let error = Error::input("this input is exact: only --min-energy in continuous time has decimals");
            return Err(blame("--digits")(error));
        }
        match problem.toolbox_ring("steer", self.symbols_with(problem.values())?)? {
            AnyRing::Rationals(_) if self.min_energy => self.with_least_energy(problem),
            other if self.min_energy => {
                let error = Error::input(format!("the least energy is found over Q, and not over {}", other.name()));
                Err(blame("--min-energy")(
                    error.with_hint("give numbers for the time, the states and, with --set, any parameters"),
                ))
            }
            ring if is_discrete => with_ring!(ring, ring => self.in_steps(&ring, problem)),
            ring => with_field!(ring, field => self.by_polynomials(&field, problem)),
        }
    }

    fn symbols(&self) -> Result<Vec<String>> {
        self.symbols_with(&Values::default())
    }
}

impl Steer {
    fn symbols_with(&self, values: &Values) -> Result<Vec<String>> {
        let flags = [("--from", &self.from), ("--to", &self.to), ("--time", &self.time)];
        let symbols = flags.iter().filter_map(|(flag, text)| Some(values.symbols_in(text.as_ref()?, flag)));
        Ok(symbols.collect::<Result<Vec<_>>>()?.concat())
    }

    /// The start and the target.
    fn ends<R: Ring>(&self, system: &System<R>, values: &Values) -> Result<[Vec<R::Element>; 2]> {
        let (ring, n) = (system.ring(), system.states());
        let state = |flag, text: &Option<String>| match text
            .as_ref()
            .map(|text| values.elements(ring, text, flag))
            .transpose()?
        {
            Some(state) if state.len() == n => Ok(state),
            Some(state) if state != [ring.zero()] => {
                Err(blame(flag)(Error::input(format!("a state has {n} entries, and this one has {}", state.len()))))
            }
            _ => Ok(vec![ring.zero(); n]),
        };
        Ok([state("--from", &self.from)?, state("--to", &self.to)?])
    }

    fn duration<F: Field>(&self, field: &F, values: &Values) -> Result<F::Element> {
        values.element(field, self.time.as_deref().unwrap_or("1"), "--time")
    }

    fn in_steps<R: PrincipalRing>(&self, ring: &R, problem: &Problem) -> Result<Report> {
        let system = problem.system(ring)?;
        let ([from, to], steps) =
            (self.ends(&system, problem.values())?, problem.steps(self.time.as_deref(), system.states())?);
        let found = system.steer_in_steps(&from, &to, steps).map_err(advise("take fewer steps"))?;
        let course = course(found, |run| Course::Sequence { run, is_least: false });
        report(problem, &system, [from, to], steps.to_string(), None, course)
    }

    fn by_polynomials<F: Field>(&self, field: &F, problem: &Problem) -> Result<Report> {
        let system = problem.system(field)?;
        let ([from, to], time) = (self.ends(&system, problem.values())?, self.duration(field, problem.values())?);
        let found = system.steer_by_polynomials(&from, &to, &time)?;
        let course = course(found, |path| Course::Polynomials { inputs: path.inputs, states: path.states });
        report(problem, &system, [from, to], field.spell(&time), Some(time), course)
    }

    fn with_least_energy(&self, problem: &Problem) -> Result<Report> {
        let system = problem.system(&Rationals)?;
        let [from, to] = self.ends(&system, problem.values())?;
        if system.time() == Time::Discrete {
            let steps = problem.steps(self.time.as_deref(), system.states())?;
            let found =
                system.steer_in_steps_with_least_energy(&from, &to, steps).map_err(advise("take fewer steps"))?;
            let course = course(found, |run| Course::Sequence { run, is_least: true });
            return report(problem, &system, [from, to], steps.to_string(), None, course);
        }
        let (time, mut digits) = (self.duration(&Rationals, problem.values())?, self.digits.unwrap_or(DIGITS));
        let tolerance = from.iter().chain(&to).map(BigRational::abs).max().unwrap_or_default() * power_of_ten(MISS);
        loop {
            match system.steer_with_least_energy(&from, &to, &time, digits)? {
                Steering::Reached(input) if self.digits.is_none() && input.miss > tolerance && digits < MOST_DIGITS => {
                    digits *= 2;
                }
                found => {
                    let course = course(found, |input| Course::LeastEnergy(Box::new(input)));
                    return report(problem, &system, [from, to], Rationals.spell(&time), Some(time), course);
                }
            }
        }
    }
}

fn course<Input, R: Ring>(found: Steering<Input, R>, reached: impl FnOnce(Input) -> Course<R>) -> Course<R> {
    match found {
        Steering::Reached(input) => reached(input),
        Steering::Unreachable(witness) => Course::Unreachable(witness),
    }
}

/// `time` is spelled, and in continuous time it is also the `duration`.
fn report<R: Ring>(
    problem: &Problem,
    system: &System<R>,
    ends: [Vec<R::Element>; 2],
    time: String,
    duration: Option<R::Element>,
    course: Course<R>,
) -> Result<Report> {
    let ring = system.ring();
    let assuming = problem.assuming(ring)?.defined(&ends.concat())?.nonzero(duration.as_slice())?;
    let assuming = match &course {
        Course::Sequence { run, .. } => assuming.matrices([&run.inputs])?,
        Course::Polynomials { inputs, states } => assuming.polynomials(inputs.iter().chain(states))?,
        Course::Unreachable(Witness::Form { row, forced, wanted, .. }) => {
            assuming.matrices([row])?.nonzero(&[ring.sub(wanted, forced)])?
        }
        Course::Unreachable(Witness::Transcendental { rows, dynamics }) if assuming.conditions.is_some() => {
            // The witness lasts as long as no power of J annihilates its start.
            let start = rows * &Matrix::from_entries(ring, system.states(), 1, ends[0].clone());
            let survivor = (0..dynamics.rows()).fold(start, |vector, _| dynamics * &vector);
            let entry = survivor.entries().iter().filter(|x| !ring.is_zero(x)).min_by_key(|x| ring.bits(x));
            assuming.matrices([rows, dynamics])?.nonzero(entry.cloned().as_slice())?
        }
        _ => assuming,
    };
    let steered = Steered { ring: ring.clone(), ends, time, is_discrete: system.time() == Time::Discrete, course };
    Ok(problem.report(ring, steered).with(assuming))
}
