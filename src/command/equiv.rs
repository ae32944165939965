//! `equiv`.

use super::rings::with_ring;
use super::{Problem, Report};
use crate::error::Result;
use crate::report::equiv::Comparison;
use crate::ring::PrincipalRing;

/// Decide whether two systems are feedback equivalent, with a transform or the invariant that differs
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(after_help = "Example:\n  brunovsky equiv plant.json model.json --ring Z"))]
pub struct Equiv {}

impl Equiv {
    /// The checked answer. A transform takes the system of `first` to that of `second`.
    pub fn run(&self, first: &Problem, second: &Problem) -> Result<Report> {
        with_ring!(first.ring_with(second)?, ring => Self::over(&ring, first, second))
    }

    fn over<R: PrincipalRing>(ring: &R, first: &Problem, second: &Problem) -> Result<Report> {
        let systems = [first.system(ring)?, second.system(ring)?];
        let answer = systems[0].equivalence(&systems[1])?;
        let assuming = first.assuming_for_equivalence(second, systems.each_ref(), &answer)?;
        let may_be_over_z = second.source().ring_name().is_none() && second.source().all_integers();
        let report = if may_be_over_z { Problem::report_mentioning_z } else { Problem::report };
        Ok(report(first, ring, Comparison { systems, answer }).with(assuming).titled(title(first, second)))
    }
}

/// Both titles, if either input has one.
fn title(first: &Problem, second: &Problem) -> Option<String> {
    let sources = [first.source(), second.source()];
    let [own, other] = sources.map(|source| source.title().unwrap_or(source.origin()));
    sources.iter().any(|source| source.title().is_some()).then(|| format!("{own}; against {other}"))
}
