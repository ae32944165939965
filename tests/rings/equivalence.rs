//! Feedback equivalence, against planted transforms and against the orbits of the group.

use std::collections::HashSet;

use brunovsky::ring::{Field, Integers, IntegersMod, PrincipalRing, Ring};
use brunovsky::{Difference, Equivalence, Matrix, System, Transform};

use crate::frobenius::{companion_blocks, divisor_chain};
use crate::specimens::{Specimen, field};
use crate::support::{canonical, canonical_with, is_invertible, seeds};

/// `Some(true)` only with a transform that does take the first system to the second.
pub fn decide<R: PrincipalRing>(first: &System<R>, second: &System<R>) -> Option<bool> {
    match first.equivalence(second).unwrap() {
        Equivalence::Equivalent(transform) => assert_eq!(transform.apply(first).unwrap(), *second),
        Equivalence::Different(_) => return Some(false),
        Equivalence::Undecided(_) => return None,
    }
    Some(true)
}

#[test]
fn brunovsky_systems_are_equivalent_when_their_indices_agree() {
    fn test<R: PrincipalRing>(specimen: &Specimen<R>) {
        for mut rng in seeds(8) {
            let indices = [(); 2].map(|()| rng.partition(4, 2));
            let [first, second] =
                indices.each_ref().map(|k| specimen.disguise(&mut rng, &canonical(&specimen.ring, k, 2)));
            assert_eq!(decide(&first, &second), Some(indices[0] == indices[1]));
        }
    }
    over_all_rings!(test);
}

#[test]
fn over_a_field_the_invariant_factors_decide_the_rest() {
    fn test<F: Field>(specimen: &Specimen<F>) {
        for mut rng in seeds(5) {
            let block = companion_blocks(&specimen.ring, &divisor_chain(specimen, &mut rng, 3));
            let mut changed = block.clone();
            changed[(0, 0)] = specimen.ring.add(&block[(0, 0)], &specimen.ring.one());
            let [first, same, other] = [&block, &block, &changed].map(|j| rng.disguise(&canonical_with(&[2], 1, j)));
            assert_eq!(decide(&first, &same), Some(true));
            let answer = first.equivalence(&other).unwrap();
            assert!(matches!(answer, Equivalence::Different(Difference::InvariantFactors { .. })), "{answer:?}");
        }
    }
    over_fields!(test);
}

#[test]
fn modules_that_differ_decide_and_modules_that_agree_do_not() {
    fn test<R: PrincipalRing>(specimen: &Specimen<R>) {
        let mut rng = crate::support::Rng(5);
        let [first, same, free] = [&specimen.primes[0], &specimen.primes[0], &specimen.ring.one()]
            .map(|d| specimen.disguise(&mut rng, &specimen.obstructed(2, d, &[])));
        let answer = first.equivalence(&free).unwrap();
        assert!(matches!(answer, Equivalence::Different(Difference::Module { index: 2, .. })), "{answer:?}");
        assert_eq!([decide(&first, &same), decide(&first, &first)], [None, Some(true)]);
    }
    over_other_rings!(test);
}

#[test]
fn systems_of_different_sizes_differ() {
    let answer = canonical(&Integers, &[2], 1).equivalence(&canonical(&Integers, &[2], 2)).unwrap();
    assert_eq!(answer, Equivalence::Different(Difference::Size([(2, 1), (2, 2)])));
}

fn all_matrices<R: Ring>(ring: &R, order: usize, rows: usize, columns: usize) -> Vec<Matrix<R>> {
    let entry = |number: usize, at: usize| ring.integer((number / order.pow(at as u32) % order).into());
    let matrix = |number| Matrix::from_fn(ring, rows, columns, |i, j| entry(number, i * columns + j));
    (0..order.pow((rows * columns) as u32)).map(matrix).collect()
}

/// Every system with two states and one input, beside one system of each orbit.
fn agrees_with_the_orbits<R: PrincipalRing>(ring: R, order: usize) {
    let all = |rows, columns| all_matrices(&ring, order, rows, columns);
    let mut group = Vec::new();
    for p in all(2, 2).into_iter().filter(is_invertible) {
        for q in all(1, 1).into_iter().filter(is_invertible) {
            group.extend(all(1, 2).into_iter().map(|k| Transform::new(ring.clone(), p.clone(), q.clone(), k).unwrap()));
        }
    }
    let key = |system: &System<R>| format!("{} {}", system.a(), system.b());
    let mut orbits: Vec<(System<R>, HashSet<String>)> = Vec::new();
    for (a, b) in all(2, 2).into_iter().flat_map(|a| all(2, 1).into_iter().map(move |b| (a.clone(), b))) {
        let system = System::new(ring.clone(), a, b).unwrap();
        if orbits.iter().all(|(_, orbit)| !orbit.contains(&key(&system))) {
            orbits.push((system.clone(), group.iter().map(|g| key(&g.apply(&system).unwrap())).collect()));
        }
        for (representative, orbit) in &orbits {
            assert_eq!(decide(&system, representative), Some(orbit.contains(&key(&system))), "{system:?}");
        }
    }
}

#[test]
fn over_small_fields_the_answer_is_that_of_the_orbits() {
    agrees_with_the_orbits(field(2), 2);
    agrees_with_the_orbits(field(3), 3);
}

#[test]
fn systems_over_different_rings_cannot_be_compared() {
    let [first, second] = [4u32, 6].map(|n| canonical(&IntegersMod::new(n).unwrap(), &[1], 1));
    assert_eq!(
        first.equivalence(&second).unwrap_err().message(),
        "the first system is over Z/4, and the second over Z/6"
    );
}
