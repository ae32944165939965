//! `reduce`.

use super::rings::with_ring;
use super::{Command, Problem, Report};
use crate::error::Result;
use crate::feedback::Scaling;
use crate::report::reduce::Reduction;
use crate::ring::PrincipalRing;

/// Build the Brunovsky basis and the transform (P, Q, K), or show why there is none
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(after_help = "Example:\n  brunovsky reduce plant.json --json -o result.json"))]
pub struct Reduce {
    /// For large systems: leave the basis out, and scale each chain so that P is integral
    #[cfg_attr(feature = "cli", arg(long))]
    pub compact: bool,
}

impl Command for Reduce {
    fn run(&self, problem: &Problem) -> Result<Report> {
        with_ring!(problem.ring()?, ring => self.over(&ring, problem))
    }
}

impl Reduce {
    fn over<R: PrincipalRing>(&self, ring: &R, problem: &Problem) -> Result<Report> {
        let system = problem.system(ring)?;
        let outcome = system.brunovsky_form_with(if self.compact { Scaling::Compact } else { Scaling::Paper })?;
        let normal_form = system.two_state_form()?;
        let assuming = problem.assuming_for_form(&system, &outcome)?;
        Ok(problem.report_mentioning_z(ring, Reduction { system, outcome, normal_form }).with(assuming))
    }
}
