//! The route over GF(p): the generic construction, step for step, on grids of residues.

mod certificate;
mod check;

use self::certificate::Pair;
use crate::error::Result;
use crate::feedback::basis::Autonomous;
use crate::feedback::{BrunovskyForm, Classification, Indices, Outcome, Scaling, System, Transform};
use crate::linalg::fast::residues::{Characteristic, with_characteristic};
use crate::modular::{Chains, Multiplier};
use crate::ring::{PrimeField, PrincipalRing};
use crate::route::{as_generic, as_known};

pub(super) fn classify<R: PrincipalRing>(system: &System<R>) -> Result<Option<Classification<R>>> {
    as_known(system).map(|known| Ok(Classification::from_indices(system, &indices(known)?))).transpose()
}

pub(super) fn reduce<R: PrincipalRing>(system: &System<R>, scaling: Scaling) -> Result<Option<Outcome<R>>> {
    as_known(system).map(|known| Ok(as_generic(Outcome::Form(form(known, scaling)?)))).transpose()
}

fn indices(system: &System<PrimeField>) -> Result<Indices> {
    with_characteristic!(system.ring(), p => {
        let step = Multiplier::transposed(p, &p.grid(system.a()));
        Ok(Indices::new(Chains::new(&step, &p.grid(system.b()).transpose())?.lengths))
    })
}

fn form(system: &System<PrimeField>, scaling: Scaling) -> Result<BrunovskyForm<PrimeField>> {
    with_characteristic!(system.ring(), p => form_modulo(p, system, scaling))
}

fn form_modulo<M: Characteristic>(
    prime: M,
    system: &System<PrimeField>,
    scaling: Scaling,
) -> Result<BrunovskyForm<PrimeField>> {
    let matrix = |grid| prime.matrix(system.ring(), grid);
    let pair = Pair::new(prime, &prime.grid(system.a()), prime.grid(system.b()).into_owned());
    let frame = pair.frame()?;
    let Autonomous { rows, j } = Autonomous::new(system, matrix(frame.annihilator.clone()))?;
    let found = pair.certificate(frame, prime.grid(&rows).into_owned(), scaling)?;
    check::check(&pair, &found, &prime.grid(&j))?;
    let [p, q, k] = [found.p, found.q, found.k].map(matrix);
    BrunovskyForm::new(system, found.indices, Transform { p, q, k }, found.basis.map(matrix), j)
}
