//! `census`.

use super::{flag, named_ring, report, required};
use crate::command::Report;
use crate::command::rings::with_ring;
use crate::error::{Error, Result};
use crate::report::study::census::{CRITERIA, Findings, Trial};
use crate::ring::PrincipalRing;
use crate::study;

/// The states and the inputs of a sample, unless others are asked for.
const SAMPLED_SIZE: (usize, usize) = (4, 2);

/// Try the criterion on every pair over a small finite ring, or on a random sample over any ring
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(after_help = EXAMPLE))]
pub struct Census {
    /// GF(q) or Z/n; with --sample, any ring [default: Q]
    #[cfg_attr(feature = "cli", arg(long, required_unless_present = "sample"))]
    pub ring: Option<String>,
    /// The number of states [default with --sample: 4]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", required_unless_present = "sample"))]
    pub states: Option<usize>,
    /// The number of inputs [default with --sample: 2]
    #[cfg_attr(feature = "cli", arg(long, value_name = "M", required_unless_present = "sample"))]
    pub inputs: Option<usize>,
    /// Try this many random systems in random disguises, in place of all
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub sample: Option<usize>,
    /// Which sample to take
    #[cfg_attr(feature = "cli", arg(long, default_value_t = 0))]
    pub seed: u64,
    /// What makes a reachable system Brunovsky: free (the theorem), projective or reachable [default: free]
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub criterion: Option<String>,
}

#[cfg(feature = "cli")]
const EXAMPLE: &str = "\
Examples:
  brunovsky census --ring Z/4 --states 2 --inputs 2
  brunovsky census --ring Z/6 --states 2 --inputs 2 --criterion projective
  brunovsky census --ring 'Z[i]' --sample 1000

The exit status is 1 if there is a counterexample.";

impl Census {
    /// The findings.
    pub fn run(&self) -> Result<Report> {
        let name = self.criterion.as_deref().unwrap_or("free");
        let Some(criterion) = CRITERIA.iter().position(|(known, ..)| *known == name) else {
            let error = Error::input(format!("there is no criterion `{}`", name.escape_debug()));
            return Err(error.with_hint("write free, projective or reachable").at(flag("--criterion")));
        };
        let states = required(self.states.or(self.sample.map(|_| SAMPLED_SIZE.0)), "--states")?;
        let inputs = required(self.inputs.or(self.sample.map(|_| SAMPLED_SIZE.1)), "--inputs")?;
        with_ring!(named_ring(self.ring.as_deref())?, ring => self.over(&ring, Trial { states, inputs, criterion }))
    }

    fn over<R: PrincipalRing>(&self, ring: &R, trial: Trial) -> Result<Report> {
        let (states, inputs, criterion) = (trial.states, trial.inputs, CRITERIA[trial.criterion].1);
        let findings = match self.sample {
            Some(count) => {
                let sample = study::Sample::take(ring, states, inputs, criterion, count, self.seed)?;
                Findings::of_sample(ring, trial, self.seed, &sample)
            }
            None => Findings::of_census(ring, trial, &study::Census::take(ring, states, inputs, criterion)?),
        };
        Ok(report(ring, findings))
    }
}
