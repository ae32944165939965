"""The installed package: what it takes, what it gives, and how it runs."""

import doctest
import json
import math
import multiprocessing
import pickle
import random
import re
import signal
import subprocess
import sys
import threading
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import control
import numpy
import pytest
import scipy.signal
import scipy.sparse
import sympy

import brunovsky

ROOT = Path(__file__).resolve().parents[2]
A, B = [[0, 1], [Fraction(1, 10), -3]], [[0], [2]]
FLOATS = [[0.0, 1.0], [0.1, -3.0]]


def dense(n, m):
    rng = random.Random(n)
    return ([[rng.randint(-9, 9) for _ in range(columns)] for _ in range(n)] for columns in (n, m))


@pytest.mark.parametrize(
    "system",
    [
        (A, B),
        (FLOATS, [0, 2]),
        ([["0", "1"], ["1/10", "-3"]], [["0"], ["2"]]),
        (((0, 1), (Decimal("0.1"), -3)), B),
        ("[0 1; 0.1 -3]", "[0; 2]"),
        (numpy.array(FLOATS), numpy.array([0, 2])),
        (numpy.array(FLOATS, dtype=numpy.float32), numpy.array(B, dtype=numpy.uint8)),
        (numpy.array(A, dtype=object), B),
        (scipy.sparse.csr_array(FLOATS), B),
        (sympy.Matrix(A), sympy.Matrix(B)),
        (sympy.Matrix(FLOATS), B),
        (control.ss(FLOATS, B, [[1, 0]], 0),),
        (scipy.signal.StateSpace(FLOATS, B, [[1, 0]], [[0]]),),
        ({"A": A, "B": numpy.array(B)},),
        ("A = [0 1; 0.1 -3]; B = [0; 2]",),
    ],
)
def test_every_kind_of_input_is_the_same_system(system):
    result = brunovsky.reduce(*system)
    assert (result.A, result.B) == (A, B)
    assert result.transform.K == [[Fraction(-1, 20), Fraction(3, 2)]]


def test_files_results_and_sampling_times():
    path = ROOT / "examples" / "torsion.json"
    result = brunovsky.reduce(path)
    assert result == brunovsky.reduce(str(path)) == brunovsky.reduce(result)
    assert brunovsky.verify(result).valid and brunovsky.verify(json.loads(result.to_json())).valid
    assert brunovsky.classify(control.ss(FLOATS, B, [[1, 0]], 0, dt=0.1)).time == "discrete"


def test_exact_floats():
    assert brunovsky.reduce(FLOATS, B, exact_floats=True).A[1, 0] == Fraction(0.1)


def test_a_no_is_a_result():
    result = brunovsky.reduce([[0, 0], [2, 0]], [[1, 0], [0, 5]], ring="Z")
    assert (result.status, result.brunovsky, result.modules[0].torsion) == ("impossible", False, [5])
    assert result.exceptions == [{"at": 5, "indices": [2], "reachable": True}]
    assert result.keys() == list(json.loads(result.to_json()))
    with pytest.raises(AttributeError, match="not free"):
        _ = result.transform


def test_symbols_come_back_with_their_assumptions():
    mass, spring, rate = sympy.Symbol("S", positive=True), sympy.Symbol("lambda"), sympy.Symbol(r"\beta_{1}")
    a, b = sympy.Matrix([[0, 1], [-spring / mass, rate**2]]), sympy.Matrix([0, 1 / mass])
    result = brunovsky.reduce(a, b)
    p, k = result.transform.P.to_sympy(), result.transform.K.to_sympy()
    assert sympy.simplify(p * (a + b * k) * p.inv()) == sympy.Matrix([[0, 1], [0, 0]])
    assert [sympy.sympify(condition) for condition in result.assuming] == [mass]
    assert brunovsky.reduce(a, b, set={mass: 2, spring: Fraction(1, 3), rate: 0.5}).ring == "Q"


def test_gaussian_integers():
    assert brunovsky.hermite([[2 + 1j], [5]], ring="Z[i]").H.to_sympy() == sympy.Matrix([2 + sympy.I, 0])
    assert brunovsky.hermite([[2 + 1j]], ring="Z[i]").H.to_numpy().tolist() == [[2 + 1j]]
    with pytest.raises(brunovsky.InputError, match="complex"):
        brunovsky.classify([[1j]], [1])


