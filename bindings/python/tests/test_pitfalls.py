"""Textbook models whose data have rounding errors of about 1e-16, as NumPy computes them."""

import warnings
from itertools import combinations_with_replacement as pick

import cvxpy as cp
import numpy as np
from conewalk.cvxpy import CONEWALK


def _solve(objective, constraints):
    problem = cp.Problem(objective, constraints)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            problem.solve(solver=CONEWALK())
        except cp.SolverError as error:
            return "error", None, [str(error)]
    return problem.status, problem.value, [str(warning.message) for warning in caught]


def _optimum(objective, constraints, right):
    status, value, said = _solve(objective, constraints)
    assert status == "optimal" and abs(value - right) <= 1e-5 * abs(right), (
        f"expected optimal {right:.9g}; got {status} {value}, with warnings {said}"
    )


def _infeasible(constraints):
    status, _, said = _solve(cp.Minimize(0), constraints)
    assert status == "infeasible", f"expected infeasible; got {status}, with warnings {said}"


def _normal(rng, *shape):
    return (rng.normal(size=shape) + 1j * rng.normal(size=shape)) / np.sqrt(2)


def _unitary(rng, n):
    return np.linalg.qr(_normal(rng, n, n))[0]


def _with_abscissa(seed, n, abscissa):
    A = np.random.default_rng(seed).normal(size=(n, n))
    return A - (np.linalg.eigvals(A).real.max() - abscissa) * np.eye(n)


def _with_radius(seed, n, radius):
    A = np.random.default_rng(seed).normal(size=(n, n))
    return A * radius / np.abs(np.linalg.eigvals(A)).max()


def _laplacian(seed, n):
    W = np.triu(np.random.default_rng(seed).random((n, n)), 1)
    return np.diag((W + W.T).sum(1)) - W - W.T


def _quartic(n, weight):
    """The moment relaxation of order 2 of: minimise sum(x**4) - weight * x1 x2 x3 x4."""
    place = {m: i for i, m in enumerate(pick(range(n + 1), 4))}
    pairs = list(pick(range(n + 1), 2))
    y = cp.Variable(len(place))
    moments = y[np.array([[place[tuple(sorted(a + b))] for a in pairs] for b in pairs])]
    cost = cp.sum(y[[place[(i,) * 4] for i in range(1, n + 1)]]) - weight * y[place[1, 2, 3, 4]]
    return cp.Problem(cp.Minimize(cost), [y[0] == 1, moments >> 0])


