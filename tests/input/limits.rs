//! Short inputs that ask for more than any machine has.

use crate::support::run_on;
use crate::{check_with, read};

#[test]
fn an_entry_may_not_expand_without_bound() {
    let deep = format!("{}1{}", "(".repeat(200_000), ")".repeat(200_000));
    let tower = format!("{}2", "2^".repeat(100_000));
    let product = "9^99999*".repeat(50) + "1";
    let entries = [
        "1e999999999999",
        "1e-999999999999",
        "9^(9^9)",
        "(1/9)^(9^9)",
        "((9^999)^999)^999",
        "x^(10^12)",
        "(x+1)^99999",
        "(a+b+c+d+e+f)^200",
        "((x+1)^100)^100",
        "(2*x)^(9^9)",
        &deep,
        &tower,
        &product,
    ];
    for layout in [r#"{"matrix": [["@"]]}"#, "A = [@]", "1,@", "A = Matrix([[@]])", "{{@}}"] {
        let asked = entries.iter().filter(|&&entry| !(layout == "A = [@]" && entry == tower));
        check_with(&Vec::from_iter(asked.map(|entry| (entry, "!limit"))), |entry| read(layout.replace('@', entry)));
    }
    for ring in ["Z[i]", "Q[i]", "GF(5)[i]", "Q(i)", "GF(2^8)"] {
        run_on(&format!("smith - --ring {ring}"), "matrix = (1+i)^(9^9)").assert_refused(&["limit"]);
    }
}

#[test]
fn brackets_may_not_nest_without_bound() {
    let heads = [r#"{"A": "#, "A = ", "", "A = np.array(", r"\begin{bmatrix}"];
    for (head, opening) in heads.into_iter().flat_map(|head| ["[", "{", "("].map(|opening| (head, opening))) {
        let tail = if head.starts_with('\\') { r"\end{bmatrix}" } else { "" };
        assert!(read(format!("{head}{}{tail}", opening.repeat(200_000))).is_err(), "{head}{opening}");
    }
    check_with(&[("if 1, A = 1\n".repeat(1000), "!nesting"), (r#"{"a":"#.repeat(1000), "!nesting")], |text| read(text));
}

#[test]
fn a_script_may_not_work_without_bound() {
    crate::check(&[
        ("A = zeros(1e6)", "!too large"),
        ("A = eye(1e30)", "!too large"),
        ("A = 1:1e12", "!too large"),
        ("A = 1; A(1e9, 1e9) = 1", "!too large"),
        ("A = ones(5000)", "!steps of work"),
        ("A = kron(ones(200), ones(200))", "!too large"),
        ("A = [2 1; 1 1]^(10^18)", "!limit"),
        ("A = 9; for k = 1:99, A = A * A; end", "!limit"),
        ("A = x + y; for k = 1:99, A = A * A + A; end", "!limit"),
        ("A = x; for k = 1:9999, A = 1 / (1 + A); end", "!deep"),
        ("A = 1; for k = 1:99, A = [A A]; end", "!too large"),
        ("A = 1; for k = 1:99, A = {A A}; end", "!nested"),
    ]);
}

#[test]
fn digits_that_are_written_out_have_no_limit() {
    let digits = "7".repeat(120_000);
    assert_eq!(read(format!(r#"{{"matrix": [["-{digits}/1"]]}}"#)).unwrap(), format!("-{digits}"));
}

#[test]
fn a_statement_may_go_on_after_any_number_of_blank_lines() {
    let gap = "\n".repeat(200_000);
    check_with(&[(format!("A = {{{{1}}}} +{gap}1"), "2"), (format!("A ={gap}eye(1)"), "1")], |text| read(text));
}
