//! The primes at which the indices differ from the generic ones.

use num_bigint::BigInt;

use super::{Indices, Module};
use crate::ring::residues::coprime_part;
use crate::ring::{Integers, IntegersMod, PrincipalRing, Ring};
use crate::route::{as_generic, as_known};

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
    if R::IS_FIELD || modules.iter().all(Module::is_free) {
        return Vec::new();
    }
    match lifted(ring, modules) {
        Some((modulus, lifts)) => lower(ring, at_primes(&Integers, n, &lifts, vec![modulus])),
        None if ring.is_domain() => at_primes(ring, n, modules, Vec::new()),
        None => Vec::new(),
    }
}

/// Over Z/n, the coprime factors of n on each of which these projective modules are free.
pub(super) fn components<R: PrincipalRing>(ring: &R, n: usize, modules: &[Module<R>]) -> Option<Vec<Exception<R>>> {
    let (modulus, lifts) = lifted(ring, modules)?;
    let mut components: Vec<Exception<Integers>> = Vec::new();
    for place in at_primes(&Integers, n, &lifts, vec![modulus.clone()]) {
        let at = &modulus / coprime_part(&Integers, &modulus, &place.at);
        match components.iter_mut().find(|component| component.indices == place.indices) {
            Some(component) => component.at *= at,
            None => components.push(Exception { at, ..place }),
        }
    }
    Some(lower(ring, components))
}

/// Over Z/n: n, and the modules over Z with the same ranks and torsion.
fn lifted<R: PrincipalRing>(ring: &R, modules: &[Module<R>]) -> Option<(BigInt, Vec<Module<Integers>>)> {
    let modulus = as_known::<IntegersMod>(ring)?.modulus().clone().into();
    let lift = |module: &Module<R>| {
        let module: Module<IntegersMod> = as_generic(module.clone());
        Module { ring: Integers, rank: module.rank, torsion: module.torsion.into_iter().map(BigInt::from).collect() }
    };
    Some((modulus, modules.iter().map(lift).collect()))
}

fn lower<R: Ring>(ring: &R, places: Vec<Exception<Integers>>) -> Vec<Exception<R>> {
    let residue = |Exception { at, indices, reachable }| Exception { at: ring.integer(at), indices, reachable };
    places.into_iter().map(residue).collect()
}

/// Over a domain, the structure at the primes of the torsion and at those of `also`.
fn at_primes<R: PrincipalRing>(
    ring: &R,
    n: usize,
    modules: &[Module<R>],
    mut also: Vec<R::Element>,
) -> Vec<Exception<R>> {
    also.extend(modules.iter().flat_map(Module::torsion).cloned());
    let mut places: Vec<_> = coprime_base(ring, also).iter().flat_map(|d| ring.cheap_factors(d)).collect();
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
                pending.extend([a, b].iter().filter_map(|x| ring.divide(x, &common)));
                pending.push(common);
            }
        }
    }
    base
}
