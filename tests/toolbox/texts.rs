//! Every worked example and exercise of the three teaching texts: its report, and its values as facts.

use serde_json::{Value, json};

use crate::support::{run, run_on};

/// The arguments, with the example's name for its path.
fn arguments(command: &str, example: &str) -> String {
    let extension = if ["markov", "gram-gf2"].contains(&example) { "json" } else { "txt" };
    format!("{command} examples/toolbox/{example}.{extension}")
}

/// Compares the report with its snapshot, and returns the JSON.
#[track_caller]
fn answer(name: &str, command: &str, example: &str) -> Value {
    run(&arguments(command, example)).assert_snapshot(&format!("toolbox-{name}"));
    run(&(arguments(command, example) + " --json")).json()
}

/// Rows written as in `1, 2; 3, 4`.
fn rows(text: &str) -> Value {
    text.split("; ").map(|row| Value::from_iter(row.split(", "))).collect()
}

fn lengths(found: &Value) -> Value {
    found["chains"].as_array().unwrap().iter().map(|chain| chain["length"].clone()).collect()
}

#[test]
fn two_forces_control_two_carts() {
    let found = answer("carts-two-forces", "controllability", "two-carts-two-forces");
    assert_eq!((&found["controllable"], lengths(&found)), (&json!(true), json!([2, 2])));
    assert_eq!(found["kalman_matrix"][3][5], "-K/M2^2");
}

#[test]
fn one_force_leaves_the_centre_of_mass() {
    let found = answer("carts-one-force", "controllability", "two-carts-one-force");
    assert_eq!((&found["rank"], &found["uncontrollable_polynomial"]), (&json!(2), &json!("s^2")));
    let relation = json!([{"power": 0, "input": 1, "coefficient": "-K*(M1 + M2)/(M1*M2)"}]);
    assert_eq!(found["chains"][0]["relation"], relation);
}

#[test]
fn the_carts_split_into_two_blocks() {
    let found = answer("carts-kalman", "form kalman", "two-carts-numeric");
    assert_eq!(found["T"], rows("1, 0, 0, 0; 0, 1, 0, 0; -2, 0, 1, 0; 0, -2, 0, 1"));
    assert_eq!(found["A"], rows("0, 1, 0, 0; -3, 0, 1, 0; 0, 0, 0, 1; 0, 0, 0, 0"));
    assert_eq!(found["B"], rows("0; -1; 0; 0"));
}

#[test]
fn the_pbh_test_finds_the_momentum_of_the_carts() {
    let found = answer("carts-pbh", "controllability", "two-carts-numeric");
    let mode = json!({"factor": "s", "multiplicity": 2, "root": "0", "stable": false,
                      "left_null_vector": ["0", "1", "0", "1/2"]});
    assert_eq!((&found["modes"], &found["gram_determinant"]), (&json!([mode]), &json!("0")));
    assert_eq!(answer("carts-stuck", "steer --to 1,0,0,0", "two-carts-numeric")["witness"]["wanted"], "2");
}

#[test]
fn the_gramian_of_two_lags() {
    let found = answer("lags-gramian", "gramian --laplace", "two-lags");
    assert_eq!(found["laplace"]["exponential"], rows("1/(s + 1), 1/(s^2 + 3*s + 2); 0, 1/(s + 2)"));
    assert_eq!(found["exponential"], rows("exp(-t), exp(-t) - exp(-2*t); 0, exp(-2*t)"));
    assert_eq!(found["gramian"][0][0], "1/12 - 1/2*exp(-2*t) + 2/3*exp(-3*t) - 1/4*exp(-4*t)");
    assert_eq!(found["gramian"][0][1], "1/12 - 1/3*exp(-3*t) + 1/4*exp(-4*t)");
    assert_eq!(found["gramian"][1][1], "1/4 - 1/4*exp(-4*t)");
}

