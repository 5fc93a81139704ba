import os
import re
import sys
import warnings
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from ._process import run_job
from ._types import Cones, ConewalkWarning, InputError, Options, Result

_OWN_OPTIONS = ("verbose", "watch", "on_iteration")


def solve(
    c: ArrayLike,
    A: ArrayLike | sparse.sparray | sparse.spmatrix,
    b: ArrayLike,
    cones: Cones,
    **options: Unpack[Options],
) -> Result:
    """Minimise c @ x with s = b - A @ x in the cones.

    The dual is: maximise -b @ y with A.T @ y + c = 0, and y in the dual cones. A semidefinite cone
    holds the symmetric part of its n² rows.
    """
    return solve_problem({"conic": conic_recipe(c, A, b, cones)}, options)


def solve_file(path: str | os.PathLike[str], **options: Unpack[Options]) -> Result:
    """Solve a file in any of Conewalk's formats, or a model or script."""
    name = os.fspath(path)
    return solve_problem({"file": {"name": name, "path": os.path.abspath(name)}}, options)


def conic_recipe(c: ArrayLike, A: Any, b: ArrayLike, cones: Cones) -> dict[str, object]:
    costs, bounds = _vector("c", c), _vector("b", b)
    matrix = sparse.coo_array(A if sparse.issparse(A) else np.atleast_2d(A))
    if matrix.shape != (bounds.size, costs.size):
        raise InputError(
            f"A has the shape {matrix.shape}, but b and c need {(bounds.size, costs.size)}"
        )
    return {
        "c": costs,
        "b": bounds,
        "A": {
            "rows": matrix.row.astype(np.int32),
            "columns": matrix.col.astype(np.int32),
            "values": _vector("A", matrix.data),
        },
        "cones": {kind: np.asarray(sizes).tolist() for kind, sizes in cones.items()},
    }


def _vector(name: str, given: Any) -> NDArray[np.float64]:
    array = np.asarray(given.toarray() if sparse.issparse(given) else given)
    if np.iscomplexobj(array):
        raise InputError(f"{name} is complex; state its real and imaginary parts, or use CVXPY")
    if array.size != max(array.shape, default=1) and array.size > 0:
        raise InputError(f"{name} must be a vector, but has the shape {array.shape}")
    return array.astype(np.float64).ravel()


def solve_problem(problem: dict[str, object], options: Options) -> Result:
    for name in options:
        if name not in Options.__annotations__:
            known = ", ".join(Options.__annotations__)
            raise InputError(f"there is no option {name}; the options are {known}")
    on_iteration = options.get("on_iteration")

    def on_progress(progress: dict[str, Any]) -> None:
        if "row" in progress and on_iteration:
            on_iteration(progress["row"])
        if "text" in progress:
            print(progress["text"], end="", flush=True)
        if "notice" in progress:
            print(progress["notice"], file=sys.stderr, flush=True)

    asked = os.environ.get("CONEWALK_WATCH", "").lower() not in ("", "0", "false", "no", "off")
    request = {
        "problem": problem,
        "options": {
            re.sub("_(.)", lambda match: match[1].upper(), name): value
            for name, value in options.items()
            if name not in _OWN_OPTIONS
        },
        "rows": "live" if on_iteration else "none",
        "verbose": bool(options.get("verbose")),
        "watch": bool(options.get("watch", asked)),
    }
    result = _result_of(run_job("solve", request, on_progress))
    for warning in result.warnings:
        warnings.warn(warning, ConewalkWarning, stacklevel=3)
    return result


def _result_of(output: dict[str, Any]) -> Result:
    details = output["result"]
    solution = {name: _array_of(part) for name, part in output["solution"].items()}
    for name, value in details.get("variables", {}).items():
        solution[name] = np.array(value, float) if isinstance(value, list) else float(value)
    shared = ("status", "verdict", "objective", "dimacs", "seconds", "warnings", "iterations")
    return Result(
        **{key: details[key] for key in shared},
        dual_objective=details["dualObjective"],
        objective_text=details["objectiveText"],
        dual_objective_text=details["dualObjectiveText"],
        proof=details.get("proof"),
        solution=solution,
        details=details,
    )


def _array_of(part: Any) -> Any:
    if isinstance(part, list):
        return [_array_of(block) for block in part]
    numbers = part["real"] + 1j * part["imaginary"] if "imaginary" in part else part["real"]
    return numbers.reshape(part["dimensions"], order="F")
