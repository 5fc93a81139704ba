import importlib
import sys
import warnings

import cvxpy as cp
import numpy as np
import pytest
from conewalk.cvxpy import CONEWALK, as_default
from cvxpy.tests import solver_test_helpers as standard

SUITES = (standard.StandardTestLPs, standard.StandardTestSOCPs, standard.StandardTestSDPs)
INFEASIBLE = ("test_lp_ineq_constraints", "test_lp_eq_constraints", "test_soc", "test_psd_cone")
CASES = {
    **{
        name: getattr(suite, name)
        for suite in SUITES
        for name in dir(suite)
        if name.startswith("test_") and not name.startswith("test_mi_")
    },
}
# Older versions of CVXPY have no such cases.
if certified := getattr(standard, "StandardTestInfeasibleProblems", None):
    CASES.update({name: getattr(certified, name) for name in INFEASIBLE})


def ill_posed_lp(solver):
    """As CVXPY has it, this case runs only if SDPA-GMP is installed."""
    case = standard.lp_7()
    case.solve(solver)
    case.verify_objective(places=4)


def bounds_as_attributes(solver):
    """As CVXPY has it, this case also insists that the solver takes bounds itself."""
    case = standard.lp_bound_attr()
    case.solve(solver)
    case.verify_objective(places=4)
    case.verify_primal_values(places=4)


CASES["test_lp_7"] = ill_posed_lp
if "test_lp_bound_attr" in CASES:
    CASES["test_lp_bound_attr"] = bounds_as_attributes


@pytest.mark.filterwarnings("ignore:The problem has an expression with dimension")
@pytest.mark.parametrize("name", CASES)
def test_the_standard_cases_of_cvxpy(name):
    CASES[name](solver=CONEWALK())


def test_a_hermitian_problem_with_its_statistics():
    H = np.array([[0, 3 + 4j], [3 - 4j, 0]])
    X = cp.Variable((2, 2), hermitian=True)
    problem = cp.Problem(cp.Maximize(cp.real(cp.trace(H @ X)) + 1), [X >> 0, cp.trace(X) == 1])
    assert problem.solve(solver=CONEWALK(direction="nt"), verify=True) == pytest.approx(6)
    stats = problem.solver_stats
    assert (stats.solver_name, stats.extra_stats.details["direction"]) == ("CONEWALK", "nt")
    assert stats.num_iters > 0 and stats.solve_time > 0
    assert stats.extra_stats.proof is not None


def test_an_unsymmetric_matrix_is_constrained_by_its_symmetric_part():
    X = cp.Variable((2, 2))
    cone = X >> 0
    problem = cp.Problem(cp.Minimize(cp.trace(X)), [cone, X[0, 1] == 3, X[1, 0] == -1])
    assert problem.solve(solver=CONEWALK()) == pytest.approx(2)
    assert cone.dual_value == pytest.approx(np.array([[1, -1], [-1, 1]]), abs=1e-4)


x = cp.Variable(2)


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate", "ignore:Both the problem and")
@pytest.mark.parametrize(
    ("constraints", "options", "status", "value"),
    [
        ([x >= 1, x <= [np.inf, 5]], {}, cp.OPTIMAL, 2),
        ([x >= 1, x <= 0], {}, cp.INFEASIBLE, np.inf),
        ([x <= 0], {}, cp.UNBOUNDED, -np.inf),
        ([], {}, cp.UNBOUNDED, -np.inf),
        ([x[0] >= 1, x[0] <= 0], {}, cp.INFEASIBLE, np.inf),
        ([cp.norm(x) <= 1], {"max_iterations": 1}, cp.USER_LIMIT, None),
    ],
)
def test_statuses(constraints, options, status, value):
    problem = cp.Problem(cp.Minimize(cp.sum(x)), constraints)
    problem.solve(solver=CONEWALK(), **options)
    assert problem.status == status
    assert value is None or problem.value == pytest.approx(value)


def test_a_method_is_sent_to_its_place():
    problem = cp.Problem(cp.Minimize(cp.sum(x)), [x >= 1])
    with pytest.raises(ValueError, match=r'CONEWALK\(method="superlinear"\)'):
        problem.solve(solver=CONEWALK(), method="superlinear")
    problem.solve(solver=CONEWALK(method="superlinear"), time_limit=np.inf, memory_limit=np.inf)
    assert problem.solver_stats.extra_stats.details["method"] == "superlinear"


def test_an_equal_solver_keeps_the_compiled_problem_and_another_brings_its_options():
    bound = cp.Parameter(value=1)
    problem = cp.Problem(cp.Minimize(cp.sum(x)), [x >= bound])
    chain = problem.get_problem_data(CONEWALK())[1]
    bound.value = 2
    assert problem.solve(solver=CONEWALK()) == pytest.approx(4)
    assert problem.get_problem_data(CONEWALK())[1] is chain
    problem.solve(solver=CONEWALK(direction="nt"))
    assert problem.solver_stats.extra_stats.details["direction"] == "nt"


