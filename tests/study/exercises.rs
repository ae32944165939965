//! The systems that `generate` makes.

use std::collections::HashSet;

use brunovsky::ring::{Integers, PrincipalRing, Rationals};
use brunovsky::study::{Claim, Request};
use brunovsky::{BigInt, Matrix, Outcome};
use serde_json::{Value, json};

use crate::support::*;
use crate::{RINGS, partitions};

fn has_one_digit<R: PrincipalRing>(matrix: &Matrix<R>) -> bool {
    matrix.entries().iter().all(|x| matrix.ring().spell(x).trim_start_matches('-').len() == 1)
}

fn fit_a_blackboard<R: PrincipalRing>(ring: R) {
    for (indices, seed) in (2..=6).flat_map(|n| partitions(n, n)).zip(0..) {
        let exercise = Request::new(ring.clone()).with_indices(indices.clone()).generate(seed).unwrap().unwrap();
        let (system, (n, m)) = (exercise.system(), exercise.system().b().shape());
        let Outcome::Form(form) = system.brunovsky_form().unwrap() else { panic!("{system:?}") };
        assert_eq!(**form.indices(), indices);
        assert_eq!(exercise.transform().apply(system).unwrap(), canonical(&ring, &indices, m));
        let (proof, transform) = (system.prove().unwrap(), form.transform());
        let mut shown =
            vec![system.a(), system.b(), form.basis().unwrap(), transform.p(), transform.q(), transform.k()];
        for claim in proof.claims() {
            match claim {
                Claim::Basis { t, p } => shown.extend([t, p]),
                Claim::Inputs { q: matrix, .. } | Claim::Feedback { k: matrix, .. } => shown.push(matrix),
                _ => {}
            }
        }
        assert!(shown.iter().all(|matrix| has_one_digit(matrix)), "{shown:?}");
        let zeros = system.a().entries().iter().chain(system.b().entries()).filter(|x| ring.is_zero(x)).count();
        assert!(5 * zeros <= n * (n + m), "{system:?}");
        assert!((0..n).all(|i| system.b().row(i).iter().any(|x| !ring.is_zero(x))), "{system:?}");
    }
}

#[test]
fn up_to_six_states_fit_a_blackboard_over_the_integers() {
    fit_a_blackboard(Integers);
}

#[test]
fn up_to_six_states_fit_a_blackboard_over_the_rationals() {
    fit_a_blackboard(Rationals);
}

#[test]
fn seeds_give_different_systems() {
    let request = Request::new(Integers).with_indices([2, 1]);
    let system = |seed| system_json(request.generate(seed).unwrap().unwrap().system());
    assert_eq!(HashSet::<_>::from_iter((0..40).map(system)).len(), 40);
    assert_eq!(system(7), system(7));
}

#[test]
fn the_same_system_on_every_platform() {
    run("generate --ring Z --indices 3,2,1 --seed 7").assert_snapshot("generate_integers");
    run("generate --ring Q[x] --obstruction M_1=Q[x]/(x^2+1) --seed 1").assert_snapshot("generate_polynomials");
}

#[test]
fn obstructions_have_the_ideals_of_their_module() {
    for (level, summands) in [(1, vec![5]), (1, vec![0, 2, 3]), (2, vec![4]), (1, vec![2, 4]), (1, vec![35])] {
        let request = Request::new(Integers).with_obstruction(level, summands.iter().map(|&d| BigInt::from(d)));
        let exercise = request.generate(1).unwrap().unwrap();
        let (system, n) = (exercise.system(), exercise.system().states());
        let ideals = |i| ideals_by_minors(&krylov_matrix(system, i));
        let rank = n - summands.iter().filter(|&&d| d == 0).count();
        assert_eq!(ideals(level)[rank - 1], summands.iter().filter(|&&d| d != 0).product::<i32>().into());
        assert!((1..level).flat_map(ideals).all(|ideal| ideal <= 1.into()));
        assert_eq!(ideals(n)[n - 1], 1.into());
        assert!(has_one_digit(system.a()) && has_one_digit(system.b()), "{system:?}");
    }
}

/// What another command says of the file that `generate` prints.
fn piped(request: &str, command: &str) -> Value {
    let file = run(&format!("generate {request}"));
    let answer = run_on(&format!("{command} - --json"), &file.stdout);
    assert_eq!((file.code, answer.stderr.as_str()), (0, ""), "{file:?}");
    answer.json()
}

#[test]
fn every_ring_gives_a_file_that_reads_back() {
    for ring in RINGS {
        let request = format!("--ring {ring} --indices 2,1 --inputs 3 --seed 2");
        let found = piped(&request, "reduce");
        assert_eq!((&found["indices"], &found["brunovsky"], &found["m"]), (&json!([2, 1]), &json!(true), &json!(3)));
        assert_eq!(found["A"], run(&format!("generate {request} --json")).json()["A"]);
    }
}

