//! `verify` on proofs that have been tampered with. These run the command in the process, for speed.

use brunovsky::command::{Command, Problem, Settings, Status, Verify};
use brunovsky::input::{ReadOptions, Source};
use serde_json::{Value, json};

use crate::proofs::{SYSTEMS, file};
use crate::support::*;

fn is_valid(saved: &Value) -> bool {
    let source = Source::from_bytes("proof.json", saved.to_string().into_bytes(), &ReadOptions::default());
    let report = source.and_then(|source| Verify {}.run(&Problem::new(source, &Settings::default())?));
    report.is_ok_and(|report| report.status() == Status::Answered)
}

/// The JSON pointer of every value, at any depth.
fn pointers(value: &Value, at: String) -> Vec<String> {
    let inner: Vec<String> = match value {
        Value::Array(items) => items.iter().enumerate().flat_map(|(i, x)| pointers(x, format!("{at}/{i}"))).collect(),
        Value::Object(keys) => keys.iter().flat_map(|(key, x)| pointers(x, format!("{at}/{key}"))).collect(),
        _ => Vec::new(),
    };
    [vec![at], inner].concat()
}

/// Wrong values to put in the place of a right one.
fn forgeries(value: &Value) -> Vec<Value> {
    match value {
        Value::String(entry) => vec![json!(format!("({entry}) + 1"))],
        Value::Number(count) => vec![json!(count.as_u64().unwrap() + 7), json!(u64::MAX)],
        Value::Array(items) if items.is_empty() => vec![json!(["2"])],
        Value::Array(items) => vec![json!(items[1..]), json!([&items[..], &items[..1]].concat())],
        Value::Object(keys) => {
            let without =
                |gone| keys.iter().filter(|(key, _)| *key != gone).map(|(k, x)| (k.clone(), x.clone())).collect();
            keys.keys().map(|key| Value::Object(without(key))).collect()
        }
        _ => vec![json!([1])],
    }
}

#[test]
fn no_part_of_a_proof_can_be_changed() {
    // No row or column is zero, or else some changes would give another true witness.
    let unreached = "A = [2, 1, 1; 1, 3, 2; 3, 4, 3]; B = [e, 1; e, 2; 2*e, 3]";
    let [(_, brunovsky), (_, torsion), _] = SYSTEMS;
    let cases = [
        ("integers", brunovsky),
        ("integers", torsion),
        ("integers", unreached),
        ("residues", torsion),
        ("continuous", brunovsky),
    ];
    for (setting, system) in cases {
        let saved = run_on("prove - --json", file(setting, system)).json();
        assert!(is_valid(&saved));
        let claims = pointers(&saved["claims"], "/claims".into());
        for pointer in claims.into_iter().chain(["/verdict".into(), "/indices".into()]) {
            for forgery in forgeries(saved.pointer(&pointer).unwrap()) {
                let mut forged = saved.clone();
                *forged.pointer_mut(&pointer).unwrap() = forgery.clone();
                assert!(!is_valid(&forged), "{setting}, {system}: {pointer} may be {forgery}");
            }
        }
    }
}

#[test]
fn no_claim_can_be_dropped_or_moved() {
    for (_, system) in SYSTEMS {
        let saved = run_on("prove - --json", file("integers", system)).json();
        for at in 0..saved["claims"].as_array().unwrap().len() {
            let (mut dropped, mut moved) = (saved.clone(), saved.clone());
            dropped["claims"].as_array_mut().unwrap().remove(at);
            moved["claims"].as_array_mut().unwrap().swap(at, if at == 0 { 1 } else { at - 1 });
            assert!(!is_valid(&dropped) && !is_valid(&moved), "claim {at}");
        }
    }
}

#[test]
fn the_reason_names_the_claim() {
    let saved = run("prove examples/study/torsion.txt --json").json();
    let reason = |pointer: &str, forgery: Value| {
        let mut forged = saved.clone();
        *forged.pointer_mut(pointer).unwrap() = forgery;
        let verified = run_on("verify - --json", forged.to_string());
        assert_eq!(verified.code, 1);
        verified.json()["reason"].clone()
    };
    assert_eq!(reason("/claims/2/minors/0/value", json!("4")), "claim 3 fails: a minor has another value");
    assert_eq!(reason("/B/1/1", json!("1")), "claim 1 fails: this is not the system's next matrix [B AB …]");
    assert_eq!(reason("/ring", json!("Q")), "claim 5 fails: the module is not in normal form");
    assert_eq!(reason("/verdict", json!("brunovsky")), "`verdict` should be \"not brunovsky\"");
    assert_eq!(reason("/claims", json!([])), "the proof ends where it needs the next matrix [B AB …]");
}

#[test]
fn a_proof_does_not_carry_over_to_another_kind_of_time() {
    let mut saved = run_on("prove - --json", file("continuous", SYSTEMS[0].1)).json();
    saved["time"] = json!("discrete");
    assert!(!is_valid(&saved));
    saved.as_object_mut().unwrap().retain(|key, _| key != "time" && key != "varying");
    assert!(!is_valid(&saved));
}