def test_as_the_default_it_takes_only_solves_that_name_no_solver():
    def solver_of(**given):
        problem = cp.Problem(cp.Minimize(cp.sum(x)), [x >= 1])
        problem.solve(**given)
        return problem.solver_stats.solver_name

    with as_default():
        assert (solver_of(), solver_of(solver=cp.SCS)) == ("CONEWALK", "SCS")
    assert solver_of() != "CONEWALK"


def test_verbose_prints_the_table(capsys):
    cp.Problem(cp.Minimize(cp.sum_squares(x - 1))).solve(solver=CONEWALK(), verbose=True)
    assert "primal res" in capsys.readouterr().out


def test_an_exponential_cone_has_its_multipliers():
    cone = cp.ExpCone(np.array([0.0, 1]), np.ones(2), x)
    problem = cp.Problem(cp.Minimize(cp.sum(x)), [cone])
    assert problem.solve(solver=CONEWALK()) == pytest.approx(1 + np.e)
    assert np.allclose(cone.dual_value, [[-1, -np.e], [-1, 0], [1, 1]], atol=1e-3)


def test_a_power_cone_of_many_has_its_multipliers():
    weights, shares, mean = np.array([0.2, 0.3, 0.5]), cp.Variable(3), cp.Variable()
    cone = cp.PowConeND(shares, mean, weights)
    best = cp.Problem(cp.Maximize(mean), [cone, cp.sum(shares) == 1]).solve(solver=CONEWALK())
    assert best == pytest.approx(np.prod(weights**weights))
    assert np.allclose(np.ravel(cone.dual_value[0]), best, atol=1e-4)


def test_an_entropy_at_the_edge_of_its_domain_has_a_value():
    problem = cp.Problem(cp.Maximize(cp.sum(cp.entr(x))), [cp.sum(x) == 1, x[0] >= 1])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert problem.solve(solver=CONEWALK()) == pytest.approx(0, abs=1e-6)


def test_a_quadratic_objective_makes_no_cone_unless_a_proof_needs_one():
    problem = cp.Problem(cp.Maximize(cp.sum(x) - cp.sum_squares(x - 1)), [x[0] <= 1])
    assert problem.get_problem_data(CONEWALK())[0]["dims"].soc == []
    assert problem.solve(solver=CONEWALK()) == pytest.approx(2.25)
    problem.solve(solver=CONEWALK(), verify=True)
    proof = problem.solver_stats.extra_stats.proof
    assert 2.25 - 1e-6 < proof["lower"] <= 2.25 <= proof["upper"] < 2.25 + 1e-6


@pytest.mark.parametrize(("goal", "optimum"), [(cp.Maximize, 8), (cp.Minimize, 2)])
def test_a_proof_is_about_the_objective_as_stated(goal, optimum):
    problem = cp.Problem(goal(cp.sum(x) + 4), [x >= -1, x <= 2])
    problem.solve(solver=CONEWALK(), verify=True)
    proof = problem.solver_stats.extra_stats.proof
    assert optimum - 1e-6 < proof["lower"] <= optimum <= proof["upper"] < optimum + 1e-6
    assert "double precision" in proof["statements"][-1]


@pytest.mark.parametrize("version", ["1.3.4", "1.11.0", "2.0.0"])
def test_an_untested_version_is_refused(monkeypatch, version):
    monkeypatch.setattr(cp, "__version__", version)
    monkeypatch.delitem(sys.modules, "conewalk.cvxpy")
    with pytest.raises(ImportError, match=f"tested with CVXPY .* this is {version}"):
        importlib.import_module("conewalk.cvxpy")


def test_a_second_solve_starts_from_the_first():
    rng = np.random.default_rng(1)
    G = rng.standard_normal((30, 30))
    target, X = cp.Parameter((30, 30), value=G + G.T), cp.Variable((30, 30), PSD=True)
    problem = cp.Problem(cp.Minimize(cp.sum(cp.abs(X - target))), [cp.diag(X) == 1])

    def solve(**options):
        problem.solve(solver=CONEWALK(method="augmented-lagrangian"), **options)
        stats = problem.solver_stats
        return stats.extra_stats.details["start"], stats.num_iters, problem.value

    solve()
    target.value = 1.0001 * target.value
    warm, cold = solve(), solve(warm_start=False)
    assert (warm[0], cold[0]) == ("given", "default")
    assert warm[1] < cold[1]
    assert warm[2] == pytest.approx(cold[2], rel=1e-6)
