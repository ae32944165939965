"""Public plants, and inputs on which other tools failed their users."""

import pytest

from conftest import SHARED, answer, load

PLANTS = load(SHARED / "plants" / "EXPECTED.json")
CASES = load(SHARED / "cases" / "EXPECTED.json")
MAIN_JOB = {"classify", "reduce", "ideals", "smith", "hermite"}


@pytest.mark.parametrize("flags", [[], ["--compact"]], ids=["paper", "compact"])
@pytest.mark.parametrize("name", [name for name in PLANTS if name.endswith(".json")])
def test_a_plant_gets_its_indices_and_a_certificate(name, flags, check):
    path = SHARED / "plants" / name
    result = answer("reduce", path, *flags)
    assert (result["n"], result["indices"]) == (PLANTS[name]["states"], PLANTS[name]["indices"])
    assert {"transform", *([] if flags else ["basis"])} <= set(check(load(path), result))
    assert answer("classify", path).items() <= result.items()
    assert answer("verify", "-", stdin=result)["valid"]


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if case["command"][0] in MAIN_JOB])
def test_a_reported_case_gets_the_right_value(name):
    assert CASES[name]["expect"].items() <= answer(*CASES[name]["command"], SHARED / "cases" / name).items()
