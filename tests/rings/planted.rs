//! Planted indices and planted obstructions come back over every ring.

use brunovsky::ring::{IntegersMod, Polynomials, PrincipalRing, Rationals, Ring};
use brunovsky::{BigRational, Indices, Matrix, Outcome, Scaling, System};

use crate::specimens::{Specimen, field, form};
use crate::support::{canonical, ideals_by_minors, krylov_matrix, plain_system, seeds};

#[test]
fn planted_indices_come_back_with_their_certificate() {
    fn test<R: PrincipalRing>(specimen: &Specimen<R>) {
        for mut rng in seeds(12) {
            let (n, m) = (1 + rng.below(5), 1 + rng.below(3));
            let indices = rng.partition(n, m);
            let target = canonical(&specimen.ring, &indices, m);
            let system = specimen.disguise(&mut rng, &target);
            let found = system.classify().unwrap();
            assert!(found.is_brunovsky() && found.exceptions().is_empty());
            assert_eq!(found.indices(), Some(Indices::new(indices)));
            let form = form(&system);
            assert_eq!(form.transform().apply(&system).unwrap(), target);
            assert_eq!(form.transform().p() * form.basis().unwrap(), Matrix::identity(&specimen.ring, n));
            let Outcome::Form(compact) = system.brunovsky_form_with(Scaling::Compact).unwrap() else { panic!() };
            assert_eq!(compact.transform().apply(&system).unwrap(), target);
        }
    }
    over_all_rings!(test);
}

#[test]
fn planted_obstructions_come_back_with_their_primes() {
    fn test<R: PrincipalRing>(specimen: &Specimen<R>) {
        for mut rng in seeds(10) {
            let (depth, others) = (1 + rng.below(2), vec![1 + rng.below(2); rng.below(2)]);
            let prime = &specimen.primes[rng.below(specimen.primes.len())];
            let system = specimen.disguise(&mut rng, &specimen.obstructed(depth, prime, &others));
            let Outcome::Obstructed(why) = system.brunovsky_form().unwrap() else { panic!("{system:?}") };
            assert_eq!((why.index(), why.module().torsion()), (depth, std::slice::from_ref(prime)));
            let found = system.classify().unwrap();
            assert!(found == *why.classification() && found.is_reachable() && !found.is_brunovsky());
            let with_others = |own: [usize; 2]| Indices::new(own.into_iter().chain(others.clone()));
            let (generic, special) = (with_others([depth, depth]), with_others([depth + 1, depth - 1]));
            assert_eq!(found.indices(), specimen.ring.is_domain().then(|| generic.clone()));
            let unusual = found.exceptions().into_iter().filter(|exception| exception.indices != generic);
            assert_eq!(
                Vec::from_iter(unusual.map(|x| (x.at, x.indices, x.reachable))),
                [(prime.clone(), special, true)]
            );
        }
    }
    over_other_rings!(test);
}

fn random_system<R: PrincipalRing>(specimen: &Specimen<R>, rng: &mut crate::support::Rng) -> System<R> {
    let (n, m) = (rng.below(4), rng.below(3));
    System::new(specimen.ring.clone(), specimen.matrix(rng, n, n), specimen.matrix(rng, n, m)).unwrap()
}

#[test]
fn the_modules_of_any_system_are_those_of_its_minors() {
    fn test<R: PrincipalRing>(specimen: &Specimen<R>) {
        for mut rng in seeds(25) {
            let system = random_system(specimen, &mut rng);
            let found = system.classify().unwrap();
            for (ideals, i) in found.ideals().iter().zip(1..) {
                assert_eq!(*ideals, ideals_by_minors(&krylov_matrix(&system, i)), "{system:?}");
            }
            assert_eq!(specimen.disguise(&mut rng, &system).classify().unwrap(), found);
            let has_form = matches!(system.brunovsky_form().unwrap(), Outcome::Form(_));
            assert_eq!(has_form, R::IS_FIELD || found.is_brunovsky());
        }
    }
    over_all_rings!(test);
}

#[test]
fn the_generic_route_reduces_polynomial_systems_too() {
    let specimen = Specimen::new(Polynomials::new(field(5), "x"), "x", &[]);
    for mut rng in seeds(10) {
        let target = canonical(&specimen.ring, &rng.partition(5, 3), 3);
        let system = plain_system(&specimen.disguise(&mut rng, &target));
        assert_eq!(form(&system).transform().apply(&system).unwrap(), plain_system(&target));
    }
}

#[test]
fn the_exceptions_of_a_family_are_just_the_values_at_which_it_changes() {
    let specimen = Specimen::new(Polynomials::new(Rationals, "x"), "x", &["x - 1/2", "x + 2", "x"]);
    let (ring, mut changes) = (&specimen.ring, 0);
    for mut rng in seeds(40) {
        let system = random_system(&specimen, &mut rng);
        let found = system.classify().unwrap();
        let exceptions = found.exceptions();
        assert!(exceptions.iter().all(|exception| Some(&exception.indices) != found.indices().as_ref()));
        for point in (-6..=6).map(|k| BigRational::new(k.into(), 2.into())) {
            let [a, b] = [system.a(), system.b()].map(|matrix| matrix.map(&Rationals, |f| ring.evaluate(f, &point)));
            let here = exceptions.iter().find(|exception| Rationals.is_zero(&ring.evaluate(&exception.at, &point)));
            assert!(here.is_none_or(|exception| exception.at.degree() == Some(1)), "a rational root is split off");
            let expected = here.map(|exception| exception.indices.clone()).or(found.indices());
            assert_eq!(System::new(Rationals, a, b).unwrap().classify().unwrap().indices(), expected);
            changes += usize::from(here.is_some());
        }
    }
    assert!(changes > 10);
}

#[test]
fn projective_modules_give_the_indices_on_each_factor_of_n() {
    // Its primes have 61 and 89 bits, so it is split by the system and not by factoring.
    let [p, q] = [61, 89].map(|bits| brunovsky::BigUint::from((1u128 << bits) - 1));
    for (first, second) in [(4u32.into(), 9u32.into()), (p, q)] {
        let specimen = Specimen::new(IntegersMod::new(&first * &second).unwrap(), "11", &[]);
        let system = specimen.disguise(&mut crate::support::Rng(3), &specimen.obstructed(2, &first, &[]));
        let found = system.classify().unwrap();
        assert!(found.modules().iter().all(|module| module.is_projective()) && !found.is_brunovsky());
        let components = Vec::from_iter(found.components().unwrap().into_iter().map(|x| (x.at, x.indices.to_vec())));
        assert_eq!(components, [(first, vec![3, 1]), (second, vec![2, 2])]);
    }
    let specimen = Specimen::new(IntegersMod::new(36u32).unwrap(), "1", &[]);
    assert_eq!(specimen.obstructed(1, &2u32.into(), &[]).classify().unwrap().components(), None);
}
