//! Plain text, MATLAB and Octave.

use crate::{check, check_with, source};

#[test]
fn spaces_part_entries_as_in_matlab() {
    check(&[
        ("A = [1 -2]", "1 -2"),
        ("A = [1 - 2]", "-1"),
        ("A = [1-2]", "-1"),
        ("A = [1- 2]", "-1"),
        ("A = [1 , -2 +3]", "1 -2 3"),
        ("A = [(1 -2) 3]", "-1 3"),
        ("A = [a (1)]", "a 1"),
        ("A = [2 * 3 4 /2]", "6 2"),
        ("A = [a -b; a - b a+ b]", "a -b; a-b a+b"),
        ("A = [1 -.5 -(2)]", "1 -1/2 -2"),
        ("A = [1 - -2]", "3"),
        ("A = [1,2,;3,4;]", "1 2; 3 4"),
        ("A = [\n1 2;\n\n3 4\n]", "1 2; 3 4"),
        ("A = [2x 3]", "2*x 3"),
        ("A = [1.5D-3 2.]", "3/2000 2"),
        ("A = [2^3^2 -2^2 2^-1]", "64 -4 1/2"),
        ("A = 1./[2 4]", "1/2 1/4"),
        ("A = [1,,2]", "!file:1:8"),
        ("A = [1.2.3]", "!file:1:9"),
        ("A = [1 2; 3]", "!file:1:11: the rows differ"),
        ("A = [1 2; 3 4", "!cut off"),
        ("A = [1 2)", "!expected `]`"),
        ("A = [1 2] 3", "!file:1:11"),
        ("A = 1 2\n3 4", "!file:1:7"),
        ("A =", "!the text ends"),
        ("A = [1 NaN]", "!file:1:8: NaN"),
    ]);
}

#[test]
fn comments_and_continuations_are_no_part_of_a_matrix() {
    check(&[
        ("A = [1 2 % first ] isn't\n3 4] # second", "1 2; 3 4"),
        ("A = [1 ... more\n 2; ...\n % between\n 3 4]", "1 2; 3 4"),
        ("A = 1;\n%{\nA = 2;\n%}\nB = 3", "1 | 3"),
        ("disp('50% [done'); A = 1; fprintf(\"it's; A = 2\\n\")", "1"),
        (">> A = [1 2]\n>> B = 3", "1 2 | 3"),
        ("A =\n\n    1.0000   -2.5000\n         0    4.0000\n\nB =\n\n     0\n     1\n", "1 -5/2; 0 4 | 0; 1"),
        ("A =\n[0, 1]\n[a, b]", "0 1; a b"),
        ("A =\n\n   1.0e+03 *\n\n    1.0000    2.0000\n", "!file:3"),
        ("A =\n\n  Columns 1 through 2\n\n 1 2\n\n  Column 3\n\n 3", "!file:3"),
        ("% from np.array([1])\nA = [1 -2]", "1 -2"),
    ]);
}

#[test]
fn matrices_are_built_from_others() {
    check(&[
        ("A = [1 2; 3 4]'; B = [5 6].'", "1 3; 2 4 | 5; 6"),
        ("v = [1 2]; A = [v' v']", "1 1; 2 2"),
        ("A = [1i 2]'", "-i; 2"),
        ("n = 2; A = [zeros(n, 1) eye(n); ones(1, n + 1)]", "0 1 0; 0 0 1; 1 1 1"),
        ("A = diag([1 2], 1) + diag(3, -2)", "0 1 0; 0 0 2; 3 0 0"),
        ("A = diag([1 2; 3 4])", "1; 4"),
        ("A = blkdiag(1, [2 3])", "1 0 0; 0 2 3"),
        ("A = kron([1 2], [1; 10])", "1 2; 10 20"),
        ("A = [repmat([1 2], 1, 2); 7:-2:0]", "1 2 1 2; 7 5 3 1"),
        ("A = reshape(1:6, [], 3)", "1 3 5; 2 4 6"),
        ("A = [[1; 2], [3; 4]]; B = [[]; 1; 2]", "1 3; 2 4 | 1; 2"),
        ("M = [1 1; 0 1]; A = M^3 * 2 - M.*M; B = M \\ [1; 1]", "1 5; 0 1 | 0; 1"),
        ("syms a b real\nA = inv([a 1; 0 b])", "1/a -1/(a*b); 0 1/b"),
        ("B = ones(2, 3); [n, m] = size(B); A = m * eye(size(B, 1)) / n", "3/2 0; 0 3/2 | 1 1 1; 1 1 1"),
        ("p.m = 2; p.name = foo(1); A = 1/p.m", "1/2"),
        ("A = sym('1/3') + sym([1 2])", "4/3 7/3"),
        ("A = eye(2) * [1 2 3]", "!cannot be multiplied"),
        ("A = [eye(2) 1]", "!side by side"),
        ("A = inv([1 2; 2 4])", "!no inverse"),
        ("A = zeros(n)", "!known value"),
    ]);
}

