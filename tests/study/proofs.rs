//! `prove`.

use brunovsky::ring::{GaussianIntegers, Integers, IntegersMod, Polynomials, PrimeField, PrincipalRing, Ring};
use brunovsky::study::{Claim, Verdict};
use brunovsky::{ErrorKind, Matrix, System};
use serde_json::json;

use crate::support::*;
use crate::{joined, partitions};

/// For each ring a name, the lines that name it, and an element that stands for `e` below.
const SETTINGS: [(&str, &str, &str); 12] = [
    ("rationals", "ring = Q", "1/2"),
    ("integers", "ring = Z", "5"),
    ("prime_field", "ring = GF(7)", "3"),
    ("galois_field", "ring = GF(2^2, a^2+a+1)", "a"),
    ("residues", "ring = Z/12", "2"),
    ("gaussian", "ring = Z[i]", "(1+i)"),
    ("localized", "ring = Z[1/6]", "5/2"),
    ("rational_polynomials", "ring = Q[x]", "x"),
    ("prime_polynomials", "ring = GF(5)[x]", "(x+2)"),
    ("parameters", "ring = Q(a,b)", "a/b"),
    ("continuous", "varying = t", "t"),
    ("discrete", "varying = t\ntime = discrete", "t"),
];

/// Brunovsky; reachable, and Brunovsky only if e is a unit; and not reachable.
pub const SYSTEMS: [(&str, &str); 3] = [
    ("brunovsky", "A = [1, 1, 0; e, 0, 1; 0, 1, e]; B = [0, 0; 1, e; 1, 1+e]"),
    ("not_brunovsky", "A = [1, 1; 1, 0]; B = [1, 1; 0, e]"),
    ("not_reachable", "A = [0, e, 1; 1, 1, 0; 0, 0, 1]; B = [e, 1; 0, 1; 0, 0]"),
];

pub fn file(setting: &str, system: &str) -> String {
    let (_, lines, e) = SETTINGS.iter().find(|(name, ..)| *name == setting).unwrap();
    format!("{lines}\n{}", system.replace('e', e))
}

/// Snapshots the proof, and checks that its JSON has this verdict and passes `verify`.
fn assert_proves(name: &str, file: &str, verdict: &str) {
    run_on("prove -", file).assert_snapshot(name);
    let saved = run_on("prove - --json", file);
    assert_eq!(saved.json()["verdict"], verdict.replace('_', " "), "{name}");
    assert_eq!(run_on("verify - --json", &saved.stdout).json()["valid"], true, "{name}");
}

#[test]
fn each_verdict_over_each_ring_that_has_it() {
    let fields = ["rationals", "prime_field", "galois_field", "parameters", "continuous", "discrete"];
    for (setting, ..) in SETTINGS {
        for (verdict, system) in SYSTEMS {
            if verdict != "not_brunovsky" || !fields.contains(&setting) {
                assert_proves(&format!("prove_{setting}_{verdict}"), &file(setting, system), verdict);
            }
        }
    }
}

#[test]
fn every_partition_of_up_to_four_over_the_integers() {
    for (indices, seed) in (1..=4).flat_map(|n| partitions(n, n)).zip(0..) {
        let plain = canonical(&Integers, &indices, indices.len().max(2));
        let file = system_json(&Rng(seed).disguise_with(&plain, &|rng| rng.within(1).into()));
        assert_proves(&format!("prove_partition_{}", joined(&indices, "_")), &file, "brunovsky");
        assert_eq!(run_on("prove - --json", &file).json()["indices"], json!(indices));
    }
}

#[test]
fn a_combination_of_inputs_where_no_single_one_will_do() {
    assert_proves("prove_no_unit_input", "ring = Z\nA = [0 1; 1 1]; B = [0 0 0; 6 10 15]", "brunovsky");
}

#[test]
fn a_projective_module_that_is_not_free() {
    assert_proves("prove_projective", "ring = Z/6\nA = [0 0; 1 0]; B = [1 0; 0 3]", "not_brunovsky");
}

#[test]
fn no_inputs_at_work() {
    assert_proves("prove_zero_inputs", "ring = Z\nA = [1 2; 3 4]; B = [0; 0]", "not_reachable");
}

#[test]
fn three_renderings_and_the_data() {
    for format in ["markdown", "latex", "json"] {
        run(&format!("prove examples/study/torsion.txt --{format}"))
            .assert_snapshot(&format!("prove_torsion_{format}"));
    }
    run_on("prove - --latex", file("integers", SYSTEMS[0].1)).assert_snapshot("prove_construction_latex");
}

