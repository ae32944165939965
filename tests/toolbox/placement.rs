//! The characteristic polynomial of the closed loop is the one asked for.

use brunovsky::control::{Gain, Placement, Poles};
use brunovsky::ring::{Integers, IntegersMod, Polynomials, PrimeField, PrincipalRing, Rationals, Ring};
use brunovsky::{Matrix, System};

use crate::support::{Plain, Rng, canonical, seeds};
use crate::{any_system, controllable, fraction, kalman, planted};

/// The coefficients of a product of polynomials.
fn product<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Vec<R::Element> {
    let mut sum = vec![ring.zero(); a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate() {
        b.iter().enumerate().for_each(|(j, y)| ring.add_product(&mut sum[i + j], x, y));
    }
    sum
}

/// Real poles, pairs and the roots of cubics, many of them repeated, and their polynomial.
fn random_poles<R: PrincipalRing>(rng: &mut Rng, ring: &R, count: usize) -> (Poles<R>, Vec<R::Element>) {
    let (mut poles, mut polynomial) = (Poles::new(ring.clone()), vec![ring.one()]);
    let elements = |integers: &[i64]| Vec::from_iter(integers.iter().map(|&x| ring.integer(x.into())));
    while poles.count() < count {
        let (a, b) = (rng.within(2), rng.within(2));
        let factor;
        (poles, factor) = match rng.below((count - poles.count()).min(3)) {
            0 => (poles.real(&ring.integer(a.into())), elements(&[-a, 1])),
            1 => (poles.pair(&ring.integer(a.into()), &ring.integer(b.into())), elements(&[a * a + b * b, -2 * a, 1])),
            _ => (poles.roots_of(elements(&[a, b, 0, 1])).unwrap(), elements(&[a, b, 0, 1])),
        };
        polynomial = product(ring, &polynomial, &factor);
    }
    (poles, polynomial)
}

#[track_caller]
fn gain<R: PrincipalRing>(placement: Placement<R>) -> Gain<R> {
    match placement {
        Placement::Gain(gain) => gain,
        other => panic!("{other:?}"),
    }
}

fn closed<R: PrincipalRing>(system: &System<R>, gain: &Gain<R>) -> Matrix<R> {
    system.a() + &(system.b() * &gain.k)
}

fn places_on_brunovsky_systems<R: PrincipalRing>(ring: R) {
    for mut rng in seeds(60) {
        let system = controllable(&mut rng, &ring, 8);
        let (poles, polynomial) = random_poles(&mut rng, &ring, system.states());
        let found = gain(system.place(&poles).unwrap());
        assert_eq!(closed(&system, &found).characteristic_polynomial().unwrap(), polynomial);
        for input in 0..system.inputs() {
            let b = crate::column(&ring, &system.b().column(input));
            if b.is_zero() {
                assert!(system.place_through(&poles, input).unwrap_err().message().contains("is zero"));
            } else if let Placement::Gain(found) = system.place_through(&poles, input).unwrap() {
                assert_eq!(closed(&system, &found).characteristic_polynomial().unwrap(), polynomial);
                assert!(ring.is_unit(&kalman(&closed(&system, &found), &b).determinant().unwrap()));
            } else {
                assert!(!R::IS_FIELD, "Heymann's lemma holds over a field");
            }
        }
    }
}

#[test]
fn any_poles_over_fields() {
    places_on_brunovsky_systems(Rationals);
    places_on_brunovsky_systems(PrimeField::new(2u8).unwrap());
}

#[test]
fn any_poles_over_rings() {
    places_on_brunovsky_systems(Integers);
    places_on_brunovsky_systems(IntegersMod::new(12u8).unwrap());
}

#[test]
fn fractions_everywhere_and_both_routes_agree() {
    let plain = Plain(Rationals);
    for mut rng in seeds(60) {
        let system = any_system(&mut rng, &Rationals);
        let found = system.controllability().unwrap();
        let values = Vec::from_iter((0..found.rank()).map(|_| fraction(rng.within(9), 1 + rng.below(4) as i64)));
        let placed = gain(system.place(&values.iter().fold(Poles::new(Rationals), Poles::real)).unwrap());
        let fixed = found.uncontrollable_polynomial.coefficients().to_vec();
        let expected = values.iter().fold(fixed, |p, x| product(&Rationals, &p, &[-x, Rationals.one()]));
        assert_eq!(closed(&system, &placed).characteristic_polynomial().unwrap(), expected);
        let [a, b] = [system.a(), system.b()].map(|matrix| matrix.map(&plain, Clone::clone));
        let poles = values.iter().fold(Poles::new(plain.clone()), Poles::real);
        assert_eq!(
            gain(System::new(plain.clone(), a, b).unwrap().place(&poles).unwrap()).k.entries(),
            placed.k.entries()
        );
    }
}

#[test]
fn uncontrollable_modes_may_be_listed_and_cannot_be_moved() {
    let autonomous = Matrix::new(Rationals, [[7, 1, 0], [0, 0, 1], [0, -9, 0]]).unwrap();
    let number = |x: i64| fraction(x, 1);
    for mut rng in seeds(20) {
        let system = planted(&mut rng, 5, &autonomous);
        let (movable, polynomial) = random_poles(&mut rng, &Rationals, system.states() - 3);
        let fixed = autonomous.characteristic_polynomial().unwrap();
        let listed = movable.clone().real(&number(7)).pair(&number(0), &number(3));
        for poles in [&movable, &listed] {
            let found = closed(&system, &gain(system.place(poles).unwrap()));
            assert_eq!(found.characteristic_polynomial().unwrap(), product(&Rationals, &polynomial, &fixed));
        }
        let moved = movable.real(&number(8)).pair(&number(0), &number(3));
        let fixed = Polynomials::new(Rationals, "s").polynomial(fixed);
        assert_eq!(system.place(&moved).unwrap(), Placement::Uncontrollable(fixed));
    }
}

#[test]
fn chains_stay_apart_where_the_poles_allow_it() {
    let number = |x: i64| fraction(x, 1);
    let pairs = Poles::new(Rationals).pair(&number(-1), &number(1)).pair(&number(-2), &number(3));
    let apart = gain(canonical(&Rationals, &[2, 2], 2).place(&pairs).unwrap());
    assert_eq!((apart.k.to_string().as_str(), apart.joined.len()), ("[-2, -2, 0, 0; 0, 0, -13, -4]", 0));
    assert_eq!(gain(canonical(&Rationals, &[3, 1], 2).place(&pairs).unwrap()).joined, [[0, 1]]);
    let mixed = pairs.real(&number(-5)).real(&number(-6));
    assert!(gain(canonical(&Rationals, &[3, 2, 1], 3).place(&mixed).unwrap()).joined.is_empty());
    // (s² + s + 1)(s² + s + 2), given whole.
    let whole = Poles::new(Integers).roots_of([2, 3, 4, 2, 1].map(Into::into).to_vec()).unwrap();
    assert!(gain(canonical(&Integers, &[2, 2], 2).place(&whole).unwrap()).joined.is_empty());
}

#[test]
fn an_integer_system_that_is_not_brunovsky_gets_no_guess() {
    let poles = |values: &[i64]| values.iter().fold(Poles::new(Integers), |poles, &x| poles.real(&x.into()));
    let doubled = System::new(Integers, [[0]], [[2]]).unwrap();
    assert_eq!(gain(doubled.place(&poles(&[-4])).unwrap()).k.to_string(), "[-2]");
    assert!(matches!(doubled.place(&poles(&[-3])).unwrap(), Placement::Impossible(_)));
    let obstructed = System::new(Integers, [[0, 0], [2, 0]], [[1, 0], [0, 5]]).unwrap();
    assert!(matches!(obstructed.place(&poles(&[-1, -2])).unwrap(), Placement::NotBrunovsky(_)));
    let coprime = System::new(Integers, [[0]], [[2, 3]]).unwrap();
    assert!(matches!(coprime.place_through(&poles(&[1]), 0).unwrap(), Placement::Impossible(_)));
    let mixed = System::new(Integers, [[0, 0], [0, 0]], [[2, 1], [3, 2]]).unwrap();
    let cyclic = closed(&mixed, &gain(mixed.place_through(&poles(&[1, 1]), 0).unwrap()));
    assert!(Integers.is_unit(&kalman(&cyclic, &Matrix::new(Integers, [[2], [3]]).unwrap()).determinant().unwrap()));
}