#[test]
fn changes_to_a_matrix_are_followed() {
    check(&[
        ("A = zeros(2); A(1, 2) = 3; A(2, :) = [4 5]; A(end) = A(end) + 1", "0 3; 4 6"),
        ("A = 1; A(2, 2) = 2; A += 1", "2 1; 1 3"),
        ("M = [1 2 3; 4 5 6]; A = M(:, 2:end); B = M(:)", "2 3; 5 6 | 1; 4; 2; 5; 3; 6"),
        (
            "n = 3; A = zeros(n);\nfor i = 1:n\n if i < n, A(i, i+1) = i; else A(i, :) = -1; end\nend",
            "0 1 0; 0 0 2; -1 -1 -1",
        ),
        ("k = 1; A = k; k = 2; B = k;", "1 | 2"),
        ("A = eye(2); clear A; A(1, 2) = 5", "0 5"),
        ("function [A, B] = f(k)\nA = k; B = 1;\nend\nfunction g()\nA = 0;\nend", "k | 1"),
        ("A = 1;\nfunction f()\nA = 5;\nendfunction\nA = 2 * A;", "2"),
        ("A = 1; return\nA = 2", "1"),
    ]);
}

#[test]
fn a_change_that_is_not_understood_is_an_error() {
    let changes = [
        "A = expm(A)",
        "A = A - B * place(A, B, [-1 -2])",
        "A(A > 0) = 2",
        "A(1, 1) = []",
        "[A, B] = c2d(A, B, 0.1)",
        "while rand < 0.5, A(1) = 2; end",
        "if flag, B = -B; end",
        "A++",
        "load other.mat",
        "eval('A = 2')",
        "T = orth(A); B = T * B",
        "x = A = 1",
        "A{1} = 2",
        "A(1, 1, 2) = 1",
        "try, A = f(1); catch, end",
        "for k = 1:2, if k > 1, break, end, A = 2 * A; end",
        "for k = 1:2 A = 2 * A; end",
        "C = [1 0]; C = C * expm(A)",
        "k = input('k'); A(1) = k",
        "switch 1, case 1, B = 2 * B; end",
        "A = [1 2 3](2)",
    ];
    check_with(&changes.map(|change| (change, "!file:2:")), |change| {
        crate::read(format!("A = eye(2); B = [0; 1];\n{change}"))
    });
    check(&[("load plant.mat\nA = A0 + eye(2)", "!may get its value from file:1:1")]);
}

#[test]
fn what_does_not_bear_on_the_system_is_skipped() {
    let others = [
        "clear; clc; close all; format long",
        "sys = ss(A, B, [1 0], 0); step(sys), hold on",
        "time = 0:1e-9:10;",
        "K = place(A, B, [-1+2i, -1-2i]); Ac = A - B*K; eig(Ac)'",
        "[V, D] = eig(A); C = ctrb(A, B);",
        "c = 0.5; d = 2;",
        "if rank(ctrb(A, B)) == 2 && 1\n disp('it''s fine')\nend",
        "for k = 1:1e9, x(:, k+1) = A * x(:, k); end",
        "f = @(t, x) A * x; title('A = 2')",
        "a = [1 2; 3 4]; b = [5; 6];",
        "s = tf('s'); G = 1/(s + 1);",
        "A",
        "disp('The Kalman Matrix(K) is (*)'); names = {{1, 2}, {3}}; z = array(3);",
    ];
    let read = |other: &&str| crate::read(format!("A = eye(2); B = [0; 1];\n{other}"));
    check_with(&others.map(|other| (other, "1 0; 0 1 | 0; 1")), read);
}

#[test]
fn the_system_is_found_among_other_names() {
    check(&[
        ("F = [0 0; 2 0];\nG = [1 0\n 0 5];", "0 0; 2 0 | 1 0; 0 5"),
        ("a = [0 1; 2 3]; b = [0 1]; c = [1 0]; d = 5; ss(a, b, c, d)", "0 1; 2 3 | 0; 1 | 1 0 | 5"),
        ("a = 1; b = 2; c = 3; d = 4; A = [a b; c d]; B = [b; a]", "1 2; 3 4 | 2; 1"),
        ("L = 1; C = 4; A = [0 1/C; -1/L 0]; B = [0; 1]", "0 1/4; -1 0 | 0; 1"),
        ("A = [0 1; 0 0]; B = [0; 1]; C = B'; D = 2; H = C*B + D", "0 1; 0 0 | 0; 1 | 0 1 | 2"),
        ("sys = ss([0 1; 2 3], [0; 1], [1 0], 0)", "0 1; 2 3 | 0; 1 | 1 0 | 0"),
        ("plant.A = [0 1; 2 3]; plant.B = [0; 1];", "0 1; 2 3 | 0; 1"),
        ("p.A = eye(2); q.A = eye(2);", "!could be A"),
        ("M = [2 4; 6 8]", "2 4; 6 8"),
        ("[2 4; 6 8]", "2 4; 6 8"),
        ("[2 4]\n[6 8]", "!second matrix"),
    ]);
}

