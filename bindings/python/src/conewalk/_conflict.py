"""Why a CVXPY problem is infeasible. The solver chooses what to try, as it does for scripts."""

import warnings
from functools import partial
from typing import Any, NamedTuple

import cvxpy
import numpy as np
from cvxpy import settings

from ._process import run_job
from ._types import ConewalkWarning


class _Trial(NamedTuple):
    status: str
    doubts: set[str]
    """The solver's warnings."""
    multipliers: dict[int, Any]
    """By the id of their constraint."""


def find_conflict(problem: cvxpy.Problem, solver: Any) -> list[cvxpy.Constraint]:
    constraints = list({constraint.id: constraint for constraint in problem.constraints}.values())
    attempt = partial(_try, solver=solver, gp=not problem.is_dcp() and problem.is_dgp())
    whole = attempt(constraints)
    domain = [bound for bound in problem.objective.expr.domain if bound.is_dcp()]
    if whole.status != settings.INFEASIBLE and domain:
        # An objective such as sqrt(x) brings constraints of its own.
        constraints += domain
        whole = attempt(constraints)
    if whole.status == settings.OPTIMAL:
        return []
    if whole.status != settings.INFEASIBLE:
        raise cvxpy.SolverError(
            f"Conewalk cannot tell whether the constraints can hold: its status is {whole.status}."
        )

    undecided: list[set[int]] = []

    def answer(progress: dict[str, list[int]]) -> dict[str, bool]:
        members = sorted(progress["trial"])
        try:
            trial = attempt([constraints[k] for k in members])
        except cvxpy.SolverError:
            trial = _Trial(settings.SOLVER_ERROR, set(), {})
        conflicts = trial.status == settings.INFEASIBLE and bool(whole.doubts or not trial.doubts)
        if not conflicts and trial.status != settings.OPTIMAL:
            undecided.append(set(members))
        return {"goOn": True, "reply": conflicts}

    shares = [_size(whole.multipliers.get(constraint.id)) for constraint in constraints]
    likeliest_first = sorted(range(len(constraints)), key=lambda k: -shares[k])
    kept = set(run_job("narrow", {"members": likeliest_first}, answer))
    doubts = sorted(whole.doubts)
    if any(len(kept - members) == 1 for members in undecided):
        doubts.append(
            "Some trials had no clear verdict, so fewer constraints may conflict already."
        )
    for doubt in doubts:
        warnings.warn(doubt, ConewalkWarning, stacklevel=3)
    return [constraints[k] for k in sorted(kept)]


def _try(constraints: list[cvxpy.Constraint], solver: Any, gp: bool) -> _Trial:
    """Solves for a feasible point, but writes it into no variable."""
    problem = cvxpy.Problem(cvxpy.Minimize(1), constraints)
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        data, chain, inverse = problem.get_problem_data(solver, gp=gp, ignore_dpp=True)
        solution = chain.invert(chain.solve_via_data(problem, data), inverse)
    doubts = {str(warning.message) for warning in heard if warning.category is ConewalkWarning}
    return _Trial(solution.status, doubts, solution.dual_vars or {})


def _size(multipliers: Any) -> float:
    if isinstance(multipliers, list):
        return sum(map(_size, multipliers))
    return 0.0 if multipliers is None else float(np.sum(np.abs(multipliers)))
