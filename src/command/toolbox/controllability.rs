//! `controllability`.

use super::advise;
use crate::command::rings::with_field;
use crate::command::{Command, Problem, Report};
use crate::error::Result;
use crate::feedback::System;
use crate::report::toolbox::controllability::Test;
use crate::ring::{Field, Rationals};
use crate::route::as_known;

/// Test controllability: the Kalman matrix, the crate, the Gram determinant and the PBH modes
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(after_help = "Example:\n  brunovsky controllability plant.json --dual"))]
pub struct Controllability {
    /// Ask the same of (A, C): observability
    #[cfg_attr(feature = "cli", arg(long))]
    pub dual: bool,
    /// For large systems: leave out the Kalman matrix and the Gram determinant
    #[cfg_attr(feature = "cli", arg(long))]
    pub brief: bool,
}

impl Command for Controllability {
    fn run(&self, problem: &Problem) -> Result<Report> {
        with_field!(problem.toolbox_ring("controllability", Vec::new())?, field => self.over(&field, problem))
    }
}

impl Controllability {
    fn over<F: Field>(&self, field: &F, problem: &Problem) -> Result<Report> {
        let system = problem.system_or_dual(field, self.dual)?;
        let kalman =
            (!self.brief).then(|| system.kalman_matrix()).transpose().map_err(advise("--brief leaves it out"))?;
        let found = system.controllability()?;
        let rational = as_known::<System<Rationals>>(&system).filter(|_| !self.brief);
        let gram = rational.map(System::gram_determinant).transpose()?;
        let witnesses = found.modes.iter().flat_map(|mode| mode.left_null_vector.iter().chain([&mode.factor]));
        let assuming = problem.assuming(field)?.deciding(&system, self.dual)?;
        let assuming = assuming.matrices([&found.relations, &found.subspace])?.polynomials(witnesses)?;
        Ok(problem.report(field, Test::new(&system, found, kalman, gram, self.dual)).with(assuming))
    }
}
