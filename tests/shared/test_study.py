"""The long censuses, the proofs against SymPy, and LaTeX that must compile. Run these on a release build."""

import re
import shutil
import subprocess

import pytest
import sympy

from conftest import ROOT, SHARED, answer, load, run

RINGS = ["Q", "Z", "GF(7)", "GF(2^3)", "Z/12", "Z[i]", "Z[1/6]", "Q[x]", "GF(5)[x]", "Q(a,b)"]
VARYING = {"A": [["t", 1, 0], [0, 0, "t"], [1, 0, 0]], "B": [[0, 0], ["t", 0], [1, 1]], "varying": "t"}
COMMANDS = [
    "classify rings/family.json",
    "classify rings/projective.json",
    "reduce unreachable.txt",
    "reduce rings/code-gf4.json",
    "reduce rings/gaussian.json",
    "reduce symbolic/carts-one-force.json",
    "reduce symbolic/family-3-1.json",
    "reduce symbolic/varying-discrete.json",
    "equiv rings/two-states-1-7.json rings/two-states-2-7.json",
    "equiv rings/two-states-1-5.json rings/two-states-2-5.json",
    "ideals torsion.json",
    "smith matrix.txt",
    "hermite matrix.txt",
    "controllability toolbox/two-carts-one-force.txt",
    "controllability toolbox/fourth-order.txt --dual",
    "form kalman toolbox/two-carts-numeric.txt",
    "form controller toolbox/indices-3-1.txt",
    "place toolbox/fourth-order.txt --poles=-1,-2,-2+3i,-2-3i --digits 4",
    "place toolbox/two-carts-numeric.txt --poles=-1,-2,-3,-4",
    "gramian toolbox/two-lags.txt",
    "gramian toolbox/fourth-order.txt",
    "steer toolbox/two-lags.txt --from 0,0 --to 1,0 --time 2",
    "steer toolbox/two-lags.txt --from 0,0 --to 1,0 --time 2 --min-energy",
    "steer toolbox/counter.txt --from 0,0 --to 1,0 --time 2",
    "transfer toolbox/fourth-order.txt",
    "realize toolbox/markov.json",
    "generate --ring Z --indices 2,1",
    "generate --ring Z --obstruction Z/5 --inputs 1",
    "census --ring GF(2) --states 2 --inputs 2",
    "census --ring Z/6 --sample 20 --criterion projective",
    "classes --states 6 --inputs 3 --ring GF(2)",
]
needs_latex = pytest.mark.skipif(shutil.which("pdflatex") is None, reason="pdflatex is not installed")


@pytest.mark.parametrize(
    ("ring", "pairs", "reachable", "brunovsky", "others"),
    [
        ("Z/6", 1679616, 943488, {(1, 1): 373248, (2,): 124416}, {"2": 279936, "3": 165888}),
        ("Z/8", 16777216, 11010048, {(1, 1): 6291456, (2,): 1179648}, {"2": 2359296, "4": 1179648}),
    ],
)
def test_long_census(ring, pairs, reachable, brunovsky, others):
    found = answer("census", "--ring", ring, "--states", 2, "--inputs", 2)
    assert (found["pairs"], found["reachable"], found["reachable_orbits"]) == (pairs, reachable, 4)
    assert {tuple(row["indices"]): row["count"] for row in found["brunovsky"]} == brunovsky
    obstructed = [orbit for orbit in found["orbits"] if orbit["reachable"] and not orbit["brunovsky"]]
    assert {orbit["modules"][0]["torsion"][0]: orbit["count"] for orbit in obstructed} == others
    assert found["counterexamples"] == []
    assert found["formulas_agree"]


def test_the_census_catches_a_wrong_criterion():
    found = answer("census", "--ring", "Z/6", "--states", 2, "--inputs", 2, "--criterion", "projective", status=1)
    assert sorted(wrong["count"] for wrong in found["counterexamples"]) == [165888, 279936]
    for wrong in found["counterexamples"]:
        # An equivalence over Z/6 would give the same indices modulo 2 and modulo 3.
        system = {"A": wrong["A"], "B": wrong["B"]}
        two, three = (answer("classify", "-", "--ring", field, stdin=system) for field in ["GF(2)", "GF(3)"])
        assert sorted([two["indices"], three["indices"]]) == [[1, 1], [2]]


@pytest.mark.parametrize("ring", RINGS)
def test_a_larger_sample(ring):
    found = answer("census", "--ring", ring, "--sample", 200, "--states", 3, "--inputs", 2, "--seed", 1)
    assert (found["pairs"], found["counterexamples"]) == (200, [])


