"""Symbolic and time-varying results, against the reference checker and SymPy."""

import itertools
import random

import pytest
import sympy

from conftest import ROOT, answer, load

EXAMPLES = sorted((ROOT / "examples" / "symbolic").glob("*.json"))


def parsed(text):
    return sympy.sympify(text, rational=True)


def matrix(rows):
    return sympy.Matrix([[parsed(x) for x in row] for row in rows])


def factors(polynomials):
    """The irreducible factors, each up to a number."""
    return {factor for p in polynomials for factor, _ in sympy.factor_list(p)[1]}


def seeded(seed, names, n, m):
    draw = random.Random(seed)

    def entry():
        name, number = draw.choice(names), draw.randint(1, 3)
        return draw.choice(["0", "0", str(number), name, f"{name}-{number}", f"{number}/{name}"])

    return {key: [[entry() for _ in range(columns)] for _ in range(n)] for key, columns in (("A", n), ("B", m))}


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_examples_pass_the_checker(check, path):
    result = answer("reduce", path)
    assert check(load(path), result) == ["transform", "basis"]
    assert answer("classify", path)["indices"] == result["indices"]


@pytest.mark.parametrize("time", ["continuous", "discrete"])
@pytest.mark.parametrize("seed", range(4))
def test_varying_systems_pass_the_checker(check, time, seed):
    inputs = 1 + seed % 3
    # The checker can take over a minute on one chain of three states with a parameter.
    system = {"varying": "t", "time": time, **seeded(seed, ["t", "t", "t", "a"], min(3, inputs + 1), inputs)}
    assert check(system, answer("reduce", "-", stdin=system)) == ["transform", "basis"]


@pytest.mark.parametrize("seed", range(12))
def test_the_condition_for_one_input_is_the_kalman_determinant(seed):
    system = seeded(seed, ["a", "b", "c"], 3, 1)
    a, b = matrix(system["A"]), matrix(system["B"])
    determinant = sympy.cancel(sympy.Matrix.hstack(b, a * b, a * a * b).det(method="berkowitz"))
    poles = factors(sympy.denom(x) for x in [*a, *b])
    for command in ("classify", "reduce"):
        result = answer(command, "-", stdin=system)
        assert result["reachable"] == (determinant != 0)
        assuming = [parsed(x) for x in result["assuming"]]
        assert poles <= factors(assuming)
        assert all(power == 1 for p in assuming for _, power in sympy.factor_list(p)[1])
        assert all(sympy.gcd(p, q) == 1 for p, q in itertools.combinations(assuming, 2))
        if result["reachable"]:
            assert factors(map(parsed, result["critical"])) == factors([sympy.numer(determinant)]) - poles
