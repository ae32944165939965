//! `classify`.

use super::rings::with_ring;
use super::{Command, Problem, Report};
use crate::error::Result;

/// Decide whether a system is reachable and each M_i is free, and find its indices
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(after_help = "Example:\n  brunovsky classify plant.json --ring Z"))]
pub struct Classify {}

impl Command for Classify {
    fn run(&self, problem: &Problem) -> Result<Report> {
        with_ring!(problem.ring()?, ring => {
            let system = problem.system(&ring)?;
            let found = system.classify()?;
            let assuming = problem.assuming_for_indices(&system, &found)?;
            Ok(problem.report_mentioning_z(&ring, found).with(assuming))
        })
    }
}
