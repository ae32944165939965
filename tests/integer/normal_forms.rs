//! Hermite and Smith forms, at sizes that take the fast route.

use brunovsky::ring::Integers;
use brunovsky::{BigInt, Budget, ErrorKind};

use crate::support::{Rng, matrix_json, plain_matrix, run_on, seeds};
use crate::{Z, awkward_factor, working_primes};

fn unimodular(rng: &mut Rng, size: usize) -> Z {
    rng.unimodular(&Integers, size, &|rng| rng.within(2).into())
}

fn with_diagonal(rows: usize, columns: usize, diagonal: &[BigInt]) -> Z {
    Z::from_fn(&Integers, rows, columns, |i, j| if i == j { diagonal[i].clone() } else { BigInt::ZERO })
}

fn assert_smith(matrix: &Z, diagonal: &[BigInt]) {
    assert_eq!(matrix.smith_diagonal().unwrap(), diagonal);
    let found = matrix.smith().unwrap();
    assert_eq!(found.diagonal, diagonal);
    assert_eq!(&(&found.u * matrix) * &found.v, with_diagonal(matrix.rows(), matrix.columns(), diagonal));
    for transform in [found.u, found.v] {
        assert_eq!(transform.determinant().unwrap().magnitude(), &1u8.into());
    }
}

/// H is unique, and so is U, as `[H U]` is the Hermite form of `[M I]`.
fn assert_hermite(matrix: &Z) {
    let (found, expected) = (matrix.hermite().unwrap(), plain_matrix(matrix).hermite().unwrap());
    assert_eq!((found.h.entries(), found.u.entries()), (expected.h.entries(), expected.u.entries()));
    assert_eq!(matrix.hermite_form().unwrap(), found.h);
}

fn assert_agrees(matrix: &Z) {
    assert_hermite(matrix);
    assert_smith(matrix, &plain_matrix(matrix).smith_diagonal().unwrap());
}

#[test]
fn every_shape_and_rank_agrees_with_the_generic_route() {
    for mut rng in seeds(30) {
        let (rows, columns, inner) = (9 + rng.below(5), 9 + rng.below(5), 1 + rng.below(13));
        assert_agrees(&rng.matrix(&Integers, rows, columns, 9));
        assert_agrees(&(&rng.matrix(&Integers, rows, inner, 3) * &rng.matrix(&Integers, inner, columns, 3)));
        let sparse = |_, _| BigInt::from(if rng.below(6) == 0 { rng.within(6) } else { 0 });
        assert_agrees(&Z::from_fn(&Integers, rows, columns, sparse));
    }
}

#[test]
fn planted_invariants_come_back() {
    for mut rng in seeds(30) {
        let (rows, columns) = (9 + rng.below(8), 9 + rng.below(8));
        let (rank, mut factor) = (rows.min(columns) - [0, 0, 3][rng.below(3)], BigInt::from(1));
        let mut next = |i| {
            factor *= if rng.below(6) == 0 { awkward_factor(&mut rng) } else { 1.into() };
            if i < rank { factor.clone() } else { BigInt::ZERO }
        };
        let diagonal = Vec::from_iter((0..rows.min(columns)).map(&mut next));
        let matrix =
            &(&unimodular(&mut rng, rows) * &with_diagonal(rows, columns, &diagonal)) * &unimodular(&mut rng, columns);
        assert_smith(&matrix, &diagonal);
        assert_hermite(&matrix);
    }
}

/// More generators than congruences are tried for, at each side of the longest modulus kept in words.
#[test]
fn a_quotient_with_many_generators_is_found_by_elimination() {
    for (seed, modulus) in (0..).zip([2, (1u64 << 50) - 1, 1 << 50, u64::MAX]) {
        let (mut rng, n) = (Rng(seed), 24);
        let diagonal = Vec::from_iter((0..n).map(|i| BigInt::from(if i < 8 { 1 } else { modulus })));
        let rows = &with_diagonal(n, n, &diagonal) * &rng.matrix(&Integers, n, n, 1 << 55);
        let matrix = &unimodular(&mut rng, n) * &rows;
        assert_eq!(matrix.hermite_form().unwrap().entries(), plain_matrix(&rows).hermite_form().unwrap().entries());
    }
}

#[test]
fn a_diagonal_with_no_unit_is_mended() {
    let diagonal = [2, 3, 4, 9, 5, 6, 10, 15, 7].map(BigInt::from);
    assert_smith(&with_diagonal(9, 9, &diagonal), &[1, 1, 1, 1, 1, 6, 30, 30, 1260].map(BigInt::from));
}

