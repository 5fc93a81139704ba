"""Examples from the manuals of libraries that stand on CVXPY or PICOS. `npm run test:wheel` installs those."""

import conewalk.picos  # noqa: F401
import numpy as np
import pytest
from conewalk import _solve
from conewalk.cvxpy import CONEWALK, as_default


@pytest.fixture
def toqito(monkeypatch):
    """It returns only numbers, so this checks that Conewalk is what solved."""
    pytest.importorskip("toqito")
    jobs, run_job = [], _solve.run_job
    monkeypatch.setattr(_solve, "run_job", lambda *job: jobs.append(job) or run_job(*job))
    yield
    assert jobs


@pytest.mark.parametrize("form", ["primal", "dual"])
def test_toqito_tells_states_apart(toqito, form):
    from toqito.state_opt import state_distinguishability
    from toqito.states import bell

    given = {"solver": "conewalk", "primal_dual": form}
    bells = [bell(k) for k in range(4)]
    assert state_distinguishability(bells, [1 / 4] * 4, **given)[0] == pytest.approx(1)
    pair = [np.array([[1.0], [0]]), np.array([[1.0], [1]]) / np.sqrt(2)]
    helstrom = (1 + np.sqrt(1 / 2)) / 2
    assert state_distinguishability(pair, [1 / 2] * 2, **given)[0] == pytest.approx(helstrom)


def test_toqito_finds_a_diamond_norm(toqito):
    from toqito.channel_metrics import completely_bounded_trace_norm
    from toqito.channels import dephasing, depolarizing

    difference = dephasing(2) - depolarizing(2, 1)
    assert completely_bounded_trace_norm(difference, solver="conewalk") == pytest.approx(1)


def test_toqito_plays_chsh(toqito):
    from toqito.nonlocal_games.xor_game import XORGame

    game = XORGame(np.full((2, 2), 1 / 4), np.array([[0, 0], [0, 1]]))
    with as_default():
        assert game.quantum_value() == pytest.approx(np.cos(np.pi / 8) ** 2)
        bound = game.to_nonlocal_game().commuting_measurement_value_upper_bound(1)
    assert bound == pytest.approx(np.cos(np.pi / 8) ** 2)


def test_sum_of_squares_decomposes_and_minimises():
    sos, sympy = pytest.importorskip("SumOfSquares"), pytest.importorskip("sympy")
    x, y, t = sympy.symbols("x y t")
    p = 2 * x**4 + 2 * x**3 * y - x**2 * y**2 + 5 * y**4
    problem = sos.SOSProblem()
    constraint = problem.add_sos_constraint(p, [x, y])
    assert problem.solve(solver="conewalk").solver == "conewalk"
    rest = sympy.Poly(sum(constraint.get_sos_decomp(precision=9)) - p, x, y)
    assert max(map(abs, rest.coeffs())) < 1e-6

    camel = 4 * x**2 - 2.1 * x**4 + x**6 / 3 + x * y - 4 * y**2 + 4 * y**4
    problem = sos.SOSProblem()
    problem.add_sos_constraint(camel - t, [x, y])
    problem.set_objective("max", problem.sym_to_var(t))
    assert problem.solve().solver == "conewalk"
    assert problem.value == pytest.approx(-1.0316284535)

    circle = sos.poly_opt_prob([x, y], x + y, eqs=[x**2 + y**2 - 1], deg=1)
    circle.solve(solver="conewalk")
    assert circle.value == pytest.approx(-np.sqrt(2))


@pytest.mark.parametrize(
    ("name", "given", "documented"),
    [
        ("gradient_descent", {"L": 3, "gamma": 1 / 3, "n": 4}, 1 / 6),
        ("accelerated_gradient_convex", {"mu": 0, "L": 1, "n": 1}, 1 / 6),
        ("optimized_gradient", {"L": 3, "n": 4}, 0.0767518),
        ("proximal_point", {"gamma": 3, "n": 4}, 1 / 48),
    ],
)
def test_pepit_finds_worst_cases(name, given, documented):
    examples = pytest.importorskip("PEPit.examples.unconstrained_convex_minimization")
    worst, _ = getattr(examples, f"wc_{name}")(**given, solver=CONEWALK(), verbose=-1)
    assert worst == pytest.approx(documented, rel=1e-5)
