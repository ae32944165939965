"""Files that SciPy, NumPy, SymPy and openpyxl write, and the public MAT plants."""

from fractions import Fraction
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse
import sympy

from conftest import SHARED, answer, load, run

A = np.array([[0.1, -2.5, 0], [0, 1e-7, 3], [1e22, 0, 1 / 3]])
B = np.array([[0, 1], [2, 0], [0, 5]])
PLANTS = ["building.mat", "cdplayer.mat", "heat.mat", "pde.mat"]


def decimals(matrix):
    """Each entry as the shortest decimal that gives it back."""
    return [[Fraction(str(x)) for x in row] for row in matrix]


def pair(*arguments):
    result = answer("reduce", *arguments)
    return [[[Fraction(x) for x in row] for row in result[key]] for key in "AB"]


@pytest.mark.parametrize("name", PLANTS)
def test_a_public_plant_gets_its_indices(name):
    expected = load(SHARED / "plants" / "EXPECTED.json")[name]
    result = answer("classify", SHARED / "plants" / name)
    assert (result["n"], result["indices"]) == (expected["states"], expected["indices"])


@pytest.mark.parametrize("name", PLANTS)
def test_a_public_plant_has_the_entries_that_scipy_reads(name):
    prime, path = 2**61 - 1, SHARED / "plants" / name
    result, saved = answer("reduce", path, "--ring", f"GF({prime})", "--compact"), scipy.io.loadmat(path)
    for key in "AB":
        entries = decimals(scipy.sparse.csc_matrix(saved[key]).toarray().astype(float))
        residues = [[x.numerator * pow(x.denominator, -1, prime) % prime for x in row] for row in entries]
        assert [[int(x) % prime for x in row] for row in result[key]] == residues


@pytest.mark.parametrize("compressed", [False, True])
@pytest.mark.parametrize("form", [np.array, scipy.sparse.csc_matrix, np.float32])
@pytest.mark.parametrize("integers", [np.int8, np.uint16, np.int32, np.uint64, bool])
def test_mat(tmp_path, compressed, form, integers):
    others = {"note": "text", "cells": np.array([1, "a"], dtype=object), "s": {"x": 1}, "cube": np.ones((2, 2, 2))}
    a, b = form(A), B.astype(integers)
    scipy.io.savemat(tmp_path / "p.mat", {**others, "a": 7, "A": a, "B": b}, do_compression=compressed)
    assert pair(tmp_path / "p.mat") == [decimals(a if form is np.float32 else A), decimals(b.astype(int))]


def test_exact_floats(tmp_path):
    scipy.io.savemat(tmp_path / "p.mat", {"A": A, "B": B})
    assert pair(tmp_path / "p.mat", "--exact-floats")[0] == [[Fraction(x) for x in row] for row in A]
    assert "shortest decimal" in run("classify", tmp_path / "p.mat")


def test_complex_entries_and_settings(tmp_path):
    contents = {"A": np.array([[1 - 2j]]), "B": np.array([[1]]), "ring": "Z[i]", "time": "discrete"}
    scipy.io.savemat(tmp_path / "p.mat", contents)
    np.savez(tmp_path / "p.npz", **contents)
    typed = answer("reduce", "-", stdin={**contents, "A": [["1-2i"]], "B": [[1]]})
    assert answer("reduce", tmp_path / "p.mat") == answer("reduce", tmp_path / "p.npz") == typed


def test_files_that_matlab_itself_wrote():
    """SciPy ships them for its own tests, from several versions and both byte orders."""
    folder = Path(scipy.io.__file__).parent / "matlab" / "tests" / "data"
    paths = [path for kind in ("matrix", "sparse", "minus") for path in folder.glob(f"test{kind}_[5-7].[1-5]*.mat")]
    if not paths:
        pytest.skip("this SciPy was installed without its tests")
    for path in paths:
        (saved,) = (value for key, value in scipy.io.loadmat(path).items() if key[0] != "_")
        matrix = scipy.sparse.csc_matrix(saved.astype(int)).toarray().tolist()
        typed = answer("hermite", "-", "--ring", "Z", stdin={"matrix": matrix})
        assert answer("hermite", path, "--ring", "Z") == typed


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
@pytest.mark.parametrize("dtype", ["<f8", ">f8", "<f4", "U32"])
@pytest.mark.parametrize("order", "CF")
def test_npz(tmp_path, save, dtype, order):
    a = A.astype(dtype, order=order)
    save(tmp_path / "p.npz", junk=np.array([{}]), a=a, b=B[:, 0].astype(">i2"))
    assert pair(tmp_path / "p.npz") == [decimals(a), decimals(B[:, :1])]


def workbook(path, matrix):
    book = openpyxl.Workbook()
    book.active["B2"] = "A matrix of the plant"
    for i, row in enumerate(matrix.tolist()):
        book.active.cell(5 + i, 2, f"state {i}")
        for j, entry in enumerate(row):
            book.active.cell(4, 3 + j, f"x{j}")
            book.active.cell(5 + i, 3 + j, entry)
    book.create_sheet("Notes")["A1"] = "Measured in spring"
    book.save(path)


WRITERS = {
    "a.npy": np.save,
    "b.mtx": scipy.io.mmwrite,
    "c.mtx": lambda path, matrix: scipy.io.mmwrite(path, scipy.sparse.coo_matrix(matrix)),
    "d.csv": lambda path, matrix: np.savetxt(path, matrix, "%s", ",", header="a header"),
    "e.txt": lambda path, matrix: np.savetxt(path, matrix, "%s"),
    "f.mat": lambda path, matrix: scipy.io.savemat(path, {"anything": matrix}),
    "g.xlsx": workbook,
    "h.txt": lambda path, matrix: path.write_text(np.array_repr(matrix, max_line_width=50, precision=17)),
    "i.txt": lambda path, matrix: path.write_text(np.array_str(matrix, max_line_width=50, precision=17)),
}


@pytest.mark.parametrize("name", WRITERS)
def test_one_matrix_a_file(tmp_path, name):
    for key, matrix in (("A", A), ("B", B)):
        WRITERS[name](tmp_path / f"{key}{name}", matrix)
    assert pair("-A", tmp_path / f"A{name}", "-B", tmp_path / f"B{name}") == [decimals(A), decimals(B)]


@pytest.mark.parametrize("printer", [repr, sympy.latex, sympy.mathematica_code, sympy.octave_code])
def test_what_sympy_prints(printer):
    k, m, omega = sympy.symbols("k m_1 omega")
    a = sympy.Matrix([[sympy.Rational(-2, 3), (k + 1) ** 2 / m], [-k * omega**2 / (2 * m), 1 / (k - omega)]])
    b = sympy.Matrix([0, 1 / m])
    result = answer("reduce", "-", stdin=f"A = {printer(a)}\nB = {printer(b)}\n")
    assert [(sympy.Matrix(result[key]) - x).applyfunc(sympy.cancel).norm() for key, x in (("A", a), ("B", b))] == [0, 0]
