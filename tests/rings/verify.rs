//! `verify` accepts every saved result, and rejects it once any claim is changed, added or dropped.

use brunovsky::command::{Command, Equiv, Format, Problem, Reduce, Report, Settings, Status, Verify};
use brunovsky::input::{ReadOptions, Source};
use brunovsky::ring::PrincipalRing;
use brunovsky::{Matrix, System, Transform};
use serde_json::{Value, json};

use crate::specimens::{Specimen, read};
use crate::support::{Rng, canonical, canonical_with, run_on, system_json};

fn problem(text: String) -> brunovsky::Result<Problem> {
    Problem::new(Source::from_bytes("test", text.into_bytes(), &ReadOptions::default())?, &Settings::default())
}

fn saved(report: brunovsky::Result<Report>) -> Value {
    let mut bytes = Vec::new();
    report.unwrap().write(Format::Json, &mut bytes).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

fn is_valid(result: &Value) -> bool {
    let report = problem(result.to_string()).and_then(|problem| Verify::default().run(&problem));
    report.is_ok_and(|report| report.status() == Status::Answered)
}

/// Each value that differs from this one in a single leaf, item or key, with the path to it.
fn mutations(value: &Value) -> Vec<(String, Value)> {
    let changed = |path: String, edit: &dyn Fn(&mut Value)| {
        let mut copy = value.clone();
        edit(&mut copy);
        (path, copy)
    };
    let mut all = vec![(" as null".into(), Value::Null)];
    match value {
        Value::Null => {
            all = vec![(String::new(), json!(true)), (String::new(), json!(false)), (String::new(), json!([]))]
        }
        Value::Bool(truth) => all.push((String::new(), json!(!truth))),
        Value::Number(count) => all.push((String::new(), json!(count.as_u64().unwrap() + 1))),
        Value::String(text) => all.push((String::new(), json!(format!("{text} + 1")))),
        Value::Array(items) => {
            let extra = items.last().cloned().unwrap_or(json!("2"));
            all.push(changed(" added".into(), &|copy| copy.as_array_mut().unwrap().push(extra.clone())));
            for (i, item) in items.iter().enumerate() {
                all.push(changed(format!("/{i} dropped"), &|copy| drop(copy.as_array_mut().unwrap().remove(i))));
                let inside = mutations(item).into_iter();
                all.extend(inside.map(|(path, new)| changed(format!("/{i}{path}"), &|copy| copy[i] = new.clone())));
            }
        }
        Value::Object(members) => {
            for key in ["basis", "components", "normal_form", "reason", "transform", "uncontrollable", "stable"] {
                if !members.contains_key(key) {
                    all.push(changed(format!("/{key} added"), &|copy| copy[key] = json!([])));
                }
            }
            for (key, member) in members {
                all.push(changed(format!("/{key} dropped"), &|copy| drop(copy.as_object_mut().unwrap().remove(key))));
                let inside = mutations(member).into_iter();
                all.extend(inside.map(|(path, new)| changed(format!("/{key}{path}"), &|copy| copy[key] = new.clone())));
            }
        }
    }
    all
}

/// `afresh` answers the question that a saved result states.
fn assert_rigid<R: PrincipalRing>(ring: &R, result: &Value, afresh: &dyn Fn(&Value) -> Value) {
    assert!(is_valid(result), "{result}");
    for (path, mutant) in mutations(result).into_iter().filter(|(_, mutant)| is_valid(mutant)) {
        // A few changes leave every claim true.
        let is_true = match path.split('/').nth(1).unwrap() {
            "basis dropped" => true,
            "ring" | "A" | "B" | "A2" | "B2" => answer(afresh(&mutant)) == answer(mutant.clone()),
            "transform" => is_another_transform(ring, &mutant),
            _ => false,
        };
        assert!(is_true, "{path} passes: {mutant}");
    }
}

/// A result without the question.
fn answer(mut result: Value) -> Value {
    result.as_object_mut().unwrap().retain(|key, _| key != "ring" && !key.starts_with(['A', 'B']));
    result
}

fn is_another_transform<R: PrincipalRing>(ring: &R, result: &Value) -> bool {
    let row = |row: &Value| Vec::from_iter(row.as_array().unwrap().iter().map(|x| read(ring, x.as_str().unwrap())));
    let rows = |matrix: &Value| Vec::from_iter(matrix.as_array().unwrap().iter().map(row));
    let [p, q, k] = ["P", "Q", "K"].map(|key| rows(&result["transform"][key]));
    let system = |a, b| System::new(ring.clone(), rows(&result[a]), rows(&result[b])).unwrap();
    Transform::new(ring.clone(), p, q, k).and_then(|transform| transform.apply(&system("A", "B")))
        == Ok(system("A2", "B2"))
}

fn part(result: &Value, a: &str, b: &str) -> Problem {
    problem(json!({"ring": result["ring"], "A": result[a], "B": result[b]}).to_string()).unwrap()
}

fn reduced(system: &Value) -> Value {
    saved(Reduce::default().run(&part(system, "A", "B")))
}

fn compared(systems: &Value) -> Value {
    saved(Equiv::default().run(&part(systems, "A", "B"), &part(systems, "A2", "B2")))
}

/// Systems of every verdict. The columns of each B are independent, so no entry of Q or K is free.
fn systems<R: PrincipalRing>(specimen: &Specimen<R>) -> Vec<System<R>> {
    let ring = &specimen.ring;
    let mut systems = vec![canonical(ring, &[2, 1], 2), canonical_with(&[1], 1, &Matrix::identity(ring, 2))];
    if ring.is_domain() {
        systems.extend(specimen.primes.last().map(|prime| specimen.obstructed(1, prime, &[])));
    }
    systems.extend(specimen.primes.last().map(|prime| specimen.obstructed(1, prime, &[1])));
    systems
}

fn disguised<R: PrincipalRing>(rng: &mut Rng, system: &System<R>) -> Value {
    serde_json::from_str(&system_json(&rng.disguise(system))).unwrap()
}

#[test]
fn no_claim_of_a_reduction_can_change() {
    fn test<R: PrincipalRing>(specimen: &Specimen<R>) {
        systems(specimen)
            .iter()
            .for_each(|system| assert_rigid(&specimen.ring, &reduced(&disguised(&mut Rng(2), system)), &reduced));
    }
    over_all_rings!(test);
}

#[test]
fn no_claim_of_an_equivalence_can_change() {
    fn test<R: PrincipalRing>(specimen: &Specimen<R>) {
        let (systems, mut rng) = (systems(specimen), Rng(4));
        let others = [&systems[0], systems.last().unwrap()].map(|system| (system, system));
        for (first, second) in others.into_iter().chain([(&systems[0], systems.last().unwrap())]) {
            let [mut both, second] = [first, second].map(|system| disguised(&mut rng, system));
            (both["A2"], both["B2"]) = (second["A"].clone(), second["B"].clone());
            assert_rigid(&specimen.ring, &compared(&both), &compared);
        }
    }
    over_all_rings!(test);
}

fn reason(result: &Value) -> Value {
    let verdict = run_on("verify - --json", result.to_string());
    assert_eq!((verdict.code, &verdict.json()["valid"]), (1, &json!(false)));
    verdict.json()["reason"].take()
}

#[test]
fn a_transform_over_q_is_none_over_z() {
    let mut result = reduced(&json!({"ring": "Q", "A": [[0]], "B": [[2]]}));
    result["ring"] = json!("Z");
    assert!(reason(&result).as_str().unwrap().contains("1/2"));
}

#[test]
fn a_singular_p_proves_nothing() {
    let zero = json!([["0"]]);
    let mut result = compared(&json!({"ring": "Q", "A": zero, "B": zero, "A2": zero, "B2": zero}));
    (result["A2"], result["transform"]["P"]) = (json!([["1"]]), zero);
    assert_eq!(reason(&result), "P is not invertible over the ring");
}

#[test]
fn j_must_be_in_frobenius_form() {
    let (a, identity) = (json!([[1, 0], [0, 2]]), json!([[1, 0], [0, 1]]));
    let mut result = reduced(&json!({"ring": "Q", "A": a, "B": [[0], [0]]}));
    (result["uncontrollable"]["J"], result["transform"]["P"], result["basis"]) = (a, identity.clone(), identity);
    assert_eq!(reason(&result), "J is not in Frobenius form");
}

#[test]
fn a_false_claim_is_named_with_its_right_value() {
    let mut result = reduced(&json!({"ring": "Z", "A": [[0, 0], [2, 0]], "B": [[1, 0], [0, 5]]}));
    result["modules"][0]["torsion"][0] = json!(5);
    assert!(is_valid(&result), "an element may be spelled in any way");
    result["exceptions"][0]["at"] = json!("7");
    assert_eq!(reason(&result), "`exceptions[0].at` should be 5");
}

#[test]
fn results_with_empty_matrices_hold() {
    for ring in ["Q", "Z", "Z/4", "Q[x]"] {
        for (a, b) in
            [(json!([[1]]), json!([[]])), (json!([]), json!([])), (json!([[1, 2], [3, 4]]), json!([[0], [0]]))]
        {
            let question = json!({"ring": ring, "A": a, "B": b, "A2": a, "B2": b});
            assert!(is_valid(&reduced(&question)) && is_valid(&compared(&question)), "{question}");
        }
    }
}

#[test]
fn a_file_that_is_no_result_is_refused() {
    run_on("verify -", r#"{"A": [[0]], "B": [[1]]}"#).assert_refused(&["holds no result"]);
}
