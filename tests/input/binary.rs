//! The example files, and binary files built byte by byte.

use std::io::Write;

use brunovsky::input::{ReadOptions, Source};
use flate2::write::ZlibEncoder;

use crate::support::run;
use crate::{check_with, example, matrices, read, source};

const MASSES: &str = "0 0 1 0; 0 0 0 1; -4 2 -1/20 0; 8 -8 0 0 | 0; 0; 0; 2";

/// A tagged element of a MAT file, whose tag claims `length` bytes.
fn element(kind: u32, length: usize, data: &[u8]) -> Vec<u8> {
    [&kind.to_le_bytes()[..], &(length as u32).to_le_bytes(), data, &vec![0; data.len().wrapping_neg() % 8]].concat()
}

/// A compressed array of doubles, with one element of data.
fn variable(name: &str, sizes: [u32; 2], data: &[u8]) -> Vec<u8> {
    let whole = |kind, data: &[u8]| element(kind, data.len(), data);
    let (class, sizes) = (whole(6, &[6, 0, 0, 0, 0, 0, 0, 0]), whole(5, &sizes.map(u32::to_le_bytes).concat()));
    let mut packer = ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(&whole(14, &[&class[..], &sizes, &whole(1, name.as_bytes()), data].concat())).unwrap();
    let packed = packer.finish().unwrap();
    [element(15, packed.len(), &[]), packed].concat()
}

fn mat(variables: &[Vec<u8>]) -> Vec<u8> {
    [format!("{:124}\0\x01IM", "MATLAB 5.0 MAT-file").into_bytes(), variables.concat()].concat()
}

fn npy(dtype: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{dtype}', 'fortran_order': False, 'shape': ({shape}), }}\n");
    [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

#[test]
fn every_example_file_holds_the_same_system() {
    let endings = [".m", "-numpy.txt", ".wl", ".tex", "-octave.txt", ".mat", "-v6.mat", ".npz", ".xlsx"];
    check_with(&endings.map(|ending| (ending, MASSES)), |ending| read(example(&format!("masses{ending}"))));
    let expected = run("reduce examples/files/masses.m --json").json();
    for a in ["masses-a.csv", "masses-a.mtx", "masses-a.npy", "masses.xlsx", "masses.mat"] {
        let found = run(&format!("reduce -A examples/files/{a} -B examples/files/masses-b.csv --json")).json();
        assert_eq!((&found["A"], &found["B"]), (&expected["A"], &expected["B"]), "{a}");
    }
}

#[test]
fn a_float_is_its_shortest_decimal_unless_asked_otherwise() {
    let doubles = npy("<f8", "3,", &[0.1, 1e23, -0.0].map(f64::to_le_bytes).concat());
    assert_eq!(read(&doubles).unwrap(), "1/10 100000000000000000000000 0");
    assert_eq!(read(npy(">f4", "1, 1", &0.1f32.to_be_bytes())).unwrap(), "1/10");
    assert!(source(&doubles).unwrap().notes()[0].contains("shortest decimal"));
    let exact = Source::from_bytes("file", doubles, &ReadOptions { exact_floats: true }).unwrap();
    assert_eq!(matrices(&exact, &["matrix"]).unwrap(), "3602879701896397/36028797018963968 99999999999999991611392 0");
    assert!(exact.notes()[0].contains("exact value"));
}

#[test]
fn headers_are_not_trusted() {
    let narrow = variable("A", [2, 2], &element(1, 4, &[1, 255, 3, 4]));
    let files = [
        (mat(&[variable("big", [u32::MAX >> 1; 2], &[]), narrow.clone()]), "1 3; -1 4"),
        (mat(&[variable("A", [1 << 30, 1 << 30], &[])]), "!too large"),
        (mat(&[variable("A", [2, 2], &element(9, 1 << 31, &[0; 4096]))]), "!more data than its sizes allow"),
        (mat(&[variable("A", [5000, 5000], &element(9, 200_000_000, &[0; 8]))]), "!less than its header says"),
        (
            mat(&[variable("A", [1, 2], &element(9, 16, &[0.0, f64::NAN].map(f64::to_le_bytes).concat()))]),
            "!A, row 1, column 2: NaN",
        ),
        (mat(&[narrow[..narrow.len() - 3].into()]), "!cut off"),
        (format!("{:600}", "MATLAB 7.3 MAT-file").into(), "!'-v7'"),
        (npy("<f8", "1000000, 1000000", &[]), "!too large"),
        (npy("<f8", "4294967296, 4294967296, 4294967296", &[]), "!passes the limit"),
        (npy("<f8", "2, 2", &[0; 31]), "!cut off"),
        (npy("|O", "1,", &[]), "!pickled"),
        (npy("<u8", "1,", &[255; 8]), "18446744073709551615"),
        (example("masses.npz")[..200].into(), "!cut off"),
        (vec![0, 1, 2, 0, 0, 0, 9, 200, 7], "!neither text nor"),
    ];
    let cases = Vec::from_iter(files.iter().enumerate().map(|(index, (_, expected))| (index, *expected)));
    check_with(&cases, |&index| read(&files[index].0));
}
