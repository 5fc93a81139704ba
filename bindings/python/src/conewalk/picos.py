"""Conewalk as a solver for PICOS: after `import conewalk.picos`, `problem.solve(solver="conewalk")`."""

from typing import Any, cast

import cvxopt
import numpy as np
import picos
from picos import constraints as kinds
from picos.expressions import CONTINUOUS_VARTYPES, AffineExpression
from picos.modeling import solution as claims
from picos.modeling.footprint import Specification
from picos.solvers import Solver
from scipy import sparse

from ._arrays import conic_recipe
from ._results import Result
from ._solve import solve_problem
from ._types import Cones, Options

__all__ = ["ConewalkSolver", "options"]

options = Options()
"""Conewalk's own options, such as `watch` or `direction`, for every solve through PICOS."""

# In the order of Conewalk's rows.
_CONES = ("zero", "nonnegative", "quadratic", "rotated", "semidefinite", "exponential")

# What is claimed of the primal solution, of the dual one, and of the problem.
_CLAIMS = {
    "solved": (claims.SS_OPTIMAL, claims.SS_OPTIMAL, claims.PS_FEASIBLE),
    "primal_infeasible": (claims.SS_INFEASIBLE, claims.SS_UNKNOWN, claims.PS_INFEASIBLE),
    "dual_infeasible": (claims.SS_UNKNOWN, claims.SS_INFEASIBLE, claims.PS_INF_OR_UNB),
    "inaccurate": (claims.SS_UNKNOWN, claims.SS_UNKNOWN, claims.PS_UNSTABLE),
    "ill_posed": (claims.SS_UNKNOWN, claims.SS_UNKNOWN, claims.PS_ILLPOSED),
    "limit_reached": (claims.SS_PREMATURE, claims.SS_PREMATURE, claims.PS_UNKNOWN),
    "cancelled": (claims.SS_PREMATURE, claims.SS_PREMATURE, claims.PS_UNKNOWN),
}

_PROOF_SCOPE = "The proof is for the data as PICOS evaluated them in double precision."


