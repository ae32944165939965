//! Systems over Q(a, b, …): with symbolic parameters, varying in time, or both.

mod annihilator;
mod conditions;
mod exceptional;
mod flag;
mod pattern;
mod ranks;
mod sample;
mod varying;

pub use conditions::Conditions;

use crate::budget;
use crate::error::{ErrorKind, Result};
use crate::feedback::krylov::Selection;
use crate::feedback::{BrunovskyForm, Classification, Outcome, Scaling, System};
use crate::ring::functions::residues::Draws;
use crate::ring::{PrincipalRing, RationalFunctions};
use crate::route::{as_generic, as_known};

type Symbolic = System<RationalFunctions>;

pub(super) fn classify<R: PrincipalRing>(system: &System<R>) -> Result<Option<Classification<R>>> {
    let Some(symbolic) = as_known::<Symbolic>(system) else { return Ok(None) };
    Ok(Some(Classification::from_indices(system, &ranks::indices(symbolic)?)))
}

pub(super) fn reduce<R: PrincipalRing>(system: &System<R>, scaling: Scaling) -> Result<Option<Outcome<R>>> {
    let Some(symbolic) = as_known::<Symbolic>(system) else { return Ok(None) };
    match form(symbolic, scaling) {
        // The point was one of the few at which other columns are selected. The generic route needs none.
        Err(error) if error.kind() == ErrorKind::Check => Ok(None),
        found => Ok(Some(as_generic(Outcome::Form(found?)))),
    }
}

/// The form on the columns that are selected at a point. Its own check proves the indices.
fn form(system: &Symbolic, scaling: Scaling) -> Result<BrunovskyForm<RationalFunctions>> {
    let lengths = sample::draw(system, &mut Draws::default())?.lengths;
    let mut chains = vec![Vec::new(); lengths.len()];
    let (mut live, mut block, mut bytes) = (Vec::from_iter(0..lengths.len()), system.first_columns(), 0);
    let longest = lengths.iter().copied().max().unwrap_or(0);
    for depth in 0..longest {
        budget::step("Krylov columns", depth, longest)?;
        block = block.select_columns((0..live.len()).filter(|&j| lengths[live[j]] > depth));
        live.retain(|&input| lengths[input] > depth);
        if depth > 0 {
            block = system.next_columns(&block);
        }
        bytes += block.bytes();
        budget::afford("the Krylov columns", bytes)?;
        live.iter().enumerate().for_each(|(j, &input)| chains[input].push(block.column(j)));
    }
    BrunovskyForm::from_frame(system, Selection { chains }.frame(system)?, scaling)
}
