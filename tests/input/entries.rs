//! Entries, JSON, keys and encodings.

use brunovsky::input::{element, elements};
use brunovsky::ring::{GaussianIntegers, Rationals, Ring};

use crate::support::{run, run_on};
use crate::{check, check_with, matrices, read, source, spelled};

#[test]
fn an_entry_is_the_rational_that_it_spells() {
    let cases = [
        ("3/4", "3/4"),
        ("-.45e1", "-9/2"),
        ("65.", "65"),
        ("0.1", "1/10"),
        ("1.5D-3", "3/2000"),
        ("−2", "-2"),
        ("1e23", "100000000000000000000000"),
        ("0e999999999999", "0"),
        ("007", "7"),
        ("+5", "5"),
        ("2^-2", "1/4"),
        ("-9223372036854775808", "-9223372036854775808"),
        ("18446744073709551617", "18446744073709551617"),
        ("-2^2", "-4"),
        ("2^3^2", "512"),
        ("sqrt(9/4)", "3/2"),
        ("2×10⁻³", "1/500"),
        ("1/2/3", "1/6"),
        ("-K/M1", "-K/M1"),
        ("(x+1)^2", "x^2+2*x+1"),
        ("2x²", "2*x^2"),
        ("s(s+1)", "s^2+s"),
        ("ω·ζ", "ζ*ω"),
        ("1/0", "!division by zero"),
        ("1/(a-a)", "!division by zero"),
        ("NaN", "!NaN is not a number"),
        ("-Inf", "!finite"),
        ("", "!empty"),
        ("1,5", "!with a point"),
        ("1 2", "!expected an operator"),
        ("sqrt(2)", "!name it as a parameter"),
        ("sin(t)", "!a function of time"),
        ("exp(1)", "!write a decimal"),
        ("2^x", "!exponent"),
        ("K/2M", "!above or below"),
        ("1+2D+3D^2", "3*D^2+2*D+1"),
        ("2d+0.5", "(4*d+1)/2"),
        ("2d+1", "!Fortran"),
        ("15D-01", "3/2"),
        ("1D2", "100"),
        ("0x10", "!decimal"),
        ("a(t)", "!not a known function"),
    ];
    check_with(&cases, |entry| read(format!(r#"{{"matrix": [["{entry}"]]}}"#)));
}

#[test]
fn json_is_read_as_programs_and_people_write_it() {
    check(&[
        (r#"{"A": [[0.1, 1e-2], [-3, 1.10]], "B": [1, "1/3"]}"#, "1/10 1/100; -3 11/10 | 1; 1/3"),
        (r#"{"F": [[1]], "G": [[2, 3]], "C": [4], "D": null}"#, "1 | 2 3 | 4"),
        (r#"{"a": [[1]], "b": [[2]], "A": [[3]], "B": [[4]]}"#, "3 | 4"),
        ("// mine\n{'A': [[1/2,],], 'B': 3, /* last */}", "1/2 | 3"),
        (r#"{"matrix": [["\u03b1", "1\/2"]]}"#, "α 1/2"),
        (r#"[["1/2", "x"], [3, 4]]"#, "1/2 x; 3 4"),
        ("{\"A\": [[1, 2],\n [3]], \"B\": [1, 2]}", "!file:2:2: the rows differ in length"),
        (r#"{"A": [[1, 2], [3"#, "!cut off"),
        (r#"{"A": [[NaN]], "B": [1]}"#, "!file:1:9: NaN"),
        (r#"{"A": [[null]], "B": [1]}"#, "!not a number"),
        (r#"{"A": [[1]], "A": [[2]]}"#, "!given twice"),
        (r#"{"A": [[1]], "B": [1]} {"#, "!the end of the file"),
        (r#"{A: [[1]]}"#, "!a key in straight quotes"),
        (r#"{"format": 2, "A": [[1]], "B": [1]}"#, "!format 1 only"),
        (r#"{"time": "sampled", "A": [[1]], "B": [1]}"#, "!continuous or discrete"),
        ("```json\n{\"A\": 1, \"B\": 2}\n```", "1 | 2"),
        (" \n", "!empty"),
    ]);
}

#[test]
fn bad_input_names_the_place_and_the_cause() {
    let refuse = |text: &str, words: &[&str]| run_on("classify -", text).assert_refused(words);
    refuse("ring = Z\nA = [0 1\n     1/2 0]\nB = [0; 1]", &["<stdin>:3:6", "1/2 is not in Z"]);
    refuse(r#"{"ring": "GF(7)", "A": [["1/2", "1/14"], [0, 0]], "B": [0, 1]}"#, &["<stdin>:1:34", "1/14"]);
    refuse("ring = GF(6)\nA = 1\nB = 1", &["<stdin>:1:8", "6"]);
    refuse("A = [0 1; 0 0]\nB = [0; 1; 2]", &["<stdin>:2:5", "3"]);
    refuse("A = [0 1 2; 0 0 3]\nB = [0; 1]", &["<stdin>:1:5", "square"]);
    refuse("ring = Q\nA = [k]\nB = 1", &["<stdin>:2:6", "no symbol `k`"]);
    refuse("A = [0 1; 0 0]", &["no `B`"]);
    run_on("verify -", run("reduce examples/unimodular.txt").stdout).assert_refused(&["--json"]);
}

#[test]
fn only_a_key_that_means_nothing_draws_a_warning() {
    let warnings = |text: &str| source(text).unwrap().warnings().join("\n");
    assert_eq!(warnings(r#"{"A": 1, "B": 1, "rnig": "Z"}"#), "file:1:26: the unknown key `rnig` is ignored");
    assert_eq!(warnings("A = 1\nB = 1\nrnig = GF(7)"), "file:3:1: the unknown key `rnig` is ignored");
    assert_eq!(warnings(r#"{"format": 1, "A": 1, "B": 1, "indices": [1]}"#), "");
    assert_eq!(warnings("m = 2; A = m; B = 1; Q = 3; K = lqr(A, B, Q, 1)\nsys = ss(A, B, 1, 0)"), "");
    assert!(warnings("A = eye(2); B = [0; 1]; C = ctrb(A, B)").contains("`C` is not taken"));
    assert!(warnings("A = eye(2); B = [0; 1]; E = 2 * eye(2); dss(A, B, 1, 0, E)").contains("`E` is ignored"));
}

#[test]
fn every_encoding_and_line_end_gives_the_same_system() {
    let text = "% Größe\nA = [0\u{a0}1\n     µ -2.5];\nB = [0 1];\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(bytes));
    let marked = format!("\u{feff}{text}");
    let files = [
        text.into(),
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('-', "−").into(),
        text.replace('µ', "μ").into(),
        text.chars().map(|c| c as u8).collect(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
    ];
    check_with(&files.map(|file: Vec<u8>| (file, "0 1; μ -5/2 | 0; 1")), |file| read(file));
}

#[test]
fn a_greek_name_is_read_in_each_code_page_that_has_it() {
    let spellings: [&[u8]; 5] = [b"\xf9", b"\x83\xd6", b"\xa6\xd8", b"\xa5\xf8", "ω".as_bytes()];
    check_with(&spellings.map(|name| (name, "ω 1")), |name| read([b"A = [", *name, b" 1]"].concat()));
    assert_eq!(read(["A = [ω −1] % ".as_bytes(), b"\xe9"].concat()).unwrap(), "ω -1");
    assert_eq!(source(b"title = Syst\xe8me \xe0 d\xe9lai\nA = 1").unwrap().title(), Some("Système à délai"));
}

#[test]
fn a_row_that_is_read_as_a_column_is_noted() {
    assert_eq!(
        source("A = eye(2); B = [0 1]").unwrap().notes(),
        ["B was written as one row, and is read as a column."]
    );
    assert!(source("A = eye(2); B = [0 1]'").unwrap().notes().is_empty());
}

#[test]
fn values_are_put_in_all_at_once() {
    let set = |list: &&str| {
        let mut source = source("A = [K/M 1/(K - 2)]")?;
        source.substitute(list).and_then(|()| matrices(&source, &["A"]))
    };
    let cases =
        [("K=1,M=1/2", "2 -1"), ("K=M,M=K", "M/K 1/(M-2)"), ("K=2", "!division by zero"), ("k=1", "!it has K, M")];
    check_with(&cases, set);
}

#[test]
fn flags_hold_entries_and_lists() {
    let list = elements(&GaussianIntegers, "[-1, -2+3i; 2j]", "--poles").unwrap();
    let spelled = Vec::from_iter(list.iter().map(|z| GaussianIntegers.spell(z).replace([' ', '*'], "")));
    assert_eq!(spelled, ["-1", "-2+3i", "2i"]);
    assert!(element(&Rationals, "1+", "--at").unwrap_err().to_string().starts_with("--at:1:3"));
    let flat =
        |text| elements(&Rationals, text, "--poles").unwrap().iter().map(ToString::to_string).collect::<Vec<_>>();
    assert_eq!(flat("[-1 -2 -3]"), ["-1", "-2", "-3"]);
    assert_eq!(flat("-1 -2"), ["-1", "-2"]);
    assert_eq!(flat("[1 - 2, 3]"), ["-1", "3"]);
}

#[test]
fn markov_parameters_are_a_list_of_matrices_or_of_scalars() {
    let markov = |text: &&str| Ok(Vec::from_iter(source(text)?.markov(&Rationals)?.iter().map(spelled)).join(" | "));
    let cases = [
        (r#"{"markov": [[[1, 2]], [[3, 4]]]}"#, "1 2 | 3 4"),
        (r#"{"markov": [1, 2, 3]}"#, "1 | 2 | 3"),
        ("markov = {[1; 2], [3; 4]}", "1; 2 | 3; 4"),
        ("markov = [[[1, 2]], [[3, 4]]]", "1 2 | 3 4"),
        ("markov = [1 1 2]", "1 | 1 | 2"),
        ("markov = {[1 2], 3}", "!this one is 1×1"),
    ];
    check_with(&cases, markov);
}

#[test]
fn a_result_printed_for_matlab_or_as_json_reads_back() {
    for file in ["files/masses.m", "symbolic/pendulums.json", "rings/gaussian.json", "rings/code-z4.json"] {
        for format in ["--matlab", "--json"] {
            let again = run_on("classify - --json", run(&format!("reduce examples/{file} {format}")).stdout);
            assert_eq!(again.stderr, "", "{file} {format}");
            assert_eq!(again.json(), run(&format!("classify examples/{file} --json")).json(), "{file} {format}");
        }
    }
}
