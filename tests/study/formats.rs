//! What the LaTeX and MATLAB renderings do with unusual results.

use crate::support::*;

#[test]
fn every_matlab_result_with_a_pair_reads_back_without_a_warning() {
    for command in [
        "reduce examples/rings/code-gf4.json",
        "reduce examples/symbolic/carts-one-force.json",
        "reduce examples/symbolic/varying-discrete.json",
        "equiv examples/rings/two-states-1-7.json examples/rings/two-states-2-7.json",
        "form controller examples/toolbox/indices-3-1.txt",
        "realize examples/toolbox/markov.json",
        "prove examples/study/torsion.txt",
        "generate --ring Z[i] --indices 2,1",
    ] {
        let [script, json] = ["matlab", "json"].map(|format| run(&format!("{command} --{format}")).stdout);
        let [again, expected] = [script, json].map(|saved| run_on("reduce - --json", saved));
        assert_eq!((again.json(), again.stderr.as_str()), (expected.json(), ""), "{command}");
    }
}

#[test]
fn matlab_gets_latin_names_in_the_ring_too() {
    let script = run_on("reduce - --matlab", "A = [0 α; 0 0]; B = [0; 1]").stdout;
    assert!(script.is_ascii() && script.contains("syms alpha\n"), "{script}");
    assert_eq!(run_on("reduce - --json", script).json()["A"][0][1], "alpha");
}

#[test]
fn matlab_keeps_no_part_of_an_earlier_result() {
    for (command, system, first_part) in [
        ("classify", "A = [0 1; 0 0]; B = [0; 1]", "modules = [];\nmodules(1).i = "),
        ("ideals", "A = [0 1; 0 0]; B = [0; 1]", "ideals = [];\nideals{1} = "),
        ("reduce", "A = [0 1; K 0]; B = [0; 1]", "result = [];\nresult.K = "),
    ] {
        let script = run_on(&format!("{command} - --matlab"), system).stdout;
        assert!(script.contains(first_part), "{script}");
        assert_eq!(script.matches(first_part.lines().next().unwrap()).count(), 1, "{script}");
    }
}

#[test]
fn matlab_gets_no_number_that_a_double_cannot_hold() {
    let large = format!("1{}", "0".repeat(400));
    let script = run_on("reduce - --matlab", "A = [10^400/3]; B = [1]").stdout;
    assert!(script.contains(&format!("A = [sym('{large}')/3];")), "{script}");
    assert_eq!(run_on("reduce - --json", script).json()["A"][0][0], format!("{large}/3"));
}

#[test]
fn a_matrix_too_wide_for_a_page_is_listed_by_rows() {
    let system = "A = [0 1; 10^400 7]; B = [0; 1]";
    let page = run_on("reduce - --standalone", system).stdout.replace(r"\allowbreak ", "");
    assert!(page.contains(&format!("Row 1: $-1{}$, $-7$", "0".repeat(400))), "{page}");
    assert!(!run_on("reduce - --latex", system).stdout.contains("Row 1"));
}

#[test]
fn a_proof_tells_the_symbols_of_the_ring_from_its_own() {
    let proof = run("prove examples/symbolic/carts-one-force.json").stdout;
    assert!(proof.contains("K, M1 and M2 are the ring's symbols") && proof.contains("M_1 = R^3"), "{proof}");
}