#[test]
fn the_gramian_steers_two_lags() {
    let found = answer("lags-least-energy", "steer --to 1,0 --time 1 --min-energy", "two-lags");
    let e = |k: f64| (-k).exp();
    let w11 = 1.0 / 12.0 - e(2.0) / 2.0 + 2.0 * e(3.0) / 3.0 - e(4.0) / 4.0;
    let (w12, w22) = (1.0 / 12.0 - e(3.0) / 3.0 + e(4.0) / 4.0, (1.0 - e(4.0)) / 4.0);
    for (digits, expected) in found["eta"].as_array().unwrap().iter().zip([w22, -w12]) {
        let eta: f64 = digits.as_str().unwrap().parse().unwrap();
        assert!((eta - expected / (w11 * w22 - w12 * w12)).abs() < 1e-9, "{eta}");
    }
    assert_eq!(answer("lags-polynomial", "steer --to 1,0 --time 1", "two-lags")["x"][0], "-3*t^3 + 4*t^2");
}

#[test]
fn the_companion_form_is_always_controllable() {
    let found = answer("companion", "controllability", "companion");
    assert_eq!((&found["controllable"], &found["assuming"]), (&json!(true), &json!([])));
}

#[test]
fn one_input_has_two_canonical_forms() {
    let krylov = answer("single-krylov", "form controllability", "single-input");
    assert_eq!(krylov["A"], rows("alpha1, 1, 0, 0; alpha2, 0, 1, 0; alpha3, 0, 0, 1; alpha4, 0, 0, 0"));
    let found = answer("single-controller", "form controller", "single-input");
    assert_eq!(found["A"][3], json!(["alpha4", "alpha3", "alpha2", "alpha1"]));
    let toeplitz = "1, 0, 0, 0; -alpha1, 1, 0, 0; -alpha2, -alpha1, 1, 0; -alpha3, -alpha2, -alpha1, 1";
    assert_eq!(found["T"], rows(toeplitz));
}

#[test]
fn feedback_sets_the_last_row_of_the_companion_form() {
    let found = answer("companion-place", "place --polynomial s^3-beta1*s^2-beta2*s-beta3", "companion");
    assert_eq!(found["K"], rows("alpha0 + beta3, alpha1 + beta2, alpha2 + beta1"));
}

#[test]
fn the_three_families_have_eight_seven_and_five_parameters() {
    for (name, chains, parameters) in [("2-2", [2, 2], 8), ("3-1", [3, 1], 7), ("4-0", [4, 0], 5)] {
        let example = format!("indices-{name}");
        let found = answer(&format!("crate-{name}"), "controllability --brief", &example);
        let terms = found["chains"].as_array().unwrap().iter().map(|chain| chain["relation"].as_array().unwrap().len());
        assert_eq!((lengths(&found), terms.sum::<usize>()), (json!(chains), parameters));
        let form = answer(&format!("krylov-{name}"), "form controllability", &example);
        assert_eq!(form["T"], rows("1, 0, 0, 0; 0, 1, 0, 0; 0, 0, 1, 0; 0, 0, 0, 1"));
    }
}

#[test]
fn equal_chains_need_no_change_of_inputs() {
    let found = answer("controller-2-2", "form controller", "indices-2-2");
    assert_eq!(found["A"], rows("0, 1, 0, 0; alpha1, alpha3, beta1, beta3; 0, 0, 0, 1; alpha2, alpha4, beta2, beta4"));
    assert_eq!(found["T"], rows("1, 0, 0, 0; -alpha3, 1, -beta3, 0; 0, 0, 1, 0; -alpha4, 0, -beta4, 1"));
    assert_eq!(found["Q"], rows("1, 0; 0, 1"));
}

#[test]
fn unequal_chains_need_one_unless_beta3_is_zero() {
    assert_eq!(answer("controller-3-1", "form controller", "indices-3-1")["Q"], rows("1, -beta3; 0, 1"));
    let special = run(&arguments("form controller --json --set beta3=0", "indices-3-1")).json();
    assert_eq!(special["Q"], rows("1, 0; 0, 1"));
    assert_eq!(answer("controller-4-0", "form controller", "indices-4-0")["B"], rows("0, 0; 0, 0; 0, 0; 1, 0"));
}

#[test]
fn heymanns_lemma_holds_for_every_value_of_the_parameters() {
    for name in ["2-2", "3-1"] {
        let found = answer(&format!("heymann-{name}"), "place --poles 0,0,0,0 --input 2", &format!("indices-{name}"));
        assert_eq!((&found["polynomial"], &found["assuming"]), (&json!("s^4"), &json!([])));
    }
}

