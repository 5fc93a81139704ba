"""Families with exponential cones, power cones and quadratic objectives."""

import cvxpy as cp
import numpy as np

from .statement import Program, family, feasibility
from .statistics import samples


@family
def largest_ellipsoid(rng, s):
    """In a box that is turned, the half axes are the box's."""
    sides = 10.0 ** rng.uniform(-1, 1, rng.integers(2, 5))
    U, B = s.basis(sides.size), s.variable((sides.size,) * 2, symmetric=True)
    rules = [cp.norm(B @ U[:, k]) <= side for k, side in enumerate(sides)]
    return Program(cp.Maximize(cp.log_det(B)), rules, np.log(sides).sum())


@family
def d_optimal_design(rng, s):
    F, w = samples(rng, s, 12), s.variable(12, nonneg=True)
    return Program(cp.Maximize(cp.log_det(F.T @ cp.diag(w) @ F)), [cp.sum(w) == 1])


@family
def logistic_regression(rng, s):
    F, labels = samples(rng, s, 20), rng.choice([-1, 1], 20)
    w = s.variable(F.shape[1])
    loss = cp.sum(cp.logistic(-cp.multiply(labels, F @ w)))
    return Program(cp.Minimize(loss + 0.05 * cp.sum_squares(w)), [])


@family
def maximum_entropy(rng, s):
    """Some outcomes are ruled out, which takes infinite multipliers."""
    n, ruled_out = rng.integers(4, 12), rng.integers(3)
    p = s.variable(n)
    rules = [cp.sum(p) == 1, *(p[k] <= 0 for k in range(ruled_out))]
    best = np.log(n - ruled_out)
    return Program(cp.Maximize(cp.sum(cp.entr(p))), rules, best, is_well_posed=ruled_out == 0)


@family
def proportional_shares(rng, s):
    """The budget may be in any units, which a logarithm cannot be scaled out of."""
    weights, budget = rng.uniform(0.1, 1, rng.integers(2, 8)), 10.0 ** rng.uniform(-6, 6)
    x = s.variable(weights.size)
    best = weights @ np.log(budget * weights / weights.sum())
    return Program(cp.Maximize(weights @ cp.log(x)), [cp.sum(x) <= budget], best)


@family
def geometric_program(rng, s):
    F = samples(rng, s, 8)
    x, offsets = s.variable(F.shape[1]), rng.normal(size=16)
    cost = cp.log_sum_exp(cp.hstack([F @ x, -F @ x]) + offsets)
    return Program(cp.Minimize(cost), [cp.sum(cp.exp(F @ x)) <= 9])


@family
def entropy_bound(rng, s):
    """No distribution has more entropy than the uniform one."""
    n, is_feasible = rng.integers(2, 9), rng.random() < 0.5
    p = s.variable(n)
    wanted = np.log(n) * (0.95 if is_feasible else 1.05)
    return feasibility([cp.sum(p) == 1, cp.sum(cp.entr(p)) >= wanted], is_feasible)


@family
def unbounded_growth(rng, s):
    x, rate = s.variable(2), rng.uniform(0.5, 2)
    return Program(cp.Maximize(x[0] - cp.exp(rate * x[1] - x[0])), [x[1] >= 1], cp.UNBOUNDED)


@family
def cobb_douglas(rng, s):
    share, prices = rng.uniform(0.05, 0.95), rng.uniform(0.2, 5, 2)
    x, utility = s.variable(2), s.variable()
    rules = [cp.PowCone3D(x[0], x[1], utility, share), prices @ x <= 1]
    best = (share / prices[0]) ** share * ((1 - share) / prices[1]) ** (1 - share)
    return Program(cp.Maximize(utility), rules, best)


@family
def power_regression(rng, s):
    F, power = samples(rng, s, 12), rng.uniform(1.1, 4)
    w, loss = s.variable(F.shape[1]), s.variable(12)
    rules = [cp.PowCone3D(loss, np.ones(12), F @ w - rng.normal(size=12), 1 / power)]
    return Program(cp.Minimize(cp.sum(loss)), rules)


@family
def least_squares(rng, s):
    F, seen = samples(rng, s, 12), rng.normal(size=12)
    w = s.variable(F.shape[1])
    best = np.sum((F @ np.linalg.lstsq(F, seen)[0] - seen) ** 2)
    return Program(cp.Minimize(cp.sum_squares(F @ w - seen)), [], best)


@family
def portfolio(rng, s):
    """The covariance is singular, and the cap on each share may leave no portfolio."""
    F, cap = samples(rng, s, 8), rng.choice([0.1, 0.3, 1])
    w = s.variable(8)
    gain = rng.uniform(0, 1, 8) @ w - cp.quad_form(w, cp.psd_wrap(F @ F.T))
    rules = [cp.sum(w) == 1, w >= 0, w <= cap]
    return Program(cp.Maximize(gain), rules, cp.INFEASIBLE if cap < 1 / 8 else None)


@family
def flat_valley(rng, s):
    """Along its floor the objective falls for ever, or is level."""
    U, x, slope = s.basis(3), s.variable(3), rng.choice([0, 1])
    cost = cp.sum_squares(U[:2] @ x - 1) + slope * (U[2] @ x) + 1
    return Program(cp.Minimize(cost), [U[2] @ x <= 1], cp.UNBOUNDED if slope else 1)


@family
def nearest_semidefinite(rng, s):
    values = rng.normal(size=rng.integers(2, 6))
    U, X = s.basis(values.size), s.variable((values.size,) * 2, symmetric=True)
    cost = cp.sum_squares(X - U @ np.diag(values) @ U.T)
    return Program(cp.Minimize(cost), [X >> 0], np.sum(np.minimum(values, 0) ** 2))
