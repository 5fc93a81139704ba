"""The ways to restate a program without changing its answer."""

from dataclasses import dataclass

import cvxpy as cp
import numpy as np

WAYS = ("basis", "margin", "units", "bounds", "repeats")
FAMILIES = []


def family(build):
    FAMILIES.append(build)
    return build


@dataclass
class Program:
    objective: object
    constraints: list
    truth: float | str | None = None
    """The optimum or the status, where a closed form gives it."""
    scale: float = 1
    """What errors in the optimum are relative to, beside the optimum itself."""
    is_well_posed: bool = True
    empty: object = None
    """A constraint that is 0 = 0 but for rounding. No data could tell it from one that is meant,
    were it scaled up while every other use of its variables was scaled down, so it is left as it is."""


def feasibility(constraints, is_feasible):
    return Program(cp.Minimize(0), constraints, 0 if is_feasible else cp.INFEASIBLE)


def normal(rng, *shape, is_complex=False):
    if not is_complex:
        return rng.normal(size=shape)
    return (rng.normal(size=shape) + 1j * rng.normal(size=shape)) / np.sqrt(2)


def unitary(rng, n, is_complex=False):
    return np.linalg.qr(normal(rng, n, n, is_complex=is_complex))[0]


class Statement:
    """What a family asks for as it writes its program. With no `ways`, all of it is plain."""

    def __init__(self, ways=(), seed=0):
        self.ways, self.rng = ways, np.random.default_rng(seed)
        self.margin = 10.0 ** -self.rng.integers(10) if "margin" in ways else 1
        self.cost_unit = self._unit()
        self.variables = []

    def basis(self, n, is_complex=False):
        return unitary(self.rng, n, is_complex) if "basis" in self.ways else np.eye(n)

    def variable(self, shape=(), **attributes):
        variable = cp.Variable(shape, **attributes)
        self.variables.append(self._unit() * variable if "units" in self.ways else variable)
        return self.variables[-1]

    def problem(self, program):
        constraints = [self._restated(constraint) for constraint in program.constraints]
        if "repeats" in self.ways:
            constraints += [self._restated(c) for c in program.constraints if self._toss()]
        # They would give an unbounded program an optimum.
        if "bounds" in self.ways and program.truth != cp.UNBOUNDED:
            size = 10.0 ** self.rng.choice([6, 9])
            constraints += [rule for x in self.variables for rule in self._bounds(x, size)]
        constraints += [] if program.empty is None else [program.empty]
        objective = type(program.objective)(self.cost_unit * program.objective.expr)
        return cp.Problem(objective, constraints)

    def _toss(self):
        return self.rng.random() < 0.5

    def _unit(self):
        if "units" not in self.ways:
            return 1
        exponent = self.rng.uniform(-5, 5)
        return 10.0 ** (round(exponent) if self._toss() else exponent)

    def _restated(self, constraint):
        if isinstance(constraint, cp.PowCone3D):
            unit = self._unit()
            return cp.PowCone3D(*(unit * part for part in constraint.args), constraint.alpha)
        expression = self._unit() * constraint.expr
        if isinstance(constraint, cp.constraints.PSD):
            if "basis" in self.ways and self._toss():
                U = self.basis(expression.shape[0], expression.is_complex())
                expression = U.conj().T @ expression @ U
            return expression >> 0
        is_equality = isinstance(constraint, cp.constraints.Equality)
        return expression == 0 if is_equality else expression <= 0

    def _bounds(self, x, size):
        x = cp.real(x) if x.is_complex() else x
        if self._toss():
            return [x <= size, x >= -size]
        if x.ndim == 2 and x.shape[0] == x.shape[1] and self._toss():
            return [x << size * np.eye(x.shape[0])]
        return [cp.norm(cp.vec(x, order="F")) <= size]