#[test]
fn a_third_order_function_is_realized() {
    let found = answer("third-order-transfer", "transfer", "third-order");
    assert_eq!(found["hankel"], rows("3, -20, 159; -20, 159, -1262; 159, -1262, 9978"));
    assert_eq!((&found["resultant"], &found["signature"]), (&json!("2985"), &json!(1)));
    let system = answer("third-order-realize", "realize", "third-order");
    assert_eq!((&system["A"], &system["C"]), (&rows("-8, 1, 0; -2, 0, 1; -10, 0, 0"), &rows("159, -20, 3")));
    let observed = run_on("controllability --dual --json -", system.to_string()).json();
    assert_eq!(observed["kalman_matrix"], rows("159, -20, 3; -1262, 159, -20; 9978, -1262, 159"));
    assert_eq!(observed["gram_determinant"], (2985 * 2985).to_string());
}

#[test]
fn five_markov_parameters_give_order_four() {
    let found = answer("markov-realize", "realize", "markov");
    assert_eq!(found["A"], rows("-3, 1, 1, 0; 2, 0, -1, 0; 1, 0, 3, 1; 1, 0, 0, 0"));
    assert_eq!((&found["C"], &found["determined"]), (&rows("3, 1, -2, -2; -1, 3, 5, 7"), &json!(true)));
    assert_eq!(answer("markov-observable", "controllability --dual", "fourth-order")["rank"], 4);
    let transfer = answer("markov-transfer", "transfer --blocks 3", "fourth-order");
    assert_eq!((&transfer["hankel_rank"], &transfer["markov"][4]), (&json!(4), &rows("-151, -34; 255, 95")));
    let tops = [
        "s^3 + 3*s^2 - 23*s + 3",
        "-2*s^3 - 2*s^2 + 20*s - 14",
        "3*s^3 - s^2 - 15*s - 19",
        "7*s^3 + 5*s^2 - 73*s + 37",
    ];
    let [a, b, c, d] = tops.map(|top| format!("({top})/(s^4 - 12*s^2 + 6*s + 1)"));
    assert_eq!(transfer["G"], json!([[a, b], [c, d]]));
}

#[test]
fn the_last_exercise_places_poles_through_input_two() {
    let found = answer("last-exercise", "place --poles=-1,-2,-3,-4 --input 2", "fourth-order");
    assert_eq!(found["K"], rows("-12, 3, 2, -1; 115, -51, -125, -13"));
}

#[test]
fn the_gram_determinant_decides_only_over_an_ordered_field() {
    let found = answer("gram-gf2", "controllability", "gram-gf2");
    assert_eq!((&found["controllable"], found.get("gram_determinant")), (&json!(true), None));
    assert_eq!(run(&arguments("controllability --json --ring Q", "gram-gf2")).json()["gram_determinant"], "2");
}

#[test]
fn a_positive_gram_determinant_does_not_make_an_integer_system_reachable() {
    assert_eq!(run(&arguments("controllability --json --ring Q", "counter")).json()["gram_determinant"], "16");
    assert_eq!(answer("counter-odd", "steer --to 0,1 --time 1", "counter")["witness"]["modulus"], "2");
    assert_eq!(answer("counter-even", "steer --to 2,0", "counter")["u"], rows("1; -1"));
}

#[test]
fn there_are_three_classes_with_four_states_and_seven_with_six() {
    for (n, m, count) in [(4, 2, 3), (6, 3, 7)] {
        let command = format!("classes --states {n} --inputs {m}");
        run(&command).assert_snapshot(&format!("toolbox-classes-{n}-{m}"));
        assert_eq!(run(&(command + " --json")).json()["classes"].as_array().unwrap().len(), count);
    }
}

#[test]
fn every_format_shows_a_report() {
    let reports = [
        ("controllability", "two-carts-one-force"),
        ("place --poles=-1±2i,-1/3,-1/3 --digits 3", "fourth-order"),
        ("gramian", "two-lags"),
        ("steer --to 1,0 --min-energy --digits 4", "two-lags"),
        ("transfer", "third-order"),
    ];
    for format in ["latex", "matlab"] {
        let show = |(command, example)| run(&format!("{} --{format}", arguments(command, example))).stdout;
        crate::support::assert_snapshot(&format!("toolbox-{format}"), &reports.map(show).join("\n"));
    }
}
