//! `verify`.
//!
//! A saved result is rebuilt from its certificate, which is checked by multiplying. What the rebuilt
//! result would print is then compared with the file, key by key and in both directions.

pub(crate) mod claims;
mod equivalence;
mod reduction;

use super::rings::with_ring;
use super::{Command, Problem, Report};
use crate::error::{Error, ErrorKind, Result};
use crate::input::Node;
use crate::report::phrases::ring_math;
use crate::report::verify::Verdict;
use crate::ring::PrincipalRing;

/// Check every claim of a saved result
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(
    feature = "cli",
    command(after_help = "Example:\n  brunovsky reduce plant.json --json | brunovsky verify -")
)]
pub struct Verify {}

/// The command that saved a result.
#[derive(Clone, Copy)]
enum Kind {
    Reduction,
    Equivalence,
    Proof,
}

impl Kind {
    /// Told by any one of several keys, so that a result that has lost a claim is still judged.
    fn of(saved: &Node) -> Option<Self> {
        let has_any = |keys: &[&str]| keys.iter().any(|key| saved.get(key).is_some());
        match () {
            () if !has_any(&["A", "B"]) => None,
            () if has_any(&["verdict", "claims"]) => Some(Self::Proof),
            () if has_any(&["brunovsky", "modules"]) => Some(Self::Reduction),
            () if has_any(&["equivalent", "A2", "B2"]) => Some(Self::Equivalence),
            () => None,
        }
    }

    /// Says what was checked, or fails with the first claim that does not hold.
    fn check<R: PrincipalRing>(self, ring: &R, problem: &Problem, saved: &Node) -> Result<&'static str> {
        match self {
            Self::Reduction => reduction::check(ring, problem, saved),
            Self::Equivalence => equivalence::check(ring, problem, saved),
            Self::Proof => super::study::saved::check(ring, problem, saved),
        }
    }
}

impl Command for Verify {
    fn run(&self, problem: &Problem) -> Result<Report> {
        let source = problem.source();
        let Some((saved, kind)) = source.json().and_then(|saved| Some((saved, Kind::of(saved)?))) else {
            return Err(Error::input(format!("{} holds no result to verify", source.origin()))
                .with_hint("save one with `brunovsky reduce FILE --json -o RESULT`"));
        };
        with_ring!(problem.ring()?, ring => {
            let outcome = judged(kind.check(&ring, problem, saved))?;
            Ok(problem.report(&ring, Verdict { ring: ring_math(&ring), outcome }))
        })
    }
}

/// A claim that cannot even be read, such as a fraction in a P over Z, is a false claim.
fn judged(checked: Result<&str>) -> Result<Result<String, String>> {
    match checked {
        Ok(what) => Ok(Ok(what.into())),
        Err(error) if error.kind() == ErrorKind::Input => Ok(Err(error.message().into())),
        Err(error) => Err(error),
    }
}
