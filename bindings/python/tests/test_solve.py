import io
import re
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from importlib.util import find_spec

import conewalk
import numpy as np
import pytest
from scipy import sparse

# The least t with t I - C semidefinite, which is C's largest eigenvalue.
C = np.array([[2.0, 1.0], [1.0, 2.0]])
EIGENVALUE = ([1], -np.eye(2).reshape(4, 1), -C.ravel(), {"semidefinite": [2]})


def test_many_digits_come_as_text():
    result = conewalk.solve(
        [1], -np.eye(2).reshape(4, 1), [-1, -1, -1, 1], {"semidefinite": [2]}, tolerance=1e-30
    )
    assert result.objective_text.startswith("1.41421356237309504880168872")
    assert result.dual_objective_text.startswith("1.41421356237309504880168872")


def test_the_solution_and_its_multipliers():
    result = conewalk.solve(*EIGENVALUE)
    assert (result.status, result.warnings) == ("solved", [])
    assert result.objective == pytest.approx(3)
    assert result.x == pytest.approx([3])
    assert result.s == pytest.approx([1, -1, -1, 1], abs=1e-6)
    assert result.y == pytest.approx([0.5] * 4, abs=1e-6)


@pytest.mark.parametrize("seed", range(5))
def test_every_cone_meets_the_conditions_of_optimality(seed):
    random = np.random.default_rng(seed)
    inside = np.r_[0, 0, 1, 1, 1, 2, 1, 0, 2, 2, 1, np.eye(3).ravel()]
    A = random.normal(size=(20, 6))
    A[11:] = (A[11:] + A[11:].reshape(3, 3, 6).transpose(1, 0, 2).reshape(9, 6)) / 2
    b, c = A @ random.normal(size=6) + inside, -A.T @ inside
    cones = {"zero": 2, "nonnegative": 3, "quadratic": [3], "rotated": [3], "semidefinite": [3]}
    result = conewalk.solve(c, sparse.csr_array(A), b, cones)
    assert result.s == pytest.approx(b - A @ result.x, abs=1e-6)
    assert A.T @ result.y + c == pytest.approx(0, abs=1e-5)
    assert result.s[:2] == pytest.approx(0, abs=1e-6)
    assert result.s @ result.y == pytest.approx(0, abs=1e-5)
    for v in (result.s, result.y):
        margins = [*v[2:5], v[5] - np.hypot(*v[6:8]), 2 * v[8] * v[9] - v[10] ** 2]
        assert min(*margins, *np.linalg.eigvalsh(v[11:].reshape(3, 3))) > -1e-6


def test_an_infeasible_problem_has_a_certificate():
    A, b = np.array([[1.0], [-1.0]]), np.array([0.0, -1.0])
    result = conewalk.solve([0], A, b, {"nonnegative": 2})
    assert (result.status, result.objective) == ("primal_infeasible", None)
    assert b @ result.y < 0 <= min(result.y)
    assert A.T @ result.y / (b @ result.y) == pytest.approx(0, abs=1e-7)


def test_options_rows_and_proofs(capsys):
    rows = []
    result = conewalk.solve(
        *EIGENVALUE, direction="nt", verify=True, on_iteration=rows.append, verbose=True
    )
    assert (result.details["direction"], rows) == ("nt", result.iterations)
    assert result.proof["lower"] <= 3 <= result.proof["upper"]
    assert re.search(r"(?s)iter +objective.*Objective +(3\.0|2\.9)", capsys.readouterr().out)
    assert conewalk.solve(*EIGENVALUE, max_iterations=np.int64(1)).status == "limit_reached"


def test_files_are_found_from_the_current_folder(tmp_path, monkeypatch):
    conewalk.solve(*EIGENVALUE)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "C.csv").write_text("2,1\n1,2")
    model = "variable X(2,2) symmetric\nminimize(trace(X))\nX >= readmatrix('C.csv')"
    (tmp_path / "it's a.lmi").write_text(model)
    assert conewalk.solve_file("it's a.lmi").solution["X"] == pytest.approx(C, abs=1e-5)


