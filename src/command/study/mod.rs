//! `prove`, `generate`, `census` and `classes`.

mod census;
mod classes;
mod generate;
mod obstruction;
mod prove;
pub(super) mod saved;

pub use census::Census;
pub use classes::Classes;
pub use generate::Generate;
pub use prove::Prove;

use super::Report;
use super::rings::{self, AnyRing};
use crate::error::{Error, Place, Result};
use crate::report::{Header, Presentation};
use crate::ring::Ring;

fn flag(name: &str) -> Place {
    Place { origin: name.into(), position: None, excerpt: None }
}

/// The ring that `--ring` names, or else Q.
fn named_ring(name: Option<&str>) -> Result<AnyRing> {
    AnyRing::named(name.unwrap_or("Q")).map_err(|error| error.at(flag("--ring")))
}

/// The value of an option that must be given.
fn required(value: Option<usize>, name: &str) -> Result<usize> {
    value.ok_or_else(|| Error::input(format!("{name} is missing")))
}

/// The report of a command that reads no file.
fn report<R: Ring>(ring: &R, result: impl Presentation + 'static) -> Report {
    Report::new(Header { ring: ring.name(), notes: Vec::from_iter(rings::remark(ring)), ..Header::default() }, result)
}
