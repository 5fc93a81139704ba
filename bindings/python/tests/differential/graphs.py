import cvxpy as cp
import numpy as np

from .statement import Program, family


def laplacian(rng):
    n = rng.integers(4, 8)
    W = np.triu(rng.random((n, n)), 1)
    return np.diag((W + W.T).sum(1)) - W - W.T, n


def incidence_of_complete_graph(n):
    tails, heads = np.triu_indices(n, 1)
    return np.eye(n)[:, tails] - np.eye(n)[:, heads]


@family
def max_cut(rng, s):
    L, n = laplacian(rng)
    Q, X = s.basis(n), s.variable((n, n), symmetric=True)
    return Program(cp.Maximize(cp.trace(Q.T @ L @ Q @ X) / 4), [X >> 0, cp.diag(Q @ X @ Q.T) == 1])


@family
def lovasz_number_of_an_odd_cycle(rng, s):
    n = rng.choice([5, 7])
    Q, X = s.basis(n), s.variable((n, n), symmetric=True)
    Z, cosine = Q @ X @ Q.T, np.cos(np.pi / n)
    rules = [X >> 0, cp.trace(X) == 1, *(Z[i, (i + 1) % n] == 0 for i in range(n))]
    return Program(cp.Maximize(cp.sum(Z)), rules, n * cosine / (1 + cosine))


@family
def connectivity_in_the_eigenbasis(rng, s):
    """The matrix is singular for every t."""
    (L, n), t = laplacian(rng), s.variable()
    values, Q = np.linalg.eigh(L)
    return Program(cp.Maximize(t), [Q.T @ (L - t * (np.eye(n) - 1 / n)) @ Q >> 0], values[1])


@family
def best_connected_weights(rng, s):
    n = rng.integers(3, 7)
    B = incidence_of_complete_graph(n)
    U = np.linalg.qr(np.c_[np.ones(n), rng.normal(size=(n, n - 1))])[0][:, 1:] @ s.basis(n - 1)
    w = s.variable(B.shape[1], nonneg=True)
    connectivity = cp.lambda_min(U.T @ (B @ cp.diag(w) @ B.T) @ U)
    return Program(cp.Maximize(connectivity), [cp.sum(w) == 1], n / B.shape[1])


@family
def fastest_averaging(rng, s):
    n = rng.integers(4, 7)
    B = incidence_of_complete_graph(n)
    B = B[:, (np.arange(B.shape[1]) < n - 1) | (rng.random(B.shape[1]) < 0.3)]
    Q, w = s.basis(n), s.variable(B.shape[1])
    error = Q.T @ (np.eye(n) - B @ cp.diag(w) @ B.T - 1 / n) @ Q
    return Program(cp.Minimize(cp.sigma_max(error)), [])


@family
def flow(rng, s):
    """The supplies sum to zero only to rounding, or else plainly not."""
    n, is_balanced = rng.integers(3, 7), rng.random() < 0.7
    B, supplies, Q = incidence_of_complete_graph(n), rng.normal(size=n), s.basis(n)
    supplies += (not is_balanced) - supplies.mean()
    x = s.variable(B.shape[1])
    cost = cp.Minimize(rng.uniform(1, 2, B.shape[1]) @ cp.abs(x))
    return Program(cost, [Q @ B @ x == Q @ supplies], None if is_balanced else cp.INFEASIBLE)
