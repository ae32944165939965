"""The toolbox on the reported cases and the public plants, checked with FLINT and SymPy."""

import sys
from fractions import Fraction

import pytest
import sympy
from flint import fmpq, fmpq_mat, fmpq_poly

from conftest import ROOT, SHARED, answer, load

sys.set_int_max_str_digits(0)

CASES = load(SHARED / "cases" / "EXPECTED.json")
PLANTS = load(SHARED / "plants" / "EXPECTED.json")
JSON_PLANTS = [name for name in PLANTS if name.endswith(".json")]
OBSERVED_PLANTS = [name for name in PLANTS if "minimal_order" in PLANTS[name]]
SMALL_PLANTS = [name for name in JSON_PLANTS if PLANTS[name]["states"] <= 11]
# test_plants.py runs the cases of these commands.
MAIN_JOB = {"classify", "reduce", "ideals", "smith", "hermite"}


def number(entry):
    return fmpq(*Fraction(entry).as_integer_ratio())


def matrix(rows):
    return fmpq_mat([[number(entry) for entry in row] for row in rows])


def plant(name):
    """Its path, and its matrices by name."""
    path = SHARED / "plants" / name
    return path, {key: matrix(rows) for key, rows in load(path).items() if key in ("A", "B", "C", "D")}


def markov(system, count):
    block = system["B"]
    for _ in range(count):
        yield system["C"] * block
        block = system["A"] * block


def matrices(result):
    return {key: matrix(result[key]) for key in "ABCTQ" if key in result}


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if case["command"][0] not in MAIN_JOB])
def test_a_reported_case_gets_the_right_value(name):
    path = SHARED / "cases" / name
    result = answer(*CASES[name]["command"], path)
    assert CASES[name]["expect"].items() <= result.items()
    if "K" in result:
        given = matrices(load(path))
        closed = given["A"] + given["B"] * matrix(result["K"])
        assert [str(c) for c in reversed(closed.charpoly().coeffs())] == result["closed_loop_coefficients"]


def test_every_case_has_an_expected_value():
    assert {path.name for path in (SHARED / "cases").iterdir()} == {"EXPECTED.json", *CASES}
    assert OBSERVED_PLANTS


@pytest.mark.parametrize("name", OBSERVED_PLANTS)
def test_a_plant_gets_its_minimal_order_and_keeps_its_markov_parameters(name):
    (path, given), order = plant(name), PLANTS[name]["minimal_order"]
    result, count = answer("realize", path), PLANTS[name]["states"] + order
    assert result["order"] == order == answer("form", "kalman", path)["blocks"][1]
    assert list(markov(matrices(result), count)) == list(markov(given, count))


@pytest.mark.parametrize("name", [name for name in OBSERVED_PLANTS if name in SMALL_PLANTS])
def test_a_plant_gets_that_order_from_its_transfer_matrix_too(name):
    path, given = plant(name)
    transfer, count = answer("transfer", path), 2 * PLANTS[name]["states"]
    result = answer("realize", "-", stdin={"G": transfer["G"]})
    assert result["order"] == transfer["hankel_rank"] == PLANTS[name]["minimal_order"]
    assert list(markov(matrices(result), count)) == list(markov(given, count)) == list(map(matrix, transfer["markov"]))


@pytest.mark.parametrize("name", JSON_PLANTS)
def test_the_movable_poles_of_a_plant_are_placed(name):
    (path, given), movable = plant(name), sum(PLANTS[name]["indices"])
    tests = answer("controllability", "--brief", path)
    assert (
        sorted((chain["length"] for chain in tests["chains"] if chain["length"]), reverse=True)
        == PLANTS[name]["indices"]
    )
    result = answer("place", path, "--poles=" + ",".join(["-1"] * movable))
    fixed, remainder = divmod((given["A"] + given["B"] * matrix(result["K"])).charpoly(), fmpq_poly([1, 1]) ** movable)
    assert remainder == 0 and given["A"].charpoly() % fixed == 0
    assert result["uncontrollable_polynomial"] == tests["uncontrollable_polynomial"]


@pytest.mark.parametrize(
    "name", [name for name in SMALL_PLANTS if sum(PLANTS[name]["indices"]) == PLANTS[name]["states"]]
)
def test_a_plant_is_similar_to_its_controller_form(name):
    path, given = plant(name)
    form = matrices(answer("form", "controller", path))
    assert form["T"].det() != 0 and form["Q"].det() != 0
    assert (given["A"] * form["T"], given["B"] * form["Q"]) == (form["T"] * form["A"], form["T"] * form["B"])


@pytest.mark.parametrize("name", SMALL_PLANTS)
def test_the_limit_of_a_gramian_exists_for_a_stable_plant(name):
    path, given = plant(name)
    result, a, forcing = (
        answer("gramian", "--time=inf", path, status=(0, 1)),
        given["A"],
        given["B"] * given["B"].transpose(),
    )
    is_discrete = result.get("time") == "discrete"
    roots = [root for root, _ in a.charpoly().complex_roots()]
    assert result["stable"] == all(abs(root) < 1 if is_discrete else root.real < 0 for root in roots)
    if result["stable"]:
        w = matrix(result["infinite"])
        assert (w - a * w * a.transpose() if is_discrete else -(a * w + w * a.transpose())) == forcing


def test_the_printed_functions_of_time_satisfy_their_equations():
    def parsed(rows):
        return sympy.Matrix(sympy.sympify(rows))

    t, path = sympy.Symbol("t"), ROOT / "examples" / "toolbox" / "two-lags.txt"
    system = {"A": [[-1, 2, 1, 0], [-2, -1, 0, 1], [0, 0, -1, 2], [0, 0, -2, -1]], "B": [[0], [0], [0], [1]]}
    a, b, result = parsed(system["A"]), parsed(system["B"]), answer("gramian", "-", stdin=system)
    exponential, w = parsed(result["exponential"]), parsed(result["gramian"])
    assert exponential.subs(t, 0) == sympy.eye(4) and (exponential.diff(t) - a * exponential).expand().is_zero_matrix
    assert w.subs(t, 0).is_zero_matrix and (w.diff(t) - a * w - w * a.T - b * b.T).expand().is_zero_matrix

    u = sympy.sympify(answer("steer", path, "--to=1,0", "--min-energy")["u"][0])
    response = [sympy.exp(t - 1) - sympy.exp(2 * t - 2), sympy.exp(2 * t - 2)]
    assert [float(sympy.Integral(x * u, (t, 0, 1)).evalf()) for x in response] == pytest.approx([1, 0], abs=1e-9)
