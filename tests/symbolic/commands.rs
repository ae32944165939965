//! What the commands print for symbols, `--set` and `--varying`.

use serde_json::{Value, json};

use crate::support::{ROOT, Run, run, run_on};

fn example(command: &str, name: &str) -> Run {
    run(&format!("{command} examples/symbolic/{name}.json"))
}

fn examples() -> Vec<String> {
    let files = std::fs::read_dir(format!("{ROOT}/examples/symbolic")).unwrap();
    files.map(|file| file.unwrap().path().file_stem().unwrap().to_str().unwrap().into()).collect()
}

fn verdict(saved: &Value) -> (i32, String) {
    let checked = run_on("verify - --json", saved.to_string());
    (checked.code, checked.json()["reason"].as_str().unwrap().into())
}

#[test]
fn every_example_has_a_report_and_a_result_that_verifies() {
    for name in examples() {
        example("reduce", &name).assert_snapshot(&format!("symbolic_{}", name.replace('-', "_")));
        for flags in ["", "--compact"] {
            let (code, reason) = verdict(&example(&format!("reduce --json {flags}"), &name).json());
            assert_eq!(code, 0, "{name}: {reason}");
        }
    }
}

#[test]
fn other_reports() {
    example("classify", "pendulums").assert_snapshot("symbolic_classify_pendulums");
    example("classify --json", "one-parameter").assert_snapshot("symbolic_classify_exceptions_json");
    example("reduce --json", "turning-continuous").assert_snapshot("symbolic_varying_json");
    example("reduce --latex", "carts-one-force").assert_snapshot("symbolic_carts_latex");
    example("reduce --latex", "family-3-1").assert_snapshot("symbolic_family_latex");
    let spare = "A = [0 a; 0 0]\nB = [t t^2; 1/b t/b]";
    run_on("classify - --varying t", spare).assert_snapshot("symbolic_not_well_formed");
}

#[test]
fn the_default_ring_has_the_symbols_and_the_time_first() {
    let ring =
        |flags: &str| run_on(&format!("classify - --json {flags}"), "A = [b 1; 0 a]\nB = [0; 1]").json()["ring"].take();
    assert_eq!(ring(""), "Q(a,b)");
    assert_eq!(ring("--varying t"), "Q(t,a,b)");
    assert_eq!(ring("--set a=1"), "Q(b)");
    assert_eq!(ring("--set a=1 --set b=1/2"), "Q");
    assert_eq!(ring("--set a=1,b=2 --ring Z"), "Z");
    assert_eq!(ring("--set a=2*c"), "Q(b,c)");
}

#[test]
fn set_takes_symbols_out_of_the_ring_that_a_file_names() {
    let found = example("reduce --json --set K=1,M2=1/2", "carts-two-forces").json();
    assert_eq!((&found["ring"], &found["A"][3]), (&json!("Q(M1)"), &json!(["2", "0", "-2", "0"])));
    assert_eq!(example("classify --json --set K=1,M1=1,M2=2", "carts-two-forces").json()["ring"], "Q");
    assert_eq!(example("classify --json --set a=b", "pendulums").json()["indices"], json!([2]));
}

#[test]
fn bad_settings_are_refused() {
    example("classify --set M1=0", "carts-two-forces").assert_refused(&["division by zero"]);
    example("classify --set L=1", "carts-two-forces").assert_refused(&["no symbol", "M1"]);
    example("classify --set t=1", "drift-discrete").assert_refused(&["`t` is the time"]);
    example("classify --ring Q[t]", "drift-discrete").assert_refused(&["--ring", "over Q(t), not Q[t]"]);
    example("classify --varying 2t", "pendulums").assert_refused(&["--varying", "cannot name a variable"]);
    run_on("classify - --varying t", "A = [sin(t)]\nB = [1]").assert_refused(&["sin", "a function of time cannot"]);
    run_on("classify -", "A = [sqrt(2)]\nB = [1]").assert_refused(&["not a rational number", "as a parameter"]);
}

