//! The criterion and the transform, against the definitions and against planted answers.

use brunovsky::ring::{Integers, PrimeField, PrincipalRing, Rationals};
use brunovsky::{BigInt, Matrix, Outcome, Scaling, System, Transform};

use crate::support::*;
use crate::{any_system, over_each_ring};

/// Everything that `classify` says, in a form that can be compared across ring types.
fn invariants<R: PrincipalRing>(system: &System<R>) -> String {
    let found = system.classify().unwrap();
    let modules = Vec::from_iter(found.modules().iter().map(|module| (module.rank(), module.torsion().to_vec())));
    let exceptions = Vec::from_iter(found.exceptions().into_iter().map(|place| (place.at, place.indices)));
    format!("{:?}", (found.is_reachable(), found.is_brunovsky(), found.indices(), modules, exceptions))
}

#[test]
fn feedback_changes_no_invariant() {
    fn over<R: PrincipalRing>(ring: &R) {
        for mut rng in seeds(100) {
            let system = any_system(ring, &mut rng);
            assert_eq!(invariants(&rng.disguise(&system)), invariants(&system));
        }
    }
    over_each_ring!(over);
}

#[test]
fn planted_indices_come_back() {
    fn over<R: PrincipalRing>(ring: &R) {
        for mut rng in seeds(40) {
            let (n, m) = (1 + rng.below(12), 1 + rng.below(4));
            let indices = rng.partition(n, m);
            let target = canonical(ring, &indices, m);
            let system = rng.disguise(&target);
            for scaling in [Scaling::Paper, Scaling::Compact] {
                let Outcome::Form(form) = system.brunovsky_form_with(scaling).unwrap() else { panic!("no form") };
                assert_eq!(form.indices().to_vec(), indices);
                assert_eq!(form.transform().apply(&system).unwrap(), target);
                let product = form.basis().map(|basis| form.transform().p() * basis);
                assert_eq!(product, (scaling == Scaling::Paper).then(|| Matrix::identity(ring, n)));
            }
        }
    }
    over_each_ring!(over);
}

#[test]
fn every_pair_has_a_form_or_an_obstruction() {
    fn over<R: PrincipalRing>(ring: &R) {
        for mut rng in seeds(100) {
            let system = any_system(ring, &mut rng);
            match system.brunovsky_form().unwrap() {
                Outcome::Form(form) => {
                    let target = canonical_with(form.indices(), system.inputs(), form.uncontrollable());
                    assert_eq!(form.transform().apply(&system).unwrap(), target);
                }
                Outcome::Obstructed(_) => assert!(!R::IS_FIELD && !system.classify().unwrap().is_brunovsky()),
            }
        }
    }
    over_each_ring!(over);
}

#[test]
fn ideals_are_the_gcds_of_the_minors() {
    fn over<R: PrincipalRing>(ring: &R) {
        for mut rng in seeds(30) {
            let system = any_system(ring, &mut rng);
            for (ideals, i) in system.classify().unwrap().ideals().into_iter().zip(1..) {
                assert_eq!(ideals, ideals_by_minors(&krylov_matrix(&system, i)));
            }
        }
    }
    over_each_ring!(over);
}

#[test]
fn fast_and_generic_routes_agree() {
    fn over<R: PrincipalRing>(ring: &R) {
        for mut rng in seeds(40) {
            let (n, m) = (5 + rng.below(8), 1 + rng.below(3));
            let dense = System::new(ring.clone(), rng.matrix(ring, n, n, 5), rng.matrix(ring, n, m, 5)).unwrap();
            for system in [any_system(ring, &mut rng), dense] {
                assert_eq!(invariants(&system), invariants(&plain_system(&system)));
            }
        }
    }
    over_each_ring!(over);
}

#[test]
fn exceptions_are_the_indices_modulo_each_prime() {
    for mut rng in seeds(150) {
        let system = any_system(&Integers, &mut rng);
        let found = system.classify().unwrap();
        for p in [2u8, 3, 5, 7, 11] {
            let field = PrimeField::new(p).unwrap();
            let image =
                |matrix: &Matrix<Integers>| matrix.map(&field, |x| brunovsky::ring::Ring::integer(&field, x.clone()));
            let local = System::new(field.clone(), image(system.a()), image(system.b())).unwrap();
            let listed = found.exceptions().into_iter().find(|place| &place.at % p == BigInt::ZERO);
            let (generic, truth) = (found.indices().unwrap(), local.classify().unwrap().indices().unwrap());
            assert_eq!(listed.map(|place| place.indices), (truth != generic).then_some(truth));
        }
    }
}

#[test]
fn transforms_form_a_group() {
    fn over<R: PrincipalRing>(ring: &R) {
        for mut rng in seeds(30) {
            let system = any_system(ring, &mut rng);
            let (n, m) = (system.states(), system.inputs());
            let [f, g] = [(); 2].map(|()| rng.transform(ring, n, m, &|rng| ring.integer(rng.within(3).into())));
            assert_eq!(f.then(&g).unwrap().apply(&system), g.apply(&f.apply(&system).unwrap()));
            assert_eq!(f.then(&f.inverse().unwrap()).unwrap(), Transform::identity(ring, n, m));
        }
    }
    over_each_ring!(over);
}

#[test]
fn a_transform_must_be_invertible_over_its_ring() {
    assert!(Transform::new(Rationals, [[2]], [[1]], [[0]]).is_ok());
    assert_eq!(Transform::new(Integers, [[2]], [[1]], [[0]]).unwrap_err().message(), "P is not invertible over Z");
}
