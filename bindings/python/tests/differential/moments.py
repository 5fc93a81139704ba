"""Lasserre's relaxations. A polynomial is a dict from tuples of exponents to coefficients."""

import itertools

import cvxpy as cp
import numpy as np

from .statement import Program, family


def monomials(count, degree):
    return [m for m in itertools.product(range(degree + 1), repeat=count) if sum(m) <= degree]


def relaxation(s, order, cost, truth, zero=(), nonnegative=()):
    count = len(next(iter(cost)))
    places = {m: k for k, m in enumerate(monomials(count, 2 * order))}
    y, one = s.variable(len(places)), {(0,) * count: 1}

    def row(p, *shifts):
        weights = np.zeros(len(places))
        for exponents, coefficient in p.items():
            weights[places[tuple(np.sum([exponents, *shifts], axis=0))]] += coefficient
        return weights

    rules = [y[0] == 1]
    for p in zero:
        multiples = monomials(count, 2 * order - max(map(sum, p)))
        rules.append(np.array([row(p, m) for m in multiples]) @ y == 0)
    for p in [one, *nonnegative]:
        basis = monomials(count, order - (max(map(sum, p)) + 1) // 2)
        entries = np.array([row(p, a, b) for a in basis for b in basis]) @ y
        rules.append(cp.reshape(entries, (len(basis), len(basis)), order="F") >> 0)
    return Program(cp.Minimize(row(cost) @ y), rules, truth)


def quadratic(M, linear=(0, 0), constant=0):
    squares = {(2, 0): M[0, 0], (1, 1): M[0, 1] + M[1, 0], (0, 2): M[1, 1]}
    return {**squares, (1, 0): linear[0], (0, 1): linear[1], (0, 0): constant}


def circle(Q, sign=1):
    return quadratic(sign * Q.T @ Q, constant=-sign)


@family
def line_on_a_circle(rng, s):
    Q, c = s.basis(2), rng.normal(size=2)
    cost = dict(zip([(1, 0), (0, 1)], Q @ c))
    return relaxation(s, rng.integers(1, 4), cost, -np.linalg.norm(c), zero=[circle(Q)])


@family
def quadratic_on_a_circle(rng, s):
    Q, M = s.basis(2), rng.normal(size=(2, 2))
    truth = np.linalg.eigvalsh(M + M.T)[0] / 2
    return relaxation(s, rng.integers(1, 4), quadratic(Q.T @ M @ Q), truth, zero=[circle(Q)])


@family
def disc_and_half_plane(rng, s):
    Q, distance = s.basis(2), rng.choice([-0.5, 0.5, 1.5])
    cost = dict(zip([(1, 0), (0, 1)], Q[0]))
    sets = [circle(Q, -1), {**cost, (0, 0): -distance}]
    truth = distance if distance < 1 else cp.INFEASIBLE
    return relaxation(s, rng.integers(1, 3), cost, truth, nonnegative=sets)


@family
def binary_quadratic(rng, s):
    cost = {m: rng.normal() for m in monomials(3, 2) if max(m) == 1}
    corners = itertools.product([-1, 1], repeat=3)
    truth = min(sum(c * np.prod(np.power(x, m)) for m, c in cost.items()) for x in corners)
    zero = [{tuple(2 * e): 1, (0, 0, 0): -1} for e in np.eye(3, dtype=int)]
    return relaxation(s, 2, cost, truth, zero=zero)


@family
def unbounded_quartic(rng, s):
    cost = {(4, 0): 1, (0, 4): 1, (2, 2): -rng.uniform(3, 5), (1, 0): rng.normal()}
    return relaxation(s, 2, cost, cp.UNBOUNDED)


@family
def sum_of_squares_bound(rng, s):
    """In one variable the bound is the minimum."""
    half = rng.integers(2, 4)
    p = np.polynomial.Polynomial([*rng.normal(size=2 * half) / 2, 1])
    Q, G = s.basis(half + 1), s.variable((half + 1, half + 1), symmetric=True)
    gram, bound = Q @ G @ Q.T, s.variable()
    degrees = np.add.outer(range(half + 1), range(half + 1))
    rules = [
        cp.sum(cp.multiply(degrees == k, gram)) + (k == 0) * bound == p.coef[k]
        for k in range(2 * half + 1)
    ]
    return Program(cp.Maximize(bound), [G >> 0, *rules], p(p.deriv().roots().real).min())
