"""Conewalk as a solver for CVXPY: `problem.solve(solver=CONEWALK())`."""

from typing import Any, Unpack, cast

from cvxpy import settings
from cvxpy.constraints import PSD, SOC, NonNeg, Zero
from cvxpy.error import SolverError as CvxpySolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from ._solve import conic_recipe, solve_problem
from ._types import Cones, Options, Result, SolverError

__all__ = ["CONEWALK"]

_STATUSES = {
    "solved": settings.OPTIMAL,
    "primal_infeasible": settings.INFEASIBLE,
    "dual_infeasible": settings.UNBOUNDED,
    "limit_reached": settings.USER_LIMIT,
    "cancelled": settings.USER_LIMIT,
}

# A point with larger errors than this, and no verdict, is no answer at all.
_ROUGHEST = 1e-3

# CVXPY passes these on, though they are its own.
_NOT_OPTIONS = ("use_quad_obj",)


class CONEWALK(ConicSolver):
    """Takes the options of `conewalk.solve`, here or in `problem.solve`."""

    SUPPORTED_CONSTRAINTS = [Zero, NonNeg, SOC, PSD]  # noqa: RUF012

    def __init__(self, **options: Unpack[Options]) -> None:
        super().__init__()
        self.options = options

    def name(self) -> str:
        return "CONEWALK"

    def import_solver(self) -> None:
        """Nothing to import. A missing command is explained at the solve, where it is seen."""

    def cite(self, data: object) -> str:
        return (
            "@misc{sim2024, author = {C.-K. Sim}, year = {2024}, title = {Superlinear Convergence "
            "of an Interior Point Algorithm on Linear Semi-definite Feasibility Problems with "
            "Application to Linear Matrix Inequalities}}"
        )

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, inverse_data = super().apply(problem)
        data[settings.OFFSET] = inverse_data[settings.OFFSET]
        return data, inverse_data

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: object = None,
    ) -> Result:
        dims = data[self.DIMS]
        cones = Cones(
            zero=dims.zero, nonnegative=dims.nonneg, quadratic=dims.soc, semidefinite=dims.psd
        )
        conic = conic_recipe(data[settings.C], data[settings.A], data[settings.B], cones)
        conic.update(name="cvxpy", constant=float(data[settings.OFFSET]))
        given = {name: value for name, value in solver_opts.items() if name not in _NOT_OPTIONS}
        options = cast(Options, {"verbose": verbose, **self.options, **given})
        try:
            result = solve_problem({"conic": conic}, options)
        except SolverError as error:
            raise CvxpySolverError(str(error)) from error
        if result.status not in _STATUSES and not max(map(abs, result.dimacs)) <= _ROUGHEST:
            raise CvxpySolverError(result.verdict)
        return result

    def invert(self, solution: Result, inverse_data: Any) -> Solution:
        status = _STATUSES.get(solution.status, settings.OPTIMAL_INACCURATE)
        stats = {
            settings.SOLVE_TIME: solution.seconds,
            settings.NUM_ITERS: len(solution.iterations) - 1,
            settings.EXTRA_STATS: solution,
        }
        if status == settings.UNBOUNDED:
            return failure_solution(status, stats)
        # The duals of an infeasible problem are its certificate.
        constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
        duals = utilities.get_dual_values(solution.y, utilities.extract_dual_value, constraints)
        values = {} if status == settings.INFEASIBLE else {inverse_data[self.VAR_ID]: solution.x}
        value = float("inf") if solution.objective is None else solution.objective
        return Solution(status, value, values, duals, stats)
