"""Conewalk as a solver for CVXPY: `problem.solve(solver=CONEWALK())`."""

import contextlib
import dataclasses
import inspect
import warnings
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple, NoReturn, Unpack, cast, get_args

import cvxpy
import numpy as np
from cvxpy import settings
from cvxpy.constraints import PSD, SOC, ExpCone, NonNeg, PowCone3D, Zero
from cvxpy.error import SolverError as CvxpySolverError
from cvxpy.reductions.flip_objective import FlipObjective
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from numpy.typing import NDArray
from scipy import sparse

from ._arrays import conic_recipe
from ._conflict import find_conflict
from ._results import Comparison, Result
from ._solve import compare_problem, solve_problem
from ._types import Cones, ConewalkWarning, Direction, InputError, Options, SolverError

__all__ = ["CONEWALK", "as_default", "compare", "conflict"]

# What CVXPY asks of a solver changes between its versions, and a mismatch gives wrong answers.
TESTED_VERSIONS = ("1.4", "1.5", "1.6", "1.7", "1.8", "1.9", "1.10")
if ".".join(cvxpy.__version__.split(".")[:2]) not in TESTED_VERSIONS:
    raise ImportError(
        f"Conewalk has been tested with CVXPY {TESTED_VERSIONS[0]} to {TESTED_VERSIONS[-1]}, but "
        f'this is {cvxpy.__version__}. Run: pip install "cvxpy=={TESTED_VERSIONS[-1]}.*"'
    )

_STATUSES: dict[str, str] = {
    "solved": settings.OPTIMAL,
    "primal_infeasible": settings.INFEASIBLE,
    "dual_infeasible": settings.UNBOUNDED,
    "limit_reached": settings.USER_LIMIT,
    "cancelled": settings.USER_LIMIT,
}

_AFTER_A_RAY = {"solved": settings.UNBOUNDED, "primal_infeasible": settings.INFEASIBLE}
_UNSEEN = Options(
    verbose=False, watch=False, verify=False, certificate=False, solution=None, on_iteration=None
)

# CVXPY's users compare variables, which have about half the digits of the objective. So the aim
# is higher than usual where that is cheap, though a stall within the usual tolerance is enough.
_TOLERANCE, _ENOUGH = 1e-9, 1e-7
_MOST_ROWS_OF_SMALL = 2000

# A point with larger errors than this, and no verdict, is no answer at all.
_ROUGHEST = 1e-3

_PROOF_SCOPE = "The proof is for the data as CVXPY evaluated them in double precision."

# CVXPY passes these on, though they are its own.
_NOT_OPTIONS = ("use_quad_obj",)


class _Answer(NamedTuple):
    status: str
    result: Result
    x: NDArray[np.float64]
    multipliers: NDArray[np.float64]


class CONEWALK(ConicSolver):
    """Takes the options of `conewalk.solve`, here or in `problem.solve`."""

    SUPPORTED_CONSTRAINTS = [Zero, NonNeg, SOC, PSD, ExpCone, PowCone3D]  # noqa: RUF012
    EXP_CONE_ORDER = [0, 1, 2]  # noqa: RUF012
    # Told that a solver takes bounds, CVXPY derives false ones, or loses those that it was given.
    BOUNDED_VARIABLES = False

    def __init__(self, **options: Unpack[Options]) -> None:
        super().__init__()
        self.options = options

    def __eq__(self, other: object) -> bool:
        """CVXPY keeps a compiled problem, with its solver, for as long as it is given an equal one."""
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(self.name())

    def name(self) -> str:
        return "CONEWALK"

    def supports_quad_obj(self) -> bool:
        return True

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
        data["constraints"] = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
        return data, inverse_data

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Any] | None = None,
    ) -> _Answer:
        given = {name: value for name, value in solver_opts.items() if name not in _NOT_OPTIONS}
        options = cast(Options, {"verbose": verbose, **self.options, **given})
        if options.get("all_digits"):
            raise CvxpySolverError("CVXPY holds doubles alone; all_digits is for conewalk.solve")
        conic, rows = _conic_of(data)
        cache = {} if solver_cache is None else solver_cache
        last = cache.get(self.name()) if warm_start else None
        try:
            result = _solved_as_stated(conic, {"tolerance": _tolerance_for(conic), **options}, last)
            cache[self.name()] = result
            status = _status_of(result, options)
            if status == settings.UNBOUNDED:
                # A ray shows that only where there is a point to start from.
                conic["c"] = np.zeros_like(conic["c"])
                conic.pop("P", None)
                check = solve_problem({"conic": conic}, {**options, **_UNSEEN})
                status = _AFTER_A_RAY.get(check.status, settings.INFEASIBLE_OR_UNBOUNDED)
                return _Answer(status, result, result.x, check.y[rows])
        except SolverError as error:
            raise CvxpySolverError(str(error)) from error
        return _Answer(status, result, _in_domain(result.x, data), result.y[rows])

    def invert(self, solution: _Answer, inverse_data: Any) -> Solution:
        status, result, x, multipliers = solution
        stats = {
            settings.SOLVE_TIME: result.seconds,
            settings.NUM_ITERS: len(result.iterations) - 1,
            settings.EXTRA_STATS: result,
        }
        constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
        duals = utilities.get_dual_values(multipliers, utilities.extract_dual_value, constraints)
        # CVXPY leaves it to the solver to give a batch of matrices its shape.
        for batch in constraints:
            if isinstance(batch, PSD) and len(batch.shape) > 2:
                duals[batch.id] = np.reshape(duals[batch.id], batch.shape, order="F")
        if status in settings.SOLUTION_PRESENT:
            values = {inverse_data[self.VAR_ID]: x}
            return Solution(status, result.objective, values, duals, stats)
        failure = failure_solution(status, stats)
        if status == settings.INFEASIBLE:
            failure.dual_vars = duals
        return failure


