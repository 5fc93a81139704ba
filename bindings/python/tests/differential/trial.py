"""Draws a program, finds its true answer, and judges Conewalk's."""

import functools
import tempfile
import warnings
from dataclasses import dataclass
from pathlib import Path

import conewalk
import cvxpy as cp
import numpy as np
from conewalk.cvxpy import CONEWALK

from . import control, graphs, moments, quantum, smooth, statistics  # noqa: F401
from .cbf import cbf_text
from .statement import FAMILIES, WAYS, Statement

RESTATEMENTS = 5
"""So many draws of a family in a row share their data, and so their reference solves."""
TOLERANCES = {"CVXPY": 1e-5, "CBF": 1e-4}
"""Relative. By default, Conewalk aims at 1e-9 for CVXPY, and at 1e-7 for a file."""


@dataclass
class Draw:
    name: str
    problem: cp.Problem
    truth: float | str
    scale: float
    is_well_posed: bool

    def is_right(self, answer, door):
        if isinstance(self.truth, str) or isinstance(answer, str):
            return answer == self.truth
        return abs(answer - self.truth) <= TOLERANCES[door] * (self.scale + abs(self.truth))


def draw(number):
    """None where there is no closed form, and Clarabel and SCS do not agree."""
    turn, kind = divmod(number, len(FAMILIES))
    build, seed = FAMILIES[kind], (kind, turn // RESTATEMENTS)
    ways = [way for way in WAYS if np.random.default_rng((number, WAYS.index(way))).random() < 0.45]
    statement = Statement(ways, number)
    program = build(np.random.default_rng(seed), statement)
    truth = reference(build, seed) if program.truth is None else program.truth
    if truth is None:
        return None
    unit = statement.cost_unit
    return Draw(
        f"{number}: {build.__name__} [{', '.join(ways)}]",
        statement.problem(program),
        truth if isinstance(truth, str) else float(unit * truth),
        unit * program.scale,
        program.is_well_posed,
    )


@functools.cache
def reference(build, seed):
    program = build(np.random.default_rng(seed), Statement())
    values = []
    for solver, options in ((cp.CLARABEL, {}), (cp.SCS, {"eps": 1e-8, "max_iters": 20_000})):
        problem = cp.Problem(program.objective, program.constraints)
        values.append(_caught(lambda: _solved(problem, solver, **options))[0])  # noqa: B023
    if any(isinstance(value, str) for value in values):
        return None
    agree = abs(values[0] - values[1]) <= 1e-6 * (program.scale + abs(values[0]))
    return values[0] if agree else None


def through_cvxpy(problem):
    """The optimum or else the status, and the warnings."""
    return _caught(lambda: _solved(problem, CONEWALK()))


def through_cbf(problem):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "program.cbf")
        path.write_text(_caught(lambda: cbf_text(problem))[0])
        result = _caught(lambda: conewalk.solve_file(path))[0]
    answers = {
        "solved": result.objective,
        "primal_infeasible": cp.INFEASIBLE,
        "dual_infeasible": cp.UNBOUNDED,
    }
    if result.status in answers:
        return answers[result.status], result.warnings
    return result.status, [result.verdict]


DOORS = {"CVXPY": through_cvxpy, "CBF": through_cbf}


def _solved(problem, solver, **options):
    problem.solve(solver=solver, **options)
    return problem.value if problem.status == cp.OPTIMAL else problem.status


def _caught(work):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            answer = work()
        except cp.SolverError as error:
            return "error", [str(error)]
    return answer, [str(w.message) for w in caught if w.category is conewalk.ConewalkWarning]
