//! The bytes that the binary prints, on each vector path and with any number of threads.

use std::process::Command;

use brunovsky::ring::{Integers, Rationals, Ring};
use brunovsky::{BigRational, Matrix, System};

use crate::support::{BINARY, Rng, canonical_with, system_json};
use crate::{long_matrix, prime_fields};

/// A path that the processor lacks gives way to the next.
const SETTINGS: [(&str, &str); 4] = [("portable", "1"), ("avx2", "2"), ("avx512", "1"), ("avx512", "3")];

fn assert_same_bytes<R: Ring>(arguments: &[&str], system: &System<R>) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, system_json(system)).unwrap();
    let outputs = SETTINGS.map(|(path, threads)| {
        let mut command = Command::new(BINARY);
        command.args(arguments).arg(file.path()).arg("--json");
        let output = command.env("BRUNOVSKY_SIMD", path).env("RAYON_NUM_THREADS", threads).output().unwrap();
        assert!(output.status.success(), "{path}: {}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    });
    for (output, setting) in outputs.iter().zip(SETTINGS) {
        assert!(*output == outputs[0], "{arguments:?} over {} differs with {setting:?}", system.ring().name());
    }
}

#[test]
fn over_the_rationals() {
    let mut rng = Rng(1);
    let dense = System::new(Rationals, rng.matrix(&Rationals, 24, 24, 9), rng.matrix(&Rationals, 24, 2, 9)).unwrap();
    assert_same_bytes(&["reduce"], &dense);
    assert_same_bytes(&["reduce", "--compact"], &dense);
    let mut decimals =
        |columns| Matrix::from_fn(&Rationals, 10, columns, |_, _| BigRational::new(rng.word().into(), 1000.into()));
    assert_same_bytes(&["reduce"], &System::new(Rationals, decimals(10), decimals(3)).unwrap());
    let hidden = canonical_with(&[7, 3, 1], 4, &rng.matrix(&Rationals, 6, 6, 5));
    assert_same_bytes(&["reduce"], &rng.disguise(&hidden));
}

#[test]
fn over_the_integers() {
    let mut rng = Rng(2);
    let system = System::new(Integers, rng.matrix(&Integers, 20, 20, 9), rng.matrix(&Integers, 20, 3, 9)).unwrap();
    assert_same_bytes(&["classify"], &system);
}

#[test]
fn over_prime_fields() {
    let mut rng = Rng(3);
    for field in prime_fields() {
        let [a, b] = [35, 3].map(|columns| long_matrix(&mut rng, &field, 35, columns, 2));
        assert_same_bytes(&["reduce"], &System::new(field, a, b).unwrap());
    }
}
