//! `W' = AW + WAᵀ + BBᵀ`, and the state after `steer`.

use brunovsky::control::{ClosedForm, Steering, Witness};
use brunovsky::ring::{Integers, IntegersMod, Polynomials, PrincipalRing, Rationals, Ring};
use brunovsky::{BigRational, Matrix, System, Time};
use num_traits::{Signed, ToPrimitive};

use crate::support::{Rng, seeds};
use crate::{any_system, column, controllable, fraction, planted, power, rebased};

type Rational = Matrix<Rationals>;

/// Up to two blocks with the eigenvalues (a ± bi)/2 for a ≤ `rightmost`, often equal and coupled.
fn with_plain_eigenvalues(rng: &mut Rng, rightmost: i64) -> System<Rationals> {
    let roots = [0, 1].map(|_| (rightmost - rng.below(2) as i64, rng.below(3) as i64));
    let n = 2 + 2 * rng.below(2);
    let a = Matrix::from_fn(&Rationals, n, n, |i, j| match (i / 2, j / 2) {
        (block, other) if block == other && i == j => fraction(roots[block].0, 2),
        (block, other) if block == other => fraction((j as i64 - i as i64) * roots[block].1, 2),
        (block, other) => fraction(if block < other { rng.within(1) } else { 0 }, 1),
    });
    let m = 1 + rng.below(2);
    let system = System::new(Rationals, a, rng.matrix(&Rationals, n, m, 2)).unwrap();
    rebased(rng, &system)
}

/// Derivative k at 0, from the series of `t^p e^((a + bi)t)`.
fn derivative_at_zero(form: &ClosedForm<Rationals>, k: usize) -> Rational {
    let terms = form.terms().iter().filter(|(mode, _)| mode.power <= k).map(|(mode, matrix)| {
        let (a, b) = (&mode.rate, &mode.frequency);
        let start = (fraction((k - mode.power + 1..=k).product::<usize>() as i64, 1), Rationals.zero());
        let (real, imaginary) = (mode.power..k).fold(start, |(x, y), _| (&x * a - &y * b, x * b + y * a));
        matrix.scale(if mode.is_sine { &imaginary } else { &real })
    });
    terms.fold(Matrix::zero(&Rationals, form.shape().0, form.shape().1), |sum, term| &sum + &term)
}

/// `AW + WAᵀ`.
fn lyapunov(system: &System<Rationals>, w: &Rational) -> Rational {
    &(system.a() * w) + &(w * &system.a().transpose())
}

fn forcing<R: Ring>(system: &System<R>) -> Matrix<R> {
    system.b() * &system.b().transpose()
}

fn float(x: &BigRational) -> f64 {
    x.to_f64().unwrap()
}

fn value(form: &ClosedForm<Rationals>, place: (usize, usize), t: f64) -> f64 {
    let term = |(mode, matrix): &(brunovsky::control::Mode<BigRational>, Rational)| {
        let (sine, cosine) = (float(&mode.frequency) * t).sin_cos();
        float(&matrix[place])
            * t.powi(mode.power as i32)
            * (float(&mode.rate) * t).exp()
            * if mode.is_sine { sine } else { cosine }
    };
    form.terms().iter().map(term).sum()
}

#[test]
fn closed_forms_solve_their_differential_equations() {
    for mut rng in seeds(25) {
        let system = with_plain_eigenvalues(&mut rng, 1);
        let (exponential, gramian) = system.closed_form_gramian().unwrap().unwrap();
        let mut slope = forcing(&system);
        assert!(derivative_at_zero(&gramian, 0).is_zero());
        for k in 0..14 {
            assert_eq!(derivative_at_zero(&exponential, k), power(system.a(), k));
            assert_eq!(derivative_at_zero(&gramian, k + 1), slope);
            slope = lyapunov(&system, &slope);
        }
        let (rounded_exponential, rounded_gramian) = system.approximate_gramian(&fraction(3, 2), 14).unwrap();
        for (form, rounded) in [(exponential, rounded_exponential), (gramian, rounded_gramian)] {
            let (exact, decimal) = (value(&form, (0, 1), 1.5), float(&rounded.entries[(0, 1)]));
            assert!((exact - decimal).abs() < 1e-7 * (1.0 + exact.abs()), "{exact} {decimal}");
        }
    }
}

