//! `classify` and `reduce`, at sizes that take the fast route.

use brunovsky::ring::Integers;
use brunovsky::{BigInt, Budget, ErrorKind, Outcome, Scaling, System};

use crate::support::{Rng, canonical, canonical_with, plain_system, seeds};
use crate::{Z, awkward_factor, huge_composite, working_primes};

type Modules = Vec<(usize, Vec<BigInt>)>;

fn modules(system: &System<Integers>) -> Modules {
    system.classify().unwrap().modules().iter().map(|module| (module.rank(), module.torsion().to_vec())).collect()
}

fn generic_modules(system: &System<Integers>) -> Modules {
    let found = plain_system(system).classify().unwrap();
    found.modules().iter().map(|module| (module.rank(), module.torsion().to_vec())).collect()
}

/// The modules are those given, and `reduce` has a form exactly when they allow one.
fn assert_answers(system: &System<Integers>, expected: &Modules) -> bool {
    assert_eq!(&modules(system), expected);
    let is_brunovsky = expected.iter().all(|(_, torsion)| torsion.is_empty()) && expected.last().unwrap().0 == 0;
    match system.brunovsky_form().unwrap() {
        Outcome::Form(form) => {
            let ((a, b), transform) = (form.pair(), form.transform());
            assert_eq!(transform.p() * &(system.a() + &(system.b() * transform.k())), &a * transform.p());
            assert_eq!(&(transform.p() * system.b()) * transform.q(), b);
            assert_eq!(transform.p() * form.basis().unwrap(), Z::identity(&Integers, system.states()));
            assert!(is_brunovsky);
        }
        Outcome::Obstructed(why) => assert!(!is_brunovsky && why.classification() == &system.classify().unwrap()),
    }
    is_brunovsky
}

fn random(rng: &mut Rng, n: usize, m: usize, bound: i64) -> System<Integers> {
    System::new(Integers, rng.matrix(&Integers, n, n, bound), rng.matrix(&Integers, n, m, bound)).unwrap()
}

#[test]
fn random_systems_agree_with_the_generic_route() {
    let mut verdicts = [0, 0];
    for mut rng in seeds(40) {
        let (n, m) = (9 + rng.below(5), [1, 2, 3, 4, 5, 7, 8, 15][rng.below(8)]);
        let system = random(&mut rng, n, m, 3);
        verdicts[usize::from(assert_answers(&system, &generic_modules(&system)))] += 1;
    }
    assert!(verdicts.iter().all(|&count| count >= 5), "{verdicts:?}");
}

#[test]
fn sparse_systems_agree_with_the_generic_route() {
    for mut rng in seeds(80) {
        let (n, m) = (9 + rng.below(4), 1 + rng.below(4));
        let mut entry = |_, _| BigInt::from(if rng.below(5) == 0 { rng.within(4) } else { 0 });
        let (a, b) = (Z::from_fn(&Integers, n, n, &mut entry), Z::from_fn(&Integers, n, m, &mut entry));
        let system = System::new(Integers, a, b).unwrap();
        assert_answers(&system, &generic_modules(&system));
    }
}

#[test]
fn planted_indices_come_back_with_small_transforms() {
    for mut rng in seeds(30) {
        let (n, m) = (9 + rng.below(12), 1 + rng.below(6));
        let chains = 1 + rng.below(m);
        let indices = rng.partition(n, chains);
        let system = rng.disguise(&canonical(&Integers, &indices, m));
        let ranks = (1..=indices[0]).map(|i| indices.iter().map(|index| index.saturating_sub(i)).sum());
        assert!(assert_answers(&system, &ranks.map(|rank| (rank, Vec::new())).collect()));
        let Outcome::Form(form) = system.brunovsky_form_with(Scaling::Compact).unwrap() else { panic!("no form") };
        assert_eq!((&form.indices()[..], form.basis()), (&indices[..], None));
        assert!(form.transform().p().entries().iter().all(|x| x.bits() <= 20 * n as u64));
    }
}