#[test]
fn commands_for_constant_systems_refuse_a_varying_one() {
    for command in ["place --poles=-1,-2", "form kalman", "transfer", "controllability"] {
        example(command, "drift-discrete").assert_refused(&["varies"]);
    }
}

#[test]
fn controllability_gives_the_exact_condition() {
    let file = "A = [a 0; 0 b]\nB = [1; 1/c]\nC = [a 1]";
    for (flag, critical, said) in [
        ("", json!(["a - b"]), "controllable exactly when a - b ≠ 0."),
        ("--dual", json!(["a", "a - b"]), "observable exactly when a ≠ 0 and a - b ≠ 0."),
        ("--dual --set a=2", json!(["b - 2"]), "b = 2: indices (1), not observable"),
    ] {
        assert_eq!(run_on(&format!("controllability - --json {flag}"), file).json()["critical"], critical);
        let report = run_on(&format!("controllability - {flag}"), file).stdout;
        assert!(report.contains(said), "{report}");
    }
}

#[test]
fn a_varying_system_says_which_parameters_keep_it_controllable() {
    example("classify", "rocket").assert_snapshot("symbolic_classify_rocket");
    let ramp = run_on("classify - --varying t", "A = [0 a*t+b; 0 0]\nB = [0; 1]").stdout;
    assert!(ramp.contains("controllable exactly when a*t + b ≠ 0 for some t."), "{ramp}");
    run_on("classify - --varying t", "A = [0 1; 0 0]\nB = [a*t; 1]").assert_snapshot("symbolic_varying_exceptions");
}

#[test]
fn notes_say_how_symbols_were_read() {
    let file = "A = [0 pi; 0 0]\nB = [pi*t; 1]";
    let frozen = run_on("classify -", file).stdout;
    assert!(frozen.contains("t is a constant") && frozen.contains("pi is a free symbol"), "{frozen}");
    assert!(!run_on("classify - --varying t", file).stdout.contains("is a constant"));
    let reachable = |flags: &str| run_on(&format!("classify - --json {flags}"), file).json()["reachable"].take();
    assert_eq!(["", "--varying t", "--varying t --discrete"].map(reachable), [true, false, true]);
}

#[test]
fn a_complex_number_is_not_read_as_a_parameter() {
    for file in ["A = [0 -1; 1 0]\nB = [1; 1i]", r#"{"A": [["2-3j"]], "B": [["a"]]}"#] {
        run_on("classify -", file).assert_refused(&["complex entries", "Z[i]"]);
    }
    let file = "A = [0 -1; 1 0]\nB = [1; i]";
    assert!(run_on("classify -", file).stdout.lines().nth(2).unwrap().starts_with("Here i is a variable"));
    assert!(!run_on("classify - --ring Z[i]", file).stdout.contains("is a variable"));
}

#[test]
fn polynomial_entries_get_a_pointer_to_their_ring() {
    let points = |flags: &str, entry: &str| {
        run_on(&format!("smith - {flags}"), format!("matrix = [x {entry}; 0 x]")).stdout.contains("--ring 'Q[x]'")
    };
    assert!(points("", "1/2") && !points("", "1/x") && !points("", "y") && !points("--ring Q(x)", "1"));
}

#[test]
fn a_divisor_that_cancels_is_still_assumed() {
    let saved = run_on("reduce - --json", "A = [(a^2-1)/(a-1)]\nB = [b]").json();
    assert_eq!((&saved["A"], &saved["assuming"]), (&json!([["a + 1"]]), &json!(["b", "a - 1"])));
    assert_eq!(verdict(&saved).0, 0);
}

#[test]
fn swollen_conditions_are_said_to_be_left_out() {
    let entry = |i: usize, j: usize| format!("p{}+{}", (i * i + 3 * j) % 10, (i * j + j) % 7);
    let [a, b] =
        [12, 1].map(|columns| Vec::from_iter((0..12).map(|i| Vec::from_iter((0..columns).map(|j| entry(i, j))))));
    let file = json!({"A": a, "B": b}).to_string();
    let found = run_on("classify - --json", &file).json();
    assert_eq!((&found["conditions"], &found["assuming"]), (&json!("omitted"), &Value::Null));
    assert!(run_on("classify -", &file).stdout.contains("were left out"));
}

