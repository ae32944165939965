//! The command line: flags, rings, refusals and exit statuses.

use serde_json::{Value, json};

use crate::support::run_on;

const CART: &str = "A = [0 1; 0 0]; B = [0 0; 1 0]; C = [1 0]";
const STUCK: &str = "A = [0 1 0; 0 0 1; 0 0 -2]; B = [0; 1; 0]; C = [0 1 0]";

#[track_caller]
fn answer(arguments: &str, input: &str) -> Value {
    let run = run_on(&format!("{arguments} --json -"), input);
    assert_eq!((run.code, run.stderr.as_str()), (0, ""));
    run.json()
}

#[test]
fn refusals_name_the_cause() {
    let no_output = "A = [0 1; 0 0]; B = [0; 1]";
    let cases: [(&str, &str, &[&str]); 29] = [
        ("place --poles=-1", CART, &["1 pole was given", "needs 2"]),
        ("place --poles=-1", STUCK, &["2 for the modes that can be moved", "or 3"]),
        ("place --polynomial s^3", CART, &["degree 3", "2×2"]),
        ("place --polynomial s^20000+s+1", CART, &["degree 20000"]),
        ("place --polynomial p^2+q", CART, &["which symbol is the variable"]),
        ("steer --from 1 --time 10000000 --discrete", "A = [2]; B = [1]", &["the limit is", "fewer steps"]),
        ("transfer --blocks 100000", CART, &["the limit is", "--blocks"]),
        ("gramian --time pi", CART, &["--time", "as a decimal"]),
        ("place --poles=-1+2i,-1+2i", CART, &["-1 + 2*i is unpaired", "-1 - 2*i"]),
        ("place --poles=-1,-2 --input 2", CART, &["column 2 of B is zero"]),
        ("place --poles=-1,-2 --input 3", CART, &["no input 3"]),
        ("place --poles=-1,-2 --input 0", CART, &["counted from 1"]),
        ("place --poles=-1/2,-2 --ring Z", CART, &["--poles", "not in Z"]),
        ("place --polynomial 2*s^2+1 --ring Z", CART, &["monic"]),
        ("place --poles=1,2 --digits 3 --ring GF(7)", CART, &["no decimals over GF(7)"]),
        ("place", CART, &["--poles or --polynomial"]),
        ("transfer", no_output, &["no `C`"]),
        ("realize", no_output, &["no `C`"]),
        ("form observer", no_output, &["no `C`"]),
        ("controllability --dual", no_output, &["observability", "no `C`"]),
        ("realize", "G = [1/s, s^2/(s+1)]", &["row 1, column 2 is improper"]),
        ("realize", "G = 1/(s-s)", &["division by zero"]),
        ("form kalman --ring Z", CART, &["needs a field", "--ring Q"]),
        ("gramian --ring GF(7)", CART, &["continuous time has no meaning over GF(7)"]),
        ("gramian --varying t", "A = [t]; B = [1]", &["varies with time"]),
        ("steer --to 1,2,3", CART, &["--to", "2 entries"]),
        ("steer --to 1,2 --time 0", CART, &["must be positive"]),
        ("steer --to 1,2 --time 1/2 --discrete", CART, &["number of steps"]),
        ("steer --to 1,2 --time 18446744073709551615 --discrete", CART, &["the limit is"]),
    ];
    for (arguments, input, words) in cases {
        run_on(&format!("{arguments} -"), input).assert_refused(words);
    }
}