def conflict(problem: cvxpy.Problem, **options: Unpack[Options]) -> list[cvxpy.Constraint]:
    """Constraints of the problem that cannot hold together, none of which can be left out.

    The list is empty if the problem is feasible. What variables declare, such as `nonneg=True`,
    always holds. Neither the problem nor its variables' values change.
    """
    return find_conflict(problem, CONEWALK(**options))


def compare(
    problem: cvxpy.Problem,
    directions: Iterable[Direction] | None = None,
    **options: Unpack[Options],
) -> Comparison:
    """Runs in each search direction, with objectives as you stated them. No variable gets a value."""
    conic, _ = _conic_of(problem.get_problem_data(CONEWALK())[0])
    stated = _maximised(conic) if isinstance(problem.objective, cvxpy.Maximize) else conic
    options = {"tolerance": _tolerance_for(conic), **options}
    return compare_problem({"conic": stated}, directions, options, _PROOF_SCOPE)


@contextlib.contextmanager
def as_default(**options: Unpack[Options]) -> Iterator[None]:
    """Within this, every `solve` that names no solver uses Conewalk, in libraries' code too."""
    plain = cvxpy.Problem.solve

    def solve(problem: cvxpy.Problem, *arguments: Any, **given: Any) -> Any:
        if not (arguments or any(map(given.get, ("solver", "solver_path", "method")))):
            given["solver"] = CONEWALK(**options)
        return plain(problem, *arguments, **given)

    cvxpy.Problem.solve = solve
    try:
        yield
    finally:
        cvxpy.Problem.solve = plain


def _redirect_method(method: str, *_arguments: object, **_options: object) -> NoReturn:
    raise InputError(
        f'CVXPY takes "method" for itself. Write solve(solver=CONEWALK(method="{method}")).'
    )


for _method in get_args(Options.__annotations__["method"]):
    cvxpy.Problem.REGISTERED_SOLVE_METHODS.setdefault(_method, partial(_redirect_method, _method))


def _tolerance_for(conic: dict[str, Any]) -> float:
    return _TOLERANCE if len(conic["b"]) <= _MOST_ROWS_OF_SMALL else _ENOUGH


def _solved_as_stated(conic: dict[str, Any], options: Options, last: Result | None) -> Result:
    """Words and proofs are of the user's objective, and the numbers of CVXPY's minimisation."""
    if not _is_maximising():
        return solve_problem({"conic": conic}, options, _PROOF_SCOPE, last)
    if on_iteration := options.get("on_iteration"):
        options = {**options, "on_iteration": lambda row: on_iteration(_negated(row))}
    result = solve_problem({"conic": _maximised(conic)}, options, _PROOF_SCOPE, last)
    details = {**_negated(result.details), "iterations": list(map(_negated, result.iterations))}
    return dataclasses.replace(
        result,
        objective=details["objective"],
        dual_objective=details["dualObjective"],
        objective_text=details["objectiveText"],
        dual_objective_text=details["dualObjectiveText"],
        iterations=details["iterations"],
        details=details,
    )