#[test]
fn the_laplace_transform_solves_the_transformed_equation() {
    for mut rng in seeds(15) {
        let system = any_system(&mut rng, &Rationals);
        let (transform, s) = (system.laplace_gramian().unwrap(), fraction(101, 7));
        let ring = transform.ring().polynomials();
        let v = transform.map(&Rationals, |x| ring.evaluate(x.numerator(), &s) / ring.evaluate(x.denominator(), &s));
        assert_eq!(v.scale(&s), &lyapunov(&system, &v) + &forcing(&system).scale(&s.recip()));
    }
}

#[test]
fn limits_exist_for_stable_systems_alone() {
    for mut rng in seeds(25) {
        let stable = with_plain_eigenvalues(&mut rng, -1);
        let w = stable.infinite_gramian().unwrap().unwrap();
        assert_eq!(lyapunov(&stable, &w), -&forcing(&stable));
        let a = stable.a().scale(&fraction(1, 2));
        let sampled = System::new(Rationals, a.clone(), stable.b().clone()).unwrap().with_time(Time::Discrete);
        let w = sampled.infinite_gramian().unwrap().unwrap();
        assert_eq!(&(&(&a * &w) * &a.transpose()) + &forcing(&sampled), w);
        let steps = rng.below(12);
        let (last, partial) = sampled.discrete_gramian(steps).unwrap();
        assert_eq!((&last, &partial), (&power(&a, steps), &(&w - &(&(&last * &w) * &last.transpose()))));
        let unstable = System::new(Rationals, -stable.a(), stable.b().clone()).unwrap();
        assert_eq!(unstable.infinite_gramian().unwrap().is_none(), !stable.b().is_zero());
    }
}

fn state<R: Ring>(rng: &mut Rng, ring: &R, n: usize) -> Vec<R::Element> {
    rng.matrix(ring, n, 1, 3).column(0)
}

#[test]
fn polynomial_inputs_end_at_the_target() {
    let (ring, drift) = (Polynomials::new(Rationals, "t"), Matrix::new(Rationals, [[0, 1], [0, 0]]).unwrap());
    for mut rng in seeds(40) {
        let system = controllable(&mut rng, &Rationals, 6);
        let (n, time) = (system.states(), fraction(1 + rng.below(5) as i64, 2));
        let (from, to) = (state(&mut rng, &Rationals, n), state(&mut rng, &Rationals, n));
        let Steering::Reached(path) = system.steer_by_polynomials(&from, &to, &time).unwrap() else { panic!() };
        // The Taylor series of the solution, which must stop.
        let input =
            |k: usize| Vec::from_iter(path.inputs.iter().map(|u| u.coefficients().get(k).cloned().unwrap_or_default()));
        let (mut term, mut end) = (column(&Rationals, &from), column(&Rationals, &from));
        for k in 0..2 * n {
            term = (&(system.a() * &term) + &(system.b() * &column(&Rationals, &input(k))))
                .scale(&fraction(1, k as i64 + 1));
            end = &end + &term.scale(&time.pow(k as i32 + 1));
        }
        assert!(term.is_zero() && end.column(0) == to);
        assert_eq!(Vec::from_iter(path.states.iter().map(|x| ring.evaluate(x, &time))), to);

        let stuck = planted(&mut rng, 3, &drift);
        let (from, to) = (state(&mut rng, &Rationals, stuck.states()), state(&mut rng, &Rationals, stuck.states()));
        if let Steering::Unreachable(witness) = stuck.steer_by_polynomials(&from, &to, &time).unwrap() {
            let Witness::Form { row, forced, wanted, .. } = witness else { panic!("the drift is a polynomial") };
            let (start, slope) = (column(&Rationals, &from), &row * stuck.a());
            assert!((&row * &crate::kalman(stuck.a(), stuck.b())).is_zero() && forced != wanted);
            assert_eq!(forced, (&(&row + &slope.scale(&time)) * &start)[(0, 0)]);
            assert_eq!(wanted, (&row * &column(&Rationals, &to))[(0, 0)]);
        }
    }
}

