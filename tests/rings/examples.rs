//! The reports on the systems in `examples/rings/`.

use crate::support::{run, run_on};

#[test]
fn reductions() {
    for name in ["delay", "delay-obstructed", "code-z4", "code-gf4", "gaussian"] {
        run(&format!("reduce examples/rings/{name}.json")).assert_snapshot(&format!("rings-{name}"));
    }
    run("reduce examples/rings/two-states-2-5.json --json").assert_snapshot("rings-normal-form-json");
}

#[test]
fn classifications() {
    for name in ["family", "projective"] {
        run(&format!("classify examples/rings/{name}.json")).assert_snapshot(&format!("rings-{name}"));
    }
    run("classify examples/rings/projective.json --json").assert_snapshot("rings-projective-json");
    run("classify examples/rings/family.json --latex").assert_snapshot("rings-family-latex");
}

#[test]
fn the_part_that_no_input_reaches() {
    let system = r#"{"A": [[0, 1, 1, 0], [0, 2, 1, 0], [0, 0, 2, 0], [0, 0, 0, 2]], "B": [1, 0, 0, 0]}"#;
    let factors = &run_on("reduce - --json", system).json()["uncontrollable"]["invariant_factors"];
    assert_eq!(*factors, serde_json::json!(["s - 2", "s^2 - 4*s + 4"]));
    run_on("reduce -", system).assert_snapshot("rings-invariant-factors");
}

#[test]
fn equivalences() {
    let equiv =
        |first, second, flags| run(&format!("equiv examples/rings/{first}.json examples/rings/{second}.json {flags}"));
    equiv("two-states-1-7", "two-states-2-7", "").assert_snapshot("rings-equivalent");
    equiv("two-states-1-5", "two-states-2-5", "").assert_snapshot("rings-square-class");
    equiv("two-states-1-5", "two-states-1-7", "--json").assert_snapshot("rings-modules-differ-json");
    equiv("two-states-1-5", "two-states-2-5", "--ring Z/25").assert_snapshot("rings-undecided");
    assert_eq!(equiv("two-states-1-5", "two-states-2-5", "--ring Q").code, 0);
    equiv("delay", "code-z4", "").assert_refused(&["over Q[d]", "over Z/4", "--ring"]);
    run("equiv - -").assert_refused(&["standard input"]);
}
