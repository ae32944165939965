//! The route over Q: the shape modulo a prime, two solves by lifting, and big-by-small products.
//!
//! One solve gives the flat outputs, whose images under A are the rows of P. Another gives the
//! relation that ends each Krylov chain, whose partial sums are the Brunovsky basis. No inverse of
//! order n is taken, and the answer is the one that the generic route gives.

mod annihilator;
mod audit;
mod basis;
mod certificate;
mod complement;
mod design;
mod forms;
mod krylov;
mod pair;
mod rows;
mod selection;

pub(crate) use design::{Controller, controller, frame};

use self::selection::Selection;
use crate::error::Result;
use crate::feedback::{Classification, Outcome, Scaling, System};
use crate::ring::{PrincipalRing, Rationals};
use crate::route::{as_generic, as_known};

pub(super) fn classify<R: PrincipalRing>(system: &System<R>) -> Result<Option<Classification<R>>> {
    let Some(known) = as_known::<System<Rationals>>(system) else { return Ok(None) };
    Ok(Some(Classification::from_indices(system, &Selection::proved_indices(known)?)))
}

pub(super) fn reduce<R: PrincipalRing>(system: &System<R>, scaling: Scaling) -> Result<Option<Outcome<R>>> {
    let Some(system) = as_known::<System<Rationals>>(system) else { return Ok(None) };
    let form = Selection::until_checked(system, &|selection| certificate::form(system, selection, scaling))?;
    Ok(Some(as_generic(Outcome::Form(form))))
}

/// Fails as a check unless `holds`.
fn claim(holds: bool, otherwise: &str) -> Result<()> {
    crate::feedback::verify::require(holds, otherwise).map_err(crate::error::Error::check)
}
