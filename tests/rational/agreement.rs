//! The same answers as the generic route, for every kind of pair.

use brunovsky::ring::Rationals;
use brunovsky::{BigInt, Matrix, Scaling, System};

use crate::support::{Rng, canonical, matrix_json, plain_system, run_on, seeds, system_json};
use crate::systems::{ENTRIES, assert_as_generic, drawn, form, fraction, planted, side_by_side};

#[test]
fn random_pairs_of_every_shape() {
    for mut rng in seeds(15) {
        for draw in ENTRIES {
            let (n, m) = (1 + rng.below(6), rng.below(5));
            assert_as_generic(&drawn(&mut rng, n, m, &draw));
        }
    }
}

#[test]
fn pairs_whose_denominators_are_long() {
    for (mut rng, (n, m, kind)) in seeds(4).zip([(13, 3, 0), (12, 1, 0), (9, 2, 1), (10, 4, 2)].into_iter().cycle()) {
        assert_as_generic(&drawn(&mut rng, n, m, &ENTRIES[kind]));
    }
}

#[test]
fn planted_indices_and_autonomous_blocks_come_back() {
    for mut rng in seeds(30) {
        let (reached, m, left) = (rng.below(8), 1 + rng.below(4), rng.below(5));
        let (indices, bound) = (rng.partition(reached, m), rng.below(3) as i64);
        let autonomous = rng.matrix(&Rationals, left, left, bound);
        let system = planted(&mut rng, &indices, m, &autonomous);
        assert_eq!(system.classify().unwrap().indices().unwrap().to_vec(), indices);
        assert_as_generic(&system);
    }
}

#[test]
fn no_states_no_inputs_and_zero_inputs() {
    let mut rng = Rng(1);
    for (n, m, a_bound, b_bound) in [(0, 0, 0, 0), (0, 2, 0, 0), (3, 0, 5, 0), (4, 2, 5, 0), (3, 1, 0, 0), (3, 5, 0, 4)]
    {
        let (a, b) = (rng.matrix(&Rationals, n, n, a_bound), rng.matrix(&Rationals, n, m, b_bound));
        assert_as_generic(&System::new(Rationals, a, b).unwrap());
    }
}

/// The chains then have unrelated denominators, and mixing the inputs gives entries long common factors.
#[test]
fn subsystems_side_by_side() {
    for mut rng in seeds(3) {
        let [first, second] = [(4, 1), (5, 2)].map(|(n, m)| drawn(&mut rng, n, m, &ENTRIES[3]));
        let system = side_by_side(&first, &second);
        assert_as_generic(&system);
        let mixing = rng.unimodular(&Rationals, 3, &ENTRIES[0]);
        assert_as_generic(&System::new(Rationals, system.a().clone(), system.b() * &mixing).unwrap());
    }
}

/// The forms that vanish on the reachable subspace are then too long for one prime.
#[test]
fn two_copies_of_a_system_on_one_input() {
    let mut rng = Rng(2);
    let copy = drawn(&mut rng, 4, 1, &ENTRIES[1]);
    let b = rng.matrix(&Rationals, 8, 1, 1 << 20);
    let system = System::new(Rationals, side_by_side(&copy, &copy).a().clone(), b).unwrap();
    assert_eq!(system.classify().unwrap().indices().unwrap().to_vec(), [4]);
    assert_as_generic(&system);
}

#[test]
fn entries_of_extreme_sizes() {
    let power = |base: i32, exponent| BigInt::from(base).pow(exponent);
    let scales = [
        fraction(1, power(10, 300)),
        fraction(power(2, 200), 1),
        fraction(1, power(3, 150)),
        fraction(power(5, 90), 7),
    ];
    for (mut rng, scale) in seeds(4).zip(scales.into_iter().cycle()) {
        let draw = |rng: &mut Rng| if rng.below(4) == 0 { ENTRIES[0](rng) * &scale } else { ENTRIES[0](rng) };
        assert_as_generic(&drawn(&mut rng, 4, 2, &draw));
    }
}

/// The command line reads words over one denominator, and prints from the packed rows.
#[test]
fn the_printed_digits_are_the_generic_ones() {
    for (mut rng, draw) in seeds(6).zip(ENTRIES.into_iter().cycle()) {
        let system = drawn(&mut rng, 7, 2, &draw);
        let (printed, generic) =
            (run_on("reduce - --json", system_json(&system)).json(), form(&plain_system(&system), Scaling::Paper));
        let transform = generic.transform();
        for (key, matrix) in [("P", transform.p()), ("Q", transform.q()), ("K", transform.k())] {
            assert_eq!(printed["transform"][key], matrix_json(matrix), "{key}");
        }
        assert_eq!(printed["basis"], matrix_json(generic.basis().unwrap()));
    }
}

#[test]
fn a_large_system_gives_the_planted_form() {
    let mut rng = Rng(3);
    let autonomous = rng.matrix(&Rationals, 14, 14, 2);
    let system = planted(&mut rng, &[15, 7, 3, 1], 5, &autonomous);
    let found = form(&system, Scaling::Paper);
    assert_eq!(found.indices().to_vec(), [15, 7, 3, 1]);
    assert_eq!(found.uncontrollable().characteristic_polynomial(), autonomous.characteristic_polynomial());
    let (p, t, (a, b)) = (found.transform().p(), found.basis().unwrap(), found.pair());
    assert_eq!(p * t, Matrix::identity(&Rationals, 40));
    assert_eq!(&(system.a() + &(system.b() * found.transform().k())) * t, t * &a);
    assert_eq!(system.b() * found.transform().q(), t * &b);
}

/// From 200 states, P and the basis are found one after the other.
#[test]
fn a_canonical_pair_of_many_states_is_left_as_it_is() {
    let (system, identity) = (canonical(&Rationals, &[120, 80], 2), Matrix::identity(&Rationals, 200));
    let found = form(&system, Scaling::Paper);
    assert!(*found.transform().p() == identity && found.basis() == Some(&identity) && found.transform().k().is_zero());
}
