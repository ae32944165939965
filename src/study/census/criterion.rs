//! The criteria that a census can try, and the ways in which one can fail.

use crate::error::Result;
use crate::feedback::{Classification, Indices, Module, Outcome, System};
use crate::ring::PrincipalRing;

/// A claim about which reachable systems are Brunovsky.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Criterion {
    /// Those whose M_i are all free: the theorem.
    #[default]
    Free,
    /// Those whose M_i are all projective. It is false over Z/6.
    Projective,
    /// All of them. It is true over a field, and false over Z/4.
    Reachable,
}

/// A system on which the criterion, or the engine, is wrong.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Counterexample<R: PrincipalRing> {
    /// The first such system.
    pub system: System<R>,
    /// What is wrong.
    pub reason: &'static str,
    /// How many were wrong in this way: in a census, within its orbit.
    pub count: u64,
}

/// What is known of a system without the theorem.
#[derive(Clone)]
pub(super) struct Truth {
    pub reachable: bool,
    /// Those of a Brunovsky pair that it is equivalent to.
    pub indices: Option<Indices>,
}

pub(super) const MODULES_DIFFER: &str = "its modules are not those of an equivalent system";

impl Criterion {
    /// How the criterion, given what the engine `found`, departs from the truth.
    pub(super) fn fault<R: PrincipalRing>(self, found: &Classification<R>, truth: &Truth) -> Option<&'static str> {
        let holds = match self {
            Self::Free => found.is_brunovsky(),
            Self::Projective => found.is_reachable() && found.modules().iter().all(Module::is_projective),
            Self::Reachable => found.is_reachable(),
        };
        match &truth.indices {
            _ if found.is_reachable() != truth.reachable => Some("its reachability is misjudged"),
            None if holds => Some("it meets the criterion, and is equivalent to no Brunovsky pair"),
            Some(_) if !holds => Some("it fails the criterion, and is equivalent to a Brunovsky pair"),
            Some(_) if found.indices() != truth.indices => Some("its indices are not those of its Brunovsky pair"),
            _ => None,
        }
    }
}

/// The indices of the Brunovsky pair to which the engine builds a checked transform, if it does.
pub(super) fn certified_indices<R: PrincipalRing>(system: &System<R>) -> Result<Option<Indices>> {
    Ok(match system.brunovsky_form()? {
        Outcome::Form(form) if form.uncontrollable().rows() == 0 => Some(form.indices().clone()),
        _ => None,
    })
}

pub(super) const CERTIFICATE_DIFFERS: &str = "the certificate that the engine builds does not fit its class";
