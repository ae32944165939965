//! The symbolic route.

mod varying;

use crate::error::Result;
use crate::feedback::{Classification, Outcome, Scaling, System};
use crate::ring::PrincipalRing;

pub(super) fn classify<R: PrincipalRing>(_system: &System<R>) -> Result<Option<Classification<R>>> {
    Ok(None)
}

pub(super) fn reduce<R: PrincipalRing>(_system: &System<R>, _scaling: Scaling) -> Result<Option<Outcome<R>>> {
    Ok(None)
}