/// Scaling links and inputs plants torsion, and feedback hides it without changing a module.
#[test]
fn planted_torsion_survives_feedback() {
    for mut rng in seeds(50) {
        let (reached, unreached, m) = (7 + rng.below(4), [0, 0, 2, 5][rng.below(4)], 1 + rng.below(4));
        let indices = rng.partition(reached.max(9 - unreached), m);
        let plain = canonical_with(&indices, m, &rng.matrix(&Integers, unreached, unreached, 3));
        let (mut a, mut b, n) = (plain.a().clone(), plain.b().clone(), plain.states());
        for _ in 0..rng.below(4) {
            let (i, factor) = (rng.below(n), awkward_factor(&mut rng));
            (0..n).for_each(|j| a[(i, j)] *= &factor);
            (0..m).for_each(|j| b[(i, j)] *= &factor);
        }
        for _ in 0..rng.below(3) {
            a[(rng.below(n - unreached), rng.below(n))] += 1;
        }
        let planted = System::new(Integers, a, b).unwrap();
        assert_answers(&rng.disguise(&planted), &generic_modules(&planted));
    }
}

#[test]
fn multiples_of_the_working_primes_are_torsion_like_any_other() {
    let (mut rng, factor) = (Rng(1), working_primes());
    let plain = rng.disguise(&canonical(&Integers, &[6, 3], 2));
    let scaled = System::new(Integers, plain.a().clone(), plain.b().scale(&factor)).unwrap();
    let expected = [7, 5, 3, 2, 1, 0].map(|rank| (rank, vec![factor.clone(); 9 - rank]));
    assert_answers(&scaled, &expected.to_vec());
    let feedback = plain.b() * &rng.matrix(&Integers, 2, 9, 5).scale(&factor);
    let moved = System::new(Integers, plain.a() + &feedback, plain.b().clone()).unwrap();
    assert!(assert_answers(&moved, &modules(&plain)));
}

/// Over Q one step reaches everything. Modulo the composite there is one chain through all states.
#[test]
fn torsion_may_outlast_the_ranks() {
    let (n, factor) = (14, huge_composite());
    let chain = canonical(&Integers, &[n], 1);
    let b = Z::from_fn(&Integers, n, n, |i, j| {
        if i != j {
            0.into()
        } else if i + 1 < n {
            factor.clone()
        } else {
            1.into()
        }
    });
    let system = Rng(2).disguise(&System::new(Integers, chain.a().clone(), b).unwrap());
    assert_answers(&system, &(1..=n).map(|i| (0, vec![factor.clone(); n - i])).collect());
    let exceptions = system.classify().unwrap().exceptions();
    assert_eq!(Vec::from_iter(exceptions.iter().map(|e| (&e.at, &e.indices[..]))), [(&factor, &[n][..])]);
}

#[test]
fn a_scaled_state_matrix_gives_growing_powers() {
    let (plain, factor) = (Rng(3).disguise(&canonical(&Integers, &[5, 5], 2)), BigInt::from(6));
    let system = System::new(Integers, plain.a().scale(&factor), plain.b().clone()).unwrap();
    let powers = |i: u32| Vec::from_iter((2..2 * i).map(|j| factor.pow(j / 2)));
    assert_answers(&system, &(1..=5).map(|i| (10 - 2 * i as usize, powers(i))).collect());
}

#[test]
fn the_memory_limit_goes_by_the_real_size() {
    let limited = |system: &System<Integers>| Budget::new().with_memory(100_000).run(|| system.brunovsky_form());
    let small = Rng(4).disguise(&canonical(&Integers, &[20, 9, 1], 3));
    assert!(matches!(limited(&small), Ok(Outcome::Form(_))));
    let mut large = seeds(20).map(|mut rng| random(&mut rng, 30, 4, 1 << 30));
    let large = large.find(|system| system.classify().unwrap().is_brunovsky()).unwrap();
    assert_eq!(limited(&large).unwrap_err().kind(), ErrorKind::Limit);
}