def _quiet_relaxation(cost, zero, nonnegative, order, right):
    """Lasserre's relaxation in x and y. A polynomial is a dict from exponents to coefficients."""
    y = cp.Variable((2 * order + 1, 2 * order + 1))

    def upto(degree):
        return [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]

    def mean(p, i=0, j=0):
        return sum(c * y[a + i, b + j] for (a, b), c in p.items())

    rules = [y[0, 0] == 1] + [mean(zero, *m) == 0 for m in upto(2 * order - max(map(sum, zero)))]
    for g in [{(0, 0): 1}, *nonnegative]:
        basis = upto(order - (max(map(sum, g)) + 1) // 2)
        rules.append(cp.bmat([[mean(g, a + i, b + j) for a, b in basis] for i, j in basis]) >> 0)
    status, value, said = _solve(cp.Minimize(mean(cost)), rules)
    assert status == "optimal" and abs(value - right) < 1e-6 and not said, (
        f"expected optimal {right} and no warning; got {status} {value}, with warnings {said}"
    )


# Only rounding admits a Lyapunov function for an unstable system.


def test_unstable_margin_1e3():
    """A has an eigenvalue with real part +0.5, so Lyapunov's theorem rules out any P."""
    A, I = _with_abscissa(0, 5, 0.5), np.eye(5)
    P = cp.Variable((5, 5), symmetric=True)
    _infeasible([P >> 1e-3 * I, A.T @ P + P @ A << -1e-3 * I])


def test_unstable_discrete_margin_1e6():
    """A has spectral radius 1.1, so Stein's inequality has no solution."""
    A, I = _with_radius(0, 5, 1.1), np.eye(5)
    P = cp.Variable((5, 5), symmetric=True)
    _infeasible([P >> 1e-6 * I, A.T @ P @ A - P << -1e-6 * I])


def test_decay_rate_by_bisection():
    """The best decay rate is minus the spectral abscissa of A, 0.5."""
    A, I = _with_abscissa(0, 5, -0.5), np.eye(5)
    low, high = 0.0, 7.0
    for _ in range(10):
        rate, P = (low + high) / 2, cp.Variable((5, 5), symmetric=True)
        status, _, _ = _solve(cp.Minimize(0), [P >> 1e-3 * I, A.T @ P + P @ A + 2 * rate * P << 0])
        low, high = (rate, high) if status == "optimal" else (low, rate)
    assert abs(low - 0.5) < 0.02, f"expected the decay rate 0.5; got {low}"


# An equality that is 0 == 0 but for rounding, and that nothing meets if it is obeyed.


def test_state_from_measurements():
    """Six generic measurements fix a qubit's state, whose overlap with v is 0.7 + 0.3/2."""
    rng = np.random.default_rng(0)
    v = _unitary(rng, 2)[:, 0]
    state = 0.7 * np.outer(v, v.conj()) + 0.15 * np.eye(2)
    X = cp.Variable((2, 2), hermitian=True)
    effects = [np.outer(u, u.conj()) for u in _normal(rng, 6, 2)]
    seen = [cp.trace(M @ X) == np.trace(M @ state).real for M in effects]
    _optimum(cp.Minimize(cp.real(v.conj() @ X @ v)), [X >> 0, cp.trace(X) == 1, *seen], 0.85)


def test_lambda_max_of_hermitian_pencil():
    """In U's basis the matrix is diag(1 + x, 2, 3 - x), whose largest entry is at least 2."""
    U, x = _unitary(np.random.default_rng(0), 3), cp.Variable()
    S, B = (U @ np.diag(d) @ U.conj().T for d in ([1.0, 2, 3], [1.0, 0, -1]))
    _optimum(cp.Minimize(cp.lambda_max(S + x * B)), [], 2)


def test_connectivity_by_lambda_min():
    """By symmetry equal weights are best on the complete graph K5, and give 5/10."""
    I, J = np.triu_indices(5, 1)
    B = np.eye(5)[:, I] - np.eye(5)[:, J]
    U = np.linalg.qr(np.c_[np.ones(5), np.random.default_rng(0).normal(size=(5, 4))])[0][:, 1:]
    w = cp.Variable(10, nonneg=True)
    _optimum(cp.Maximize(cp.lambda_min(U.T @ (B @ cp.diag(w) @ B.T) @ U)), [cp.sum(w) == 1], 0.5)


def test_symmetry_stated_as_equality():
    """M is symmetric for every symmetric X, so X = I is best."""
    rng = np.random.default_rng(0)
    Q = np.linalg.qr(rng.normal(size=(3, 3)))[0]
    A, X = rng.normal(size=(3, 3)), cp.Variable((3, 3), symmetric=True)
    M = A.T @ X @ A + Q @ np.diag([1.0, 2, 3]) @ Q.T
    _optimum(cp.Minimize(cp.trace(X)), [X >> np.eye(3), M == M.T], 3)


# The same, where obeying it changes the optimum.


def test_unambiguous_discrimination():
    """Two equally likely pure states can be told apart with probability 1 - |<a, b>|."""
    U = _unitary(np.random.default_rng(0), 2)
    a, b = U[:, 0], np.cos(0.8) * U[:, 0] + np.sin(0.8) * U[:, 1]
    A, B = np.outer(a, a.conj()), np.outer(b, b.conj())
    E, F, G = (cp.Variable((2, 2), hermitian=True) for _ in range(3))
    rules = [
        E >> 0,
        F >> 0,
        G >> 0,
        E + F + G == np.eye(2),
        cp.trace(A @ F) == 0,
        cp.trace(B @ E) == 0,
    ]
    status, value, said = _solve(cp.Maximize(cp.real(cp.trace(A @ E + B @ F)) / 2), rules)
    assert status.startswith("optimal") and abs(value - (1 - np.cos(0.8))) < 1e-4, (
        f"expected {1 - np.cos(0.8):.6f}; got {status} {value}, with warnings {said}"
    )


def test_e_optimal_design():
    """Clarabel, SCS, CVXOPT and COPT agree, and so does Conewalk if w is not divided by 7."""
    F, w = np.random.default_rng(0).normal(size=(4, 20)), cp.Variable(20, nonneg=True)
    _optimum(cp.Maximize(cp.lambda_min(F @ cp.diag(w / 7) @ F.T)), [cp.sum(w) == 7], 1.18102098)


# An inequality, or a row of a block, that is zero but for rounding.


def test_connectivity_in_eigenbasis():
    """The largest t is the Laplacian's second eigenvalue, in any orthonormal basis."""
    L, t = _laplacian(0, 5), cp.Variable()
    values, Q = np.linalg.eigh(L)
    _optimum(cp.Maximize(t), [Q.T @ (L - t * (np.eye(5) - 1 / 5)) @ Q >> 0], values[1])


def test_rotation_is_nonexpansive():
    """A'A = I for a rotation, so every p is feasible."""
    A, p = np.array([[np.cos(0.7), -np.sin(0.7)], [np.sin(0.7), np.cos(0.7)]]), cp.Variable()
    _optimum(cp.Minimize(p), [p >= 1, p * (A.T @ A - np.eye(2)) << 0], 1)


# A cost that is zero but for rounding.


def test_complex_variable_with_hermitian_cost():
    """Only the Hermitian part of X counts, and X = I gives the trace of C, 6."""
    U = _unitary(np.random.default_rng(0), 3)
    C, X = U @ np.diag([1.0, 2, 3]) @ U.conj().T, cp.Variable((3, 3), complex=True)
    _optimum(cp.Minimize(cp.real(cp.trace(C @ X))), [X >> np.eye(3)], 6)


# An optimum that is attained, though the set of optima is unbounded.


def test_line_on_a_circle_is_quiet():
    """3x + 4y + 5 = ((5x + 3)^2 + (5y + 4)^2)/10 on the circle, so both sides attain -5."""
    _quiet_relaxation({(1, 0): 3, (0, 1): 4}, {(2, 0): 1, (0, 2): 1, (0, 0): -1}, [], 3, -5)


# CVXPY derives false bounds for its own variables, if a solver says that it takes bounds.


def test_hinge_loss():
    """Both margins are 1 at x = (3, 2)/14, which costs 13/196. Clarabel agrees."""
    x = cp.Variable(2)
    loss = cp.sum(cp.pos(1 - 2 * (np.array([[1.0, 2], [3, -1]]) @ x)))
    _optimum(cp.Minimize(loss + cp.sum_squares(x)), [], 13 / 196)


# A relaxation with no optimum.


def test_unbounded_relaxation():
    """The quartic is unbounded below along (1, 1, 1, 1); Clarabel says so too."""
    problem = _quartic(4, 5)
    assert _solve(problem.objective, problem.constraints)[0] == "unbounded"


# Small numbers that are meant.


def test_block_in_tiny_units():
    """Scaling a block changes nothing: the least 4u + 9v with uv >= 1 is 12."""
    u, v = cp.Variable(), cp.Variable()
    _optimum(
        cp.Minimize(4 * u + 9 * v), [1e-14 * cp.bmat([[u, 1], [1, v]]) >> 0, u >= 0, v >= 0], 12
    )


def test_one_user_in_watts():
    """The least power is the noise over the channel's squared norm."""
    h = 1e-7 * _normal(np.random.default_rng(1), 4)
    W = cp.Variable((4, 4), hermitian=True)
    heard = cp.real(cp.trace(np.outer(h, h.conj()) @ W)) == 1e-13
    _optimum(cp.Minimize(cp.real(cp.trace(W))), [W >> 0, heard], 1e-13 / np.linalg.norm(h) ** 2)
