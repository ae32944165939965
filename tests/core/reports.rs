//! What the reports look like.

use crate::support::*;

#[test]
fn snapshots() {
    for (name, arguments) in [
        ("classify_torsion", "classify examples/torsion.json"),
        ("classify_torsion_json", "classify examples/torsion.json --json"),
        ("classify_stiff", "classify examples/stiff.txt"),
        ("reduce_rationals", "reduce examples/three-states.txt"),
        ("reduce_rationals_json", "reduce examples/three-states.txt --json"),
        ("reduce_rationals_latex", "reduce examples/three-states.txt --latex"),
        ("reduce_rationals_markdown", "reduce examples/three-states.txt --markdown"),
        ("reduce_rationals_matlab", "reduce examples/three-states.txt --matlab"),
        ("reduce_compact_json", "reduce examples/stiff.txt --compact --json"),
        ("reduce_integers", "reduce examples/unimodular.txt"),
        ("reduce_obstructed", "reduce examples/three-states.txt --ring Z"),
        ("reduce_prime", "reduce examples/three-states.txt --ring GF(3)"),
        ("reduce_unreachable", "reduce examples/unreachable.txt"),
        ("ideals_system", "ideals examples/torsion.json"),
        ("ideals_matrix", "ideals examples/matrix.txt"),
        ("smith", "smith examples/matrix.txt"),
        ("hermite", "hermite examples/matrix.txt"),
        ("hermite_columns_json", "hermite examples/matrix.txt --columns --json"),
    ] {
        run(arguments).assert_snapshot(&format!("core_{name}"));
    }
}

#[test]
fn a_title_stays_text() {
    let system = r#"{"title": "50% of $x_1$ & \\input{y} *z* <b>", "A": [[0]], "B": [[1]]}"#;
    let latex = run_on("classify - --latex", system).stdout;
    assert!(latex.contains(r"50\% of \$x\_1\$ \& \textbackslash{}input\{y\}"), "{latex}");
    let markdown = run_on("classify - --markdown", system).stdout;
    assert!(markdown.contains(r"\$x\_1\$") && markdown.contains(r"\*z\*") && !markdown.contains(" <b>"), "{markdown}");
}
