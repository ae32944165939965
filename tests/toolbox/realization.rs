//! `transfer` after `realize`, and the invariants of the Hankel matrix.

use brunovsky::control::TransferFunctions;
use brunovsky::ring::{Field, PrimeField, Rationals, Ring};
use brunovsky::{BigRational, Matrix, System};

use crate::support::seeds;
use crate::{any_system, fraction, minimal_order, rebased, sparse};

fn realizations_close_the_loop<F: Field>(field: F) {
    let functions = TransferFunctions::new(field.clone(), "s");
    let ring = functions.polynomials();
    let lift =
        |m: &Matrix<F>| m.map(&functions, |x| functions.quotient(&ring.constant(x.clone()), &ring.one()).unwrap());
    for mut rng in seeds(60) {
        let system = any_system(&mut rng, &field);
        let (n, g, order) = (system.states(), system.transfer_matrix().unwrap(), minimal_order(&system));
        let pencil = &Matrix::identity(&functions, n).scale(&functions.symbol("s").unwrap()) - &lift(system.a());
        let response = &(&lift(system.c().unwrap()) * &pencil.inverse().unwrap().unwrap()) * &lift(system.b());
        assert_eq!(g, &response + &lift(system.d().unwrap()));

        let hankel = system.hankel(n + 1).unwrap();
        assert_eq!((hankel.rank, hankel.matrix(&field).rank().unwrap()), (order, order));
        let partial = System::realize_markov(&hankel.markov).unwrap();
        assert!(partial.parameters_needed <= 2 * order);
        let from_markov = partial.system.with_feedthrough(system.d().unwrap().clone()).unwrap();
        assert_eq!(from_markov, System::realize(&g).unwrap());
        for minimal in [from_markov, system.minimal_realization().unwrap()] {
            assert_eq!((minimal.states(), &minimal.transfer_matrix().unwrap()), (order, &g));
        }
    }
}

#[test]
fn a_realization_has_the_transfer_matrix_and_the_least_order() {
    realizations_close_the_loop(Rationals);
    realizations_close_the_loop(PrimeField::new(3u8).unwrap());
}

/// Over GF(2), each sequence against all the recurrences that there are.
#[test]
fn a_partial_realization_is_the_shortest_and_says_whether_it_is_the_only_one() {
    let field = PrimeField::new(2u8).unwrap();
    for (length, bits) in (1..=7usize).flat_map(|length| (0..1u32 << length).map(move |bits| (length, bits))) {
        let fits = |order: usize, taps: u32| {
            (order..length).all(|k| (bits >> (k - order) & taps).count_ones() % 2 == bits >> k & 1)
        };
        let recurrences = |order| (0..1u32 << order).filter(|&taps| fits(order, taps)).count();
        let order = (0..).find(|&order| recurrences(order) > 0).unwrap();
        let markov =
            Vec::from_iter((0..length).map(|k| Matrix::new(field.clone(), [[i64::from(bits >> k & 1)]]).unwrap()));
        let found = System::realize_markov(&markov).unwrap();
        assert_eq!(
            (found.system.states(), found.parameters_needed <= length),
            (order, recurrences(order) == 1),
            "{bits:b}"
        );
    }
}

/// Kalman's formula for the least order, from the ranks of the Hankel matrices that are known in full.
#[test]
fn any_list_of_matrices_has_a_partial_realization_of_the_least_order() {
    for mut rng in seeds(60) {
        let (length, p, m) = (1 + rng.below(5), 1 + rng.below(2), 1 + rng.below(3));
        let markov = Vec::from_iter((0..length).map(|_| sparse(&mut rng, &Rationals, p, m)));
        let entry = |i: usize, j: usize| markov[i / p + j / m][(i % p, j % m)].clone();
        let rank =
            |rows: usize, columns: usize| Matrix::from_fn(&Rationals, rows * p, columns * m, entry).rank().unwrap();
        let found = System::realize_markov(&markov).unwrap().system;
        assert_eq!(found.states(), (1..=length).map(|i| rank(i, length + 1 - i) - rank(i, length - i)).sum::<usize>());
        assert_eq!(found.markov_parameters(length).unwrap(), markov);
    }
}

/// Each real pole counts with the sign of its residue, and a complex pair counts for nothing.
#[test]
fn the_signature_and_the_resultant_of_planted_residues() {
    for mut rng in seeds(60) {
        let residues = Vec::from_iter((0..rng.below(5)).map(|_| rng.within(3)));
        let n = residues.len() + 2;
        let a = Matrix::from_fn(&Rationals, n, n, |i, j| match (i, j) {
            (0, 1) | (1, 0) => fraction(j as i64 - i as i64, 1),
            _ => fraction(if i == j && i > 1 { i as i64 - 4 } else { 0 }, 2),
        });
        let b = Matrix::from_fn(&Rationals, n, 1, |i, _| fraction(i.min(1) as i64, 1));
        let c =
            Matrix::from_fn(&Rationals, 1, n, |_, j| fraction(if j < 2 { 1 - j as i64 } else { residues[j - 2] }, 1));
        let system = rebased(&mut rng, &System::new(Rationals, a, b).unwrap().with_output(c).unwrap());
        let found = system.hankel(n).unwrap();
        assert_eq!(found.signature, Some(residues.iter().map(|r| r.signum()).sum()));

        let g = system.transfer_matrix().unwrap();
        let (top, bottom) = (g[(0, 0)].numerator().coefficients(), g[(0, 0)].denominator().coefficients());
        let descending = |p: &[BigRational], k: Option<usize>| p.iter().rev().nth(k.unwrap_or(usize::MAX)).cloned();
        let rows = top.len() - 1;
        let sylvester = Matrix::from_fn(&Rationals, rows + n, rows + n, |i, j| {
            if i < rows { descending(bottom, j.checked_sub(i)) } else { descending(top, (j + rows).checked_sub(i)) }
                .unwrap_or_default()
        });
        let expected = if residues.contains(&0) { Rationals.zero() } else { sylvester.determinant().unwrap() };
        assert_eq!(found.resultant, Some(expected));
    }
}