class ConewalkSolver(Solver):
    """PICOS rewrites other constraints, such as complex or quadratic ones, into those listed here."""

    SUPPORTED = Specification(
        objectives=[AffineExpression],
        variables=CONTINUOUS_VARTYPES,
        constraints=[
            kinds.DummyConstraint,
            kinds.AffineConstraint,
            kinds.SOCConstraint,
            kinds.RSOCConstraint,
            kinds.LMIConstraint,
            kinds.ExpConeConstraint,
        ],
    )

    @classmethod
    def supports(cls, footprint: Any, explain: bool = False) -> Any:
        supported, reason = Solver.supports(footprint, explain=True)
        if supported and footprint not in cls.SUPPORTED:
            supported, reason = False, cls.SUPPORTED.mismatch_reason(footprint)
        return (supported, reason) if explain else supported

    @classmethod
    def default_penalty(cls) -> float:
        """Whoever imports this module prefers it to PICOS's free solvers, whose penalty is 1."""
        return 0.5

    @classmethod
    def penalty(cls, _options: object) -> float:
        """PICOS has an option for this only for the solvers that it knew when it was imported."""
        return cls.default_penalty()

    @classmethod
    def test_availability(cls) -> None:
        """A missing command is explained at the solve, where it is seen."""

    @classmethod
    def names(cls) -> tuple[str, str, str, None]:
        return "conewalk", "Conewalk", "Conewalk", None

    @classmethod
    def is_free(cls) -> bool:
        return True

    def reset_problem(self) -> None:
        self.int = None

    def _import_problem(self) -> None:
        """Nothing is kept between solves."""

    def _update_problem(self) -> None:
        raise NotImplementedError

    def _solve(self) -> Any:
        variables = list(self.ext.variables.values())
        starts = np.cumsum([0, *(variable.dim for variable in variables)]).tolist()
        offsets = dict(zip(variables, starts, strict=False))
        bounds = [variable.bound_constraint for variable in variables]
        blocks = [
            (constraint, *block)
            for constraint in [*self.ext.constraints.values(), *filter(None, bounds)]
            if (block := _cone_of(constraint))
        ]
        blocks.sort(key=lambda block: _CONES.index(block[1]))

        sizes: dict[str, list[int]] = {cone: [] for cone in _CONES}
        for _, cone, parts in blocks:
            sizes[cone].append(parts[0].shape[0] if cone == "semidefinite" else _length(parts))
        counts = {cone: sum(sizes[cone]) for cone in ("zero", "nonnegative")}
        cones = {**sizes, **counts, "exponential": len(sizes["exponential"])}
        G, h = _stacked([part for *_, parts in blocks for part in parts], offsets, starts[-1])
        direction, objective = self.ext.no
        c, constant = _stacked([objective], offsets, starts[-1])
        conic = conic_recipe(c, -G, h, cast(Cones, cones))
        conic.update(name="picos", constant=constant[0], maximise=direction == "max")

        with self._header(), self._stopwatch():
            result = solve_problem({"conic": conic}, self._options(), _PROOF_SCOPE)
        primals = duals = None
        if result.status not in ("primal_infeasible", "dual_infeasible"):
            x = result.x
            primals = {v: x[offsets[v] : offsets[v] + v.dim].tolist() for v in variables}
            duals = self._duals(blocks, result)
        info = {"conewalk": result}
        value = None if result.objective is None else float(result.objective)
        return self._make_solution(value, primals, duals, *_CLAIMS[result.status], info)

    def _options(self) -> Options:
        asked = self.ext.options
        chosen = Options(verbose=asked.verbosity >= 1, time_limit=asked.timelimit)
        tolerances = [asked.rel_ipm_opt_tol, asked.rel_prim_fsb_tol, asked.rel_dual_fsb_tol]
        if given := [tolerance for tolerance in tolerances if tolerance]:
            chosen["tolerance"] = min(given)
        if asked.max_iterations is not None:
            chosen["max_iterations"] = asked.max_iterations
        return {**chosen, **options}

    def _duals(self, blocks: list[tuple[Any, str, list[Any]]], result: Result) -> dict[Any, Any]:
        stated = self.ext.constraints.values()
        duals = {constraint: cvxopt.matrix(0.0, constraint.size) for constraint in stated}
        multipliers, start = result.y, 0
        for constraint, cone, parts in blocks:
            part = multipliers[start : (start := start + _length(parts))].copy()
            if cone == "rotated":
                part[1] /= 2
            if cone == "exponential":
                part = part[::-1].copy()
            if constraint in duals:
                duals[constraint] = cvxopt.matrix(part, constraint.size)
        return duals


def _cone_of(constraint: Any) -> tuple[str, list[Any]] | None:
    """A cone, and the expressions whose entries must lie in it. None for what always holds."""
    if isinstance(constraint, kinds.AffineConstraint):
        if constraint.is_equality():
            return "zero", [constraint.lhs - constraint.rhs]
        return "nonnegative", [constraint.ge0]
    if isinstance(constraint, kinds.SOCConstraint):
        return "quadratic", [constraint.ub, constraint.ne]
    if isinstance(constraint, kinds.RSOCConstraint):
        return "rotated", [constraint.ub1, constraint.ub2 / 2, constraint.ne]
    if isinstance(constraint, kinds.LMIConstraint):
        return "semidefinite", [constraint.psd]
    if isinstance(constraint, kinds.ExpConeConstraint):
        return "exponential", [constraint.z, constraint.y, constraint.x]
    return None


def _length(expressions: list[Any]) -> int:
    return sum(map(len, expressions))


def _stacked(expressions: list[Any], offsets: dict[Any, int], width: int) -> tuple[Any, Any]:
    """G and h such that G x + h lists the entries of all the expressions, each by columns."""
    rows = [row for expression in expressions for row in expression.sparse_rows(offsets)]
    ends = np.cumsum([0, *(len(columns) for columns, _, _ in rows)])
    columns = np.array([column for row in rows for column in row[0]], np.int64)
    values = np.array([value for row in rows for value in row[1]], float)
    G = sparse.csr_array((values, columns, ends), shape=(len(rows), width))
    return G, np.array([constant for _, _, constant in rows], float)


# PICOS has no call that adds a solver, but looks each name up in this table.
picos.solvers._solvers["conewalk"] = ConewalkSolver
