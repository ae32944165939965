//! The names of rings.

use crate::support::{Run, run_with};

fn classify(ring: &str, entry: &str) -> Run {
    run_with(&["classify", "-", "--json", "--ring", ring], format!(r#"{{"A": [["{entry}"]], "B": [[1]]}}"#).as_bytes())
}

#[test]
fn each_name_gives_a_ring_whose_own_name_reads_back() {
    for (typed, name) in [
        ("QQ", "Q"),
        ("ℤ", "Z"),
        ("F_7", "GF(7)"),
        ("Z/7", "GF(7)"),
        ("GF(7^1)", "GF(7)"),
        ("GF(2^61 - 1)", "GF(2305843009213693951)"),
        ("GF(2^8)", "GF(2^8, a^8 + a^4 + a^3 + a^2 + 1)"),
        ("GF(9)", "GF(3^2, a^2 + a + 2)"),
        ("GF(64)", "GF(2^6, a^6 + a + 1)"),
        ("GF(8, w^3+w^2+1)", "GF(2^3, w^3 + w^2 + 1)"),
        ("Z/12Z", "Z/12"),
        ("Z/(12)", "Z/12"),
        ("Z/2^64", "Z/18446744073709551616"),
        (" Z [ i ] ", "Z[i]"),
        ("Z[1/6]", "Z[1/6]"),
        ("Z[1/2, 1/3]", "Z[1/6]"),
        ("Q[delay]", "Q[delay]"),
        ("GF(5)[z]", "GF(5)[z]"),
        ("(Z/5)[z]", "GF(5)[z]"),
        ("Q(M1, M2, K)", "Q(M1,M2,K)"),
    ] {
        assert_eq!(classify(typed, "1").json()["ring"], name);
        assert_eq!(classify(name, "1").json()["ring"], name);
    }
}

#[test]
fn the_one_symbol_of_a_file_names_the_generator() {
    assert_eq!(classify("GF(4)", "w + 1").json()["ring"], "GF(2^2, w^2 + w + 1)");
}

#[test]
fn two_files_share_the_generator_that_one_of_them_names() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "A = w; B = 0").unwrap();
    let path = file.path().to_str().unwrap();
    for [first, second] in [["-", path], [path, "-"]] {
        let found = run_with(&["equiv", first, second, "--ring", "GF(4)", "--json"], b"A = 1; B = 0").json();
        assert!(found["ring"] == "GF(2^2, w^2 + w + 1)" && found["equivalent"] == false);
    }
}

#[test]
fn a_text_report_writes_a_long_modulus_as_a_power() {
    for name in ["Z/2^64", "Z/3^100", "Z/10^30", "Z/6^11", "Z/65536", "Z/100000002"] {
        let report = run_with(&["classify", "-", "--ring", name], b"A = 1; B = 1").stdout;
        assert!(report.starts_with(&format!("Over {name} the")), "{report}");
    }
}

/// The least irreducible polynomial, `a^p + (p - 1) a + 1`, comes after p² - p that are reducible.
#[test]
fn the_modulus_of_a_large_field_has_small_coefficients() {
    let name = classify("GF(31^31)", "1").json()["ring"].clone();
    assert!(!name.as_str().unwrap().contains('*'), "{name}");
    assert_eq!(classify(name.as_str().unwrap(), "1").json()["ring"], name);
}

#[test]
fn a_ring_that_is_not_supported_gets_the_nearest_that_is() {
    for (typed, nearest) in [
        ("Q[x,y]", "Q(x,y)"),
        ("Q[x][y]", "Q(x,y)"),
        ("Q(a)[x]", "Q(a,x)"),
        ("Z[x]", "Q[x]"),
        ("Z[j]", "Z[i]"),
        ("Z(t)", "Q(t)"),
        ("Z[sqrt(2)]", "Z"),
        ("Z/4[x]", "GF(2)[x]"),
        ("GF(5)(x)", "GF(5)[x]"),
        ("GF(9)[x]", "GF(3)[x]"),
        ("R", "Q"),
        ("C[s]", "Q[s]"),
    ] {
        classify(typed, "1")
            .assert_refused(&["is not supported", &format!("the nearest supported ring is {nearest}\n")]);
    }
}

#[test]
fn a_bad_name_gets_its_cause() {
    for (typed, cause) in [
        ("", "not the name of a ring"),
        ("Q[x", "not the name of a ring"),
        ("Q[x)", "not the name of a ring"),
        ("Q[]", "empty"),
        ("Q(a,a)", "named twice"),
        ("GF(6)", "Z/6"),
        ("GF(1)", "no field"),
        ("GF(p)", "not a natural number"),
        ("GF(-7)", "not a natural number"),
        ("GF(2^1000)", "too large"),
        ("GF(3^50000)", "at most"),
        ("GF(9^(9^9))", "limit"),
        ("GF(4, a^2 + 1)", "not irreducible"),
        ("GF(8, a^2 + a + 1)", "degree 3"),
        ("GF(4, a^2 + b)", "one variable"),
        ("Z/0", "at least 2"),
        ("Z/1", "at least 2"),
        ("Z[1/0]", "at least 2"),
    ] {
        classify(typed, "1").assert_refused(&["--ring", cause]);
    }
}