def test_numbers_of_any_length():
    huge = 7**20000
    assert brunovsky.smith([[-huge]], ring="Z").diagonal == [huge]
    assert brunovsky.reduce([[0]], [Fraction(1, huge)]).basis.to_sympy()[0] == sympy.Rational(1, huge)


def test_conversions_and_notebooks():
    result = brunovsky.reduce(A, B)
    assert result.A.to_numpy().tolist() == FLOATS and numpy.array(result.A).tolist() == A
    assert sympy.Matrix(result.A) == sympy.Matrix(A)
    assert r"\frac{1}{10}" in result.A._repr_latex_()
    assert r"\begin{array}" in result._repr_latex_() and "subsection" not in result._repr_latex_()
    assert str(result).startswith("Over Q the system is reachable") and "## Certificate" in result._repr_markdown_()


def test_errors_are_exceptions_that_name_the_cause():
    with pytest.raises(ValueError, match="A:2:.*1/10 is not in Z"):
        brunovsky.classify(A, B, ring="Z")
    with pytest.raises(brunovsky.InputError, match="(?i)nan"):
        brunovsky.classify([[math.nan]], [1])
    with pytest.raises(brunovsky.InputError, match="states"):
        brunovsky.classes(states=-1, inputs=1)
    with pytest.raises(brunovsky.LimitError, match="classify"):
        brunovsky.reduce(*dense(40, 1), max_memory=100_000)
    with pytest.raises(TypeError, match="rnig"):
        brunovsky.classify(A, B, rnig="Z")
    with pytest.raises(TypeError, match="NoneType"):
        brunovsky.classify([[None]], [1])


def test_the_other_commands():
    s, t = sympy.symbols("s t")
    a, b, c = sympy.Matrix([[-1, 1], [0, -2]]), sympy.Matrix([0, 1]), sympy.Matrix([[1, 0]])
    assert (a + b * brunovsky.place(a, b, numpy.array([-3, -3])).K.to_sympy()).eigenvals() == {-3: 2}
    assert brunovsky.place(a, b, polynomial=(s + 3) ** 2).K == brunovsky.place(a, b, polynomial=[1, 6, 9]).K
    assert brunovsky.form("controller", a, b).A == [[0, 1], [-2, -3]]
    assert brunovsky.controllability(a, C=c, dual=True).rank == 2
    g = brunovsky.transfer(a, b, c).G.to_sympy()
    assert sympy.cancel(g[0] - 1 / (s + 1) / (s + 2)) == 0
    assert brunovsky.realize(g).order == brunovsky.realize(G="1/(s^2+1)").order == brunovsky.realize(a, b, c).order == 2
    assert brunovsky.realize(markov=[[[1]], [[2]], [[4]], [[8]]]).A == [[2]]
    w = brunovsky.gramian(a, b).gramian.to_sympy()
    assert sympy.expand(w.diff(t) - a * w - w * a.T - b * b.T).is_zero_matrix
    assert brunovsky.steer([[1]], [1], start=[1], to=[4], time=1, discrete=True).u == [[3]]
    assert brunovsky.ideals([[2, 4], [6, 8]], ring="Z").ideals == [2, 8]
    assert brunovsky.equiv((a, b), (A, B)).equivalent
    assert brunovsky.verify(brunovsky.prove(a, b, ring="Z")).valid
    assert brunovsky.census(ring="GF(2)", states=2, inputs=2).reachable == 168
    assert len(brunovsky.classes(states=6, inputs=3).classes) == 7


def test_only_a_yes_is_true():
    result = brunovsky.reduce(A, B)
    assert result and brunovsky.verify(result) and brunovsky.equiv((A, B), (A, [1, 0]))
    assert not brunovsky.verify(result.to_json().replace('"-1/20"', '"1"'))
    assert not brunovsky.equiv((A, B), (A, [0, 0])) and not brunovsky.reduce([[0]], [2], ring="Z")


def test_a_formula_is_not_computed_with_as_text():
    gain = brunovsky.place([[0, 1, 0], [0, 0, 1], ["k", 0, 5]], [0, 0, 1], [0, 0, 7]).K
    assert (-gain).to_sympy() == sympy.Matrix([[sympy.Symbol("k"), 0, -2]]) and -brunovsky.reduce(A, B).A == [
        [0, -1],
        [-A[1][0], 3],
    ]
    for misuse in (lambda x: x + x, lambda x: x * 2, lambda x: 2 * x):
        with pytest.raises(TypeError, match="to_sympy"):
            misuse(gain[0, 0])


