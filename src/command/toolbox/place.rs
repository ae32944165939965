//! `place`.

use super::poles::{self, IMAGINARY_UNITS};
use super::{blame, checked_digits};
use crate::command::rings::with_ring;
use crate::command::{Command, Problem, Report};
use crate::control::Placement;
use crate::control::algebra::{frequency_names, frequency_ring, rational};
use crate::error::{Error, Result};
use crate::input::symbols_in;
use crate::report::toolbox::place::Placed;
use crate::ring::{PrincipalRing, Ring};

/// Find a gain K that gives A + BK the poles asked for
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(after_help = "Example:\n  brunovsky place plant.json --poles=-1,-2+3i,-2-3i"))]
pub struct Place {
    /// The poles: numbers, pairs as -2+3i,-2-3i or -2±3i, or symbols; one for each state or for each mode that can be moved
    #[cfg_attr(feature = "cli", arg(long, value_name = "LIST", allow_hyphen_values = true))]
    pub poles: Option<String>,
    /// In place of the poles: their polynomial, as '(s+1)*(s^2+s+1)' or as coefficients, 1,2,2,1
    #[cfg_attr(feature = "cli", arg(long, value_name = "P", allow_hyphen_values = true))]
    pub polynomial: Option<String>,
    /// Also make the closed loop controllable from this input alone, counted from 1
    #[cfg_attr(feature = "cli", arg(long, value_name = "J"))]
    pub input: Option<usize>,
    /// Add K in decimals with this many significant digits
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub digits: Option<usize>,
}

/// The poles, as they were typed.
struct Request<'a> {
    flag: &'a str,
    text: &'a str,
    /// The variable, if the text is a polynomial that has one.
    variable: Option<&'a str>,
}

impl Request<'_> {
    /// Says which symbol was the variable, where the degree may be what is wrong.
    fn explain(&self, error: Error) -> Error {
        match self.variable.filter(|_| error.hint().is_none()) {
            Some(name) => error.with_hint(format!(
                "`{name}` was taken as the variable of the polynomial; if it is a parameter, give it another name"
            )),
            None => error,
        }
    }
}

impl Command for Place {
    fn run(&self, problem: &Problem) -> Result<Report> {
        let ((flag, text), values) = (self.asked()?, problem.values());
        let (own, mut symbols) =
            (problem.toolbox_ring("place", Vec::new())?, values.symbols_in(&poles::with_signs(text)[0], flag)?);
        symbols.retain(|name| with_ring!(&own, ring => ring.symbol(name).is_none()));
        symbols.retain(|name| !IMAGINARY_UNITS.contains(&name.as_str()));
        let names = [&frequency_names(problem.time().unwrap_or_default())[..], &["x"]].concat();
        let variable =
            self.polynomial.as_ref().map(|text| poles::variable(text, &symbols, &names, values).map_err(blame(flag)));
        let variable = variable.transpose()?.flatten();
        symbols.retain(|name| Some(name) != variable.as_ref());
        symbols
            .iter()
            .try_for_each(|name| poles::require_real(name, self.polynomial.is_some()))
            .map_err(blame(flag))?;
        let request = Request { flag, text, variable: variable.as_deref() };
        with_ring!(problem.toolbox_ring("place", symbols)?, ring => self.over(&ring, problem, &request))
    }

    fn symbols(&self) -> Result<Vec<String>> {
        let (flag, text) = self.asked()?;
        symbols_in(&poles::with_signs(text)[0], flag)
    }
}

impl Place {
    /// The flag that gives the poles, and its text.
    fn asked(&self) -> Result<(&str, &str)> {
        match (&self.poles, &self.polynomial) {
            (Some(text), None) => Ok(("--poles", text)),
            (None, Some(text)) => Ok(("--polynomial", text)),
            _ => Err(Error::input("give either --poles or --polynomial").with_hint("as in --poles=-1,-2")),
        }
    }

    fn over<R: PrincipalRing>(&self, ring: &R, problem: &Problem, request: &Request) -> Result<Report> {
        let (system, digits) = (problem.system(ring)?, checked_digits(self.digits)?);
        if digits.is_some() && rational::<R>(&ring.one()).is_none() {
            return Err(blame("--digits")(Error::input(format!("there are no decimals over {}", ring.name()))));
        }
        let poles = match self.poles {
            Some(_) => poles::listed(ring, request.text, problem.values()),
            None => poles::roots(ring, request.text, request.variable, system.states(), problem.values()),
        };
        let poles = poles.map_err(|error| request.explain(error)).map_err(blame(request.flag))?;
        let is_short = || poles.polynomial().degree() != Some(system.states());
        let explained = |error| if is_short() { request.explain(error) } else { error };
        let placement = match self.input {
            None => system.place(&poles).map_err(explained).map_err(blame(request.flag))?,
            Some(0) => return Err(blame("--input")(Error::input("inputs are counted from 1"))),
            Some(input) => system.place_through(&poles, input - 1).map_err(explained)?,
        };
        let assuming = problem.assuming(ring)?;
        let assuming = match (&placement, self.input) {
            (Placement::Gain(gain), Some(input)) if assuming.conditions.is_some() => {
                let closed = system.a() + &(system.b() * &gain.k);
                assuming
                    .matrices([&gain.k])?
                    .ranks(&system.with_pair(closed, system.b().select_columns([input - 1])))?
            }
            (Placement::Gain(gain), _) => assuming.matrices([&gain.k])?.polynomials([&gain.polynomial])?,
            // The request misses a mode wherever the remainder by the uncontrollable polynomial is not zero.
            (Placement::Uncontrollable(fixed), _) if assuming.conditions.is_some() => {
                let remainder = frequency_ring(ring, system.time()).div_rem(&poles.polynomial(), fixed).1;
                assuming
                    .polynomials([fixed])?
                    .nonzero(remainder.leading().map(std::slice::from_ref).unwrap_or_default())?
            }
            _ => assuming,
        };
        let polynomials = frequency_ring(ring, system.time());
        Ok(problem.report(ring, Placed { polynomials, placement, input: self.input, digits }).with(assuming))
    }
}
