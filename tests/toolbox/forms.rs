//! The controllability tests and the canonical forms, against their definitions.

use brunovsky::control::StateForm;
use brunovsky::ring::{Field, Polynomials, PrimeField, PrincipalRing, RationalFunctions, Rationals, Ring};
use brunovsky::{BigRational, Matrix, System, Time};

use crate::support::seeds;
use crate::{any_system, controllable, fraction, kalman, minimal_order, planted, power, rebased};

fn tests_follow_their_definitions<F: Field>(field: F) {
    let ring = Polynomials::new(field.clone(), "s");
    for mut rng in seeds(80) {
        let system = any_system(&mut rng, &field);
        let (n, m, all, found) =
            (system.states(), system.inputs(), kalman(system.a(), system.b()), system.controllability().unwrap());
        assert_eq!(system.kalman_matrix().unwrap(), all);
        let rank = |columns| Matrix::from_fn(&field, n, columns, |i, j| all[(i, j)].clone()).rank().unwrap();
        let kept = Vec::from_iter((0..n * m).filter(|&j| rank(j + 1) > rank(j)));
        assert_eq!(found.kept(), Vec::from_iter(kept.iter().map(|j| (j / m, j % m))));
        let ends = &Matrix::from_fn(&field, n, kept.len(), |i, j| all[(i, kept[j])].clone()) * &found.relations;
        for (j, &length) in found.chain_lengths.iter().enumerate() {
            assert_eq!(ends.column(j), (&power(system.a(), length) * system.b()).column(j));
        }
        assert_eq!(
            (found.subspace.rank().unwrap(), kalman(system.a(), &found.subspace).rank().unwrap()),
            (kept.len(), kept.len())
        );

        let powers = found.modes.iter().map(|mode| ring.pow(&mode.factor, mode.multiplicity as u64));
        assert_eq!(powers.fold(ring.one(), |p, q| ring.mul(&p, &q)), found.uncontrollable_polynomial);
        assert_eq!(found.uncontrollable_polynomial.degree(), Some(n - kept.len()));
        let pencil = Matrix::from_fn(&ring, n, n + m, |i, j| match j.checked_sub(n) {
            Some(input) => ring.constant(system.b()[(i, input)].clone()),
            None => ring.polynomial(vec![system.a()[(i, j)].clone(), field.integer((-i64::from(i == j)).into())]),
        });
        for mode in &found.modes {
            let row = crate::column(&ring, &mode.left_null_vector).transpose();
            assert!((&row * &pencil).entries().iter().all(|x| ring.divide(x, &mode.factor).is_some()));
            assert!(ring.is_unit(&row.entries().iter().fold(mode.factor.clone(), |common, x| ring.gcd(&common, x))));
        }
    }
}

#[test]
fn the_crate_the_subspace_and_the_pbh_witnesses() {
    tests_follow_their_definitions(Rationals);
    tests_follow_their_definitions(PrimeField::new(3u8).unwrap());
}

#[test]
fn stabilizability_is_exact_on_the_boundary() {
    for mut rng in seeds(150) {
        // Blocks with the eigenvalues (a ± bi)/5, which often lie on the imaginary axis or the unit circle.
        let roots = Vec::from_iter((0..1 + rng.below(2)).map(|_| (rng.within(3) - 2, [0, 3, 4, 5][rng.below(4)])));
        let blocks = Matrix::from_fn(&Rationals, 2 * roots.len(), 2 * roots.len(), |i, j| {
            let (a, b) = roots[i / 2];
            fraction(if i == j { a } else { i64::from(i / 2 == j / 2) * (j as i64 - i as i64) * b }, 5)
        });
        let (system, whole) = (planted(&mut rng, 2, &blocks), System::new(Rationals, blocks.clone(), blocks).unwrap());
        let in_disc = roots.iter().all(|(a, b)| a * a + b * b < 25);
        for (time, stable) in [(Time::Continuous, roots.iter().all(|&(a, _)| a < 0)), (Time::Discrete, in_disc)] {
            assert_eq!(
                system.clone().with_time(time).controllability().unwrap().stabilizable,
                Some(stable),
                "{roots:?}"
            );
            assert_eq!(whole.clone().with_time(time).is_stable().unwrap(), Some(stable), "{roots:?}");
        }
    }
}

