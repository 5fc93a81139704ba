"""Hermitian models beside SCS, which solves their real form."""

import cvxpy as cp
import numpy as np
import pytest
from conewalk.cvxpy import CONEWALK


def gaussian(rng, *shape):
    return rng.standard_normal(shape) + 1j * rng.standard_normal(shape)


def density(rng, n):
    G = gaussian(rng, n, n)
    return G @ G.conj().T / np.sum(np.abs(G) ** 2)


def discrimination(rng, n=9):
    E = [cp.Variable((n, n), hermitian=True) for _ in range(3)]
    gain = sum(cp.real(cp.trace(density(rng, n) @ e)) for e in E)
    return cp.Problem(cp.Maximize(gain), [sum(E) == np.eye(n), *(e >> 0 for e in E)])


def diamond_norm(rng, d=3):
    J = density(rng, d * d) - density(rng, d * d)
    W, rho = (cp.Variable((n, n), hermitian=True) for n in (d * d, d))
    rules = [W >> 0, cp.kron(np.eye(d), rho) - W >> 0, cp.real(cp.trace(rho)) == 1]
    return cp.Problem(cp.Maximize(cp.real(cp.trace(J @ W))), rules)


def measurements(A, X):
    return cp.real(cp.sum(cp.multiply(A @ X, A.conj()), axis=1))


def blocks_of(problem):
    record = problem.solver_stats.extra_stats._record["problem"]
    return {(block["kind"], block["order"]) for block in record["blocks"]}


@pytest.mark.parametrize("direction", ["hkm", "nt"])
@pytest.mark.parametrize("model", [discrimination, diamond_norm])
def test_values_and_multipliers_are_those_of_the_real_form(model, direction):
    problem = model(np.random.default_rng(1))
    value = problem.solve(solver="SCS", eps_abs=1e-8, eps_rel=1e-8)
    cones = [rule for rule in problem.constraints if isinstance(rule, cp.PSD)]
    duals = [cone.dual_value for cone in cones]
    assert problem.solve(solver=CONEWALK(direction=direction)) == pytest.approx(value, abs=1e-6)
    assert ("hermitian", 9) in blocks_of(problem)
    for cone, dual in zip(cones, duals, strict=True):
        assert cone.dual_value == pytest.approx(dual, abs=1e-3)
        assert cone.violation() < 1e-8


@pytest.mark.parametrize("direction", ["hkm", "nt"])
@pytest.mark.parametrize("seed", range(3))
def test_a_signal_is_retrieved_in_double_though_its_schur_matrix_turns_singular(seed, direction):
    rng, n = np.random.default_rng(seed), 24
    A, x, X = gaussian(rng, 6 * n, n), gaussian(rng, n), cp.Variable((n, n), hermitian=True)
    rules = [X >> 0, measurements(A, X) == np.abs(A @ x) ** 2]
    problem = cp.Problem(cp.Minimize(cp.real(cp.trace(X))), rules)
    problem.solve(solver=CONEWALK(direction=direction))
    result = problem.solver_stats.extra_stats
    assert (result.status, result.details["precision"]) == ("solved", "double")
    assert X.value == pytest.approx(np.outer(x, x.conj()), abs=1e-6)


@pytest.mark.parametrize("n", [4, 16])
def test_measurements_that_no_state_gives_have_a_certificate(n):
    rng = np.random.default_rng(2)
    A, X = gaussian(rng, 8 * n if n > 4 else 14, n), cp.Variable((n, n), hermitian=True)
    b = np.exp(3 * rng.standard_normal(len(A)))
    cone, data = X >> 0, measurements(A, X) == b
    problem = cp.Problem(cp.Minimize(cp.real(cp.trace(X))), [cone, data])
    problem.solve(solver=CONEWALK())
    assert problem.status == cp.INFEASIBLE
    y = problem.solver_stats.extra_stats.y[: len(b)]
    assert b @ y < 0 <= np.linalg.eigvalsh(A.conj().T @ (y[:, None] * A))[0] + 1e-9
