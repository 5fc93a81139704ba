import cvxpy as cp
import numpy as np

from .statement import Program, family


def samples(rng, s, count):
    n = rng.integers(2, 6)
    return rng.normal(size=(count, n)) @ s.basis(n)


@family
def e_optimal_design(rng, s):
    F, runs, w = samples(rng, s, 14), rng.integers(3, 12), s.variable(14, nonneg=True)
    return Program(cp.Maximize(cp.lambda_min(F.T @ cp.diag(w / runs) @ F)), [cp.sum(w) == runs])


@family
def a_optimal_design(rng, s):
    F, w = samples(rng, s, 12), s.variable(12, nonneg=True)
    one = np.eye(F.shape[1])
    V = s.variable(one.shape, symmetric=True)
    rules = [cp.bmat([[F.T @ cp.diag(w) @ F, one], [one, V]]) >> 0, cp.sum(w) == 1]
    return Program(cp.Minimize(cp.trace(V)), rules)


@family
def support_vector_machine(rng, s):
    F, labels = samples(rng, s, 15), rng.choice([-1, 1], 15)
    w, offset = s.variable(F.shape[1]), s.variable()
    loss = cp.sum(cp.pos(1 - cp.multiply(labels, 2 * (F @ w) + offset))) / 15
    return Program(cp.Minimize(loss + 0.1 * cp.sum_squares(w)), [])


@family
def separating_plane(rng, s):
    """No plane parts a set of points from their own mean."""
    F, is_separable = samples(rng, s, 8), rng.random() < 0.5
    other = 2 * F[np.linalg.norm(F, axis=1).argmax()] if is_separable else F.mean(0)
    w, offset = s.variable(F.shape[1]), s.variable()
    rules = [F @ w + offset >= s.margin, other @ w + offset <= -s.margin]
    return Program(cp.Minimize(0), rules, 0 if is_separable else cp.INFEASIBLE)


@family
def lasso(rng, s):
    A, b, Q, x = rng.normal(size=(8, 6)), rng.normal(size=8), s.basis(8), s.variable(6)
    return Program(cp.Minimize(cp.sum_squares(Q @ A @ x - Q @ b) + cp.norm1(x)), [])


@family
def least_norm_with_dependent_equations(rng, s):
    """In the basis of its singular vectors, two of the equations are 0 = 0."""
    A = rng.normal(size=(5, 3)) @ rng.normal(size=(3, 6)) @ s.basis(6)
    b, x = A @ s.basis(6).T @ rng.normal(size=6), s.variable(6)
    U = np.linalg.svd(A)[0] if rng.random() < 0.5 else np.eye(5)
    truth = np.linalg.norm(np.linalg.pinv(A, 1e-10) @ b)
    return Program(cp.Minimize(cp.norm(x)), [U.T @ A @ x == U.T @ b], truth)


@family
def nearest_covariance(rng, s):
    n = rng.integers(2, 6)
    Q, values = s.basis(n), np.r_[-1, rng.normal(size=n - 1)]
    X = s.variable((n, n), symmetric=True)
    truth = np.linalg.norm(np.minimum(values - s.margin, 0))
    distance = cp.norm(X - Q @ np.diag(values) @ Q.T, "fro")
    return Program(cp.Minimize(distance), [X >> s.margin * np.eye(n)], truth)


@family
def principal_components(rng, s):
    S = np.cov(samples(rng, s, 12).T)
    X = s.variable(S.shape, symmetric=True)
    rules = [X >> 0, X << np.eye(len(S)), cp.trace(X) == 1]
    return Program(cp.Maximize(cp.trace(S @ X)), rules, np.linalg.eigvalsh(S)[-1])


@family
def portfolio(rng, s):
    """With fewer factors than assets, short sales can gain at no risk."""
    F, gains = s.basis(3) @ rng.normal(size=(3, 6)) * 0.1, rng.normal(0.05, 0.03, 6)
    w, is_long = s.variable(6), rng.random() < 0.6
    rules = [cp.sum(w) == 1, *([w >= 0] if is_long else [])]
    utility = cp.Maximize(gains @ w - cp.norm(F @ w))
    return Program(utility, rules, None if is_long else cp.UNBOUNDED, scale=0.1)


@family
def cost_in_the_row_space(rng, s):
    """In the basis of the singular vectors, most of the variables have no part but for rounding."""
    A, weights = rng.normal(size=(2, 5)) @ s.basis(5), rng.uniform(1, 2, 2)
    V, x = np.linalg.svd(A)[2].T, s.variable(5)
    rules = [A @ V @ x >= s.margin]
    return Program(cp.Minimize(weights @ A @ V @ x), rules, s.margin * weights.sum(), s.margin)
