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
        ("A = np.eye(2)\nM = A.copy()\nM[0, 1] = 3", "1 0; 0 1"),
        ("A = np.array([[1.5]]).astype(int)", "!not understood"),
    ]);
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
        (r"a(t)", "!not a known function"),
        (r"1/2m", "!above or below"),
        (r"1 & & 2", "!empty"),
        (r"1\,000", "!expected"),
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
