//! What is pasted from Python, Mathematica and LaTeX.

use crate::check;

#[test]
fn numpy() {
    check(&[
        ("A = np.array([[0, 1], [-2., 1 -3]], dtype=np.float64)\nB = np.array([0, 1])", "0 1; -2 -2 | 0; 1"),
        ("array([[ 0. ,  1. ],\n       [-2. , -3.5]], dtype=float32)", "0 1; -2 -7/2"),
        ("[[ 0.  1.\n   2.]\n [-2. -3.\n   4.e-01]]", "0 1 2; -2 -3 2/5"),
        ("A = [[0, 1], [2, 3]]\nB = [[0], [1]]", "0 1; 2 3 | 0; 1"),
        ("M = np.array([[1, 2], [3, 4]])\nA = M * M\nB = M @ M.T", "1 4; 9 16 | 5 11; 11 25"),
        ("A = np.block([[np.zeros((1, 1)), np.eye(1)], [-np.ones((1, 2))]])\nB = np.zeros(2)", "0 1; -1 -1 | 0; 0"),
        ("A = np.eye(3, k=1) + np.diag([1, 2], -1)", "0 1 0; 1 0 1; 0 2 0"),
        ("A = np.zeros((2, 2))\nfor i in range(2):\n    A[i, -1] = i + 1\nA[0][0] += 5", "5 1; 0 2"),
        ("A = np.arange(6).reshape(2, -1)[:, 1:] + np.eye(2)", "2 2; 4 6"),
        ("A = np.array([[1 + 2j, 2**3**2]])", "2*i+1 512"),
        ("'''A = 5\n'''\nA = np.array([[1]])  # [\ndef f(x):\n    A = 2\n    return A\nprint(A % 2)", "1"),
        ("A = np.array([[1, 2], [3]])", "!file:1:23: the rows differ"),
        ("[[1 2 ... 8 9]\n [1 2 ... 8 9]]", "!left out"),
        ("A = np.array([[1, np.nan]])", "!NaN"),
        ("A = np.array([[np.sqrt(2)]])", "!not a rational number"),
        ("A = np.array([[0] * 2] * 2)", "!plain list"),
        ("A = np.eye(2)\nnp.fill_diagonal(A, 3)", "!file:2:1"),
        ("A = np.eye(2)\nM = A\nM[0, 1] = 3", "!shares its entries"),
        ("import sympy\nr = [0, 1]\nA = [r, [2, 3]]\nr[0] = 5", "!shares its entries"),
        ("import sympy\nr = [0, 1]\nA = [r, [2, 3]]\nr = [5, 5]", "0 1; 2 3"),
        ("A = np.eye(2)\nM = A.copy()\nM[0, 1] = 3", "1 0; 0 1"),
        ("A = np.array([[1.5]]).astype(int)", "!not understood"),
    ]);
}

#[test]
fn whole_python_programs() {
    let start = "import numpy as np\nA = np.eye(2)\n";
    let changes = [
        ("def f(M):\n    M[0, 0] = 9\nf(A)", "!file:5:1"),
        ("def f():\n    A[0, 0] = 9\nf()", "!file:5:1"),
        ("def f(M, x):\n    x[0] = M[0, 0]\nf(A, y)", "1 0; 0 1"),
        ("for row in A:\n    row[0] = 5", "!file:3:1"),
        ("M = np.asarray(A)\nM *= 2", "!shares its entries"),
        ("np.multiply(A, 2, out = A)", "!file:3:1"),
        ("A = np.concatenate((A, np.array([3, 4], float)[:, None]), axis=1).astype(float)", "1 0 3; 0 1 4"),
        ("A = np.concatenate([A, A])[1:3]", "0 1; 1 0"),
    ];
    crate::check_with(&changes, |change| crate::read(format!("{start}{change}")));
    check(&[
        ("from control.matlab import *\nA = [[1 -2]]\nfor i in range(3):\n    print(i)", "-1"),
        ("A = np.matrix('0 1; 2, -3')", "0 1; 2 -3"),
        (">>> A = np.array([[0, 1],\n...               [2, 3]])", "0 1; 2 3"),
        ("A = array([[0, 1],\n       ...,\n       [2, 3]])", "!left out"),
        ("g = 2\nm = 3\ndef main(m):\n    A = np.array([[g, m]])\nmain(4)", "2 m"),
        ("class P:\n def __init__(self):\n  self.g = 2\n  self.A = self.g * np.eye(2)\n  self.K = f(1)", "2 0; 0 2"),
    ]);
}