def _maximised(conic: dict[str, Any]) -> dict[str, Any]:
    """The problem that CVXPY made this minimisation of."""
    return {**conic, "maximise": True, "c": -conic["c"], "constant": -conic["constant"]}


def _is_maximising() -> bool:
    """CVXPY does not tell a solver, but the chain of reductions that is calling it knows."""
    frame = inspect.currentframe()
    while frame := frame and frame.f_back:
        if frame.f_code.co_name == "solve_via_data":
            reductions = getattr(frame.f_locals.get("self"), "reductions", None)
            if reductions is not None:
                return any(isinstance(step, FlipObjective) for step in reductions)
    return False


def _negated(record: Mapping[str, Any]) -> dict[str, Any]:
    negated = dict(record)
    for key in ("objective", "dualObjective"):
        if record[key]:
            negated[key] = -record[key]
        if (text := record.get(f"{key}Text")) and text != "0":
            negated[f"{key}Text"] = text[1:] if text.startswith("-") else f"-{text}"
    return negated


def _conic_of(data: dict[str, Any]) -> tuple[dict[str, Any], NDArray[np.intp]]:
    """The problem as the solver takes it, and where each of CVXPY's rows has gone."""
    A, b, cones, rows = _stated(data, data[ConicSolver.DIMS])
    P = data.get(settings.P)
    conic = conic_recipe(data[settings.C], A, b, cones, None if P is None else (P + P.T) / 2)
    return {**conic, "name": "cvxpy", "constant": float(data[settings.OFFSET])}, rows


def _stated(data: dict[str, Any], dims: Any) -> tuple[Any, Any, Cones, NDArray[np.intp]]:
    """A, b and the cones, and where each of CVXPY's rows has gone."""
    A, b = data[settings.A], data[settings.B]
    order = np.arange(b.size)
    start = 0
    for constraint in data["constraints"]:
        # The entries of a batch of matrices are interleaved.
        if isinstance(constraint, PSD):
            batch = order[start : start + constraint.size]
            batch[:] = batch.reshape(constraint.shape[-1] ** 2, -1).ravel(order="F")
        start += constraint.size
    cones = Cones(
        zero=dims.zero, nonnegative=dims.nonneg, quadratic=dims.soc, semidefinite=dims.psd
    )
    # Commands of earlier releases know neither.
    if dims.exp:
        cones["exponential"] = dims.exp
    if dims.p3d:
        cones["power"] = dims.p3d
    if np.all(order[1:] > order[:-1]):
        return sparse.csr_array(A), b, cones, order
    return sparse.csr_array(A)[order], b[order], cones, np.argsort(order)


def _in_domain(x: NDArray[np.float64], data: dict[str, Any]) -> NDArray[np.float64]:
    """CVXPY evaluates the objective at x, and an entropy or a power is not finite at -1e-12.

    So a variable that is alone in a row that such a cone keeps from being negative is clipped.
    """
    dims, b = data[ConicSolver.DIMS], data[settings.B]
    firsts = b.size - 3 * np.arange(dims.exp + len(dims.p3d), 0, -1)
    rows = np.concatenate([firsts + 1, firsts[: dims.exp] + 2, firsts[dims.exp :]])
    if rows.size == 0:
        return x
    A = sparse.csr_array(data[settings.A])[rows]
    outside = (np.diff(A.indptr) == 1) & (A @ x > b[rows])
    entries = A.indptr[:-1][outside]
    clipped = x.copy()
    with np.errstate(divide="ignore", invalid="ignore"):
        bounds = b[rows][outside] / A.data[entries]
    clipped[A.indices[entries]] = np.where(np.isfinite(bounds), bounds, x[A.indices[entries]])
    return clipped


def _status_of(result: Result, options: Options) -> str:
    if result.status in _STATUSES:
        return _STATUSES[result.status]
    error = max(map(abs, result.dimacs))
    if result.objective is None or not error <= _ROUGHEST:
        raise CvxpySolverError(result.verdict)
    if result.status == "inaccurate" and error <= options.get("tolerance", _ENOUGH):
        return str(settings.OPTIMAL)
    warnings.warn(result.verdict, ConewalkWarning, stacklevel=2)
    return str(settings.OPTIMAL_INACCURATE)
