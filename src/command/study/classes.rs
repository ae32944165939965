//! `classes`.

use super::{named_ring, report, required};
use crate::budget;
use crate::command::Report;
use crate::command::rings::with_ring;
use crate::error::Result;
use crate::report::phrases::ring_math;
use crate::report::study::classes::{Catalogue, Sizes};
use crate::ring::PrincipalRing;
use crate::study::{Class, Counts, classes};

/// List the feedback classes as Young diagrams, with their dimensions and sizes
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(after_help = "Example:\n  brunovsky classes --states 6 --inputs 3 --ring 'GF(2)'"))]
pub struct Classes {
    /// The number of states
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", required = true))]
    pub states: Option<usize>,
    /// The number of inputs
    #[cfg_attr(feature = "cli", arg(long, value_name = "M", required = true))]
    pub inputs: Option<usize>,
    /// With GF(q) or Z/n, also count the pairs in each class [default: Q]
    #[cfg_attr(feature = "cli", arg(long))]
    pub ring: Option<String>,
}

impl Classes {
    /// The list.
    pub fn run(&self) -> Result<Report> {
        with_ring!(named_ring(self.ring.as_deref())?, ring => self.over(&ring))
    }

    fn over<R: PrincipalRing>(&self, ring: &R) -> Result<Report> {
        let (states, inputs) = (required(self.states, "--states")?, required(self.inputs, "--inputs")?);
        let classes = classes(states, inputs)?;
        let sizes = Counts::over(ring, states, inputs)?.map(|counts| sizes(&counts, &classes)).transpose()?;
        Ok(report(ring, Catalogue { ring: ring_math(ring), is_field: R::IS_FIELD, states, inputs, classes, sizes }))
    }
}

fn sizes(counts: &Counts, classes: &[Class]) -> Result<Sizes> {
    let (all, mut each) = (counts.pairs(), Vec::new());
    // Every count has over half the bits of that of all pairs.
    budget::afford("the counts", all.bits() / 16 * classes.len() as u64)
        .map_err(|error| error.with_hint("leave --ring out, or raise the limit with --max-memory"))?;
    for class in classes {
        budget::step("counts", each.len(), classes.len())?;
        each.push(counts.with_indices(&class.indices));
    }
    Ok(Sizes { all, reachable: counts.reachable(), each })
}
