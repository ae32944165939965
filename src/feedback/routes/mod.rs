//! Routes written for one ring. Each declines, with `None`, a system that is not for it, and checks
//! its own certificates.

pub(crate) mod integer;
pub(crate) mod polynomial;
pub(crate) mod prime;
pub(crate) mod rational;
pub(crate) mod symbolic;

use super::{Classification, Outcome, Scaling, System};
use crate::error::Result;
use crate::ring::PrincipalRing;

pub(super) fn classify<R: PrincipalRing>(system: &System<R>) -> Result<Option<Classification<R>>> {
    let routes = [rational::classify, prime::classify, integer::classify, symbolic::classify];
    routes.into_iter().find_map(|route| route(system).transpose()).transpose()
}

pub(super) fn reduce<R: PrincipalRing>(system: &System<R>, scaling: Scaling) -> Result<Option<Outcome<R>>> {
    let routes = [rational::reduce, prime::reduce, integer::reduce, polynomial::reduce, symbolic::reduce];
    routes.into_iter().find_map(|route| route(system, scaling).transpose()).transpose()
}
