//! The route over Z.
//!
//! Integer flat outputs prove a system Brunovsky, and are cheap to find where they exist. Every other
//! system has its modules read from one Hermite form of its Krylov matrix.

mod flat;
mod krylov;
mod modules;
mod torsion;

use self::krylov::Krylov;
use crate::error::{Error, Result};
use crate::feedback::{BrunovskyForm, Classification, Outcome, Scaling, System};
use crate::linalg::integer::for_printing;
use crate::ring::{Integers, PrincipalRing};
use crate::route::{as_generic, as_known};
use crate::thresholds::PLAIN_INTEGER_STATES;

fn accepted<R: PrincipalRing>(system: &System<R>) -> Option<&System<Integers>> {
    as_known(system).filter(|_| system.states() > PLAIN_INTEGER_STATES && !system.b().is_zero())
}

pub(super) fn classify<R: PrincipalRing>(system: &System<R>) -> Result<Option<Classification<R>>> {
    let Some(system) = accepted(system) else { return Ok(None) };
    let mut krylov = Krylov::new(system)?;
    Ok(Some(as_generic(match flat::frame(&mut krylov)? {
        Some(frame) => Classification::from_indices(system, &frame.indices),
        None => Classification::from_modules(system, modules::modules(krylov)?),
    })))
}

pub(super) fn reduce<R: PrincipalRing>(system: &System<R>, scaling: Scaling) -> Result<Option<Outcome<R>>> {
    let Some(system) = accepted(system) else { return Ok(None) };
    let mut krylov = Krylov::new(system)?;
    if let Some(frame) = flat::frame(&mut krylov)? {
        drop(krylov);
        let mut form = BrunovskyForm::from_frame(system, frame, scaling)?;
        form.transform.p = for_printing(form.transform.p);
        form.basis = form.basis.map(for_printing);
        return Ok(Some(as_generic(Outcome::Form(form))));
    }
    let obstruction = Classification::from_modules(system, modules::modules(krylov)?).obstruction();
    let obstruction = obstruction.ok_or_else(|| Error::check("the modules are free, yet no basis was found"))?;
    Ok(Some(as_generic(Outcome::Obstructed(obstruction))))
}
