//! `prove`.

use crate::command::rings::with_ring;
use crate::command::{Command, Problem, Report};
use crate::error::Result;

/// Write a proof, to check with a pencil, that a small system is Brunovsky or is not
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(after_help = EXAMPLE))]
pub struct Prove {}

#[cfg(feature = "cli")]
const EXAMPLE: &str = "\
Example:
  brunovsky prove plant.json --ring Z --latex -o proof.tex

A proof is written for at most 8 states and 8 inputs. `reduce` gives a certificate at any size.";

impl Command for Prove {
    fn run(&self, problem: &Problem) -> Result<Report> {
        with_ring!(problem.ring()?, ring => Ok(problem.report_mentioning_z(&ring, problem.system(&ring)?.prove()?)))
    }
}
