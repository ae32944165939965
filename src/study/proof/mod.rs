//! Proofs that a student can check with a pencil, after Hermida-Alonso, Pérez and Sánchez-Giralda.

mod chains;
mod check;
mod claim;
mod construction;
mod levels;
mod minors;

use chains::Chains;
pub(crate) use claim::Part;
pub use claim::{Claim, Minor};

use crate::error::{Error, Result};
use crate::feedback::{Flaw, Indices, System};
use crate::ring::{PrincipalRing, Ring};

/// The most states, and the most inputs, of a system whose proof is written out.
pub(crate) const LARGEST: usize = 8;

/// The most characters that one ring element of a proof may take.
const LONGEST_ENTRY: usize = 160;

/// What a proof proves.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The system is feedback equivalent to the Brunovsky pair with these indices.
    Brunovsky(Indices),
    /// It is reachable, and some M_i is not free.
    NotBrunovsky,
    /// It is not reachable.
    NotReachable,
}

/// Claims that have been checked, and that lead from a system to a verdict with none to spare.
#[derive(Clone, Debug, PartialEq)]
pub struct Proof<R: Ring> {
    system: System<R>,
    verdict: Verdict,
    claims: Vec<Claim<R>>,
}

impl<R: PrincipalRing> System<R> {
    /// A proof that the system is Brunovsky, or is not, or is not reachable.
    ///
    /// Fails past 8 states or 8 inputs, and where one element would take over 160 characters.
    ///
    /// ```
    /// use brunovsky::study::{Claim, Verdict};
    /// use brunovsky::{System, ring::Integers};
    ///
    /// let proof = System::new(Integers, [[0, 0], [2, 0]], [[1, 0], [0, 5]])?.prove()?;
    /// assert_eq!(*proof.verdict(), Verdict::NotBrunovsky);
    /// let modules = proof.claims().iter().filter_map(|claim| match claim {
    ///     Claim::Module { module, .. } => Some(module.to_string()),
    ///     _ => None,
    /// });
    /// assert!(modules.eq(["Z/5", "0"]));
    /// # Ok::<(), brunovsky::Error>(())
    /// ```
    pub fn prove(&self) -> Result<Proof<R>> {
        require_small(self.states(), self.inputs())?;
        require_legible(self.ring(), &mut self.a().entries().iter().chain(self.b().entries()))?;
        let found = self.classify()?;
        let mut claims = levels::claims(self, found.modules())?;
        if let Some(indices) = found.indices().filter(|_| found.is_brunovsky()) {
            claims.extend(construction::claims(&Chains { system: self, indices: &indices })?);
        }
        require_legible(self.ring(), &mut claims.iter().flat_map(Claim::elements))?;
        Proof::checked(self.clone(), claims)?.map_err(Error::check)
    }
}

impl<R: PrincipalRing> Proof<R> {
    /// The proof that these claims make, or the first flaw in them.
    pub(crate) fn checked(system: System<R>, claims: Vec<Claim<R>>) -> Result<Result<Self, Flaw>> {
        require_small(system.states(), system.inputs())?;
        Ok(check::check(&system, &claims)?.map(|verdict| Self { system, verdict, claims }))
    }

    /// The system that it is about.
    pub fn system(&self) -> &System<R> {
        &self.system
    }

    /// What it proves.
    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }

    /// Its steps, in order.
    pub fn claims(&self) -> &[Claim<R>] {
        &self.claims
    }
}

fn require_small(states: usize, inputs: usize) -> Result<()> {
    if states == 0 || inputs == 0 {
        return Err(Error::input("a proof needs at least one state and one input"));
    }
    if states.max(inputs) > LARGEST {
        return Err(too_long(format!(
            "a proof is written out for at most {LARGEST} states and {LARGEST} inputs, and this system has n = {states}, m = {inputs}"
        )));
    }
    Ok(())
}

fn require_legible<R: Ring>(ring: &R, elements: &mut dyn Iterator<Item = &R::Element>) -> Result<()> {
    for element in elements {
        let length = ring.spell(element).len();
        if length > LONGEST_ENTRY {
            return Err(too_long(format!(
                "this proof would have an entry of {length} characters, and the limit is {LONGEST_ENTRY}"
            )));
        }
    }
    Ok(())
}

fn too_long(message: String) -> Error {
    Error::limit(message).with_hint("`reduce` gives a certificate at any size, and `verify` checks it")
}
