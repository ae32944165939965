//! Reading files: every format, bad input, the limits, and mutated files.

#[path = "../support/mod.rs"]
mod support;

mod binary;
mod entries;
mod limits;
mod pasted;
mod properties;
mod scripts;
mod tables;

use brunovsky::input::{ReadOptions, Source};
use brunovsky::ring::{RationalFunctions, Rationals, Ring};
use brunovsky::{Matrix, Result};

fn source(bytes: impl AsRef<[u8]>) -> Result<Source> {
    Source::from_bytes("file", bytes.as_ref().to_vec(), &ReadOptions::default())
}

fn example(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/examples/files/{name}", support::ROOT)).unwrap()
}

/// As in `1 2; 3 a+1`.
fn spelled<R: Ring>(matrix: &Matrix<R>) -> String {
    let row = |i| Vec::from_iter(matrix.row(i).iter().map(|x| matrix.ring().spell(x).replace(' ', ""))).join(" ");
    Vec::from_iter((0..matrix.rows()).map(row)).join("; ")
}

/// The matrices under `keys` over Q with the symbols of the source, parted by ` | `.
fn matrices(source: &Source, keys: &[&str]) -> Result<String> {
    let symbols = source.symbols_of(keys);
    let matrix = |key: &&str| match symbols.is_empty() {
        true => Ok(spelled(&source.matrix(key, &Rationals)?)),
        false => Ok(spelled(&source.matrix(key, &RationalFunctions::new(&symbols)?)?)),
    };
    Ok(keys.iter().map(matrix).collect::<Result<Vec<_>>>()?.join(" | "))
}

/// The system that a file holds, or else its one matrix.
fn read(bytes: impl AsRef<[u8]>) -> Result<String> {
    let source = source(bytes)?;
    let keys = Vec::from_iter(["A", "B", "C", "D"].into_iter().filter(|key| source.has(key)));
    matrices(&source, if keys.is_empty() { &["matrix"] } else { &keys })
}

/// Each input must give what is beside it: the matrices, or after `!` a piece of the error.
#[track_caller]
fn check_with<T: std::fmt::Debug>(cases: &[(T, &str)], read: impl Fn(&T) -> Result<String>) {
    let fault = |(input, expected): &(T, &str)| match (read(input), expected.strip_prefix('!')) {
        (Ok(found), None) if found == *expected => None,
        (Err(error), Some(piece)) if error.to_string().contains(piece) => None,
        (found, _) => {
            Some(format!("{input:.300?}\n  expected {expected}\n  found {:?}", found.map_err(|e| e.to_string())))
        }
    };
    let faults = Vec::from_iter(cases.iter().filter_map(fault));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    check_with(cases, |text| read(text));
}
