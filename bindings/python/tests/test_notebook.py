import ast
import json

import cvxpy as cp
import numpy as np
import pytest


def execute(notebook):
    """As Jupyter does it. Gives the names, and the HTML of the values that cells end with."""
    names, shown = {}, []
    for cell in notebook["cells"]:
        if cell["cell_type"] != "code":
            continue
        tree = ast.parse("".join(cell["source"]))
        last = (
            tree.body.pop().value
            if isinstance(tree.body[-1], ast.Expr)
            else ast.parse("None", mode="eval").body
        )
        exec(compile(tree, "cell", "exec"), names)  # noqa: S102
        if (value := eval(compile(ast.Expression(last), "cell", "eval"), names)) is not None:
            shown.append(value._repr_html_())
    return names, shown


def test_the_example_notebook_agrees_with_clarabel(root):
    names, shown = execute(json.loads((root / "examples/robust-control.ipynb").read_text("utf-8")))
    assert names["slowest"] <= -0.5 + 1e-6
    assert 0 < names["reach"] < 1
    assert names["blamed"][:2] == ["the start is in the ellipsoid", "the force is at most 1.2"]
    assert not any("position" in name or "speed" in name for name in names["blamed"])
    assert len(shown) == 2 and all("<table" in html and "<img" in html for html in shown)
    objectives = [run.objective for run in names["runs"].values()]
    assert objectives == pytest.approx([names["design"].value] * 4)
    for problem in (names["design"], names["safe"], names["tight"]):
        ours = problem.value
        assert ours == pytest.approx(problem.solve(solver=cp.CLARABEL), rel=1e-5)
    assert names["tight"].value == np.inf