#[test]
fn python_with_no_import() {
    let changes = [
        ("B.reverse()", "!file:3:1: this statement changes `B`"),
        ("B.reverse();", "!file:3:1"),
        ("B[0].append(1)", "!file:3:1: this statement changes `B`"),
        ("import numpy\nB[len(A) - 1].append(1)", "!file:4:1"),
        ("last = B.pop()", "!file:3"),
        ("del B[0]", "!file:3:1"),
        ("A = [[0]*2]*2", "!plain list"),
        ("B = [1]*2", "!plain list"),
        ("n = 2\nB = [1] * n", "!plain list"),
        ("B = 2*[1]", "!plain list"),
        ("B = [0] + [1]", "!plain list"),
        ("B = B * 2", "!plain list"),
        ("B += [[2]]", "!plain list"),
        ("n = 7//2\nB = [[0], [n]]", "!file:3"),
        ("names = []\nnames.append(B)", "0 1; 0 0 | 0; 1"),
        ("B = -1/2*[[0], [1]]", "0 1; 0 0 | 0; -1/2"),
        ("B = [0; 1]*2", "0 1; 0 0 | 0; 2"),
        ("B = [0 1]*2", "0 1; 0 0 | 0; 2"),
    ];
    crate::check_with(&changes, |change| crate::read(format!("A = [[0, 1], [0, 0]]\nB = [[0], [1]]\n{change}")));
}

#[test]
fn a_list_picks_rows_or_columns() {
    let parts = [
        ("[:, [2]]", "2; 5"),
        ("[:, [-1, 0]]", "2 0; 5 3"),
        ("[[1, 0]]", "3 4 5; 0 1 2"),
        ("[[1], 1:]", "4 5"),
        ("[:, [3]]", "!out of range"),
        ("[[0, 1], [0, 1]]", "!two lists"),
        ("[[True, False]]", "!a mask"),
    ];
    crate::check_with(&parts, |part| crate::read(format!("import numpy as np\nA = np.arange(6).reshape(2, 3){part}")));
}

#[test]
fn sympy() {
    check(&[
        (
            "from sympy import *\nk, m = symbols('k m', positive=True)\nA = Matrix([[0, 1], [-k/m, Rational(1, 3)]])",
            "0 1; -k/m 1/3",
        ),
        ("Matrix([\n[   0,    1],\n[-k**2, -1/2]])", "0 1; -k^2 -1/2"),
        (
            "M = sp.Matrix([[1, 2], [3, 4]])\nA = M * M + sp.zeros(2)\nB = sp.Matrix([0, S(1)/2])",
            "7 10; 15 22 | 0; 1/2",
        ),
        ("w = Symbol('omega')\nA = Matrix(2, 2, [1, w, 3, 4]) + diag(1, 2)", "2 omega; 3 6"),
        ("A = Matrix([[1, 2], [3, 4]])\nA.row_swap(0, 1)", "!file:2:1"),
        ("A = Matrix([[1, 2], [3, 4]]) * np.array([[1, 2], [3, 4]])", "!with @"),
    ]);
}

#[test]
fn mathematica() {
    check(&[
        ("{{1, 2 -3}, {2 a b, 1.5*^-3}}", "1 -1; 2*a*b 3/2000"),
        (
            "(* a (* nested *) note *)\nA = {{0, 1},\n {-\\[Omega]^2, Subscript[k, 1]}};\nB = {0, 1};",
            "0 1; -omega^2 k_1 | 0; 1",
        ),
        ("m = {{1, 2}, {3, 4}}; A = m.m - IdentityMatrix[2]; B = Transpose[m] m", "6 10; 15 21 | 1 6; 6 16"),
        ("Out[3]= {{0.5`, 1/2 x}} // MatrixForm", "1/2 x/2"),
        ("A = {{1, 2}, {3, 4}}; A[[1, 2]] = 0", "!not understood"),
        ("A = {{1, 2}, {3, 4}}; Do[A[[i, i]] = 0, {i, 2}]", "!file:1"),
        ("A = {{1, 2}} +\n {{3, 4}}", "4 6"),
        ("A = {{Sin[t]}}", "!a function of time"),
    ]);
}

