//! Systems over Q(t), in continuous and in discrete time.

use brunovsky::ring::{RationalFunction, RationalFunctions, Ring};
use brunovsky::{Equivalence, Matrix, Scaling, System, Time, Transform};

use crate::support::{canonical_with, seeds};
use crate::{Symbolic, form, matrix, parse, polynomial, random_system, spelled};

const TIMES: [Time; 2] = [Time::Continuous, Time::Discrete];

fn in_time(system: Symbolic, time: Time) -> Symbolic {
    system.with_time(time).with_varying("t").unwrap()
}

fn system(a: &str, b: &str, time: Time) -> Symbolic {
    let field = RationalFunctions::new(["t"]).unwrap();
    in_time(System::new(field.clone(), matrix(&field, a), matrix(&field, b)).unwrap(), time)
}

#[test]
fn the_worked_example_has_its_transforms() {
    let continuous =
        ["1/t 0 0; 1-1/t^2 1/t 0; (t-1)/t^2 -1/t 1", "-(t^4-t^2+2)/t^3 2/t^2-1 -1; -(2*t^3-t^2-t+2)/t^3 -1/t 1", "t"];
    let discrete = [
        "1/(t-2) 0 0; t/(t-1) 1/(t-1) 0; 1/(t-2) -1/(t-1) 1",
        "-t-1 -(t+1)/t -1; (1-2*t)/(t-1) -1/(t-1) 1",
        "t, t - 1, t - 2",
    ];
    for (time, [p, k, singular]) in TIMES.into_iter().zip([continuous, discrete]) {
        let system = system("t 1 0; 0 0 t; 1 0 0", "0 0; t 0; 1 1", time);
        let field = system.ring();
        let wanted = Transform::new(field.clone(), matrix(field, p), Matrix::identity(field, 2), matrix(field, k));
        for form in [Scaling::Paper, Scaling::Compact].map(|scaling| form(&system, scaling)) {
            assert_eq!(form.transform(), wanted.as_ref().unwrap());
            assert_eq!(spelled(field, &system.conditions_of(&form).unwrap().singular_times()).join(", "), singular);
        }
    }
}

#[test]
fn the_kind_of_time_decides_controllability() {
    let indices = |a, b| TIMES.map(|time| system(a, b, time).classify().unwrap().indices().unwrap().to_vec());
    assert_eq!(indices("0 1; 0 0", "t; 1"), [[1], [2]]);
    assert_eq!(indices("0 0; 0 0", "1; t"), [[2], [1]]);
}

#[test]
fn planted_indices_survive_a_varying_disguise() {
    for mut rng in seeds(40) {
        let field = RationalFunctions::new(["t", "a"].into_iter().take(1 + rng.below(4) / 3)).unwrap();
        let (total, hidden, inputs) = (1 + rng.below(4), rng.below(2), 2 + rng.below(2));
        let planted = rng.partition(total, 2);
        let autonomous = Matrix::from_fn(&field, hidden, hidden, |_, _| parse(&field, "1/t"));
        let plain = in_time(canonical_with(&planted, inputs, &autonomous), TIMES[rng.below(2)]);
        let system = rng.disguise_with(&plain, &|rng| polynomial(rng, &field, 1, 1, 1));
        assert_eq!(system.classify().unwrap().indices().unwrap().to_vec(), planted);
        let form = form(&system, Scaling::Paper);
        assert_eq!((form.indices().to_vec(), form.uncontrollable().rows()), (planted, hidden));
        if hidden == 0 {
            let Equivalence::Equivalent(transform) = system.equivalence(&plain).unwrap() else { panic!("{system:?}") };
            assert_eq!(transform.apply(&system).unwrap(), plain);
        }
    }
}

#[test]
fn ranks_at_a_point_agree_with_the_certificate() {
    for mut rng in seeds(80) {
        let (field, n, m) = (RationalFunctions::new(["t"]).unwrap(), 1 + rng.below(4), 1 + rng.below(2));
        let system = in_time(random_system(&mut rng, &field, n, m), TIMES[rng.below(2)]);
        let found = system.classify().unwrap().indices().unwrap();
        assert_eq!(&found, form(&system, Scaling::Compact).indices());
    }
}

#[test]
fn constant_coefficients_give_the_constant_transform() {
    for mut rng in seeds(10) {
        let field = RationalFunctions::new(["t"]).unwrap();
        let [a, b] = [4, 2].map(|columns| rng.matrix(&field, 4, columns, 9));
        let constant = System::new(field.clone(), a, b).unwrap();
        let [own, varying] =
            [constant.clone(), in_time(constant, TIMES[rng.below(2)])].map(|x| form(&x, Scaling::Paper));
        assert_eq!(own.transform(), varying.transform());
    }
}

#[test]
fn a_parameter_that_cancels_the_derivative_is_a_condition() {
    let field = RationalFunctions::new(["t", "a"]).unwrap();
    let system = System::new(field.clone(), [[0, 1], [0, 0]], matrix(&field, "a*t; 1")).unwrap();
    let conditions = in_time(system, Time::Continuous).conditions().unwrap();
    assert_eq!(conditions.assuming(), Some(vec![field.sub(&parse(&field, "a"), &field.one())]));
}

/// Each entry is a line in t whose coefficients are 0, 1 or a parameter, so values can be put in as text.
#[test]
fn exact_conditions_agree_with_values_that_are_put_in() {
    let mut changed = 0;
    for mut rng in seeds(60) {
        let (parameters, time) = (1 + rng.below(2), TIMES[rng.below(2)]);
        let (n, m) = (2 + rng.below(2), if parameters == 1 { 1 + rng.below(2) } else { 1 });
        let [a, b] = [n, m].map(|columns| {
            let mut coefficient = || ["0", "0", "0", "1", "(a)", ["(a-1)", "(b)"][parameters - 1]][rng.below(6)];
            let mut row = |_| Vec::from_iter((0..columns).map(|_| format!("{}*t+{}", coefficient(), coefficient())));
            Vec::from_iter((0..n).map(|i| row(i).join(" "))).join(";")
        });
        let field = RationalFunctions::new(["t", "a", "b"]).unwrap();
        let read =
            |a: &str, b: &str| in_time(System::new(field.clone(), matrix(&field, a), matrix(&field, b)).unwrap(), time);
        let generic = read(&a, &b);
        let (form, conditions) = (form(&generic, Scaling::Compact), generic.conditions().unwrap());
        let certified = generic.conditions_of(&form).unwrap();
        assert_eq!(conditions.exceptions(), certified.exceptions());
        for (x, y) in [("0", "0"), ("0", "1"), ("1", "0"), ("1", "1"), ("(-1)", "1"), ("2", "(-1)")] {
            let put = |text: &str| text.replace('a', x).replace('b', y);
            let vanishes = |p: &RationalFunction| field.is_zero(&parse(&field, &put(&field.spell(p))));
            let there = read(&put(&a), &put(&b)).classify().unwrap().indices().unwrap();
            for critical in [conditions.critical(), certified.critical()].into_iter().flatten() {
                assert_eq!(&there != form.indices(), critical.iter().any(vanishes), "{a}, {b} at {x}, {y}");
                changed += usize::from(&there != form.indices());
            }
            let mut met = conditions.exceptions().unwrap_or_default().iter().filter(|listed| vanishes(&listed.at));
            assert!(met.all(|listed| listed.indices == there), "{a}, {b} at {x}");
        }
    }
    assert!(changed > 30, "the indices changed only {changed} times");
}
