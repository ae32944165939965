"""Results over every ring, checked with FLINT's and SymPy's arithmetic."""

import json
import random

import pytest
import sympy
from sympy.matrices.normalforms import invariant_factors

from conftest import ROOT, SHARED, answer, load

X = sympy.Symbol("x")
# Each ring, and an element that generates it over the integers.
RINGS = {
    "Q[x]": X,
    "GF(5)[x]": X,
    "GF(2)[x]": X,
    "Z[i]": sympy.I,
    "Z[1/6]": sympy.Rational(1, 6),
    "Z/4": 1,
    "Z/12": 5,
    f"Z/{2**64}": 3**39,
    f"Z/{6**30}": 7**27,
}
# The domains, with a prime of each.
PRIMES = {"Z": 7, "Q[x]": X**2 + 1, "GF(5)[x]": X + 2, "Z[i]": 2 + sympy.I, "Z[1/6]": 5}


def spelled(matrix):
    return [[str(x).replace("**", "^").replace("I", "i") for x in row] for row in matrix.expand().tolist()]


def disguised(rng, ring, a, b):
    """The pair after a feedback and some elementary changes of state, as a system file."""
    n, m = b.shape

    def draw():
        return rng.randint(-2, 2) + rng.randint(-1, 1) * RINGS.get(ring, 1)

    a = a + b * sympy.Matrix(m, n, lambda *_: draw())
    for _ in range(2 * n):
        step = sympy.eye(n)
        step[tuple(rng.sample(range(n), 2))] = draw()
        a, b = (step * a * (2 * sympy.eye(n) - step)).expand(), step * b
    return {"ring": ring, "A": spelled(a), "B": spelled(b)}


def brunovsky_pair(indices, m):
    a = sympy.diag(*(sympy.Matrix.jordan_block(k, 0) for k in indices))
    return a, sympy.Matrix(a.rows, m, lambda i, j: int(j in range(len(indices)) and i + 1 == sum(indices[: j + 1])))


@pytest.mark.parametrize("ring", RINGS)
@pytest.mark.parametrize(("indices", "m"), [([3], 1), ([2, 1], 3), ([2, 2], 2)])
def test_a_certificate_holds(check, ring, indices, m):
    system = disguised(random.Random(m), ring, *brunovsky_pair(indices, m))
    result = answer("reduce", "-", stdin=system)
    assert result["indices"] == indices
    assert {"transform", "basis"} <= set(check(system, result))


@pytest.mark.parametrize("modulus", [4, 6, 8, 12, 36, 360, 2**64, 10**30])
def test_the_modules_over_z_mod_n_are_flints(check, modulus):
    rng = random.Random(modulus)
    for _ in range(15):
        n, m = rng.randint(1, 6), rng.randint(1, 3)
        a, b = (
            [[rng.choice((0, 1, 2, 3, 4, 6)) * rng.randrange(modulus) for _ in range(k)] for _ in range(n)]
            for k in (n, m)
        )
        system = {"ring": f"Z/{modulus}", "A": a, "B": b}
        assert "modules" in check(system, answer("reduce", "-", stdin=system, status=(0, 1)))


@pytest.mark.parametrize(("ring", "prime"), PRIMES.items())
def test_two_state_transforms_hold(check, ring, prime):
    rng, checker = random.Random(2), check.__globals__
    system = disguised(rng, ring, sympy.Matrix([[0, 0], [4, 0]]), sympy.diag(1, prime**2))
    form = answer("reduce", "-", stdin=system, status=1)["normal_form"]
    target = [[0, 0], [form["f"], 0]], [[1, 0], [0, form["d"]]]
    checker["check_transform"](checker["ring_named"](ring), system, target, form["transform"])


@pytest.mark.parametrize(("ring", "prime"), PRIMES.items())
def test_an_equivalence_holds(check, tmp_path, ring, prime):
    rng, checker = random.Random(3), check.__globals__
    first, second = (disguised(rng, ring, sympy.Matrix([[0, 0], [f, 0]]), sympy.diag(1, prime)) for f in (1, 9))
    (tmp_path / "second.json").write_text(json.dumps(second))
    transform = answer("equiv", "-", tmp_path / "second.json", stdin=first)["transform"]
    arithmetic = checker["ring_named"](ring)
    checker["check_transform"](arithmetic, first, (second["A"], second["B"]), transform)
    assert arithmetic.invertible(transform["P"])


@pytest.mark.parametrize("seed", range(6))
def test_a_smith_diagonal_over_q_x_is_sympys(seed):
    rng = random.Random(seed)
    left, right = (
        sympy.Matrix(*shape, lambda *_: rng.randint(-1, 1) + rng.randint(0, 1) * X) for shape in ((3, 3), (3, 4))
    )
    matrix = (left * sympy.diag(1, X - 1, X**2 - X) * right).expand()
    expected = [
        sympy.Poly(d, X, domain="QQ").monic().as_expr() if d else 0 for d in invariant_factors(matrix, sympy.QQ[X])
    ]
    found = answer("smith", "-", stdin={"ring": "Q[x]", "matrix": spelled(matrix)})["diagonal"]
    assert [sympy.sympify(d) for d in found] == expected + [0] * (3 - len(expected))


def test_the_reported_column_of_polynomials():
    case = load(SHARED / "cases" / "EXPECTED.json")["smith-polynomial-column.json"]
    assert answer("smith", SHARED / "cases" / "smith-polynomial-column.json")["diagonal"] == case["expect"]["diagonal"]


@pytest.mark.parametrize("name", ["delay", "code-z4", "projective"])
def test_an_example_holds(check, name):
    path = ROOT / "examples" / "rings" / f"{name}.json"
    assert check(load(path), answer("reduce", path, status=(0, 1)))
