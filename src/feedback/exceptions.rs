//! The primes at which the indices differ from the generic ones.

use super::{Indices, Module};
use crate::ring::{PrincipalRing, Ring};

/// The structure of a system modulo each prime factor of one element.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Exception<R: Ring> {
    /// Normalised, and coprime to the `at` of every other exception.
    pub at: R::Element,
    /// The indices modulo each prime factor of `at`.
    pub indices: Indices,
    /// Whether the system is reachable there.
    pub reachable: bool,
}

/// Modulo a prime, M_i has one dimension for each free summand and each torsion factor that the
/// prime divides. So the modules alone fix the indices at every prime.
pub(super) fn exceptions<R: PrincipalRing>(ring: &R, n: usize, modules: &[Module<R>]) -> Vec<Exception<R>> {
    let torsion = modules.iter().flat_map(Module::torsion).cloned().collect();
    let mut places: Vec<_> = coprime_base(ring, torsion).iter().flat_map(|d| ring.cheap_factors(d)).collect();
    places.sort_by_cached_key(|at| {
        let spelled = ring.spell(at);
        (spelled.len(), spelled)
    });
    let exception = |at: R::Element| {
        let vanishing = |module: &Module<R>| module.torsion.iter().filter(|d| !ring.is_one(&ring.gcd(d, &at))).count();
        let indices = Indices::from_ranks(modules.iter().map(|module| n - module.rank - vanishing(module)));
        Exception { at, reachable: indices.total() == n, indices }
    };
    places.into_iter().map(exception).collect()
}

/// Pairwise coprime elements such that each given one is a product of their powers.
fn coprime_base<R: PrincipalRing>(ring: &R, mut pending: Vec<R::Element>) -> Vec<R::Element> {
    let mut base: Vec<R::Element> = Vec::new();
    while let Some(a) = pending.pop() {
        if ring.is_unit(&a) {
            continue;
        }
        match base.iter().map(|b| ring.gcd(&a, b)).enumerate().find(|(_, common)| !ring.is_one(common)) {
            None => base.push(ring.normalize(&a)),
            Some((i, common)) => {
                let b = base.swap_remove(i);
                pending.extend([a, b].map(|x| ring.normalize(&ring.div_rem(&x, &common).0)));
                pending.push(common);
            }
        }
    }
    base
}
