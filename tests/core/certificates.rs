//! Saved results: they verify, and they are inputs.

use crate::support::*;

const SYSTEMS: [&str; 5] = [
    "examples/three-states.txt",
    "examples/three-states.txt --compact",
    "examples/unimodular.txt",
    "examples/unreachable.txt",
    "examples/torsion.json",
];

#[test]
fn a_saved_result_verifies_and_gives_itself_again() {
    for system in SYSTEMS {
        let saved = run(&format!("reduce {system} --json")).stdout;
        let verdict = run_on("verify - --json", &saved);
        assert_eq!((verdict.code, &verdict.json()["valid"]), (0, &true.into()), "{system}");
        let again = run_on(&format!("reduce - --json {}", system.split(' ').nth(1).unwrap_or("")), &saved);
        assert_eq!((again.stdout, again.stderr), (saved, String::new()));
    }
}

/// The files are results as the first release wrote them. They are never written again.
#[test]
fn results_of_format_1_open_whole() {
    let files = Vec::from_iter(std::fs::read_dir(format!("{ROOT}/tests/core/format-1")).unwrap());
    assert!(!files.is_empty());
    for file in files {
        let verdict = run_on("verify - --json", std::fs::read(file.unwrap().path()).unwrap());
        assert_eq!((verdict.code, verdict.stderr.as_str()), (0, ""), "{verdict:?}");
    }
}
