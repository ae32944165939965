//! `classes` and the counting formulas.

use brunovsky::ring::{IntegersMod, PrimeField, Rationals};
use brunovsky::study::{Counts, classes};
use brunovsky::{BigUint, Indices};
use serde_json::json;

use crate::partitions;
use crate::support::*;

#[test]
fn one_class_for_each_partition_and_one_of_them_generic() {
    for (n, m) in (1..=9).flat_map(|n| (1..=5).map(move |m| (n, m))) {
        let found = classes(n, m).unwrap();
        let mut listed = Vec::from_iter(found.iter().map(|class| class.indices.to_vec()));
        listed.sort();
        assert_eq!(listed, Vec::from_iter(partitions(n, n).into_iter().filter(|parts| parts.len() <= m)));
        assert_eq!(found[0].indices, Indices::new((0..m).map(|j| (n + j) / m)));
        assert!(found[0].dimension == n * n + n * m && found[1..].iter().all(|class| class.codimension > 0));
    }
}

#[test]
fn over_a_field_the_classes_fill_the_reachable_pairs_and_grow_with_their_dimension() {
    let q = BigUint::from(1009u32);
    for (n, m) in [(1, 1), (4, 2), (6, 3), (3, 5), (7, 4)] {
        let counts = Counts::over(&PrimeField::new(q.clone()).unwrap(), n, m).unwrap().unwrap();
        let sizes = classes(n, m).unwrap().into_iter().map(|class| {
            let (size, leading) = (counts.with_indices(&class.indices), q.pow(class.dimension as u32));
            assert!(&size * 2u8 > leading && size < leading * 2u8);
            size
        });
        assert_eq!(sizes.sum::<BigUint>(), counts.reachable());
    }
}

#[test]
fn the_formulas_over_z_n() {
    for (ring, totals) in [("Z/6", [1679616, 943488, 373248, 124416]), ("Z/8", [16777216, 11010048, 6291456, 1179648])]
    {
        let found = run(&format!("classes --states 2 --inputs 2 --ring {ring} --json")).json();
        let [generic, other] = [0, 1].map(|at| &found["classes"][at]["count"]);
        assert_eq!(json!([found["pairs"], found["reachable"], generic, other]), json!(totals));
    }
    let counts = Counts::over(&IntegersMod::new(4u32).unwrap(), 3, 2).unwrap().unwrap();
    assert!([vec![1, 1, 1], vec![2]].into_iter().all(|k| counts.with_indices(&Indices::new(k)) == BigUint::ZERO));
    assert_eq!(Counts::over(&Rationals, 2, 2).unwrap(), None);
}

#[test]
fn reports() {
    run("classes --states 6 --inputs 3").assert_snapshot("classes_text");
    run("classes --states 3 --inputs 2 --ring Z/4").assert_snapshot("classes_residues");
    run("classes --states 3 --inputs 2 --ring GF(2) --json").assert_snapshot("classes_json");
}

#[test]
fn limits() {
    run("classes --states 100 --inputs 100").assert_refused(&["190569292 classes"]);
    run("classes --states 1001 --inputs 1").assert_refused(&["the limit is 1000"]);
    run("classes --states 2 --inputs 0").assert_refused(&["at least one input"]);
    run("classes --states 1000 --inputs 1 --ring GF(101)").assert_refused(&["101^1001000 pairs"]);
}
