import csv
import html
import json
import pickle

import conewalk
import cvxpy as cp
import pytest
import scipy.io
from conewalk.cvxpy import CONEWALK, compare

# The least x with [x 2; 2 1] semidefinite.
ARRAYS = ([1], [[-1], [0], [0], [0]], [0, 2, 2, 1], {"semidefinite": [2]})


@pytest.fixture
def sample(root, tmp_path):
    path = tmp_path / "a & b é.dat-s"
    path.write_bytes((root / "test/fixtures/messy/baseline.dat-s").read_bytes())
    return path


def test_a_comparison_writes_every_kind_of_report(sample, tmp_path):
    runs = conewalk.compare_file(sample, ["nt", "hkm"], method="superlinear")
    assert [(name, run.details["direction"]) for name, run in runs.items()] == [
        ("nt", "nt"),
        ("hkm", "hkm"),
    ]
    assert runs["nt"].objective == pytest.approx(12) and runs["nt"].details["timing"]["repeats"] > 1
    for ending in ("json", "csv", "html", "pdf", "tex"):
        runs.report(tmp_path / f"report.{ending}")
    saved = json.loads((tmp_path / "report.json").read_text("utf-8"))
    assert [run["objective"] for run in saved["runs"]] == [run.objective for run in runs.values()]
    rows = list(csv.reader((tmp_path / "report.csv").read_text("utf-8").splitlines()))
    assert len(rows) == 1 + sum(len(run.iterations) for run in runs.values())
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF-")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert sample.name in html.unescape(page) and sample.name not in page
    with pytest.raises(conewalk.InputError, match="must end in one of"):
        runs.report(tmp_path / "report.doc")


def test_a_result_shows_itself_even_after_it_was_stored():
    shown = pickle.loads(pickle.dumps(conewalk.solve(*ARRAYS)))._repr_html_()
    assert "<table" in shown and "data:image/svg+xml" in shown and "<svg" not in shown


def test_solutions_are_written_but_never_over_the_problem(sample, tmp_path):
    paths = [tmp_path / "out.sol", tmp_path / "out.mat"]
    result = conewalk.solve_file(sample, solution=paths)
    assert list(map(float, paths[0].read_text().splitlines()[0].split())) == pytest.approx(result.x)
    assert scipy.io.loadmat(paths[1])["x"].ravel() == pytest.approx(result.x)
    with pytest.raises(conewalk.InputError, match="never overwritten"):
        conewalk.solve_file(sample, solution=sample)


def test_arrays_and_cvxpy_problems_are_compared_and_reported_as_stated(tmp_path):
    assert [run.x[0] for run in conewalk.compare(*ARRAYS).values()] == pytest.approx([4] * 4)
    x = cp.Variable()
    problem = cp.Problem(cp.Maximize(1 - x), [cp.bmat([[x, 2], [2, 1]]) >> 0])
    runs = compare(problem, ["hkm", "aho"])
    assert [run.objective for run in runs.values()] == pytest.approx([-3, -3])
    problem.solve(solver=CONEWALK())
    problem.solver_stats.extra_stats.report(tmp_path / "report.json")
    saved = json.loads((tmp_path / "report.json").read_text("utf-8"))
    assert saved["runs"][0]["objective"] == pytest.approx(-3)


def test_a_study_takes_relative_paths_and_rules_and_reports_itself(sample, monkeypatch):
    def cautious(facts):
        return facts.alpha1 / 2

    monkeypatch.chdir(sample.parent)
    counts = []
    study = conewalk.run_study(
        {
            "problems": [sample.name],
            "options": {"method": "superlinear", "maxIterations": 3},
            "vary": {"step": ["longest", cautious]},
        },
        jobs=1,
        on_run=lambda *done: counts.append(done),
    )
    assert counts == [(1, 2), (2, 2)]
    assert [(row["step"], row["iterations"]) for row in study.rows()] == [
        ("longest", 3),
        ("cautious", 3),
    ]
    longest, halved = (run["iterations"][-1]["mu"] for run in study.runs)
    assert longest < halved
    study.report("study.csv")
    assert len(sample.with_name("study.csv").read_text("utf-8").splitlines()) == 3
    assert "<table" in study._repr_html_()
    with pytest.raises(conewalk.InputError, match="problems"):
        conewalk.run_study({"problems": 3})
