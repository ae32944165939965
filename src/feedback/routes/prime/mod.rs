//! The route over GF(p) for a prime that fits a word: the generic construction, step for step, on
//! matrices of words. Larger primes take the generic route.

mod certificate;
mod check;

use self::certificate::Pair;
use crate::error::Result;
use crate::feedback::basis::Autonomous;
use crate::feedback::{BrunovskyForm, Classification, Indices, Outcome, Scaling, System, Transform};
use crate::linalg::fast::residues::WordField;
use crate::modular::{Chains, Multiplier};
use crate::ring::{PrimeField, PrincipalRing};
use crate::route::{as_generic, as_known};

fn over_words<R: PrincipalRing>(system: &System<R>) -> Option<(WordField<'_>, &System<PrimeField>)> {
    let system: &System<PrimeField> = as_known(system)?;
    Some((WordField::new(system.ring())?, system))
}

pub(super) fn classify<R: PrincipalRing>(system: &System<R>) -> Result<Option<Classification<R>>> {
    let Some((field, known)) = over_words(system) else { return Ok(None) };
    let step = Multiplier::transposed(field.prime, &field.grid(known.a()));
    let chains = Chains::new(&step, &field.grid(known.b()).transpose())?;
    Ok(Some(Classification::from_indices(system, &Indices::new(chains.lengths))))
}

pub(super) fn reduce<R: PrincipalRing>(system: &System<R>, scaling: Scaling) -> Result<Option<Outcome<R>>> {
    let Some((field, system)) = over_words(system) else { return Ok(None) };
    Ok(Some(as_generic(Outcome::Form(form(field, system, scaling)?))))
}

fn form(field: WordField, system: &System<PrimeField>, scaling: Scaling) -> Result<BrunovskyForm<PrimeField>> {
    let pair = Pair::new(field.prime, &field.grid(system.a()), field.grid(system.b()).into_owned());
    let frame = pair.frame()?;
    let Autonomous { rows, j } = Autonomous::new(system, field.matrix(frame.annihilator.clone()))?;
    let found = pair.certificate(frame, field.grid(&rows).into_owned(), scaling)?;
    check::check(&pair, &found, &field.grid(&j))?;
    let [p, q, k] = [found.p, found.q, found.k].map(|grid| field.matrix(grid));
    let basis = found.basis.map(|grid| field.matrix(grid));
    BrunovskyForm::new(system, found.indices, Transform { p, q, k }, basis, j)
}
