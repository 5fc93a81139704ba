import conewalk.picos
import numpy as np
import picos
import pytest


def every_cone():
    problem = picos.Problem()
    x = picos.RealVariable("x", 3, lower=-0.1)
    X = picos.SymmetricVariable("X", 2)
    problem.maximize = x[0] + 2 * x[1] - x[2] + X[0, 1] + 5
    problem += [
        X >> 0,
        picos.trace(X) == 1 + x[2],
        abs(x) <= 1,
        x[0] >= x[1] - 3,
        ((1 + x[2]) // (2 - x[0]) // (3 * x[:2])) << picos.rsoc(),
        x[1] <= 0.35,
    ]
    return problem


def complex_matrices():
    problem = picos.Problem()
    X = picos.HermitianVariable("X", 2)
    problem.minimize = (picos.Constant([[1, 3 + 4j], [3 - 4j, 0]]) | X).real
    problem += [X >> 0, picos.trace(X) == 1]
    return problem


@pytest.mark.parametrize("make", [every_cone, complex_matrices])
@pytest.mark.parametrize("dualize", [False, True])
def test_values_and_multipliers_are_those_of_cvxopt(make, dualize):
    ours, theirs = make(), make()
    assert ours.solve(solver="conewalk", dualize=dualize).solver == "conewalk"
    theirs.solve(solver="cvxopt")
    assert ours.value == pytest.approx(theirs.value, abs=1e-6)
    for name, variable in ours.variables.items():
        assert variable.np == pytest.approx(theirs.variables[name].np, abs=1e-3)
    for mine, other in zip(ours.constraints.values(), theirs.constraints.values(), strict=True):
        assert np.array(mine.dual) == pytest.approx(np.array(other.dual), abs=1e-3)


def test_an_exponential_cone_and_an_entropy():
    problem, v = picos.Problem(), picos.RealVariable("v", 3)
    cone = problem.add_constraint(v << picos.expcone())
    problem += [v[1] == 1, v[2] == 2]
    problem.minimize = v[0]
    problem.solve(solver="conewalk")
    # The multiplier is the gradient of x - y exp(z / y).
    assert np.ravel(cone.dual) == pytest.approx([1, np.e**2, -(np.e**2)], rel=1e-3)
    problem = picos.Problem()
    problem.maximize = picos.Entropy(v)
    problem += picos.sum(v) == 1
    problem.solve(solver="conewalk")
    assert problem.value == pytest.approx(np.log(3))


def test_an_infeasible_problem_fails_as_with_any_solver():
    problem, x = picos.Problem(), picos.RealVariable("x")
    problem += [x >= 1, x <= 0]
    with pytest.raises(picos.SolutionFailure):
        problem.solve(solver="conewalk")
    assert problem.solve(solver="conewalk", primals=None).problemStatus == "infeasible"


def test_options_of_both_kinds_arrive(monkeypatch):
    monkeypatch.setitem(conewalk.picos.options, "direction", "nt")
    solution = every_cone().solve(max_iterations=2, primals=None)
    result = solution.info["conewalk"]
    assert (solution.claimedStatus, result.details["direction"]) == ("premature", "nt")