#[test]
fn verify_rejects_false_conditions() {
    for (name, key, claim, reason) in [
        ("pendulums", "assuming", json!(["a", "b", "g"]), "`assuming` leaves out a - b"),
        ("pendulums", "assuming", json!(["a", "b", "g", "a + b"]), "`assuming` leaves out a - b"),
        ("pendulums", "assuming", json!(["0"]), "which is no condition"),
        ("pendulums", "assuming", Value::Null, "should be a list"),
        ("pendulums", "critical", json!(["a - b"]), "`critical`"),
        ("carts-two-forces", "conditions", json!("exact"), "`conditions`"),
        ("one-parameter", "exceptions", json!([]), "`exceptions`"),
        ("varying-discrete", "singular_times", json!(["t"]), "`singular_times`"),
        ("varying-discrete", "well_formed", json!(false), "`well_formed`"),
        ("varying-discrete", "flat_outputs", json!([[1, 0, 0], [0, 1, 0]]), "`flat_outputs"),
        ("varying-discrete", "time", json!("continuous"), "is not the target's"),
    ] {
        let mut saved = example("reduce --json", name).json();
        saved[key] = claim;
        let (code, found) = verdict(&saved);
        assert!(code == 1 && found.contains(reason), "{name}, {key}: {found}");
    }
}

#[test]
fn equiv_joins_the_symbols_and_says_when_its_verdict_holds() {
    let folder = tempfile::tempdir().unwrap();
    let compare = |first: &str, second: &str, flags: &str| {
        let path = folder.path().join("second.txt");
        std::fs::write(&path, second).unwrap();
        let found = run_on(&format!("equiv - {} --json {flags}", path.display()), first).json();
        assert_eq!(verdict(&found).0, 0, "{found}");
        json!([found["ring"], found["equivalent"], found["assuming"]])
    };
    let (first, second) = ("A = [0 a; 0 0]\nB = [0; 1]", "A = [0 1; 0 0]\nB = [0; b]");
    assert_eq!(compare(first, second, ""), json!(["Q(a,b)", true, ["a", "b"]]));
    assert_eq!(compare(first, second, "--set a=0"), json!(["Q(b)", false, ["b"]]));
    assert_eq!(compare("A = [a]\nB = [0]", "A = [b]\nB = [0]", ""), json!(["Q(a,b)", false, ["a - b"]]));
    assert_eq!(compare("A = [0 0; 0 0]\nB = [1; t]", first, "--varying t"), json!(["Q(t,a)", true, ["a"]]));
    std::fs::write(folder.path().join("short.txt"), "A = [0 0; 0 0]\nB = [t; 0]").unwrap();
    let differ = run_on(&format!("equiv - {}/short.txt --varying t", folder.path().display()), first).stdout;
    assert!(differ.contains("except perhaps where t = 0.") && differ.contains("assuming a ≠ 0."), "{differ}");
}

#[test]
fn set_does_not_hide_why_an_entry_is_unreadable() {
    for set in ["th=0", "g=10"] {
        run_on(&format!("classify - --set {set}"), "A = [0 1; -g/l*cos(th) 0]; B = [0; 1]").assert_refused(&["`cos("]);
    }
    run_on("classify - --set k=4", r#"{"A": [["sqrt(k)"]], "B": [[1]]}"#).assert_refused(&["a root of a symbolic"]);
}

#[test]
fn a_time_that_occurs_nowhere_is_pointed_out() {
    let report = |time: &str| run_on(&format!("classify - --varying {time}"), "A = [0 1; 0 0]; B = [t; 1]").stdout;
    let notes = ["occurs in no entry", "t is a constant"];
    assert_eq!(["x", "t"].map(|time| notes.map(|note| report(time).contains(note))), [[true; 2], [false; 2]]);
}

#[test]
fn states_are_not_named_as_parameters_are() {
    let report = run_on("reduce -", "A = [0 1; x_1 y1]; B = [0; 1]").stdout;
    assert!(report.contains("yy_1 = xx_1") && report.contains("The states are written xx_i"), "{report}");
}
