//! Generic answers and their conditions, against the same systems over Q.

use std::collections::BTreeMap;

use brunovsky::ring::{Polynomials, PrincipalRing, RationalFunction, RationalFunctions, Rationals, Ring};
use brunovsky::{BigRational, Conditions, Indices, Matrix, Scaling, System, Transform};

use crate::support::{Rng, canonical_with, plain_system, seeds};
use crate::{Symbolic, field, form, matrix, polynomial, random_system, spelled};

fn at(matrix: &Matrix<RationalFunctions>, point: &[BigRational]) -> Option<Matrix<Rationals>> {
    let value = |x: &RationalFunction| matrix.ring().evaluate(x, point);
    matrix.entries().iter().all(|x| value(x).is_some()).then(|| matrix.map(&Rationals, |x| value(x).unwrap()))
}

fn system_at(system: &Symbolic, point: &[BigRational]) -> Option<System<Rationals>> {
    Some(System::new(Rationals, at(system.a(), point)?, at(system.b(), point)?).unwrap())
}

fn indices<R: PrincipalRing>(system: &System<R>) -> Indices {
    system.classify().unwrap().indices().unwrap()
}

fn none_vanishes(field: &RationalFunctions, polynomials: &[RationalFunction], point: &[BigRational]) -> bool {
    polynomials.iter().all(|p| field.evaluate(p, point) != Some(Rationals.zero()))
}

/// Small, so that conditions often fail.
fn point(rng: &mut Rng, field: &RationalFunctions) -> Vec<BigRational> {
    field.variables().iter().map(|_| BigRational::new(rng.within(3).into(), (1 + rng.below(4) / 3).into())).collect()
}

fn small_system(rng: &mut Rng, variables: usize) -> Symbolic {
    let (n, m) = (1 + rng.below(4), 1 + rng.below(3));
    random_system(rng, &field(variables), n, m)
}

#[test]
fn values_that_satisfy_the_conditions_give_the_same_indices() {
    let (mut kept, mut changed) = (0, 0);
    for mut rng in seeds(120) {
        let variables = 1 + rng.below(3);
        let system = small_system(&mut rng, variables);
        let (field, generic, conditions) = (system.ring(), indices(&system), system.conditions().unwrap());
        for _ in 0..12 {
            let point = point(&mut rng, field);
            let same = system_at(&system, &point).map(|there| indices(&plain_system(&there)) == generic);
            if none_vanishes(field, &conditions.assuming().unwrap(), &point) {
                assert_eq!(same, Some(true), "{system:?} at {point:?}");
                kept += 1;
            }
            if let (Some(same), Some(critical)) = (same, conditions.critical()) {
                assert_eq!(same, none_vanishes(field, &critical, &point), "{system:?} at {point:?}");
                changed += usize::from(!same);
            }
        }
    }
    assert!(kept > 500 && changed > 30, "{kept} points kept the indices and {changed} changed them");
}

#[test]
fn a_certificate_holds_wherever_its_conditions_do() {
    for mut rng in seeds(60) {
        let variables = 1 + rng.below(2);
        let system = small_system(&mut rng, variables);
        let (field, form) = (system.ring(), form(&system, [Scaling::Paper, Scaling::Compact][rng.below(2)]));
        let conditions = system.conditions_of(&form).unwrap();
        assert_eq!(form.indices(), &indices(&plain_system(&system)));
        assert_eq!(conditions.exceptions(), system.conditions().unwrap().exceptions());
        let (transform, (a, b)) = (form.transform(), form.pair());
        for point in (0..8).map(|_| point(&mut rng, field)) {
            if none_vanishes(field, &conditions.assuming().unwrap(), &point) {
                let [p, q, k, a, b] =
                    [transform.p(), transform.q(), transform.k(), &a, &b].map(|x| at(x, &point).unwrap());
                let moved = Transform::new(Rationals, p, q, k).unwrap().apply(&system_at(&system, &point).unwrap());
                assert_eq!(moved.unwrap(), System::new(Rationals, a, b).unwrap());
            }
        }
    }
}

#[test]
fn exceptional_values_have_the_indices_that_are_listed() {
    let mut met = 0;
    for mut rng in seeds(100) {
        let system = small_system(&mut rng, 1);
        let (conditions, generic) = (system.conditions().unwrap(), indices(&system));
        for point in (-8..=8).map(|twice| [BigRational::new(twice.into(), 2.into())]) {
            let Some(there) = system_at(&system, &point) else { continue };
            let mut listed = conditions.exceptions().unwrap_or_default().iter();
            let listed =
                listed.find(|exception| !none_vanishes(system.ring(), std::slice::from_ref(&exception.at), &point));
            assert_eq!(&indices(&there), listed.map_or(&generic, |exception| &exception.indices), "{system:?}");
            met += usize::from(listed.is_some());
        }
    }
    assert!(met > 30, "only {met} exceptional values were met");
}

fn conditions(variables: usize, a: &str, b: &str) -> Conditions {
    let field = field(variables);
    System::new(field.clone(), matrix(&field, a), matrix(&field, b)).unwrap().conditions().unwrap()
}