#[test]
fn obstructions_as_people_write_them() {
    for (request, i, rank, torsion) in [
        ("--ring Z --obstruction Z/5", 1, 0, json!(["5"])),
        ("--ring Z --obstruction Z/5 --indices 2,2", 1, 2, json!(["5"])),
        ("--ring Z --obstruction Z/5 --states 5 --inputs 3", 1, 2, json!(["5"])),
        ("--ring Z --obstruction M_1=Z^3⊕Z/5 --indices 3,2,1", 1, 3, json!(["5"])),
        ("--ring Z --obstruction M2=Z+(Z/2)^2 --states 8", 2, 1, json!(["2", "2"])),
        ("--ring Z --obstruction M1=Z/2^3 --inputs 3", 1, 0, json!(["8"])),
        ("--ring Z --obstruction M1=Z+Z/3 --modes 2", 1, 1, json!(["3"])),
        ("--ring Z/12 --obstruction M1=(Z/12)^2+Z/4", 1, 2, json!(["4"])),
        ("--ring Z[i] --obstruction M1=Z[i]/(1+i)", 1, 0, json!(["1 + i"])),
        ("--ring Z[1/6] --obstruction M1=Z[1/6]^2+R/10", 1, 2, json!(["5"])),
        ("--ring GF(5)[x] --obstruction M3=GF(5)[x]/(x^2)", 3, 0, json!(["x^2"])),
    ] {
        let found = piped(request, "classify");
        let first = found["modules"].as_array().unwrap().iter().find(|module| module["free"] == false);
        assert_eq!(first, Some(&json!({"i": i, "rank": rank, "torsion": torsion, "free": false})), "{request}");
        assert_eq!(found["reachable"], !request.contains("--modes"));
    }
}

#[test]
fn uncontrollable_modes() {
    for (request, indices, factors) in [
        ("--indices 2,1 --modes=-2", json!([2, 1]), json!(["s + 2"])),
        ("--indices 2 --modes 1,-1", json!([2]), json!(["s^2 - 1"])),
        ("--indices 2,0 --modes s^2+1", json!([2]), json!(["s^2 + 1"])),
        ("--ring GF(5) --indices 1 --modes 0,0", json!([1]), json!(["s", "s"])),
        ("--states 1 --modes 1/2", json!([]), json!(["s - 1/2"])),
    ] {
        let found = piped(request, "reduce");
        assert_eq!((&found["indices"], &found["uncontrollable"]["invariant_factors"]), (&indices, &factors));
    }
    let found = piped("--ring Z --indices 2 --states 3", "classify");
    assert_eq!((&found["n"], &found["indices"]), (&json!(3), &json!([2])));
}

#[test]
fn the_size_of_the_entries_can_be_chosen() {
    let largest = |request: &str| {
        let system = run(&format!("generate --ring Z --json {request}")).json();
        let entries =
            ["A", "B"].iter().flat_map(|key| system[key].as_array().unwrap()).flat_map(|row| row.as_array().unwrap());
        entries.map(|x| x.as_str().unwrap().parse::<i64>().unwrap().abs()).max().unwrap()
    };
    assert!(largest("--indices 2,1 --largest 2") <= 2);
    assert!((10..=99).contains(&largest("--indices 3,2 --largest 99")));
    assert!(largest("--indices 8,7,5") <= 9);
    run("generate --ring Z --obstruction Z/19 --largest 2").assert_refused(&["entries of at most 2"]);
}

#[test]
fn a_large_mode_is_hidden_too() {
    let exercise = Request::new(Integers).with_indices([2]).with_modes([1000.into()]).generate(0).unwrap().unwrap();
    let system = exercise.system();
    assert!(system.b().entries().iter().all(|x| *x != BigInt::ZERO) && !system.a().entries().contains(&1000.into()));
    assert_eq!(*exercise.uncontrollable(), Matrix::new(Integers, [[1000]]).unwrap());
}

#[test]
fn an_impossible_request_says_why() {
    let requests = [
        "--indices 2,1,1 --inputs 2",
        "--indices 3,2 --states 4",
        "--states 1 --modes 1,2",
        "--obstruction R/5",
        "--ring Z --obstruction Z^2",
        "--ring Z[1/6] --obstruction R/4",
        "--ring Z/6 --obstruction Z/2+Z/3",
        "--ring Z --obstruction Z/5 --inputs 1",
        "--ring Z --obstruction M1=Z/5 --indices 3,2,1",
        "--ring Z --obstruction M2=Z+Z/5 --indices 3,1",
        "--ring Z --obstruction M2=Z/5 --states 3",
        "--ring Z --obstruction M1=Z/5 --states 4 --inputs 2",
        "--ring Z --obstruction M1=Z/5 --modes 1",
    ];
    let refusals = requests.map(|request| {
        let refusal = run(&format!("generate {request}"));
        assert_eq!(refusal.code, 1, "{refusal:?}");
        format!("$ generate {request}\n{}", refusal.stdout)
    });
    assert_snapshot("generate_impossible", &refusals.join("\n"));
}

#[test]
fn a_malformed_request_is_refused() {
    for (request, words) in [
        ("--indices 0", "at least one state"),
        ("--states 0", "at least one state"),
        ("--inputs 0", "at least one input"),
        ("--indices 60,60", "the limit is 100"),
        ("--indices 18446744073709551615,2", "the limit is 100"),
        ("--count 0", "from 1 to 1000"),
        ("--largest 0", "at least 1"),
        ("--mixed --indices 2", "mixed verdicts"),
        ("--part answers", "questions, key or both"),
        ("--modes 2*s+1", "monic"),
        ("--modes 1+2i", "s^2+1"),
        ("--ring Z --obstruction M0=Z/2", "from M_1"),
        ("--ring Z --obstruction N=Z/2", "`N` is not"),
        ("--ring Z --obstruction M1=Q/2", "`Q/2` is not"),
        ("--ring Z --obstruction Z^999999999999", "summands"),
        ("--ring Z/12 --obstruction Z/8", "no proper quotient"),
        ("--ring GF(2) --indices 1 --count 3", "only 2 of 3"),
    ] {
        run(&format!("generate {request}")).assert_refused(&[words]);
    }
    run_with(&["generate", "--obstruction", "the module = Z/5"], b"").assert_refused(&["`the module` is not"]);
}
