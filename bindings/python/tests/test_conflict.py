import cvxpy as cp
import numpy as np
import pytest
from conewalk.cvxpy import conflict


def holds(constraints):
    problem = cp.Problem(cp.Minimize(0), constraints)
    problem.solve(solver=cp.CLARABEL)
    return problem.status == cp.OPTIMAL


@pytest.mark.parametrize("seed", range(3))
def test_clarabel_agrees_that_they_conflict_and_that_each_is_needed(seed):
    random = np.random.default_rng(seed)
    x = cp.Variable(3)
    balls = [cp.norm(x - random.normal(size=3)) <= 1.8 for _ in range(8)]
    planes = [random.normal(size=3) @ x <= random.normal() for _ in range(8)]
    matrix = cp.bmat([[2, x[0]], [x[0], x[1] + 1]]) >> 0
    found = conflict(cp.Problem(cp.Minimize(cp.sum(x)), [*balls, matrix, *planes]))
    assert x.value is None
    assert not holds(found)
    assert all(holds(found[:k] + found[k + 1 :]) for k in range(len(found)))


x, positive = cp.Variable(), cp.Variable(nonneg=True)
H = cp.Variable((2, 2), hermitian=True)
bound = cp.Parameter(value=-1)


@pytest.mark.parametrize(
    ("constraints", "expected"),
    [
        ([x >= 0, x <= 1], []),
        ([], []),
        ([x >= 0, x <= 5, x <= bound], [0, 2]),
        ([x <= 1, positive <= -1], [1]),
        ([x >= 0, cp.Constant(1) <= 0], [1]),
        ([x <= -1, positive <= 3, cp.sqrt(x) >= -5], [0, 2]),
        ([H >> 0, x >= 0, cp.real(cp.trace(H)) == 1, H[0, 1] == 1j], [0, 2, 3]),
    ],
)
def test_the_constraints_themselves_are_returned(constraints, expected):
    found = conflict(cp.Problem(cp.Minimize(x), constraints))
    assert [each.id for each in found] == [constraints[k].id for k in expected]


def test_the_domain_of_the_objective_takes_part():
    negative = x <= -1
    first, second = conflict(cp.Problem(cp.Maximize(cp.sqrt(x)), [x <= 5, negative]))
    assert first is negative and str(second) == str(x >= 0)


def test_geometric_programs_and_exponential_cones():
    p, q = cp.Variable(pos=True), cp.Variable(pos=True)
    for constraints in ([p * q >= 4, p + q <= 3, p <= 9], [cp.exp(x) <= 2, x >= 1, x <= 9]):
        found = conflict(cp.Problem(cp.Minimize(1), constraints))
        assert [each.id for each in found] == [each.id for each in constraints[:2]]


def test_a_search_without_a_verdict_says_so():
    problem = cp.Problem(cp.Minimize(0), [cp.norm(H) <= 1, cp.real(H[0, 0]) >= 1.1])
    with pytest.raises(cp.SolverError, match="cannot tell"):
        conflict(problem, max_iterations=1)
