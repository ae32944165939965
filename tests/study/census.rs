//! `census`. The long ones are in `tests/shared/test_study.py`.

use std::sync::Arc;

use brunovsky::ring::IntegersMod;
use brunovsky::study::{Census, Criterion};
use brunovsky::{Budget, ErrorKind, Observer};
use serde_json::{Value, json};

use crate::RINGS;
use crate::support::*;

fn census(ring: &str, n: usize, m: usize) -> Value {
    let found = run(&format!("census --ring {ring} --states {n} --inputs {m} --json"));
    assert_eq!((found.code, &found.json()["counterexamples"]), (0, &json!([])), "{found:?}");
    found.json()
}

#[test]
fn the_counts_of_an_independent_search() {
    for (ring, n, totals, classes) in [
        ("GF(2)", 2, [256, 168, 2], [(vec![1, 1], 96), (vec![2], 72)]),
        ("GF(2)", 3, [32768, 20160, 2], [(vec![2, 1], 16128), (vec![3], 4032)]),
        ("GF(3)", 2, [6561, 5616, 2], [(vec![1, 1], 3888), (vec![2], 1728)]),
        ("Z/4", 2, [65536, 43008, 3], [(vec![1, 1], 24576), (vec![2], 9216)]),
    ] {
        let found = census(ring, n, 2);
        assert_eq!(json!([found["pairs"], found["reachable"], found["reachable_orbits"]]), json!(totals));
        let classes = classes.map(|(indices, count)| json!({"indices": indices, "count": count, "formula": count}));
        assert_eq!(found["brunovsky"], json!(classes));
    }
}

#[test]
fn every_kind_of_finite_ring_meets_its_formulas() {
    for (ring, n, m) in
        [("GF(4)", 2, 1), ("GF(9)", 1, 2), ("GF(8)", 1, 1), ("Z/8", 1, 3), ("Z/24", 1, 1), ("GF(2)", 2, 3)]
    {
        assert_eq!(census(ring, n, m)["formulas_agree"], true);
    }
}

#[test]
fn one_state_has_an_orbit_for_each_ideal_and_residue() {
    // (a, b) is equivalent to (a', b') exactly when (b) = (b') and a = a' modulo b.
    let orbits = |ring| census(ring, 1, 1)["orbits"].as_array().unwrap().len();
    assert_eq!([orbits("Z/24"), orbits("GF(16)")], [1 + 2 + 3 + 4 + 6 + 8 + 12 + 24, 1 + 16]);
}

#[test]
fn a_wrong_criterion_is_caught_on_every_pair_where_it_fails() {
    let found = run("census --ring Z/4 --states 2 --inputs 2 --criterion reachable");
    assert!(found.code == 1 && found.stdout.contains("fails for 9216 of the 65536 pairs"));
    found.assert_snapshot("census_wrong_criterion");
}

#[test]
#[cfg_attr(debug_assertions, ignore = "1.7 million pairs: run with --release")]
fn projective_modules_are_not_enough_over_z_6() {
    let census = Census::take(&IntegersMod::new(6u32).unwrap(), 2, 2, Criterion::Projective).unwrap();
    let mut counts = Vec::from_iter(census.counterexamples.iter().map(|wrong| wrong.count));
    counts.sort_unstable();
    assert_eq!(counts, [165888, 279936]);
}

#[test]
fn reports() {
    run("census --ring GF(2) --states 2 --inputs 2").assert_snapshot("census_text");
    run("census --ring Z/4 --states 1 --inputs 1 --json").assert_snapshot("census_json");
    run("census --ring Z/6 --sample 40 --states 2 --criterion projective").assert_snapshot("census_sample_projective");
}

#[test]
fn samples_over_every_ring() {
    for ring in RINGS {
        let found = run(&format!("census --ring {ring} --sample 12 --states 3 --json")).json();
        let brunovsky: u64 =
            found["brunovsky"].as_array().unwrap().iter().map(|class| class["count"].as_u64().unwrap()).sum();
        assert_eq!((&found["pairs"], &found["counterexamples"]), (&json!(12), &json!([])), "{ring}");
        assert!(brunovsky >= 3 && found["reachable"].as_u64().unwrap() <= 9, "{found}");
    }
    let wrong = run("census --ring Z --sample 12 --criterion reachable --json");
    let example = &wrong.json()["counterexamples"][0];
    let found = run_on("classify - --ring Z --json", json!({"A": example["A"], "B": example["B"]}).to_string()).json();
    assert_eq!((wrong.code, &found["reachable"], &found["brunovsky"]), (1, &json!(true), &json!(false)));
}

#[test]
fn the_threads_do_not_change_the_bytes() {
    for request in ["--ring GF(2) --states 2 --inputs 5", "--ring Z/6 --sample 50 --criterion projective"] {
        let [one, three] = [1, 3].map(|threads| run(&format!("census {request} --json --threads {threads}")).stdout);
        assert_eq!(one, three);
    }
}

#[test]
fn what_cannot_finish_is_refused_with_its_size() {
    for (request, words) in [
        ("--ring Z/6 --states 3 --inputs 2", "6^15 = 470184984576 pairs"),
        ("--ring GF(2) --states 4294967296 --inputs 1", "2^18446744078004518912 pairs"),
        ("--ring Z/257 --states 1 --inputs 1", "at most 256 elements"),
        ("--ring Z --states 1 --inputs 1", "--sample"),
        ("--ring Z/8 --states 2 --inputs 2 --max-memory 1M", "64.0 MiB"),
        ("--ring Z/4 --states 0 --inputs 1", "at least one state"),
        ("--ring Z --sample 0", "at least one system"),
        ("--ring Z --sample 1 --criterion flat", "free, projective or reachable"),
    ] {
        run(&format!("census {request}")).assert_refused(&[words]);
    }
}

#[test]
fn an_observer_sees_the_size_and_can_stop_it() {
    struct Impatient;
    impl Observer for Impatient {
        fn progress(&self, _: &str, _: u64, total: u64) -> bool {
            total != 65536
        }
    }
    let take = || Census::take(&IntegersMod::new(4u32).unwrap(), 2, 2, Criterion::Free);
    assert_eq!(Budget::new().with_observer(Arc::new(Impatient)).run(take).unwrap_err().kind(), ErrorKind::Cancelled);
}
