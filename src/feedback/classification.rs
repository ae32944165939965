//! The criterion: a reachable system is Brunovsky exactly when every M_i is free.

use super::exceptions::{components, exceptions};
use super::{Exception, Indices, Module, Obstruction, System, krylov, modules, routes};
use crate::error::Result;
use crate::ring::PrincipalRing;

/// The feedback invariants of a system: its modules M_i, and all that follows from them.
#[derive(Clone, Debug, PartialEq)]
pub struct Classification<R: PrincipalRing> {
    states: usize,
    inputs: usize,
    modules: Vec<Module<R>>,
}

impl<R: PrincipalRing> System<R> {
    /// Finds the modules M_i, and with them the verdict and the indices.
    ///
    /// ```
    /// use brunovsky::{System, ring::Integers};
    ///
    /// let found = System::new(Integers, [[0, 0], [2, 0]], [[1, 0], [0, 5]])?.classify()?;
    /// assert!(found.is_reachable() && !found.is_brunovsky());
    /// assert_eq!(found.modules()[0].to_string(), "Z/5");
    /// # Ok::<(), brunovsky::Error>(())
    /// ```
    pub fn classify(&self) -> Result<Classification<R>> {
        if let Some(found) = routes::classify(self)? {
            return Ok(found);
        }
        if R::IS_FIELD {
            return Ok(Classification::from_indices(self, &krylov::select(self)?.indices()));
        }
        Ok(Classification::from_modules(self, modules::by_spans(self)?))
    }
}

impl<R: PrincipalRing> Classification<R> {
    /// `modules` runs from M_1 to the first at which the chain has stopped growing.
    pub(crate) fn from_modules(system: &System<R>, modules: Vec<Module<R>>) -> Self {
        Self { states: system.states(), inputs: system.inputs(), modules }
    }

    /// For a system whose modules are all free.
    pub(crate) fn from_indices(system: &System<R>, indices: &Indices) -> Self {
        let mut rank = system.states();
        let module = |depth| {
            rank -= indices.longer_than(depth);
            Module::free(system.ring(), rank)
        };
        Self::from_modules(system, (0..indices.longest().max(1)).map(module).collect())
    }

    /// The ring over which the question was asked.
    pub fn ring(&self) -> &R {
        &self.modules[0].ring
    }

    /// n.
    pub fn states(&self) -> usize {
        self.states
    }

    /// m.
    pub fn inputs(&self) -> usize {
        self.inputs
    }

    /// M_1, M_2, …, up to the first that all later ones equal.
    pub fn modules(&self) -> &[Module<R>] {
        &self.modules
    }

    /// For each module M_i, the determinantal ideals of `[B AB … A^(i-1)B]`, from order 1.
    pub fn ideals(&self) -> Vec<Vec<R::Element>> {
        self.modules.iter().zip(1..).map(|(module, i)| module.ideals(self.states, i * self.inputs)).collect()
    }

    /// Whether the Krylov columns generate R^n.
    pub fn is_reachable(&self) -> bool {
        self.modules.last().is_some_and(Module::is_zero)
    }

    /// Whether the system is feedback equivalent over its ring to a Brunovsky pair.
    pub fn is_brunovsky(&self) -> bool {
        self.is_reachable() && self.is_free()
    }

    pub(crate) fn is_free(&self) -> bool {
        self.modules.iter().all(Module::is_free)
    }

    pub(crate) fn is_projective(&self) -> bool {
        self.modules.iter().all(Module::is_projective)
    }

    /// Whether [`System::two_state_form`] has an answer.
    pub(crate) fn has_two_state_form(&self) -> bool {
        self.states == 2 && self.ring().is_domain() && self.is_reachable() && !self.is_free()
    }

    /// The indices of the reachable part: over a domain, those over its field of fractions.
    /// With zero divisors there are none unless every module is free.
    pub fn indices(&self) -> Option<Indices> {
        (self.ring().is_domain() || self.is_free())
            .then(|| Indices::from_ranks(self.modules.iter().map(|module| self.states - module.rank)))
    }

    /// The primes modulo which the indices are others. Over Z/n, where there are no generic indices
    /// unless every module is free, it is then all the primes of n. Over any other ring with zero
    /// divisors the list is empty.
    pub fn exceptions(&self) -> Vec<Exception<R>> {
        exceptions(self.ring(), self.states, &self.modules)
    }

    /// Over Z/n, if every module is projective and not all are free: coprime factors of n whose
    /// product is n, over each of which all are free. No two have the same indices.
    pub fn components(&self) -> Option<Vec<Exception<R>>> {
        let splits = !self.is_free() && self.is_projective();
        splits.then(|| components(self.ring(), self.states, &self.modules))?
    }

    /// Why the system is not Brunovsky, if it is not.
    pub fn obstruction(&self) -> Option<Obstruction<R>> {
        let first = self.modules.iter().position(|module| !module.is_free()).unwrap_or(self.modules.len() - 1);
        (!self.is_brunovsky()).then(|| Obstruction::new(self.clone(), first + 1))
    }
}