def test_a_mistake_in_a_file_has_its_place(tmp_path):
    (tmp_path / "a.lmi").write_text("variable x\nx >= y")
    with pytest.raises(conewalk.InputError, match=r"a\.lmi:2:6: y is not defined") as caught:
        conewalk.solve_file(tmp_path / "a.lmi")
    assert caught.value.line == 2


def test_a_warning_is_a_python_warning(root):
    with pytest.warns(conewalk.ConewalkWarning, match="may not be attained") as caught:
        conewalk.solve_file(root / "test/fixtures/hard/infimum-not-attained.dat-s")
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"c": [1, 2]}, r"shape \(4, 1\), but b and c need \(4, 2\)"),
        ({"c": [np.nan]}, "c holds NaN"),
        ({"b": 1j * C.ravel()}, "b is complex"),
        ({"b": C}, "b must be a vector"),
        ({"cones": {"semidefinite": [3]}}, "need 9 rows"),
        ({"cones": {"psd": [2]}}, "psd"),
        ({"eps": 1e-3}, "no option eps"),
        ({"tolerance": -1}, "tolerance must be"),
    ],
)
def test_bad_input_is_named(change, message):
    given = dict(zip(["c", "A", "b", "cones"], EIGENVALUE, strict=True))
    with pytest.raises(conewalk.InputError, match=message):
        conewalk.solve(**{**given, **change})


@pytest.mark.skipif(bool(find_spec("conewalk_app")), reason="the wheel has the command")
def test_a_missing_command_says_how_to_install_it(monkeypatch, tmp_path):
    monkeypatch.delenv("CONEWALK")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(conewalk.SolverError, match="npm run wheel"):
        conewalk.solve(*EIGENVALUE)


def test_the_table_is_printed_whatever_the_output_can_encode(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    conewalk.solve(*EIGENVALUE, verbose=True, method="superlinear")
    assert b"primal res" in sys.stdout.buffer.getvalue()


@pytest.mark.parametrize("page", ["bindings.md", "notebooks.md"])
def test_the_examples_in_the_manual_print_what_they_say(root, page):
    examples = re.findall(r"(?s)```python\n(.*?)```", (root / "docs" / page).read_text("utf-8"))
    code = "".join(examples)
    if "import picos" in code:
        pytest.importorskip("picos")
    printed = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert printed.splitlines() == re.findall(r"print.*  # (.*)", code) != []


@pytest.mark.parametrize(
    "number", [Fraction(1, 3), Decimal("0.1"), 2**53 + 1, 0.1, np.longdouble(1) / 7]
)
def test_numbers_count_exactly(number):
    exact = Fraction(*number.as_integer_ratio())
    result = conewalk.solve(
        [-1], [[1], [-1]], [number, 0.5], {"nonnegative": 2}, certificate=True, verify=True
    )
    assert result.warnings == []
    assert Fraction(result.proof["lowerExact"]) == Fraction(result.proof["upperExact"]) == -exact


def test_a_proof_holds_for_fractions_in_a_matrix():
    third = Fraction(1, 3)
    # The least x with [x 1/3; 1/3 1/3] semidefinite, from a matrix that is not symmetric.
    A, b = [[-1], [0], [0], [0]], [0, 2 * third, 0, third]
    result = conewalk.solve(
        [1], A, b, {"semidefinite": [2]}, tolerance=1e-30, verify=True, all_digits=True
    )
    assert Fraction(result.proof["lowerText"]) <= third <= Fraction(result.proof["upperText"])
    assert abs(Fraction(result.x[0]) - third) < 1e-29


def test_a_certificate_is_saved_for_the_checker(root, tmp_path):
    conewalk.solve(*EIGENVALUE, certificate=tmp_path / "proof.json")
    checker = [
        sys.executable,
        "-I",
        "-S",
        root / "bindings/check_certificate.py",
        tmp_path / "proof.json",
    ]
    said = subprocess.check_output(checker, text=True)
    assert re.findall(r"(\w+) bound (\S+)\.", said) == [("lower", "3"), ("upper", "3")]