#[test]
fn latex() {
    let matrix = |cells: &str| format!(r"\begin{{bmatrix}} {cells} \end{{bmatrix}}");
    let cases = [
        (r"0 & 1 \\ -\frac{K}{M_1} & -\dfrac12 \\", "0 1; -K/M_1 -1/2"),
        (r"mg & 2\zeta\omega_n & k_{12}^2 & x^{-1}", "g*m 2*omega_n*zeta k_12^2 1/x"),
        (r"1.5\times10^{-3} & \phantom{-}2{,}5 & {-}1 & \left(a+1\right)b", "3/2000 5/2 -1 a*b+b"),
        ("1 & 2 \\\\[2pt] % no & 3\n \\hline 3 & \\mathrm{kp}", "1 2; 3 kp"),
        (r"1 & 2 \\ 3", "!the rows differ"),
        (r"1 & \cdots & 2", "!left out"),
        (r"\sqrt{2}", "!not a rational number"),
        (r"\sin t", "!a function of time"),
        (r"-cos\theta", "!`cos(…)` is not a rational function"),
        (r"sin(t)", "!`sin(…)` is not a rational function"),
        (r"mgl sinh x", "!`sinh(…)`"),
        (r"2ktan\phi", "!`tan(…)`"),
        (r"ln(x)", "!`ln(…)`"),
        (r"ln \\ cs", "l*n; c*s"),
        (r"a(t)", "!not a known function"),
        (r"1/2m", "!above or below"),
        (r"1 & & 2", "!empty"),
        (r"1\,000", "!expected"),
        (r"\phi - \varphi & \bar{a}_1 & \Delta t^2 \\ \ \\ 1 & 2 & 3", "phi-varphi a_bar_1 Delta_t^2; 1 2 3"),
        (r"1\frac{1}{2}", "!mixed number"),
    ];
    crate::check_with(&cases, |cells| crate::read(matrix(cells)));
    let (a, b, row) = (matrix(r"0 & 1 \\ 2 & 3"), matrix(r"0 \\ 1"), matrix("0 & 1"));
    let system = "0 1; 2 3 | 0; 1";
    let cases = [
        (format!("A = {a}\nB = {b}"), system),
        (format!("A = {a} B = {b}"), system),
        (format!(r"Let $\mathbf{{A}}={a}$ and $\mathbf B = {row}^{{T}}$."), system),
        (format!(r"\begin{{align}} F &= {a}, \quad\text{{and}}\quad G = {b} \end{{align}}"), system),
        (format!(r"\dot{{x}}(t) = {a} x(t) + {b} u(t), \\ y = {row} x"), "0 1; 2 3 | 0; 1 | 0 1"),
        (format!(r"\dot x = {a} x + {b} u"), system),
        (format!(r"A = -{a}, B = \frac{{1}}{{m}} {b}"), "0 -1; -2 -3 | 0; 1/m"),
        (r"A = \left[\begin{array}{c|c} 1 & 2 \end{array}\right]".into(), "1 2"),
        (format!("A = {a}^{{-1}}"), "!not understood"),
        (format!("A = {a} + {a}"), "!not understood"),
        (format!("A = {a}{a}"), "!not understood"),
        (r"A = \begin{pmatrix} 1 & 2".into(), "!cut off"),
    ];
    crate::check_with(&cases, |text| crate::read(text));
}

/// `text` with `@` for a matrix A, `#` for a column B, and `<` and `>` around other cells.
fn document(text: &str) -> String {
    let text = text.replace('@', r"<0 & 1 \\ 2 & 3>").replace('#', r"<0 \\ 1>");
    text.replace('<', r"\begin{bmatrix}").replace('>', r"\end{bmatrix}")
}

#[test]
fn latex_as_papers_have_it() {
    let systems = [
        r"<\dot{x}_1 \\ \dot{x}_2> = @ <x_1 \\ x_2> + # u",
        r"\mathbf{\dot{x}} = <\dot x \\ \ddot x> = @ <x \\ \dot x> + # F(t)",
        r"\frac{d}{dt} <\theta \\ i> = @ <\theta \\ i> \\ &+ # V",
        r"\dot z = \underbrace{@}_{A} z + \underbrace{#}_{B} v",
        r"\delta\dot x = # <u_1> + @ \delta x",
        r"x_{k+1} = @ x_k + # u_k",
        r"Let's take $A(t) \triangleq @ \in \mathbb{R}^{2\times 2}$ and $B := <0 & 1>^\mathsf{T}$.",
        r"$A = @$, $B = #$, so $\dot x = @ x + # u$, $<B & AB> = @$, $C = <B & AB>$ and $\mathcal{C} = @$.",
        r"A_c = @, \quad B_c = <0 \\ 10> \times 10^{-1}",
    ];
    crate::check_with(&systems.map(|text| (text, "0 1; 2 3 | 0; 1")), |text| crate::read(document(text)));
    let others = [
        r"E \dot x = @ x + # u",
        r"\ddot x = @ x + # u",
        r"<\ddot x \\ \ddot y> = @ <x \\ y> + # u",
        r"<m \dot x \\ \dot y> = @ <x \\ y> + # u",
        r"<\dot x \\ \dot y> = @ <y \\ x> + # u",
        r"\dot x = @ x(t-1) + # u",
        r"\dot x = @ x + # u + # w",
        r"\dot x = -\left( @ x + # u \right)",
        r"A = T^{-1} @, B = #",
        r"A = @ mgl, B = #",
        "A = @\n + I, B = #",
    ];
    crate::check_with(&others.map(|text| (text, "!not understood")), |text| crate::read(document(text)));
    check(&[(&document(r"A = @, A = 2 @"), "!given twice")]);
    let time = |text| crate::source(document(text)).unwrap().time();
    assert_eq!(time(r"<x(k+1) \\ y(k+1)> = @ <x(k) \\ y(k)> + # u(k)"), Some(brunovsky::Time::Discrete));
    assert_eq!(time(systems[0]), None);
}