#[test]
fn time_varying_systems_use_their_own_operators() {
    let verdict = |system: &str, flag: &str| {
        run_on(&format!("prove - --varying t --json {flag}"), system).json()["verdict"].clone()
    };
    let (first, second) = ("A = [0 1; 0 0]; B = [t; 1]", "A = [0 0; 0 0]; B = [1; t]");
    assert_eq!([verdict(first, ""), verdict(first, "--discrete")], ["not reachable", "brunovsky"]);
    assert_eq!([verdict(second, ""), verdict(second, "--discrete")], ["brunovsky", "not reachable"]);
    // Three layers, so that the derivatives of one coefficient reach two lower ones.
    let long = "A = [t 1 0 0; 0 0 t 0; 1 0 t 1; 0 1 0 t^2]; B = [0 0; 0 0; t 0; t 1]";
    assert_eq!([verdict(long, ""), verdict(long, "--discrete")], ["brunovsky", "brunovsky"]);
}

#[test]
fn a_large_system_is_sent_to_reduce() {
    let eight = canonical(&Integers, &[4, 4], 2);
    assert!(Rng(0).disguise(&eight).prove().is_ok());
    run_on("prove -", system_json(&canonical(&Integers, &[9], 1))).assert_refused(&["at most 8 states", "`reduce`"]);
    run_on("prove -", "A = [0 1; 1 0]; B = [10^100; 1]").assert_refused(&["characters", "`reduce`"]);
    let no_inputs = System::new(Integers, [[1]], Matrix::zero(&Integers, 1, 0)).unwrap();
    assert_eq!(no_inputs.prove().unwrap_err().kind(), ErrorKind::Input);
}

/// Proves random and planted systems, and holds each claim against the definitions.
fn agrees_with_the_definitions<R: PrincipalRing>(ring: &R, cases: u64, draw: Draw<R>) {
    for mut rng in seeds(cases) {
        let (n, m) = (1 + rng.below(3), 1 + rng.below(3));
        let planted = (rng.below(3) == 0).then(|| rng.partition(n, m));
        let system = match &planted {
            Some(indices) => rng.disguise_with(&canonical(ring, indices, m), draw),
            None => {
                let [a, b] = [n, m].map(|width| Matrix::from_fn(ring, n, width, |_, _| draw(&mut rng)));
                System::new(ring.clone(), a, b).unwrap()
            }
        };
        let ideals = Vec::from_iter((1..=n).map(|i| ideals_by_minors(&krylov_matrix(&system, i))));
        let is_reachable = ring.is_one(&ideals[n - 1][n - 1]);
        let is_free = ideals.iter().flatten().all(|ideal| ring.is_zero(ideal) || ring.is_one(ideal));
        let proof = system.prove().unwrap();
        match proof.verdict() {
            Verdict::Brunovsky(indices) => {
                assert!(is_reachable && is_free && planted.is_none_or(|planted| planted == **indices));
            }
            Verdict::NotBrunovsky => assert!(is_reachable && !is_free),
            _ => assert!(!is_reachable),
        }
        for claim in proof.claims() {
            if let Claim::Ideal { i, order, generator, minors } = claim {
                assert_eq!(ideals[(*i).min(n) - 1][order - 1], *generator);
                let krylov = krylov_matrix(&system, *i);
                assert!(minors.iter().all(|shown| shown.value == minor(&krylov, &shown.rows, &shown.columns)));
            }
        }
    }
}

#[test]
fn random_systems_over_domains() {
    agrees_with_the_definitions(&Integers, 100, &|rng| rng.within(3).into());
    let (i, ring) = (GaussianIntegers.symbol("i").unwrap(), GaussianIntegers);
    agrees_with_the_definitions(&ring, 30, &|rng| {
        ring.pow(&ring.add(&i, &ring.integer(rng.within(1).into())), rng.below(3) as u64)
    });
    let ring = Polynomials::new(PrimeField::new(2u32).unwrap(), "x");
    agrees_with_the_definitions(&ring, 40, &|rng| ring.with_integers(&[rng.within(1), rng.within(1)]));
}

#[test]
fn random_systems_over_finite_rings() {
    for modulus in [4u32, 6, 8, 12, 30, 36] {
        let ring = IntegersMod::new(modulus).unwrap();
        agrees_with_the_definitions(&ring, 80, &|rng| ring.integer((rng.within(6) * rng.within(3)).into()));
    }
    let field = PrimeField::new(2u32).unwrap();
    agrees_with_the_definitions(&field, 60, &|rng| field.integer(rng.below(2).into()));
}
