import cvxpy as cp
import numpy as np
from scipy import linalg

from .statement import Program, family, normal, unitary


def projector(v):
    return np.outer(v, v.conj())


def density(rng, U):
    G = U @ normal(rng, *U.shape, is_complex=True)
    state = G @ G.conj().T + 0.2 * np.eye(len(U))
    return state / np.trace(state).real


def expectation(M, X):
    return cp.real(cp.trace(M @ X))


@family
def tomography(rng, s):
    """There are enough measurements to fix the state, and one of them may be false."""
    n, is_false = rng.integers(2, 4), rng.random() < 0.3
    U = s.basis(n, True)
    state, X = density(rng, U), s.variable((n, n), hermitian=True)
    *effects, target = [projector(U @ u) for u in normal(rng, n * n + 3, n, is_complex=True)]
    seen = [np.trace(M @ state).real for M in effects]
    seen[0] += is_false
    rules = [X >> 0, cp.trace(X) == 1, *(cp.trace(M @ X) == p for M, p in zip(effects, seen))]
    truth = cp.INFEASIBLE if is_false else np.trace(target @ state).real
    return Program(cp.Minimize(expectation(target, X)), rules, truth)


@family
def partial_tomography(rng, s):
    n = rng.integers(2, 5)
    U = s.basis(n, True)
    state, X = density(rng, U), s.variable((n, n), hermitian=True)
    target, *effects = [density(rng, U) for _ in range(n)]
    seen = [cp.trace(M @ X) == np.trace(M @ state) for M in effects]
    return Program(cp.Maximize(expectation(target, X)), [X >> 0, cp.trace(X) == 1, *seen])


@family
def helstrom(rng, s):
    U = s.basis(rng.integers(2, 5), True)
    a, b = density(rng, U), density(rng, U)
    E, F = (s.variable(U.shape, hermitian=True) for _ in range(2))
    truth = 0.5 + np.abs(np.linalg.eigvalsh(a - b)).sum() / 4
    success = (expectation(a, E) + expectation(b, F)) / 2
    return Program(cp.Maximize(success), [E >> 0, F >> 0, E + F == np.eye(len(U))], truth)


@family
def unambiguous_discrimination(rng, s):
    """No feasible point is inside the cones."""
    U, angle = s.basis(2, True), rng.uniform(0.3, 1.3)
    A, B = projector(U[:, 0]), projector(U @ [np.cos(angle), np.sin(angle)])
    E, F, G = (s.variable((2, 2), hermitian=True) for _ in range(3))
    rules = [E >> 0, F >> 0, G >> 0, E + F + G == np.eye(2)]
    rules += [cp.trace(A @ F) == 0, cp.trace(B @ E) == 0]
    success = cp.Maximize((expectation(A, E) + expectation(B, F)) / 2)
    return Program(success, rules, 1 - np.cos(angle), scale=10, is_well_posed=False)


@family
def energy_of_a_complex_variable(rng, s):
    n = rng.integers(2, 5)
    U, levels = s.basis(n, True), rng.uniform(1, 3, n)
    H, X = U @ np.diag(levels) @ U.conj().T, s.variable((n, n), complex=True)
    rules = [X >> s.margin * np.eye(n)]
    return Program(cp.Minimize(expectation(H, X)), rules, s.margin * levels.sum(), scale=s.margin)


@family
def hermitian_pencil(rng, s):
    U, x = s.basis(rng.integers(3, 6), True), s.variable(2)
    H, *fields = [density(rng, U) - np.eye(len(U)) / len(U) for _ in range(3)]
    pencil = H + x[0] * fields[0] + x[1] * fields[1]
    return Program(cp.Minimize(cp.lambda_max(pencil)), [])


@family
def fidelity(rng, s):
    U = s.basis(rng.integers(2, 4), True)
    a, b, Z = density(rng, U), density(rng, U), s.variable(U.shape, complex=True)
    truth = linalg.svdvals(linalg.sqrtm(a) @ linalg.sqrtm(b)).sum()
    return Program(cp.Maximize(cp.real(cp.trace(Z))), [cp.bmat([[a, Z], [Z.H, b]]) >> 0], truth)


@family
def overlap_with_a_separable_state(rng, s):
    """For two qubits this is the square of the larger Schmidt coefficient."""
    v = unitary(rng, 4, True)[:, 0]
    target = projector(np.kron(s.basis(2, True), s.basis(2, True)) @ v)
    X = s.variable((4, 4), hermitian=True)
    rules = [X >> 0, cp.partial_transpose(X, (2, 2), 1) >> 0, cp.trace(X) == 1]
    truth = linalg.svdvals(v.reshape(2, 2))[0] ** 2
    return Program(cp.Maximize(expectation(target, X)), rules, truth)


@family
def beamforming_in_watts(rng, s):
    """The tiny numbers here are meant."""
    n, loss = rng.integers(2, 5), 10.0 ** -rng.integers(4, 11)
    h = loss * s.basis(n, True) @ normal(rng, n, is_complex=True)
    floor, W = loss**2 * rng.choice([10, 10**0.7]), s.variable((n, n), hermitian=True)
    heard = expectation(projector(h), W)
    rules = [W >> 0, heard == floor if rng.random() < 0.5 else heard >= floor]
    return Program(cp.Minimize(cp.real(cp.trace(W))), rules, floor / np.linalg.norm(h) ** 2)
