import json
import os
import re
import sys
import warnings
from decimal import Decimal
from pathlib import Path
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from ._arrays import conic_recipe
from ._process import run_job
from ._types import Cones, ConewalkWarning, InputError, Options, Result

_OWN_OPTIONS = ("verbose", "watch", "on_iteration", "certificate", "all_digits")


def solve(
    c: ArrayLike,
    A: ArrayLike | sparse.sparray | sparse.spmatrix,
    b: ArrayLike,
    cones: Cones,
    **options: Unpack[Options],
) -> Result:
    """Minimise c @ x with s = b - A @ x in the cones.

    The dual is: maximise -b @ y with A.T @ y + c = 0, and y in the dual cones. A semidefinite cone
    holds the symmetric part of its n² rows. Fractions, decimals and large integers count exactly.
    """
    return solve_problem({"conic": conic_recipe(c, A, b, cones)}, options)


def solve_file(path: str | os.PathLike[str], **options: Unpack[Options]) -> Result:
    """Solve a file in any of Conewalk's formats, or a model or script."""
    name = os.fspath(path)
    return solve_problem({"file": {"name": name, "path": os.path.abspath(name)}}, options)


def solve_problem(problem: dict[str, object], options: Options, proof_scope: str = "") -> Result:
    """`proof_scope` says which data any proof is about."""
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
    request: dict[str, object] = {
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
    # Older commands know neither key.
    if options.get("certificate"):
        request["certificate"] = True
    if options.get("all_digits"):
        request["digits"] = True
    result = _result_of(run_job("solve", request, on_progress))
    if proof_scope and result.proof:
        result.proof["statements"].append(proof_scope)
    if proof_scope and result.certificate:
        result.certificate["notes"].append(proof_scope)
    if isinstance(path := options.get("certificate"), str | os.PathLike):
        Path(path).write_text(json.dumps(result.certificate, indent=1), encoding="utf-8")
    for warning in result.warnings:
        warnings.warn(warning, ConewalkWarning, stacklevel=3)
    return result


def _result_of(output: dict[str, Any]) -> Result:
    details = output["result"]
    solution = {name: _array_of(part) for name, part in output["solution"].items()}
    for name, value in details.get("variables", {}).items():
        solution[name] = np.array(value, float) if isinstance(value, list) else float(value)
    for name, texts in output.get("digits", {}).items():
        solution[name] = np.array([Decimal(text) for text in texts], object)
    shared = ("status", "verdict", "objective", "dimacs", "seconds", "warnings", "iterations")
    return Result(
        **{key: details[key] for key in shared},
        dual_objective=details["dualObjective"],
        objective_text=details["objectiveText"],
        dual_objective_text=details["dualObjectiveText"],
        proof=details.get("proof"),
        solution=solution,
        certificate=output.get("certificate"),
        details=details,
    )


def _array_of(part: Any) -> Any:
    if isinstance(part, list):
        return [_array_of(block) for block in part]
    numbers = part["real"] + 1j * part["imaginary"] if "imaginary" in part else part["real"]
    return numbers.reshape(part["dimensions"], order="F")
