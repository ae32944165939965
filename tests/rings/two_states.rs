//! The normal form (f, d), and its rule of equivalence against a search of all units and squares.

use brunovsky::ring::{
    Gaussian, GaussianIntegers, Integers, LocalizedIntegers, Polynomials, PrincipalRing, Rationals, Ring,
};
use brunovsky::{BigInt, Equivalence, System};

use crate::equivalence::decide;
use crate::specimens::{Specimen, polynomials, read};
use crate::support::{Rng, seeds};

fn normal<R: Ring>(ring: &R, f: &R::Element, d: &R::Element) -> System<R> {
    let lower = |corner, left, right| vec![vec![corner, ring.zero()], vec![left, right]];
    System::new(ring.clone(), lower(ring.zero(), f.clone(), ring.zero()), lower(ring.one(), ring.zero(), d.clone()))
        .unwrap()
}

#[test]
fn a_disguised_system_comes_to_an_equivalent_normal_form() {
    fn test<R: PrincipalRing>(specimen: &Specimen<R>) {
        let ring = &specimen.ring;
        for mut rng in seeds(12) {
            let d = (0..=rng.below(3))
                .fold(ring.one(), |d, _| ring.mul(&d, &specimen.primes[rng.below(specimen.primes.len())]));
            let f = std::iter::repeat_with(|| specimen.draw(&mut rng)).find(|f| ring.is_one(&ring.gcd(f, &d))).unwrap();
            let planted = normal(ring, &f, &d);
            let system = specimen.disguise(&mut rng, &planted);
            let Some(form) = system.two_state_form().unwrap() else { return assert!(!ring.is_domain()) };
            assert_eq!(*form.d(), ring.normalize(&d));
            assert_eq!(form.transform().apply(&system).unwrap(), normal(ring, form.f(), form.d()));
            assert_eq!(decide(&system, &planted), Some(true));
        }
    }
    over_other_rings!(test);
}

#[test]
fn over_z_the_numbers_of_classes_are_the_known_ones() {
    for d in 2..=40u32 {
        let mut classes: Vec<System<Integers>> = Vec::new();
        for f in (1..d).map(BigInt::from).filter(|f| Integers.is_one(&Integers.gcd(f, &d.into()))) {
            let system = Rng(d.into()).disguise(&normal(&Integers, &f, &d.into()));
            if !classes.iter().any(|known| decide(known, &system).unwrap()) {
                classes.push(system);
            }
        }
        let expected = match d {
            24 | 40 => 4,
            5 | 8 | 10 | 12 | 13 | 15 | 16 | 17 | 20 | 21 | 25 | 26 | 28..=30 | 32..=37 | 39 => 2,
            _ => 1,
        };
        assert_eq!(classes.len(), expected, "d = {d}");
    }
}

/// `residues` holds every residue modulo each of the moduli, and `units` every unit up to squares.
fn agrees_with_a_search<R: PrincipalRing>(ring: &R, units: &[&str], residues: &[R::Element], moduli: &[&str]) {
    for d in moduli.iter().map(|d| read(ring, d)) {
        let mut coprime: Vec<R::Element> = Vec::new();
        for f in residues.iter().map(|f| ring.div_rem(f, &d).1).filter(|f| ring.is_one(&ring.gcd(f, &d))) {
            if !coprime.contains(&f) {
                coprime.push(f);
            }
        }
        let squares = |unit: R::Element| {
            Vec::from_iter(coprime.iter().map(|h| ring.div_rem(&ring.mul(&unit, &ring.mul(h, h)), &d).1))
        };
        let class = Vec::from_iter(units.iter().flat_map(|unit| squares(read(ring, unit))));
        for f in &coprime {
            let answer = decide(&normal(ring, &ring.one(), &d), &normal(ring, f, &d));
            assert_eq!(answer, Some(class.contains(f)), "f = {}, d = {}", ring.spell(f), ring.spell(&d));
        }
    }
}

#[test]
fn over_the_other_domains_the_rule_is_that_of_a_search() {
    let gaussians = Vec::from_iter((0..26 * 26).map(|k| Gaussian::new(k / 26, k % 26)));
    let moduli = ["2", "4", "4 + 4*i", "8", "8 + 8*i", "3", "5", "9", "4 + i", "3 + 4*i", "6", "10"];
    agrees_with_a_search(&GaussianIntegers, &["1", "i", "-1", "-i"], &gaussians, &moduli);

    let ring = LocalizedIntegers::new(6u32).unwrap();
    let integers = Vec::from_iter((0..385).map(|k| ring.integer(k.into())));
    agrees_with_a_search(&ring, &["1", "2", "3", "6", "-1", "-2", "-3", "-6"], &integers, &["25", "73", "35", "385"]);

    for (p, units, moduli) in [
        (2, &["1"][..], &["x^2", "x^4", "x^3*(x + 1)", "(x^2 + x + 1)^2"][..]),
        (3, &["1", "2"], &["x^2 + 1", "x^3 - x", "x^2*(x + 1)", "(x^2 + 1)^2"]),
    ] {
        let ring = polynomials(p);
        let digits = |k: u32| ring.with_integers(&[0, 1, 2, 3].map(|at| i64::from(k / p.pow(at) % p)));
        agrees_with_a_search(&ring, units, &Vec::from_iter((0..p.pow(4)).map(digits)), moduli);
    }
}

#[test]
fn over_q_x_the_rule_is_decided_at_primes_of_degree_up_to_two() {
    let ring = Polynomials::new(Rationals, "x");
    for (f, d, expected) in [
        ("x + 1", "x^3", Some(true)),
        ("6*x + 2", "x*(x - 1)", Some(true)),
        ("x + 1", "x*(x - 1)", Some(false)),
        ("x", "x^2 + 1", Some(true)),
        ("7*(3 + 4*x)", "(x^2 + 1)^2", Some(true)),
        ("x + 1", "x^2 + 1", Some(false)),
        ("x^2", "(x^2 + 1)*(x - 2)", Some(true)),
        ("x + 3", "x^3 - 2", None),
    ] {
        let [first, second] = ["1", f].map(|f| normal(&ring, &read(&ring, f), &read(&ring, d)));
        assert_eq!(decide(&first, &second), expected, "f = {f}, d = {d}");
    }
}

#[test]
fn a_square_root_is_found_modulo_a_polynomial_too_long_to_be_split_in_a_report() {
    // This trinomial is irreducible, and every residue modulo it is a square.
    let ring = polynomials(2);
    let [first, second] = ["1", "x + 1"].map(|f| normal(&ring, &read(&ring, f), &read(&ring, "x^162 + x^81 + 1")));
    assert_eq!(decide(&first, &second), Some(true));
}

#[test]
fn a_d_that_is_too_hard_to_factor_leaves_the_question_open() {
    let d = read(&Integers, "(2^107 - 1)*(2^127 - 1)");
    let [first, second] = [1, 7].map(|f| normal(&Integers, &f.into(), &d));
    let answer = first.equivalence(&second).unwrap();
    assert!(matches!(&answer, Equivalence::Undecided(why) if why.ends_with("d is too hard to factor")), "{answer:?}");
}