@pytest.mark.parametrize("ring", ["Z", "Q", "GF(7)"])
def test_generated_systems_have_the_answer_of_the_key(ring, check):
    sheet = answer("generate", "--ring", ring, "--states", 5, "--mixed", "--count", 8)
    for exercise in sheet["exercises"]:
        system = {"ring": ring, "A": exercise["A"], "B": exercise["B"]}
        claimed = {key: value for key, value in exercise["answer"].items() if key not in {"transform", "A2", "B2"}}
        assert check(system, {"format": 1, "ring": ring, **claimed})


@pytest.mark.parametrize("time", ["continuous", "discrete"])
def test_the_closing_identities_of_a_varying_proof(time):
    proof = answer("prove", "-", stdin={**VARYING, "time": time})
    parts = {key: value for claim in [proof, *proof["claims"]] for key, value in claim.items()}
    a, b, p, q, k, a_c, b_c = (sympy.Matrix(parts[key]) for key in ["A", "B", "P", "Q", "K", "A_c", "B_c"])
    t = sympy.Symbol("t")
    later, drift = (p.subs(t, t + 1), sympy.zeros(3)) if time == "discrete" else (p, p.diff(t))
    assert sympy.simplify(later * (a + b * k) + drift - a_c * p).is_zero_matrix
    assert sympy.simplify(later * b * q - b_c).is_zero_matrix


def compile_latex(source, folder):
    """The number of pages, after a check that nothing is missing and nothing runs into the margin."""
    (folder / "main.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "main.tex"]
    log = subprocess.run(command, cwd=folder, capture_output=True, encoding="latin-1", check=False).stdout
    pages = re.search(r"Output written on main\.pdf \((\d+) page", log)
    assert pages, log[-2000:]
    assert not re.findall(r".*(?:Overfull|Missing character|Warning).*", log)[:3]
    return int(pages[1])


@needs_latex
@pytest.mark.parametrize("ring", RINGS)
def test_a_worksheet_and_its_key_compile(ring, tmp_path):
    sheet = run("generate", "--ring", ring, "--states", 3, "--mixed", "--count", 4, "--latex")
    assert compile_latex(sheet, tmp_path) > 2


@needs_latex
@pytest.mark.parametrize(
    "system",
    [
        {**VARYING, "title": r"100% of R&D_1 {\bad} $5 #1 ~ ^"},
        {**VARYING, "time": "discrete"},
        {
            "A": [[0, 0, 1, 0], [0, 0, 0, 1], ["-K/M1", "K/M1", 0, 0], ["K/M2", "-K/M2", 0, 0]],
            "B": [[0], [0], [1], [0]],
        },
    ],
)
def test_a_proof_compiles(system, tmp_path):
    compile_latex(run("prove", "-", "--latex", stdin=system), tmp_path)


@needs_latex
def test_the_largest_proofs_compile(tmp_path):
    widest = answer("generate", "--ring", "Z", "--indices", 8, "--inputs", 8)
    for system in [widest, load(SHARED / "plants" / "ctdsx-1-03-l1011.json")]:
        compile_latex(run("prove", "-", "--latex", stdin=system), tmp_path)


@needs_latex
def test_any_letters_compile(tmp_path):
    system = {"title": "Маятник 倒立摆 Ħ ŋ € → “ő” ½ 🙂", "A": [[0, "ж"], ["é", "ω_0"]], "B": [[0], [1]]}
    compile_latex(run("prove", "-", "--latex", stdin=system), tmp_path)


@needs_latex
def test_every_command_pastes_into_a_paper(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT / "examples")
    parts = [run(*command.split(), "--latex", status=(0, 1)) for command in COMMANDS]
    parts.append(run("verify", "-", "--latex", stdin=answer("reduce", "three-states.txt")))
    # The paper is wide, since only a whole document shrinks a formula to fit.
    opening = r"\documentclass{article}\usepackage{amsmath,amssymb}\textwidth=60cm\begin{document}"
    compile_latex("\n\n".join([opening, *parts, r"\end{document}"]), tmp_path)


@needs_latex
@pytest.mark.parametrize(
    "command",
    [
        "census --ring Z/4 --states 2 --inputs 2",
        "classes --states 50 --inputs 2 --ring GF(7)",
        "classes --states 45 --inputs 1",
        "reduce ctdsx-1-03-l1011.json",
        "controllability ctdsx-1-03-l1011.json",
        "classify ctdsx-1-09-b767.json",
        "reduce ctdsx-1-06-j100.json",
        "generate --indices 30,20 --part key",
    ],
)
def test_a_large_report_stays_on_its_pages(command, tmp_path, monkeypatch):
    monkeypatch.chdir(SHARED / "plants")
    compile_latex(run(*command.split(), "--standalone"), tmp_path)
