//! CSV, TSV, plain columns, Matrix Market and Octave's text.

use brunovsky::input::{ReadOptions, Source};

use crate::{check, check_with, matrices, source};

#[test]
fn one_matrix_in_many_layouts() {
    let tables = [
        "0,1.5\n-2,3",
        "0, 1.5\r\n-2, 3\r\n\r\n",
        "0\t1.5\n-2\t3",
        "  0   1.5\n -2   3  % last",
        "0;1,5\n-2;3",
        "0 1,5\n-2 3",
        "\"0\",\"1,5\"\n\"-2\",\"3\"",
        "sep=;\n0;1,5\n-2;3",
        "0,1.5,,\n-2,3,,\n,,,",
        ",0,1.5\n,-2,3",
        "0|3/2\n−2|3",
        "# saved\n0.000e+00 1.500e+00\n-2.000e+00 3.000e+00",
        "x1,x2\n0,1.5\n-2,3",
        ",x1,x2\nx1,0,1.5\nx2,-2,3",
        ",0,1\n0,0,1.5\n1,-2,3",
        "\"\",\"V1\",\"V2\"\n\"1\",0,1.5\n\"2\",-2,3",
        "state;a;b\nrow 1;0;1,5\nrow 2;-2;3",
        "Plant 7, second try; final\n\n0,1.5\n-2,3",
        "Matrix A\n0 1.5\n-2 3",
        "Plant 7\n0 1.5\n-2 3",
        "A\n0,1.5\n-2,3",
        "The matrix,,\n,x (m),v (m/s)\nx,0,1.5\nv,-2,3\nSource: our notes",
        "x1 x2\nx1 0 1.5\nx2 -2 3",
        "x,0,1.5\nv,-2,3",
        "   0    1\n0  0  1.5\n1 -2  3",
        "\"first\nstate\",\"a \"\"b\"\"\"\n0,1.5\n-2,3",
        "n = 2\n0 1.5\n-2 3",
        "0 1.5;\n-2 3;",
        "0, 1.5;\n-2, 3;",
    ];
    check(&tables.map(|table| (table, "0 3/2; -2 3")));
}

#[test]
fn symbols_are_entries_and_faults_are_named() {
    check(&[
        ("0,1\n-k/m,a + b", "0 1; -k/m a+b"),
        ("a,b\nc,d", "a b; c d"),
        ("-a,-b\n1,0", "-a -b; 1 0"),
        ("k,1\n0,2", "k 1; 0 2"),
        ("1,5 -2,5", "3/2 -5/2"),
        ("1\n2\n3", "1; 2; 3"),
        ("1;0,125\n2;1,234", "1 1/8; 2 617/500"),
        ("1,2\n3", "!file:2:1: the rows differ"),
        ("1,2\n3,4,5", "!file:2:1: the rows differ"),
        ("1,,2\n3,4,5", "!file:1:3: this entry is empty"),
        (",1\n2,3", "!file:1:1: this entry is empty"),
        ("NaN,NaN\n1,2", "!file:1:1: NaN"),
        ("1,2\n#DIV/0!,4", "!file:2:1"),
        ("1,2\n3,1/0", "!file:2:3: division by zero"),
        ("1\t1,234\n2\t3", "!thousands"),
        ("1.234;0,5\n2;3", "!thousands"),
        ("sin(t),1\n2,3", "!a function of time"),
        ("0,5;\n1,5;", "!sep=;"),
        ("1,2\n3,4\nNaN,NaN", "!NaN"),
        ("1,(2)\n3,4", "!file:1:3: brackets"),
        ("1-Feb,2\n3,4", "!a date"),
        ("1,2\n3,01/02/2024", "!a date"),
        ("2024-01-02,2\n3,4", "!a date"),
        (",x,v\nx,1,\nv,2,", "1; 2"),
        ("１,２\n3,4", "1 2; 3 4"),
        ("a,1\n1,2,3\n4,5,6", "!the rows differ"),
    ]);
    assert_eq!(source("x,y\nu,1,2").unwrap().notes(), ["Read as labels in file: the first row and the first column."]);
}

