from decimal import Decimal, localcontext
from pathlib import Path

import conewalk
import numpy as np
import pytest

FACE = Path(__file__).parents[3] / "test/fixtures/paper/face.dat-s"
PRECISE = {"method": "superlinear", "tolerance": 1e-30, "presolve": False}


def test_iterates_have_all_their_digits():
    iterates = []
    result = conewalk.solve_file(FACE, on_iterate=iterates.append, all_digits=True, **PRECISE)
    assert [iterate.index for iterate in iterates] == list(range(len(result.iterations)))
    last, row = iterates[-1], result.iterations[-1]
    assert np.array_equal(last.X[0].astype(float), result.solution["X"][0])
    with localcontext(prec=100):
        assert abs(np.trace(last.Y[0]) - sum(last.eig_Y[0])) < Decimal("1e-55")
        mu = float(np.sum(last.X[0] * last.Y[0])) * last.tau**2 / len(last.X[0])
    assert mu == pytest.approx(row["mu"], rel=0.25, abs=0)


def test_a_rule_takes_part_in_a_comparison_and_its_report(tmp_path):
    def cautious(facts):
        assert np.linalg.eigvalsh(facts.iterate.X[0])[-1] == pytest.approx(
            facts.iterate.eig_X[0][-1]
        )
        return {"shortfall": np.float64(facts.shortfall1)}

    runs = conewalk.compare_file(FACE, ["nt"], steps=["safe", cautious], **PRECISE)
    assert list(runs) == ["nt, safe", "nt, cautious"]
    safe, own = ([row["mu"] for row in run.iterations] for run in runs.values())
    assert safe == own
    runs.report(tmp_path / "r.html")
    assert "NT, rule cautious" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_a_bad_rule_costs_only_its_own_run():
    with pytest.raises(conewalk.InputError, match=r"the rule full chose .* leaves the cone"):
        conewalk.solve_file(FACE, step=conewalk.Rule("full", lambda facts: 1))
    with pytest.raises(ZeroDivisionError):
        conewalk.solve_file(FACE, step=lambda facts: 1 / 0)
    assert conewalk.solve_file(FACE, step=lambda facts: {"sigma": 0.1}).status == "solved"