#[test]
fn the_least_energy_of_a_cart_is_known_exactly() {
    let cart = System::new(Rationals, [[0, 1, 0], [0, 0, 0], [0, 0, -1]], [[0], [1], [0]]).unwrap();
    let [rest, moved, decaying] = [[0, 0, 0], [1, 0, 0], [0, 0, 1]].map(|state| state.map(|x| fraction(x, 1)));
    let steer = |from, to| cart.steer_with_least_energy(from, to, &fraction(3, 1), 30).unwrap();
    // W(3) = [9, 9/2; 9/2, 3], so η = (4/9, -2/3, 0).
    let Steering::Reached(found) = steer(&rest, &moved) else { panic!() };
    let unit = fraction(1, 10).pow(30);
    let errors = [fraction(4, 9), fraction(-2, 3), fraction(0, 1)].into_iter().zip(found.eta.entries.entries());
    assert!(errors.into_iter().all(|(exact, decimal)| (exact - decimal).abs() <= unit));
    assert!((found.energy - fraction(4, 9)).abs() <= unit && found.miss <= unit * fraction(10, 1));
    assert!(matches!(steer(&moved, &moved), Steering::Reached(idle) if idle.eta.entries.is_zero()));
    assert!(matches!(steer(&decaying, &rest), Steering::Unreachable(Witness::Transcendental { .. })));
}

/// The state after these inputs, which are rows.
fn end_state<R: Ring>(system: &System<R>, from: &[R::Element], inputs: &Matrix<R>) -> Vec<R::Element> {
    let step = |x: Matrix<R>, k| &(system.a() * &x) + &(system.b() * &column(system.ring(), inputs.row(k)));
    (0..inputs.rows()).fold(column(system.ring(), from), step).column(0)
}

fn sequences_end_at_the_target<R: PrincipalRing>(ring: R) {
    for mut rng in seeds(100) {
        let (n, m, steps) = (1 + rng.below(4), 1 + rng.below(2), rng.below(6));
        let (a, b) = (rng.matrix(&ring, n, n, 2), rng.matrix(&ring, n, m, 2));
        let (system, from) =
            (System::new(ring.clone(), a, b).unwrap().with_time(Time::Discrete), state(&mut rng, &ring, n));
        let reached = end_state(&system, &from, &rng.matrix(&ring, steps, m, 3));
        for (to, is_planted) in [(reached.clone(), true), (state(&mut rng, &ring, n), false)] {
            match system.steer_in_steps(&from, &to, steps).unwrap() {
                Steering::Reached(run) => {
                    assert_eq!((run.inputs.rows(), end_state(&system, &from, &run.inputs)), (steps, to))
                }
                Steering::Unreachable(Witness::Form { row, modulus, forced, .. }) if !is_planted => {
                    let allows = |x: &[R::Element]| {
                        let gap = ring.sub(&(&row * &column(&ring, x))[(0, 0)], &forced);
                        ring.is_zero(&gap) || ring.divide(&gap, &modulus).is_some()
                    };
                    assert!(allows(&reached) && !allows(&to));
                }
                other => panic!("{other:?}"),
            }
        }
    }
}

#[test]
fn sequences_over_any_ring() {
    sequences_end_at_the_target(Rationals);
    sequences_end_at_the_target(Integers);
    sequences_end_at_the_target(IntegersMod::new(12u8).unwrap());
}

#[test]
fn the_least_sequence_is_orthogonal_to_its_difference_from_another() {
    for mut rng in seeds(20) {
        let system = controllable(&mut rng, &Rationals, 4).with_time(Time::Discrete);
        let (from, other) =
            (state(&mut rng, &Rationals, system.states()), rng.matrix(&Rationals, 6, system.inputs(), 3));
        let to = end_state(&system, &from, &other);
        let Steering::Reached(least) = system.steer_in_steps_with_least_energy(&from, &to, 6).unwrap() else {
            panic!()
        };
        assert_eq!(end_state(&system, &from, &least.inputs), to);
        let difference = &other - &least.inputs;
        assert!(Rationals.is_zero(&Rationals.dot(&mut least.inputs.entries().iter().zip(difference.entries()))));
    }
}