#[test]
fn settings_need_no_quotes() {
    let settings = |text: &&str| {
        let source = source(format!("{text}\nA = 1; B = 1;"))?;
        Ok(format!("{:?} {:?} {:?}", source.ring_name().map(|(name, _)| name), source.title(), source.time()))
    };
    let cases = [
        ("ring = Z[i]; time = discrete", r#"Some("Z[i]") None Some(Discrete)"#),
        ("ring = Q(a, b) % mine", r#"Some("Q(a, b)") None None"#),
        ("ring = 'Z/12';\ntitle = Bob's 50% plant (old, #2", r#"Some("Z/12") Some("Bob's 50% plant (old, #2") None"#),
        ("Ring: GF(7)\ntitle = 'It''s; fine';", r#"Some("GF(7)") Some("It's; fine") None"#),
        ("time = discret", "!continuous or discrete"),
    ];
    check_with(&cases, settings);
}

#[test]
fn a_script_ends_where_matlab_would_end_it() {
    check(&[
        ("A = 1; k = 1;\nif k == 1, return, end\nA = 2", "1"),
        ("A = 1; k = 0;\nif k, return, end\nA = 2", "2"),
        ("A = 1;\nif rank(A) < 1, disp('no'), return, end\nA = 2", "2"),
        ("flag = true; A = 1; if flag, A = 2; end", "2"),
        ("A = 1; B = 1; clear all\nA = 2", "2"),
        ("a = [1 2]; a = a' * a; b = [0; 1];\nfunction g()\nA = 0; B = 0;\nend", "1 2; 2 4 | 0; 1"),
        ("function f()\nglobal A\nA = 1;\ng();\nend\nfunction g()\nglobal A\nA = 2;\nend", "!file:4:1"),
    ]);
}

#[test]
fn models_and_families_of_names_are_followed() {
    let model = "sys = ss([0 1; 2 3], [0; 1], [1 0], 0, 'StateName', {'x', 'v'});";
    let uses = [
        ("[A, B] = ssdata(sys);", "0 1; 2 3 | 0; 1"),
        ("A = sys.a; B = sys.b;", "0 1; 2 3 | 0; 1"),
        ("sys.a(1, 1) = 5; [A, B] = ssdata(sys);", "5 1; 2 3 | 0; 1"),
        ("sys.a = expm(sys.a);", "!expm"),
    ];
    check_with(&uses, |text| crate::read(format!("{model} {text}")));
    check(&[
        ("Ac = [0 1; 2 3]; Bc = [0; 1]; Cc = [1 0];", "0 1; 2 3 | 0; 1 | 1 0"),
        ("A1 = eye(2); B1 = [0; 1]; A2 = eye(2); B2 = [1; 0];", "!it has `A1`"),
        ("A = [0 1; 2 3]; B = [0; 1]; C = [B A*B];", "0 1; 2 3 | 0; 1"),
    ]);
}

#[test]
fn a_name_with_no_value_is_a_scalar_or_an_error() {
    check(&[
        ("B = [0; 1]; A = eye(2) - B*K", "!`K` has no value"),
        ("A = k * eye(2)", "k 0; 0 k"),
        ("syms k\nA = eye(2) + k", "k+1 k; k k+1"),
        ("A = [1 rand]", "!not known"),
        ("syms k m\nA = subs([k/m 1], [k m], [1 2])", "1/2 1"),
        ("A = [cos(pi) sin(pi/2) cos(2*pi/3) sind(-30) det([1 2; 3 4])]", "-1 1 -1/2 -1/2 -2"),
        ("A = cos(pi/4)", "!not a rational number"),
        ("A = triu(ones(2)) + 2 * tril(ones(2)) + sparse(2, 2)", "3 1; 2 3"),
    ]);
}

#[test]
fn what_may_matter_and_is_skipped_draws_a_warning() {
    let warnings = |text: &str| source(format!("A = 1; B = 1;\n{text}")).unwrap().warnings().join("\n");
    assert!(warnings("tune_plant").starts_with("file:2:1: `tune_plant` is not run"));
    assert!(warnings("sys = ss(A, B, 1, 0, 0.1);").contains("--discrete"));
    assert_eq!(warnings("clc\nfigure\nA\nss(A, B, 1, 0, 'InputName', 'u')"), "");
}

#[test]
fn a_model_that_differs_from_the_matrices_draws_a_warning() {
    let warnings = |text: &str| source(format!("A = [0 1; 2 3]; B = [0; 1];\n{text}")).unwrap().warnings().join("\n");
    assert!(warnings("sys = ss(A', B, [1 0], 0)").starts_with("file:2:1: this model has `A'` for A"));
    assert!(warnings("step(ss(A, 2*B, [1 0], 0))").contains("`2*B` for B"));
    assert!(warnings("C = [1 0]; sys = ss(A, B, -C, 0)").contains("`-C` for C"));
    assert_eq!(warnings("sys = ss(A, B, [1 0], 0); loop = ss(A - B*[1 1], B, [1 0], 0)"), "");
    assert_eq!(warnings("sys = ss(A', B, [1 0], 0); [A, B] = ssdata(sys)"), "");
}

#[test]
fn clearing_follows_its_options_and_patterns() {
    let (cleared, kept) = ("0 0; 0 1 | 0; 1", "0 1; 0 1 | 0; 1");
    let commands = [
        ("clearvars -except B", cleared),
        ("clearvars('-except', 'B')", cleared),
        ("clear -x B", cleared),
        ("if 1 < 2\nclear A\nend", cleared),
        ("if 1 > 2\nclear A\nend", kept),
        ("clear -regexp ^A", cleared),
        ("clear A*", cleared),
        ("clearvars * -except -regexp ^B$", cleared),
        ("clearvars -except A B", kept),
        ("clear -regexp ^tmp ^A.", kept),
        ("clear -regexp ^[AC]", "!file:2:1: which variables"),
    ];
    check_with(&commands, |command| crate::read(format!("A = [0 1; 0 0]; B = [0; 1];\n{command}\nA(2, 2) = 1;")));
}

#[test]
fn conditions_are_joined() {
    let conditions = [
        ("n>1 && n<3", "1"),
        ("(n > 2) || (n + 1) * 2 == 6", "1"),
        ("(n == 2 || n == 3 && n == 4)", "1"),
        ("n == 2 | n == 3 && n == 4", "0"),
        ("~(n > 1) || ~n", "0"),
        ("n > 1 && k < 3", "!file:2:13: this condition"),
        ("1 < n < 3", "!this condition"),
    ];
    check_with(&conditions, |condition| crate::read(format!("n = 2; A = 0;\nif {condition}\nA = 1;\nend")));
    check(&[("n = 2\nA = 0\nif not n == 3 and (n < 1 or n > 1):\n    A = 1", "1")]);
}

#[test]
fn rows_and_columns_are_deleted() {
    let deletions = [
        ("A(2, :) = []", "1 2 3"),
        ("A(:, [1 end]) = [ ];", "2; 5"),
        ("A = A(1, :); A(2) = []", "1 3"),
        ("A(3, :) = []", "!outside"),
        ("A(1:2) = []", "!whole rows or columns"),
    ];
    check_with(&deletions, |deletion| crate::read(format!("A = [1 2 3; 4 5 6]; {deletion}")));
}

#[test]
fn transfer_functions_are_read_as_they_are_written() {
    let read = |text: &str| crate::matrices(&source(text)?, &["G"]);
    let pairs = [
        ("G(s)=1/(s+1)", "1/(s+1)"),
        ("G(z) = [1/z, 2]", "[1/z, 2]"),
        ("num=[1 3]; den=[1 3 2]; sys=tf(num,den)", "(s+3)/(s^2+3*s+2)"),
        ("G=tf([1],[1 -0.5],0.1)", "1/(z-1/2)"),
        ("G=tf(1,[1 2],0)", "1/(s+2)"),
        ("G=zpk([],[-1 -2],3)", "3/(s^2+3*s+2)"),
        ("G=zpk(1,[0 2],3,-1)", "(3*z-3)/(z^2-2*z)"),
    ];
    for (text, plain) in pairs {
        assert_eq!(read(text).unwrap(), read(&format!("G = {plain}")).unwrap(), "{text}");
    }
    let others = [
        ("s = 2; G = [1 2]; G(s) = 5", "1 5"),
        ("G = zpk([], [-1+2i -1-2i], 3)", "!multiply each pair out"),
        ("P = tf(1, [1 1]); K = tf(1, [1 0]);", "!no `G`"),
        ("import control\nG = control.tf([1], [1, 2], dt=0.1)", "!sample time"),
    ];
    check_with(&others, |text| read(text));
}