def test_sympy_constants_and_functions():
    t = sympy.Symbol("t")
    assert brunovsky.reduce([[sympy.pi]], [1]).transform.K.to_sympy()[0] == -sympy.pi
    with pytest.raises(brunovsky.InputError, match="both called E"):
        brunovsky.classify(sympy.diag(sympy.E, sympy.Symbol("E")), [1, 1])
    with pytest.raises(brunovsky.InputError, match="f"):
        brunovsky.classify([[sympy.Function("f")(t)]], [1], varying=t)
    with pytest.raises(TypeError, match="ring is a name"):
        brunovsky.classify(A, B, ring=sympy.ZZ)


def test_poles_follow_a_whole_system():
    gain = brunovsky.place(A, B, [-1, -2]).K
    for system in (control.ss(FLOATS, B, [[1, 0]], 0), brunovsky.reduce(A, B), "A = [0 1; 0.1 -3]; B = [0; 2]"):
        assert brunovsky.place(system, [-1, -2]).K == gain
    with pytest.raises(TypeError, match="poles"):
        brunovsky.place(A, B)


def test_transfer_functions_of_other_packages():
    expected = brunovsky.realize(G="(s + 4)/(s^2 + 2*s + 0.5)")
    for g in ("(s + 4)/(s^2 + 2*s + 0.5)", control.tf([1, 4], [1, 2, 0.5]), scipy.signal.lti([1, 4], [1, 2, 0.5])):
        assert brunovsky.realize(g) == expected
    two_inputs = brunovsky.realize(control.tf([[[1], [1]]], [[[1, 1], [1, 2]]], dt=0.1))
    assert (two_inputs.B.shape, two_inputs.time) == ((2, 2), "discrete")


def test_results_and_errors_pickle():
    result = brunovsky.reduce([[0, sympy.Symbol("k", real=True)], [0, 0]], [0, 1])
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result and (str(copy), copy.to_latex()) == (str(result), result.to_latex())
    assert pickle.loads(pickle.dumps(result.basis)).to_sympy() == result.basis.to_sympy()
    assert type(pickle.loads(pickle.dumps(brunovsky.InputError("x")))) is brunovsky.InputError


def indices_of_dense(n):
    return brunovsky.reduce(*dense(n, 2)).indices


@pytest.mark.skipif(sys.platform != "linux", reason="fork is safe on Linux alone")
def test_a_forked_process_has_threads_of_its_own():
    assert indices_of_dense(80) == [40, 40]
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(indices_of_dense, [80]).get(timeout=300) == [40, 40]


def test_a_long_call_lets_python_run_and_stops_on_ctrl_c():
    # The timer is a Python thread, so it can only fire if the call has let go of the GIL.
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        brunovsky.census(ring="Z/8", states=2, inputs=2)
    assert "_engine.run" in str(caught.traceback[-1].statement)
    assert brunovsky.classify(A, B).reachable


def python(*arguments):
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=True).stdout


def test_no_other_package_is_imported():
    script = "import brunovsky, sys; print(brunovsky.reduce([[0.5]], [1]).basis, *sys.modules)"
    assert not {"numpy", "sympy", "scipy", "typing_extensions"} & set(python("-c", script).split())


def test_the_sweep_on_a_local_cluster():
    summary, *others = python(ROOT / "python" / "examples" / "sweep.py").splitlines()
    assert summary.startswith("30 of 36") and len(others) == 6
    assert all(re.fullmatch(r"a = (\S+), b = \1: indices \[2\]", line) for line in others)


def test_the_manual_and_the_docstrings():
    parser, runner = doctest.DocTestParser(), doctest.DocTestRunner()
    pages = [(ROOT / page).read_text("utf-8").replace("```", "\n") for page in ("README.md", "docs/python.md")]
    for text in [*pages, *(getattr(brunovsky, name).__doc__ for name in brunovsky.__all__)]:
        runner.run(parser.get_doctest(text, dict(vars(brunovsky)), "manual", None, 0))
    assert runner.failures == 0 and runner.tries > 10