#[test]
fn what_does_not_exist_is_reported_with_its_reason() {
    let reports = [
        ("place --poles=-1,-1,-1", STUCK),
        ("place --poles=-1,-1 --input 1", STUCK),
        ("place --poles=-1,-2 --ring Z", "A = [0 0; 2 0]; B = [1 0; 0 5]"),
        ("form controller", STUCK),
        ("form kalman", STUCK),
        ("form kalman --dual", "A = [1 1; 0 2]; C = [0 1]"),
        ("gramian --time inf", CART),
        ("gramian --discrete --digits 4", "A = [0 1; -1/4 1]; B = [0; 1]"),
        ("steer --from 0,0,1", STUCK),
        ("steer --to 1,1 --ring Z --discrete", "A = [1 1; 0 1]; B = [0; 2]"),
        ("realize", r#"{"markov": [1, 2, 3]}"#),
    ];
    let show = |(arguments, input): (&str, &str)| {
        let run = run_on(&format!("{arguments} -"), input);
        format!("$ {arguments}    # {input}\n{}{}[exit status {}]\n", run.stdout, run.stderr, run.code)
    };
    crate::support::assert_snapshot("toolbox-verdicts", &reports.map(show).join("\n"));
}

#[test]
fn poles_are_read_as_people_write_them() {
    let poles = ["--poles=-2+3i,-2-3i", "--poles [-2-3j;-2+3j]", "--poles=-2±3i"];
    for flags in poles.into_iter().chain(["--polynomial (s+2)^2+9", "--polynomial p^2+4p+13", "--polynomial 2,8,26"]) {
        assert_eq!(answer(&format!("place {flags}"), CART)["K"], json!([["-13", "-4"], ["0", "0"]]), "{flags}");
    }
    let symbolic = answer("place --poles=-a+w*i,-a-w*i", r#"{"ring": "Q", "A": [[0, 1], [0, 0]], "B": [[0], [1]]}"#);
    assert_eq!((&symbolic["ring"], &symbolic["K"]), (&json!("Q(a,w)"), &json!([["-a^2 - w^2", "-2*a"]])));
    assert_eq!(answer("place --poles i,2j --ring Z[i]", CART)["K"][0], json!(["2", "3*i"]));
    assert_eq!(answer("place --poles x,1 --ring Q[x]", CART)["K"][0], json!(["-x", "x + 1"]));
    assert_eq!(answer("place --poles=-1,-2", "A = [0 1; s 0]; B = [0; 1]")["polynomial"], "z^2 + 3*z + 2");
}

#[test]
fn decimals_are_rounded_to_significant_digits() {
    for (pole, decimal) in
        [("-2/3", "-0.667"), ("999.6", "1e3"), ("120", "120"), ("1/8000", "0.000125"), ("1/80000", "1.25e-5")]
    {
        assert_eq!(answer(&format!("place --digits 3 --poles={pole}"), "A = [0]; B = [1]")["K_decimal"][0][0], decimal);
    }
}

#[test]
fn symbolic_eigenvalues_have_closed_forms() {
    let spring = answer("gramian", "A = [0 1; -a^2-w^2 -2*a]; B = [0; 1]");
    assert_eq!(spring["exponential"][0][1], "1/w*exp(-a*t)*sin(w*t)");
    assert_eq!((&spring["infinite"][1][1], &spring["stable"]), (&json!("1/(4*a)"), &Value::Null));
    let circuit = answer("gramian", "A = [-1/(R*L) 1; 0 -1/(R*L)]; B = [0; 1]");
    assert_eq!(circuit["exponential"][0][1], "t*exp(-1/(L*R)*t)");
    assert_eq!(answer("gramian", "A = [0 1; -k 0]; B = [0; 1]")["laplace"]["exponential"][0][1], "1/(s^2 + k)");
}

#[test]
fn the_dual_gramian_keeps_the_exponential_of_a() {
    let found = answer("gramian --dual", CART);
    assert_eq!(found["exponential"], json!([["1", "t"], ["0", "1"]]));
    assert_eq!(found["gramian"], json!([["t", "1/2*t^2"], ["1/2*t^2", "1/3*t^3"]]));
}

#[test]
fn a_transfer_may_be_symbolic() {
    let found = answer("steer --to d,0 --time T", "A = [0 1; 0 0]; B = [0; 1/m]");
    assert_eq!(found["u"], json!(["-12*m*d/T^3*t + 6*m*d/T^2"]));
    assert_eq!(found["assuming"].as_array().unwrap().len(), 2);
}

#[test]
fn a_symbolic_witness_says_where_it_lasts() {
    // At b = 0 or T = 0 the state stays where it is, which is the target.
    let found = run_on("steer --from 0,1 --to 0,1 --time T --json -", "A = [-a 0; 0 -b]; B = [1; 0]").json();
    let assuming = found["assuming"].as_array().unwrap();
    assert!(found["reachable"] == false && assuming.contains(&json!("b")) && assuming.contains(&json!("T")), "{found}");
}

#[test]
fn symbolic_transfer_functions_have_no_nested_fractions() {
    let found = answer("transfer --brief", "G = [k/(T*s + 1), 1/(m*s^2), 1/(2*s + 1), k/T]");
    assert_eq!(found["G"], json!([["k/(T*s + 1)", "1/(m*s^2)", "(1/2)/(s + 1/2)", "k/T"]]));
}

#[test]
fn poles_that_agree_modulo_the_working_prime_stay_apart() {
    for (g, order) in
        [("[1/s, 1/(s + 2147483647)]", 2), ("[1/s; 1/(2147483647*s)]", 1), ("[1/(s + a), 1/(s + 101)]", 2)]
    {
        assert_eq!(answer("realize", &format!("G = {g}"))["order"], order, "{g}");
    }
}

#[test]
fn long_symbolic_markov_parameters_must_be_asked_for() {
    let rows = Vec::from_iter((1..8).map(|k| format!("{} 1 {}", "0 ".repeat(k), "0 ".repeat(7 - k))));
    let system = format!("A = [{}; a b c d f+a g+b h+c k+d+f+g]; B = [zeros(7,1); 1]; C = ones(1,8)", rows.join("; "));
    assert_eq!(answer("transfer", &system).get("markov"), None);
}

#[test]
fn a_symbolic_resultant_is_the_product_of_the_numerator_over_the_poles() {
    assert_eq!(answer("transfer", "G = (s + k)/(s*(s - 1))")["resultant"], "k^2 + k");
    assert_eq!(answer("transfer", "G = (k*s + 2)/s^3")["resultant"], "8");
    assert_eq!(answer("transfer --ring Q(k)", "G = (3*s^2 + 4*s + 5)/(s^3 + 8*s^2 + 2*s + 10)")["resultant"], "2985");
}

#[test]
fn symbolic_modes_have_their_multiplicities() {
    let cubic = "[0 1 0; 0 0 1; -a -b 0]";
    let found =
        answer("controllability", &format!("A = blkdiag({cubic}, {cubic}, [0 1 0; 0 0 1; k 0 0]); B = zeros(9,1)"));
    let modes = found["modes"].as_array().unwrap().iter().map(|mode| json!([mode["factor"], mode["multiplicity"]]));
    assert_eq!(Value::from_iter(modes), json!([["s^3 - k", 1], ["s^3 + b*s + a", 2]]));
}

#[test]
fn long_gramians_must_be_asked_for() {
    // Ten oscillators with irrational frequencies, and then twenty lags.
    let entry = |i: i64, j: i64| match (j - i, i % 2) {
        (0, _) => -1,
        (1, 0) if i < 20 => 2,
        (-1, 1) if i < 20 => -1,
        _ => 0,
    };
    let a = Vec::from_iter((0..40).map(|i| Vec::from_iter((0..40).map(|j| entry(i, j)))));
    let system = json!({"A": a, "B": vec![[1]; 40]}).to_string();
    let unasked = answer("gramian", &system);
    assert_eq!((&unasked["closed_form"], unasked.get("laplace"), unasked.get("infinite")), (&json!(false), None, None));
    assert_eq!(answer("gramian --time inf", &system)["infinite"][39][39], "1/2");
}

#[test]
fn results_pipe_into_one_another() {
    for (input, ring) in [("G = [k/(z-1), 2; 1/z, 1/z^2]", ""), ("G = (s+1)/(s^2+1)", "--ring GF(2)"), ("G = [3]", "")]
    {
        let transfer = answer(&format!("transfer {ring}"), input);
        let realized = answer("realize", &transfer.to_string());
        assert_eq!(answer("transfer", &realized.to_string()), transfer);
        let form = answer("form observer", &realized.to_string());
        assert_eq!(answer("transfer", &form.to_string())["order"], transfer["order"]);
    }
    let named_s = answer("transfer", "A = [-s]; B = [1]; C = [1]");
    assert_eq!(named_s["G"][0][0], "1/(z + s)");
    assert_eq!(answer("realize", &named_s.to_string())["A"], json!([["-s"]]));
}

#[test]
fn set_reaches_the_symbols_of_flags() {
    let spring = "A = [0 1; -w^2 0]; B = [0; 1]";
    for flags in ["--poles=-w,-w", "--polynomial (s+w)^2", "--polynomial 1,2w,w^2", "--poles=-p,-w --set p=3"] {
        let found = answer(&format!("place {flags} --set w=3"), spring);
        assert_eq!((&found["ring"], &found["K"]), (&json!("Q"), &json!([["0", "-6"]])), "{flags}");
    }
    assert_eq!(answer("place --poles=-w,-p --set w=2*c", spring)["K"], json!([["4*c^2 - 2*c*p", "-2*c - p"]]));
    for (symbolic, numeric) in [
        ("steer --to m,0 --time T --set m=2,T=3", "steer --to 2,0 --time 3"),
        ("steer --from m,0 --time N --discrete --set m=2,N=3", "steer --from 2,0 --time 3 --discrete"),
        ("steer --to 1,0 --min-energy --time T --set T=2", "steer --to 1,0 --min-energy --time 2"),
        ("gramian --time T --set T=2", "gramian --time 2"),
    ] {
        assert_eq!(answer(symbolic, CART), answer(numeric, CART), "{symbolic}");
    }
    run_on("place - --poles=-1/p,-1 --set p=0", CART).assert_refused(&["--poles", "--set, division by zero"]);
    run_on("place - --poles=-p,-1 --set q=0", CART).assert_refused(&["no symbol `q`", "it has p"]);
}

#[test]
fn a_symbolic_limit_is_as_conditional_as_stability() {
    for (flags, system) in [
        ("", "A = [a 0; 0 1]; B = [1; 1]"),
        ("", "A = blkdiag([0 1 0; 0 0 1; 2 0 0], [0 1; -1/a -b]); B = [0; 0; 1; 0; 1]"),
        ("--discrete", "A = [a 0; 0 -2]; B = [1; 1]"),
    ] {
        let run = run_on(&format!("gramian - --time inf {flags}"), system);
        assert!(run.code == 1 && run.stdout.contains("has no limit"), "{run:?}");
    }
    for (system, verdict) in [
        ("A = [a 0; 0 -1]; B = [1; 1]", "has a limit only where"),
        ("A = [a 0; 0 1]; B = [1; 0]", "has a limit only where"),
        ("A = [a 0; 0 -1]; B = [0; 1]", "has a limit."),
    ] {
        let run = run_on("gramian - --time inf", system);
        assert!(run.code == 0 && run.stdout.contains(verdict), "{run:?}");
    }
}

#[test]
fn a_flag_that_would_be_misread_is_explained() {
    for (arguments, words) in [
        ("place --poles=-1+j2,-1-j2", "`2j`"),
        ("place --poles=-a+bi,-a-bi", "`b*i`"),
        ("place --poles=-1±jw", "`w*j`"),
        ("place --discrete --polynomial s^2+2*z*w*s+w^2", "`z` was taken as the variable"),
        ("gramian --time T", "`T` has no value"),
    ] {
        run_on(&format!("{arguments} -"), CART).assert_refused(&[words]);
    }
    assert_eq!(answer("place --poles=-xi,-p_i", CART)["ring"], "Q(p_i,xi)");
    assert_eq!(answer("place --polynomial s^2+kp*s+ki", CART)["K"][0], json!(["-ki", "-kp"]));
    assert_eq!(answer("place --poles=-j2", "A = [j2]; B = [1]")["K"], json!([["-2*j2"]]));
}

#[test]
fn steps_are_refused_only_if_the_entries_grow() {
    for a in ["0.5", "2", "a"] {
        let run = run_on("gramian - --discrete --time 1000000000", format!("A = [{a}]; B = [1]"));
        run.assert_refused(&["the limit is", "fewer steps"]);
    }
    assert_eq!(answer("gramian --discrete --time 1000000000", "A = [-1]; B = [1]")["gramian"], json!([["1000000000"]]));
}
