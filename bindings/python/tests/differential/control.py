import cvxpy as cp
import numpy as np
from scipy import linalg

from .statement import Program, family, feasibility, unitary


def with_abscissa(rng, s, abscissa):
    n = rng.integers(2, 7)
    A, Q = rng.normal(size=(n, n)), s.basis(n)
    return Q.T @ (A - (np.linalg.eigvals(A).real.max() - abscissa) * np.eye(n)) @ Q, Q, np.eye(n)


def plant(rng, s):
    A, Q, one = with_abscissa(rng, s, -rng.uniform(0.2, 1))
    return A, Q.T @ rng.normal(size=(len(A), 2)), rng.normal(size=(2, len(A))) @ Q, one


@family
def lyapunov(rng, s):
    abscissa = rng.choice([-0.5, -0.05, 0.05, 0.5])
    A, _, one = with_abscissa(rng, s, abscissa)
    P = s.variable(A.shape, symmetric=True)
    return feasibility([P >> s.margin * one, A.T @ P + P @ A << -s.margin * one], abscissa < 0)


@family
def stein(rng, s):
    radius = rng.choice([0.6, 0.95, 1.1, 2])
    A, _, one = with_abscissa(rng, s, 1)
    A *= radius / np.abs(np.linalg.eigvals(A)).max()
    P = s.variable(A.shape, symmetric=True)
    return feasibility([P >> s.margin * one, A.T @ P @ A - P << -s.margin * one], radius < 1)


@family
def decay_rate(rng, s):
    rate = rng.choice([0.2, 0.48, 0.52, 1, 3])
    A, _, one = with_abscissa(rng, s, -0.5)
    P = s.variable(A.shape, symmetric=True)
    return feasibility([P >> s.margin * one, A.T @ P + P @ A + 2 * rate * P << 0], rate < 0.5)


@family
def least_lyapunov_function(rng, s):
    abscissa = rng.choice([-1, -0.3, 0.3])
    A, _, one = with_abscissa(rng, s, abscissa)
    P = s.variable(A.shape, symmetric=True)
    least = s.margin * np.trace(linalg.solve_continuous_lyapunov(A.T, -one))
    rules = [P >> 0, A.T @ P + P @ A << -s.margin * one]
    truth = least if abscissa < 0 else cp.INFEASIBLE
    return Program(cp.Minimize(cp.trace(P)), rules, truth, scale=s.margin)


@family
def h2_norm(rng, s):
    A, B, C, _ = plant(rng, s)
    P = s.variable(A.shape, symmetric=True)
    truth = np.trace(C @ linalg.solve_continuous_lyapunov(A, -B @ B.T) @ C.T)
    return Program(cp.Minimize(cp.trace(C @ P @ C.T)), [A @ P + P @ A.T + B @ B.T << 0], truth)


@family
def hinf_norm(rng, s):
    A, B, C, _ = plant(rng, s)
    P, gain, zero = s.variable(A.shape, symmetric=True), s.variable(), np.zeros((2, 2))
    corner = -gain * np.eye(2)
    lmi = cp.bmat([[A.T @ P + P @ A, P @ B, C.T], [B.T @ P, corner, zero], [C, zero, corner]])
    return Program(cp.Minimize(gain), [lmi << 0, P >> 0])


@family
def regulator(rng, s):
    A, B, _, one = plant(rng, s)
    P = s.variable(A.shape, symmetric=True)
    lmi = cp.bmat([[P @ -A - A.T @ P + one, P @ B], [B.T @ P, np.eye(2)]])
    truth = np.trace(linalg.solve_continuous_are(-A, B, one, np.eye(2)))
    return Program(cp.Maximize(cp.trace(P)), [lmi >> 0], truth)


@family
def stabilising_feedback(rng, s):
    """The input does not reach the last state, so its pole decides."""
    n, pole = rng.integers(3, 6), rng.choice([-0.5, 0.5])
    A, B, Q = rng.normal(size=(n, n)), rng.normal(size=(n, 2)), s.basis(n)
    A[-1], B[-1] = pole * np.eye(n)[-1], 0
    A, B, margin = Q.T @ A @ Q, Q.T @ B, s.margin * np.eye(n)
    P, Y = s.variable((n, n), symmetric=True), s.variable((2, n))
    return feasibility([P >> margin, A @ P + P @ A.T + B @ Y + Y.T @ B.T << -margin], pole < 0)


@family
def passivity(rng, s):
    """A + A' < 0 and C = B', so the identity is a storage function."""
    n = rng.integers(2, 6)
    G, R, Q = rng.normal(size=(n, n)), rng.normal(size=(n, n)), s.basis(n)
    A, B = Q.T @ (G - G.T - R @ R.T / n - 0.3 * np.eye(n)) @ Q, Q.T @ rng.normal(size=(n, 1))
    P = s.variable((n, n), symmetric=True)
    lmi = cp.bmat([[A.T @ P + P @ A, P @ B - B], [B.T @ P - B.T, np.zeros((1, 1))]])
    rules = [lmi << 0] if rng.random() < 0.5 else [A.T @ P + P @ A << 0, P @ B == B]
    return feasibility([P >> 0.5 * s.margin * np.eye(n), *rules], True)


@family
def lossless_system(rng, s):
    """A'A = I, so p does not matter to the second constraint."""
    n = rng.integers(2, 5)
    A, p = unitary(rng, n) @ s.basis(n), s.variable()
    return Program(cp.Minimize(p), [p >= 1], 1, empty=p * (A.T @ A - np.eye(n)) << 0)


@family
def stated_symmetry(rng, s):
    n = rng.integers(2, 5)
    A, Q, X = rng.normal(size=(n, n)), s.basis(n), s.variable((n, n), symmetric=True)
    M = A.T @ X @ A + Q @ np.diag(rng.uniform(1, 3, n)) @ Q.T
    rules = [X >> s.margin * np.eye(n)]
    return Program(cp.Minimize(cp.trace(X)), rules, n * s.margin, s.margin, empty=M == M.T)
