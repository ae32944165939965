//! `gramian`.

use super::{DIGITS, advise, blame, checked_digits};
use crate::command::rings::with_field;
use crate::command::{Command, Problem, Report};
use crate::control::algebra::is_finite;
use crate::error::{Error, Result};
use crate::feedback::{System, Time};
use crate::input::{Values, symbols_in};
use crate::report::toolbox::gramian::{AtTime, Gramians, Limit, Steps};
use crate::ring::{Field, RationalFunctions, Rationals};
use crate::route::as_known;
use crate::thresholds::{UNASKED_LIMIT_STATES, UNASKED_TRANSFORM_STATES};

/// Find e^(At) and the Gramian W(t) in closed form or as Laplace transforms, and the limit of W
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(after_help = "Example:\n  brunovsky gramian plant.json --time inf"))]
pub struct Gramian {
    /// The horizon: a time, for decimals; in discrete time a number of steps [default: n]; or inf
    #[cfg_attr(feature = "cli", arg(long, value_name = "T", allow_hyphen_values = true))]
    pub time: Option<String>,
    /// The observability Gramian, of (A, C)
    #[cfg_attr(feature = "cli", arg(long))]
    pub dual: bool,
    /// Give the Laplace transforms even where there is a closed form, or the system is large
    #[cfg_attr(feature = "cli", arg(long))]
    pub laplace: bool,
    /// The significant digits of the decimals at --time T [default: 12]; also adds decimals to the limit
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub digits: Option<usize>,
}

impl Command for Gramian {
    fn run(&self, problem: &Problem) -> Result<Report> {
        with_field!(problem.toolbox_ring("gramian", Vec::new())?, field => self.over(&field, problem))
    }

    fn symbols(&self) -> Result<Vec<String>> {
        self.time
            .as_deref()
            .filter(|text| !means_infinity(text))
            .map_or(Ok(Vec::new()), |text| symbols_in(text, "--time"))
    }
}

fn means_infinity(text: &str) -> bool {
    ["inf", "infinity", "oo", "∞"].contains(&text.trim().to_lowercase().as_str())
}

/// Whether it has at most the first number of states, or with parameters the second.
fn is_small<F: Field>(system: &System<F>, states: [usize; 2]) -> bool {
    system.states() <= states[usize::from(as_known::<RationalFunctions>(system.ring()).is_some())]
}

impl Gramian {
    fn over<F: Field>(&self, field: &F, problem: &Problem) -> Result<Report> {
        let (system, digits) = (problem.system_or_dual(field, self.dual)?, checked_digits(self.digits)?);
        let horizon = self.time.as_deref().map(str::trim);
        let is_infinite = horizon.is_some_and(means_infinity);
        if self.laplace && (is_infinite || system.time() == Time::Discrete) {
            return Err(blame("--laplace")(Error::input("the Laplace transforms are those of e^(At) and W(t)")));
        }
        let mut found = Gramians::new(&system, self.dual, digits);
        match system.time() {
            _ if is_infinite => {}
            Time::Discrete => {
                let steps = problem.steps(horizon, system.states())?;
                let (power, gramian) = system.discrete_gramian(steps).map_err(advise("take fewer steps"))?;
                found.steps = Some(Steps { steps, power, gramian });
            }
            Time::Continuous => self.functions_of_time(&system, horizon, problem.values(), &mut found)?,
        }
        let is_due = horizon.is_none() && !is_finite(field);
        found.omits_limit = is_due && found.closed.is_none() && !is_small(&system, UNASKED_LIMIT_STATES);
        if is_infinite || is_due && !found.omits_limit {
            let ((gramian, is_conditional), stable) = (system.limit_of_gramian()?, system.is_stable()?);
            found.limit = Some(Limit { gramian, stable, is_conditional, is_asked: is_infinite });
        }
        let closed = found.closed.iter().flatten().flat_map(|form| form.terms());
        let mut assuming = problem.assuming(field)?.matrices(closed.map(|(_, matrix)| matrix))?;
        for transform in found.laplace.iter().flatten() {
            assuming = assuming.functions(transform)?;
        }
        if let Some(Limit { gramian, .. }) = &found.limit {
            assuming = if gramian.is_some() { assuming.matrices(gramian)? } else { assuming.ranks(&system)? };
        }
        Ok(problem.report(field, found).with(assuming))
    }

    fn functions_of_time<F: Field>(
        &self,
        system: &System<F>,
        horizon: Option<&str>,
        values: &Values,
        found: &mut Gramians<F>,
    ) -> Result<()> {
        found.closed = system.closed_form_gramian()?.map(Into::into);
        if self.laplace || found.closed.is_none() && horizon.is_none() && is_small(system, UNASKED_TRANSFORM_STATES) {
            found.laplace = Some([system.resolvent()?, system.laplace_gramian()?]);
        }
        let Some(text) = horizon else { return Ok(()) };
        let rational = as_known::<System<Rationals>>(system).ok_or_else(|| {
            let error =
                Error::input(format!("the Gramian at one time is in decimals, and {} has none", system.ring().name()));
            blame("--time")(error.with_hint("leave the time out for W(t), or give the parameters values with --set"))
        })?;
        let advised =
            |error: Error| error.with_hint("give the time as a decimal or a fraction, or leave it out for W(t)");
        if let Some(name) = values.symbols_in(text, "--time").map_err(advised)?.first() {
            let cause = format!("the Gramian at one time is in decimals, and the symbol `{name}` has no value");
            return Err(blame("--time")(advised(Error::input(cause))));
        }
        let time = values.element(&Rationals, text, "--time").map_err(advised)?;
        let values = rational.approximate_gramian(&time, self.digits.unwrap_or(DIGITS)).map_err(blame("--time"))?;
        found.at_time = Some(AtTime { time, values: values.into() });
        Ok(())
    }
}
