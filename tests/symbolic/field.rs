//! Arithmetic, greatest common divisors and elimination over Q(a, b, …).

use brunovsky::ring::{RationalFunction, RationalFunctions, Ring, check_conformance};
use brunovsky::{BigRational, Matrix};

use crate::support::{Rng, minor, plain_matrix, seeds};
use crate::{entry, field, parse, polynomial};

#[test]
fn the_field_keeps_the_ring_contract() {
    let (field, mut rng) = (field(3), Rng(1));
    check_conformance(&field, &Vec::from_iter((0..8).map(|_| entry(&mut rng, &field)))).unwrap();
}

/// `g` and `g k + 1` are coprime, so the planted factor is all that may cancel, and all of it must.
fn assert_cancels(field: &RationalFunctions, [planted, g, k]: [RationalFunction; 3]) {
    let h = field.add(&field.mul(&g, &k), &field.one());
    let Some(found) = field.divide(&field.mul(&planted, &g), &field.mul(&planted, &h)) else { return };
    assert_eq!(Some(&found), field.divide(&g, &h).as_ref(), "planted {}", field.spell(&planted));
    assert_eq!(field.mul(&found, &h), g);
}

#[test]
fn planted_factors_cancel() {
    for mut rng in seeds(300) {
        let field = field(1 + rng.below(9));
        let bound = [1, 9, 1 << 40][rng.below(3)];
        let draw = |_| {
            let (terms, degree) = (1 + rng.below(7), 1 + rng.below(5));
            polynomial(&mut rng, &field, terms, degree, bound)
        };
        assert_cancels(&field, [0, 1, 2].map(draw));
    }
}

#[test]
fn planted_powers_and_contents_cancel() {
    for mut rng in seeds(60) {
        let field = field(2 + rng.below(4));
        let [f, e, g, k] = [0; 4].map(|_| polynomial(&mut rng, &field, 3, 2, 1 << 50));
        let content = parse(&field, ["a^2 - 1", "6*a*b^3", "(a + b)^3", "10^40*b + 1"][rng.below(4)]);
        let planted = field.mul(&field.mul(&field.pow(&f, 2), &e), &content);
        assert_cancels(&field, [planted, field.mul(&g, &f), k]);
    }
}

#[test]
fn long_polynomials_in_one_variable_multiply_and_cancel() {
    let field = field(3);
    for mut rng in seeds(12) {
        let (length, b) = (2 + rng.below(30), field.symbol("b").unwrap());
        let [f, g, k] = [0; 3].map(|_| {
            let coefficient = |rng: &mut Rng| field.pow(&field.integer(rng.within(1 << 40).into()), 3);
            (0..length).fold(field.one(), |high, _| field.add(&field.mul(&high, &b), &coefficient(&mut rng)))
        });
        let point = [0, rng.within(99), 0].map(|x| BigRational::from_integer(x.into()));
        let value = |x: &RationalFunction| field.evaluate(x, &point).unwrap();
        assert_eq!(value(&field.mul(&f, &g)), value(&f) * value(&g));
        assert_cancels(&field, [f, g, k]);
    }
}

#[test]
fn gcds_survive_unlucky_primes_and_wide_monomials() {
    // The first primes that are drawn, and more monomials than a word can number.
    let (p, q) = ("(2^61 - 1)", "(2^61 - 31)");
    let wide = String::from_iter(('a'..='t').map(|name| format!("{name}^9 + ")));
    let field = field(20);
    for planted in [format!("{p}*{q}*a*b + a + 1"), format!("a + {p}*b + {q}"), "a - 2^64*b + 2^183".into(), wide + "1"]
    {
        for (g, k) in [("a + b", "a"), (&format!("{p}*a^2 + b"), q), ("a*b + 1", &format!("{p}*{q}"))] {
            assert_cancels(&field, [&planted, g, k].map(|text| parse(&field, text)));
        }
    }
    let close = parse(&field, &format!("(a + b + {p})/(a + b)"));
    assert_eq!(field.spell(&close), "(a + b + 2305843009213693951)/(a + b)");
}

#[test]
fn spellings_are_as_people_write_them() {
    let field = RationalFunctions::new(["t", "K", "M1", "M2"]).unwrap();
    for (typed, printed) in [
        ("K/(-M1)", "-K/M1"),
        ("-K/M1 - K/M2", "-K*(M1 + M2)/(M1*M2)"),
        ("(M1^2 - M2^2)/(M2 - M1)", "-M1 - M2"),
        ("0.5*K/M1^2", "K/(2*M1^2)"),
        ("t*K - 1", "K*t - 1"),
        ("1/(1 - t)", "-1/(t - 1)"),
        ("1/(2*M1^2 - 4*M1*M2 + 2*M2^2)", "1/(2*(M1 - M2)^2)"),
        ("(t + 1)^3/(t^2 - 1)/(t + 2)", "(t + 1)^2/(t^2 + t - 2)"),
        ("1/(K - M1)/(M2 - K)", "-1/((K - M1)*(K - M2))"),
        ("(K*t - M1 + M2 + 1)^-4/(t - K)", "1/((t - K)*(K*t - M1 + M2 + 1)^4)"),
        ("6/4", "3/2"),
    ] {
        assert_eq!(field.spell(&parse(&field, typed)), printed);
    }
}

#[test]
fn spellings_read_back() {
    for mut rng in seeds(200) {
        let field = field(1 + rng.below(4));
        let [top, bottom] = [1 + rng.below(3), 1 + rng.below(3)].map(|terms| polynomial(&mut rng, &field, terms, 3, 6));
        let x = field.divide(&top, &bottom).unwrap_or(top);
        assert_eq!(parse(&field, &field.spell(&x)), x);
    }
}

#[test]
fn elimination_agrees_with_the_generic_route() {
    for mut rng in seeds(60) {
        let (field, n) = (field(1 + rng.below(3)), 1 + rng.below(4));
        let mut draw = |rows, columns| Matrix::from_fn(&field, rows, columns, |_, _| entry(&mut rng, &field));
        let (square, low) = (draw(n, n), &draw(n + 1, 2) * &draw(2, n));
        assert_eq!(low.rank().unwrap(), plain_matrix(&low).rank().unwrap());
        assert_eq!(square.inverse().unwrap().as_ref().map(plain_matrix), plain_matrix(&square).inverse().unwrap());
        let all = Vec::from_iter(0..n);
        assert_eq!(square.determinant().unwrap(), minor(&square, &all, &all));
    }
}
