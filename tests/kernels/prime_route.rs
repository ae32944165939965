//! `classify` and `reduce` over GF(p).

use brunovsky::ring::{PrimeField, PrincipalRing};
use brunovsky::{Budget, ErrorKind, Matrix, Outcome, Scaling, System};

use crate::support::{Rng, canonical, canonical_with, plain_system, seeds};
use crate::{long_matrix, prime_fields};

fn spelled<R: PrincipalRing>(system: &System<R>, scaling: Scaling) -> Vec<String> {
    let Outcome::Form(form) = system.brunovsky_form_with(scaling).unwrap() else { panic!("a field has a form") };
    assert_eq!(system.classify().unwrap().indices().as_ref(), Some(form.indices()));
    let transform = form.transform();
    let matrices = [transform.p(), transform.q(), transform.k(), form.uncontrollable()].into_iter().chain(form.basis());
    matrices.map(Matrix::to_string).chain([form.indices().to_string()]).collect()
}

#[track_caller]
fn assert_generic_answer(system: &System<PrimeField>) {
    for scaling in [Scaling::Paper, Scaling::Compact] {
        assert_eq!(spelled(system, scaling), spelled(&plain_system(system), scaling));
    }
}

#[test]
fn every_small_pair_over_two_elements_gets_the_generic_answer() {
    let field = PrimeField::new(2u8).unwrap();
    for (n, m) in [(0, 0), (0, 2), (2, 0), (1, 3), (2, 2)] {
        for bits in 0..1usize << (n * (n + m)) {
            let entry = |i: usize, j: usize| (bits >> (i * (n + m) + j) & 1).into();
            let (a, b) = (Matrix::from_fn(&field, n, n, entry), Matrix::from_fn(&field, n, m, |i, j| entry(i, n + j)));
            assert_generic_answer(&System::new(field.clone(), a, b).unwrap());
        }
    }
}

#[test]
fn planted_structures_get_the_generic_answer() {
    for mut rng in seeds(5) {
        for field in prime_fields() {
            let (reached, unreached, inputs) = (rng.below(16), rng.below(4), 1 + rng.below(4));
            let (indices, autonomous) = (rng.partition(reached, inputs), rng.matrix(&field, unreached, unreached, 1));
            let system = rng.disguise(&canonical_with(&indices, inputs, &autonomous));
            assert_eq!(system.classify().unwrap().indices().unwrap()[..], indices);
            assert_generic_answer(&system);
        }
    }
}

#[test]
fn dense_and_sparse_pairs_get_the_generic_answer() {
    let mut rng = Rng(8);
    for field in prime_fields() {
        let (a, b) = (long_matrix(&mut rng, &field, 19, 19, 1), long_matrix(&mut rng, &field, 19, 3, 1));
        let sparse = a.map(&field, |x| if rng.below(15) == 0 { x.clone() } else { 0u8.into() });
        assert_generic_answer(&System::new(field.clone(), a, b.clone()).unwrap());
        assert_generic_answer(&System::new(field.clone(), sparse, b).unwrap());
    }
}

#[test]
fn chains_that_end_in_different_batches_keep_their_lengths() {
    let (field, indices) = (PrimeField::new(101u8).unwrap(), [230, 65, 64, 33, 2, 1]);
    let found = canonical(&field, &indices, 7).classify().unwrap();
    assert_eq!(found.indices().unwrap()[..], indices);
}

#[test]
fn a_certificate_keeps_to_the_memory_limit() {
    let system = canonical(&PrimeField::new(7u8).unwrap(), &[40], 1);
    let refused = Budget::new().with_memory(10_000).run(|| system.brunovsky_form());
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::Limit);
}