#[test]
fn conditions_are_square_free_and_coprime() {
    let found = conditions(3, "a^2 0 0; 0 b^2 0; 0 0 1/(a-b)^2", "(a+b)^2*c; 1; (a-c)*(b+1)");
    let wanted = ["c", "a + b", "a - b", "a - c", "b + 1"];
    assert_eq!(spelled(&field(3), &found.assuming().unwrap())[..5], wanted);
}

#[test]
fn a_pivot_that_another_column_replaces_is_no_exceptional_value() {
    let found = conditions(1, "0 0; 0 0", "a 1 0; 0 a-1 1");
    assert_eq!((found.assuming(), found.exceptions()), (Some(Vec::new()), Some(&[][..])));
}

#[test]
fn irrational_exceptional_values_are_those_of_the_modules_over_polynomials() {
    let (field, ring) = (field(1), Polynomials::new(Rationals, "a"));
    let lifted = |x: &RationalFunction| brunovsky::input::element(&ring, &field.spell(x), "test").unwrap();
    let choices = matrix(&field, "0 0 0 1 a^2-2 a^2+1 a^4-a^2-2 a^2+a+1");
    for mut rng in seeds(60) {
        let (n, m) = (2 + rng.below(3), 1 + rng.below(2));
        let [a, b] =
            [n, m].map(|columns| Matrix::from_fn(&field, n, columns, |_, _| choices[(0, rng.below(8))].clone()));
        let wanted = System::new(ring.clone(), a.map(&ring, lifted), b.map(&ring, lifted)).unwrap().classify().unwrap();
        let found = System::new(field.clone(), a, b).unwrap().conditions().unwrap();
        let found = found.exceptions().unwrap_or_default().iter().map(|x| (x.indices.clone(), lifted(&x.at)));
        let products = |places: Vec<(Indices, _)>| {
            let mut products = BTreeMap::new();
            for (indices, at) in places {
                let product = products.entry(indices).or_insert_with(|| ring.one());
                *product = ring.normalize(&ring.mul(product, &at));
            }
            products
        };
        assert_eq!(
            products(found.collect()),
            products(wanted.exceptions().into_iter().map(|x| (x.indices, x.at)).collect())
        );
    }
}

#[test]
fn planted_indices_are_found_behind_a_symbolic_disguise() {
    for mut rng in seeds(25) {
        let (field, total, hidden) = (field(1 + rng.below(3)), 2 + rng.below(3), rng.below(2));
        let planted = rng.partition(total, 2);
        let system = canonical_with(&planted, 2, &rng.matrix(&field, hidden, hidden, 3));
        let system = rng.disguise_with(&system, &|rng| polynomial(rng, &field, 1, 1, 1));
        assert_eq!(indices(&system).to_vec(), planted);
        assert_eq!(form(&system, Scaling::Paper).indices().to_vec(), planted);
    }
}

fn dense(rng: &mut Rng, field: &RationalFunctions, rows: usize, columns: usize) -> Matrix<RationalFunctions> {
    Matrix::from_fn(field, rows, columns, |_, _| polynomial(rng, field, 3, 1, 5))
}

#[test]
fn thirty_states_and_ten_parameters_get_indices_without_conditions() {
    let (field, rng) = (field(10), &mut Rng(4));
    let system = System::new(field.clone(), dense(rng, &field, 30, 30), dense(rng, &field, 30, 4)).unwrap();
    assert_eq!(indices(&system).to_vec(), [8, 8, 7, 7]);
    assert_eq!(system.conditions().unwrap().assuming(), None);
}

#[test]
fn an_input_that_is_the_derivative_of_another_ends_its_chain_cheaply() {
    let (field, rng) = (field(10), &mut Rng(6));
    let (a, b) = (dense(rng, &field, 16, 16), dense(rng, &field, 16, 1));
    let both = [b.clone(), &a * &b];
    let inputs = Matrix::from_fn(&field, 16, 2, |i, j| both[j][(i, 0)].clone());
    assert_eq!(indices(&System::new(field, a, inputs).unwrap()).to_vec(), [15, 1]);
}

#[test]
fn distinct_modes_are_the_whole_condition_of_a_diagonal_system() {
    let field = field(8);
    let mode = |i: usize, j| if i == j { field.symbol(&field.variables()[i]).unwrap() } else { field.zero() };
    let system = System::new(field.clone(), Matrix::from_fn(&field, 8, 8, mode), [[1]; 8]).unwrap();
    let differences = ('a'..='h').flat_map(|x| (x..='h').skip(1).map(move |y| format!("{x} - {y}")));
    assert_eq!(spelled(&field, &system.conditions().unwrap().critical().unwrap()), Vec::from_iter(differences));
}

#[test]
fn a_symmetry_bounds_the_rank_where_elimination_would_swell() {
    let (field, rng) = (field(6), &mut Rng(5));
    let (a, b) = (dense(rng, &field, 10, 10), dense(rng, &field, 10, 1));
    let twice = Matrix::from_fn(&field, 20, 20, |i, j| match i / 10 == j / 10 {
        true => a[(i % 10, j % 10)].clone(),
        false => field.zero(),
    });
    let gains = [field.one(), field.symbol("c").unwrap()];
    let inputs = Matrix::from_fn(&field, 20, 1, |i, _| field.mul(&b[(i % 10, 0)], &gains[i / 10]));
    assert_eq!(indices(&System::new(field, twice, inputs).unwrap()).to_vec(), [10]);
}
