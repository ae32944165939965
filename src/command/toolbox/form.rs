//! `form`.

use crate::command::rings::with_field;
use crate::command::{Command, Problem, Report};
use crate::error::Result;
use crate::report::toolbox::form::{Formed, NoForm, Shape};
use crate::ring::Field;

/// Change the basis to a canonical form
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(after_help = "Example:\n  brunovsky form controller plant.json"))]
pub struct Form {
    /// Which form
    pub kind: FormKind,
    /// The dual form: for `kalman` the observable part and the rest
    #[cfg_attr(feature = "cli", arg(long))]
    pub dual: bool,
}

/// The forms that [`Form`] gives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum FormKind {
    /// The controllable part and the rest; with C, all four blocks
    #[default]
    Kalman,
    /// The Krylov basis, with the coefficients in the first column
    Controllability,
    /// The companion form, or Luenberger's, with the coefficients in the last row
    Controller,
    /// The dual of `controllability`
    Observability,
    /// The dual of `controller`
    Observer,
}

impl Command for Form {
    fn run(&self, problem: &Problem) -> Result<Report> {
        with_field!(problem.toolbox_ring("form", Vec::new())?, field => self.over(&field, problem))
    }
}

impl Form {
    fn over<F: Field>(&self, field: &F, problem: &Problem) -> Result<Report> {
        let (shape, dual) = match self.kind {
            FormKind::Kalman => (Shape::Kalman, self.dual),
            FormKind::Controllability => (Shape::Krylov, self.dual),
            FormKind::Controller => (Shape::Companion, self.dual),
            FormKind::Observability => (Shape::Krylov, true),
            FormKind::Observer => (Shape::Companion, true),
        };
        let system = if dual { problem.observed_system(field, "a dual form")? } else { problem.system(field)? };
        let found = match (shape, dual) {
            (Shape::Kalman, false) => Some(system.kalman_form()?),
            (Shape::Kalman, true) => Some(system.dual_kalman_form()?),
            (Shape::Krylov, false) => system.controllability_form()?,
            (Shape::Krylov, true) => system.observability_form()?,
            (Shape::Companion, false) => system.controller_form()?,
            (Shape::Companion, true) => system.observer_form()?,
        };
        let asked = if dual { system.dual()? } else { system };
        let mut assuming = problem.assuming(field)?;
        let Some(form) = found else {
            let rank = asked.classify()?.indices().map_or(0, |indices| indices.total());
            let missing = NoForm::new(field, shape, dual, rank, asked.states());
            return Ok(problem.report(field, missing).with(assuming.ranks(&asked)?));
        };
        if shape == Shape::Kalman {
            assuming = assuming.ranks(&asked)?;
            if form.blocks.len() == 4 {
                assuming = assuming.ranks(&asked.dual()?)?;
            }
        }
        let assuming = assuming.invertible(&form.t)?.matrices([&form.q])?.system(&form.system)?;
        Ok(problem.report(field, Formed { form, shape, dual }).with(assuming))
    }
}