/// Merging the entries one after another would give transforms as long as all their lcms together.
#[test]
fn mending_a_long_diagonal_keeps_the_transforms_short() {
    let matrix = with_diagonal(64, 64, &Vec::from_iter((2..66).map(BigInt::from)));
    let found = matrix.smith().unwrap();
    assert_eq!(found.diagonal[63], (2..66).fold(BigInt::from(1), |lcm, k| num_integer::lcm(lcm, k.into())));
    assert!(found.diagonal.windows(2).all(|pair| &pair[1] % &pair[0] == BigInt::ZERO));
    let longest = found.u.entries().iter().chain(found.v.entries()).map(BigInt::bits).max().unwrap();
    assert!(longest <= 4 * found.diagonal[63].bits(), "{longest}");
}

#[test]
fn a_column_that_vanishes_modulo_the_working_primes_keeps_its_pivot() {
    let mut matrix = Rng(5).matrix(&Integers, 10, 12, 9);
    (0..10).for_each(|i| matrix[(i, 2)] *= working_primes());
    assert_agrees(&matrix);
    assert_agrees(&matrix.scale(&working_primes()));
}

#[test]
fn transforms_stay_within_a_few_times_hadamards_bound() {
    let (mut rng, hadamard_bits) = (Rng(6), 30 * 9);
    let product = &rng.matrix(&Integers, 30, 20, 3) * &rng.matrix(&Integers, 20, 30, 3);
    for matrix in [rng.matrix(&Integers, 30, 30, 9), rng.matrix(&Integers, 20, 40, 9), product] {
        let (hermite, smith) = (matrix.hermite().unwrap(), matrix.smith().unwrap());
        let bits = |matrix: &Z| matrix.entries().iter().map(BigInt::bits).max().unwrap();
        assert!(bits(&hermite.u) <= hadamard_bits && bits(&smith.u).max(bits(&smith.v)) <= 2 * hadamard_bits);
    }
}

#[test]
fn a_transform_past_the_memory_limit_is_refused_and_the_form_is_not() {
    let matrix = Rng(7).matrix(&Integers, 30, 30, 1 << 20);
    Budget::new().with_memory(30_000).run(|| {
        assert_eq!(matrix.hermite().unwrap_err().kind(), ErrorKind::Limit);
        assert_eq!(matrix.smith().unwrap_err().kind(), ErrorKind::Limit);
        assert!(matrix.hermite_form().is_ok() && matrix.smith_diagonal().is_ok());
    });
}

#[test]
fn the_commands_give_the_planted_diagonal_and_its_ideals() {
    let (mut rng, diagonal) = (Rng(8), [1, 1, 1, 1, 1, 2, 2, 6, 12, 0].map(BigInt::from));
    let matrix = &(&unimodular(&mut rng, 10) * &with_diagonal(10, 13, &diagonal)) * &unimodular(&mut rng, 13);
    let file = serde_json::json!({"ring": "Z", "matrix": matrix_json(&matrix)}).to_string();
    let spelled = |numbers: [u32; 10]| serde_json::json!(numbers.map(|x| x.to_string()));
    let bare = run_on("smith - --json --no-transforms", &file).json();
    assert_eq!((&bare["diagonal"], bare.get("U")), (&spelled([1, 1, 1, 1, 1, 2, 2, 6, 12, 0]), None));
    assert_eq!(run_on("ideals - --json", &file).json()["ideals"], spelled([1, 1, 1, 1, 1, 2, 4, 24, 288, 0]));
    let by_columns = run_on("hermite - --json --columns --no-transforms", &file).json();
    assert_eq!(by_columns["H"], matrix_json(&matrix.transpose().hermite_form().unwrap().transpose()));
}

#[test]
fn long_entries_are_printed_as_they_are() {
    let matrix = Rng(9).matrix(&Integers, 36, 38, 1 << 12);
    let file = serde_json::json!({"ring": "Z", "matrix": matrix_json(&matrix)}).to_string();
    let (printed, found) = (run_on("hermite - --json", &file).json(), matrix.hermite().unwrap());
    assert_eq!((&printed["H"], &printed["U"]), (&matrix_json(&found.h), &matrix_json(&found.u)));
    let (printed, found) = (run_on("smith - --json", &file).json(), matrix.smith().unwrap());
    assert_eq!((&printed["U"], &printed["V"]), (&matrix_json(&found.u), &matrix_json(&found.v)));
}
