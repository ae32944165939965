//! Numerals of every length in JSON, which is read by words and by batches where it can be.

use brunovsky::input::{ReadOptions, Source};
use brunovsky::ring::Rationals;
use brunovsky::{BigInt, BigRational, Result};

use crate::support::{Rng, seeds};

fn entries(matrix: &str) -> Result<Vec<BigRational>> {
    let source = Source::from_bytes("test", format!("{{\"matrix\": {matrix}}}").into(), &ReadOptions::default())?;
    Ok(source.json().unwrap().get("matrix").unwrap().matrix(&Rationals)?.entries().to_vec())
}

fn natural(rng: &mut Rng) -> BigInt {
    let length = [1, 7, 8, 9, 16, 19, 20, 33, 90][rng.below(9)];
    (0..length).fold(BigInt::ZERO, |high, _| high * 10 + rng.below(10))
}

#[test]
fn fractions_come_to_lowest_terms_in_any_layout() {
    for mut rng in seeds(20) {
        let (shared, mut expected) = ([natural(&mut rng) + 1, natural(&mut rng) + 1, BigInt::from(1)], Vec::new());
        let mut entry = |rng: &mut Rng| {
            let top: BigInt = natural(rng) * &shared[rng.below(3)] * rng.within(1);
            let bottom = &shared[rng.below(3)] * &shared[rng.below(3)];
            let text = if bottom == shared[2] { top.to_string() } else { format!("{top}/{bottom}") };
            expected.push(BigRational::new(top, bottom).into_raw());
            match rng.below(8) {
                0 => text,
                1 => format!("'{text}' /* \", */"),
                2 => format!("\n \"{text} + 0\""),
                3 => format!("\"{}\"", text.replace('/', "\\/")),
                _ => format!("\"{text}\""),
            }
        };
        let mut row =
            |_| format!("[{}]", Vec::from_iter((0..30).map(|_| entry(&mut rng))).join([",", ", "][rng.below(2)]));
        let text = format!("[{}]", Vec::from_iter((0..4).map(&mut row)).join(", "));
        assert_eq!(Vec::from_iter(entries(&text).unwrap().into_iter().map(BigRational::into_raw)), expected);
    }
}

#[test]
fn a_fault_among_long_numerals_is_named_at_its_place() {
    let long = "7".repeat(40);
    for (fault, cause) in [("/000", "zero"), ("/", "a number"), (" 1", "an operator")] {
        let error = entries(&format!("[[\"{long}/3\",\n\"{long}{fault}\", \"{long}\"]]")).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
        assert_eq!(error.place().unwrap().position.unwrap().0, 2);
    }
}
