//! A saved result of `reduce`.

use super::claims::{self, field, flawed, matrix};
use crate::command::Problem;
use crate::error::{Error, Result};
use crate::feedback::verify::check_form;
use crate::feedback::{BrunovskyForm, Indices, Outcome, System, TwoStateForm};
use crate::input::Node;
use crate::linalg::Matrix;
use crate::report::Presentation;
use crate::report::reduce::Reduction;
use crate::ring::PrincipalRing;

/// Says what was checked, or fails with the first claim that does not hold.
pub(super) fn check<R: PrincipalRing>(ring: &R, problem: &Problem, saved: &Node) -> Result<&'static str> {
    let system = problem.system(ring)?;
    let reduction = if R::IS_FIELD || saved.get("transform").is_some() {
        Reduction { outcome: Outcome::Form(form(&system, saved)?), normal_form: None, system }
    } else {
        obstructed(system, saved)?
    };
    let assuming = problem.assuming_for_form(&reduction.system, &reduction.outcome)?.adopting_claim(saved)?;
    claims::compare(&reduction.data().and(assuming.data()), saved, ring)?;
    Ok(match (&reduction.outcome, &reduction.normal_form) {
        (Outcome::Form(form), _) if form.basis().is_some() => {
            "the transform takes the system to the form of these indices, the basis is the inverse of P, \
             and every other claim follows"
        }
        (Outcome::Form(_), _) => {
            "the transform takes the system to the form of these indices, and every other claim follows"
        }
        (_, Some(_)) => "the transform takes the system to the normal form (f, d), and every other claim follows",
        (_, None) => "the modules, found again, are as claimed, so there is no Brunovsky form",
    })
}

fn form<R: PrincipalRing>(system: &System<R>, saved: &Node) -> Result<BrunovskyForm<R>> {
    let ring = system.ring();
    let transform = claims::transform(saved, ring, system.states())?;
    let indices =
        Indices::new(field(saved, "indices")?.items()?.iter().map(Node::as_count).collect::<Result<Vec<_>>>()?);
    let autonomous = match saved.get("uncontrollable").filter(|_| R::IS_FIELD) {
        Some(part) => matrix(part, "J", ring, 0)?,
        None => Matrix::zero(ring, 0, 0),
    };
    let basis = saved.get("basis").map(|basis| basis.matrix(ring)).transpose()?;
    check_form(system, &indices, &autonomous, &transform, basis.as_ref()).map_err(flawed)?;
    BrunovskyForm::new(system, indices, transform, basis, autonomous)
        .map_err(|_| Error::input("J is not in Frobenius form"))
}

/// A normal form (f, d) proves what the modules are. Without one they are found again.
fn obstructed<R: PrincipalRing>(system: System<R>, saved: &Node) -> Result<Reduction<R>> {
    let normal_form = saved.get("normal_form").map(|saved| two_state_form(&system, saved)).transpose()?;
    let found = normal_form.as_ref().map_or_else(|| system.classify(), |form| Ok(form.classification(&system)))?;
    let why = found.obstruction().ok_or_else(|| Error::input("the system is Brunovsky, and `transform` is missing"))?;
    if normal_form.is_none() && found.has_two_state_form() {
        return Err(Error::input("`normal_form` is missing"));
    }
    Ok(Reduction { system, outcome: Outcome::Obstructed(why), normal_form })
}

fn two_state_form<R: PrincipalRing>(system: &System<R>, saved: &Node) -> Result<TwoStateForm<R>> {
    let ring = system.ring();
    let (f, d) = (field(saved, "f")?.element(ring)?, field(saved, "d")?.element(ring)?);
    TwoStateForm::checked(system, f, d, claims::transform(saved, ring, 2)?).map_err(flawed)
}