/// Asserts that the form is the system in the basis T.
fn assert_similar<F: Field>(system: &System<F>, form: &StateForm<F>, is_dual: bool) {
    let (new, t, q) = (&form.system, &form.t, &form.q);
    assert!(t.inverse().unwrap().is_some() && q.inverse().unwrap().is_some());
    assert_eq!(system.a() * t, t * new.a());
    let (c, d) = (system.c().unwrap() * t, system.d().unwrap());
    let expected = if is_dual { [system.b().clone(), q * &c, q * d] } else { [system.b() * q, c, d * q] };
    assert_eq!([t * new.b(), new.c().unwrap().clone(), new.d().unwrap().clone()], expected);
}

/// Asserts that the pair is chains of integrators, but for the last row of each.
fn assert_companion<F: Field>(system: &System<F>, blocks: &[usize]) {
    let (field, n) = (system.ring(), system.states());
    let ends =
        Vec::from_iter((0..blocks.len()).map(|j| (blocks[j] > 0).then(|| blocks[..=j].iter().sum::<usize>() - 1)));
    let bit = |set: bool| field.integer(u8::from(set).into());
    assert_eq!(*system.b(), Matrix::from_fn(field, n, blocks.len(), |i, j| bit(ends[j] == Some(i))));
    for i in (0..n).filter(|&i| !ends.contains(&Some(i))) {
        assert_eq!(system.a().row(i), Vec::from_iter((0..n).map(|j| bit(j == i + 1))));
    }
}

fn forms_have_their_shapes<F: Field>(field: F) {
    for mut rng in seeds(120) {
        let system = any_system(&mut rng, &field);
        let (n, dual, order) = (system.states(), system.dual().unwrap(), minimal_order(&system));
        let [reached, seen] = [&system, &dual].map(|x| kalman(x.a(), x.b()).rank().unwrap());
        let (four, two) = (system.kalman_form().unwrap(), system.dual_kalman_form().unwrap());
        assert_eq!(four.blocks, [reached - order, order, n + order - reached - seen, seen - order]);
        assert_eq!(two.blocks, [seen, n - seen]);
        assert_similar(&system, &four, false);
        assert_similar(&system, &two, true);
        for (forms, rank, is_dual) in [
            ([system.controllability_form(), system.controller_form()], reached, false),
            ([system.observability_form(), system.observer_form()], seen, true),
        ] {
            let forms = forms.map(Result::unwrap);
            assert!(forms.iter().all(|form| form.is_some() == (rank == n)));
            forms.iter().flatten().for_each(|form| assert_similar(&system, form, is_dual));
            if let Some(form) = &forms[1] {
                assert_companion(
                    &if is_dual { form.system.dual().unwrap() } else { form.system.clone() },
                    &form.blocks,
                );
            }
        }
    }
}

#[test]
fn every_form_is_similar_to_its_system() {
    forms_have_their_shapes(Rationals);
    forms_have_their_shapes(PrimeField::new(3u8).unwrap());
}

#[test]
fn the_controller_form_over_a_prime_field_is_the_image_of_the_rational_one() {
    let field = PrimeField::new(1_000_003u32).unwrap();
    let residue = |x: &BigRational| field.divide(&field.integer(x.numer().clone()), &field.integer(x.denom().clone()));
    let image = |matrix: &Matrix<Rationals>| matrix.map(&field, |x| residue(x).unwrap());
    for mut rng in seeds(40) {
        let system = controllable(&mut rng, &Rationals, 8);
        let form = system.controller_form().unwrap().unwrap();
        let found = System::new(field.clone(), image(system.a()), image(system.b())).unwrap();
        let found = found.controller_form().unwrap().unwrap();
        assert_eq!((found.system.a(), &found.t, &found.q), (&image(form.system.a()), &image(&form.t), &image(&form.q)));
    }
}

#[test]
fn the_controller_form_is_canonical_on_both_routes() {
    // Over Q(a) the same numbers take the generic route.
    let wide = RationalFunctions::new(["a"]).unwrap();
    let widened = |x: &BigRational| wide.divide(&wide.integer(x.numer().clone()), &wide.integer(x.denom().clone()));
    let widened = |matrix: &Matrix<Rationals>| matrix.map(&wide, |x| widened(x).unwrap());
    for mut rng in seeds(40) {
        let system = controllable(&mut rng, &Rationals, 12);
        let form = system.controller_form().unwrap().unwrap();
        assert_eq!(rebased(&mut rng, &system).controller_form().unwrap().unwrap().system, form.system);
        let generic = System::new(wide.clone(), widened(system.a()), widened(system.b())).unwrap();
        let generic = generic.controller_form().unwrap().unwrap();
        assert_eq!([generic.t, generic.q], [widened(&form.t), widened(&form.q)]);
    }
}