#[test]
fn the_shape_of_a_settles_what_is_a_label() {
    let read = |&(a, b): &(&str, &str)| {
        let files = [("A", a), ("B", b)].map(|(key, text)| (key.into(), key.to_lowercase(), text.into()));
        matrices(&Source::from_matrix_files(files.into(), &ReadOptions::default())?, &["A", "B"])
    };
    let cases = [
        (("a,b\n1,0", "g\n0"), "a b; 1 0 | g; 0"),
        (("a,b\n1,0\n0,1", "u\n0\n1"), "1 0; 0 1 | 0; 1"),
        (("a,1\nb,0", "0,1"), "a 1; b 0 | 0; 1"),
        (("no,x,v\n1,5,6\n2,7,8", "x,0\nv,1"), "5 6; 7 8 | 0; 1"),
        (("1;0,5\n0;1", "0\n2,5"), "1 1/2; 0 1 | 0; 5/2"),
        (("1;0,5\n0;1", "0,5\n2,5"), "!sep=;"),
        (("1;0,5\n0;1", "sep=;\n0,5\n2,5"), "1 1/2; 0 1 | 1/2; 5/2"),
        (("1;0\n0;1", "0,5\n2,5"), "!sep=;"),
        (("1,0\n0,1", "k,0\nm,1"), "1 0; 0 1 | k 0; m 1"),
        (("1,0\n0,1", "x1,0\nx2,1"), "1 0; 0 1 | 0; 1"),
        (("1,0\n0,1", "0,5\n2,5"), "1 0; 0 1 | 0 5; 2 5"),
        (("[1 2; 3 4]", r#"{"A": 1, "B": [5, 6]}"#), "1 2; 3 4 | 5; 6"),
    ];
    check_with(&cases, read);
}

#[test]
fn matrix_market() {
    let cases = [
        ("coordinate real general\n% note\n2 3 3\n1 3 1.5e0\n2 1 -2\n2 1 1", "0 0 3/2; -1 0 0"),
        ("array integer general\n2 2\n1\n2\n3\n4", "1 3; 2 4"),
        ("array real symmetric\n2 2\n1\n2\n3", "1 2; 2 3"),
        ("array real skew-symmetric\n2 2\n5", "0 -5; 5 0"),
        ("coordinate pattern symmetric\n2 2 2\n1 1\n2 1", "1 1; 1 0"),
        ("coordinate complex hermitian\n2 2 1\n2 1 1 2", "0 -2*i+1; 2*i+1 0"),
        ("coordinate real general\n2 2 2\n1 1 1", "!the text ends"),
        ("coordinate real general\n2 2 1\n1 1 1\n2 2 1", "!goes on"),
        ("coordinate real general\n2 2 1\n0 1 1", "!file:3:1: an entry lies outside"),
        ("coordinate real general\n1000000000 1000000000 0", "!too large"),
    ];
    check_with(&cases, |text| crate::read(format!("%%MatrixMarket matrix {text}\n")));
}

#[test]
fn octave_text() {
    let cases = [
        ("matrix\n# rows: 2\n# columns: 2\n 1 0.10000000000000001\n 3 4", "1 1/10; 3 4"),
        ("scalar\n2.5\n\n# name: note\n# type: string\n# elements: 1\n# length: 2\nhi", "5/2"),
        ("diagonal matrix\n# rows: 2\n# columns: 2\n1\n2", "1 0; 0 2"),
        ("int32 matrix\n# ndims: 2\n 2 2\n 1\n 2\n 3\n 4", "1 3; 2 4"),
        ("complex matrix\n# rows: 1\n# columns: 2\n (1,0) (0,-2)", "1 -2*i"),
        ("permutation matrix\n# size: 3\n# orient: c\n2\n3\n1", "0 0 1; 1 0 0; 0 1 0"),
        (
            "scalar\n1\n# name: s\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 1\n# name: B\n# type: scalar\n2",
            "1",
        ),
        ("matrix\n# rows: 2\n# columns: 2\n 1 2\n 3", "!where a number should come"),
        ("matrix\n# rows: 1\n# columns: 1\n 1 2", "!more entries"),
        ("matrix\n# rows: 1\n# columns: 1\n NaN", "!file:6:2: NaN"),
    ];
    check_with(&cases, |text| crate::read(format!("# Created by Octave\n# name: A\n# type: {text}\n")));
}
