import json
import os
import sys
import warnings
from collections.abc import Iterable
from decimal import Decimal
from pathlib import Path
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from ._arrays import camel_case, conic_recipe
from ._iterates import Rules, array_of, iterate_of
from ._process import run_job
from ._results import Comparison, Result
from ._types import Cones, ConewalkWarning, Direction, InputError, Options, PathName

_OWN_OPTIONS = (
    "verbose",
    "watch",
    "on_iteration",
    "on_iterate",
    "steps",
    "certificate",
    "all_digits",
    "solution",
)


def solve(
    c: ArrayLike,
    A: ArrayLike | sparse.sparray | sparse.spmatrix,
    b: ArrayLike,
    cones: Cones,
    *,
    P: ArrayLike | sparse.sparray | sparse.spmatrix | None = None,
    **options: Unpack[Options],
) -> Result:
    """Minimise c @ x, plus x @ P @ x / 2 if P is given, with s = b - A @ x in the cones.

    Without P the dual is: maximise -b @ y with A.T @ y + c = 0, and y in the dual cones. A
    semidefinite cone holds the symmetric part of its n² rows. Fractions, decimals and large
    integers count exactly, except in P.
    """
    return solve_problem({"conic": conic_recipe(c, A, b, cones, P)}, options)


def solve_file(path: PathName, **options: Unpack[Options]) -> Result:
    """Solve a file in any of Conewalk's formats, or a model or script."""
    return solve_problem(_file_recipe(path), options)


def compare(
    c: ArrayLike,
    A: ArrayLike | sparse.sparray | sparse.spmatrix,
    b: ArrayLike,
    cones: Cones,
    directions: Iterable[Direction] | None = None,
    *,
    P: ArrayLike | sparse.sparray | sparse.spmatrix | None = None,
    **options: Unpack[Options],
) -> Comparison:
    """As `solve`, in each search direction from the same start. By default, in all four."""
    return compare_problem({"conic": conic_recipe(c, A, b, cones, P)}, directions, options)


def compare_file(
    path: PathName, directions: Iterable[Direction] | None = None, **options: Unpack[Options]
) -> Comparison:
    """As `solve_file`, in each search direction from the same start. By default, in all four."""
    return compare_problem(_file_recipe(path), directions, options)


def _file_recipe(path: PathName) -> dict[str, object]:
    return {"file": {"name": os.fspath(path), "path": os.path.abspath(path)}}


def solve_problem(
    problem: dict[str, object],
    options: Options,
    proof_scope: str = "",
    after: Result | None = None,
) -> Result:
    """`proof_scope` says which data any proof is about. `after` is of a like problem."""
    request: dict[str, object] = {"problem": problem}
    # No other method gains from a start, and commands without this one refuse the key.
    if after and after.details["method"] == "augmented-lagrangian":
        request["warmStart"] = after._record["run"]["id"]
    result = _result_of(_ask("solve", request, options), proof_scope)
    if isinstance(path := options.get("certificate"), str | os.PathLike):
        Path(path).write_text(json.dumps(result.certificate, indent=1), encoding="utf-8")
    for warning in result.warnings:
        warnings.warn(warning, ConewalkWarning, stacklevel=3)
    return result


def compare_problem(
    problem: dict[str, object],
    directions: Iterable[Direction] | None,
    options: Options,
    proof_scope: str = "",
) -> Comparison:
    for name in ("direction", "solution", "certificate"):
        if options.get(name) not in (None, True, False):
            raise InputError(f"{name}={options.get(name)!r} is for one run, and not a comparison")
    request: dict[str, object] = {"problem": problem}
    if directions is not None:
        names = directions.split(",") if isinstance(directions, str) else directions
        request["directions"] = list(dict.fromkeys(names))
    results = [_result_of(output, proof_scope) for output in _ask("compare", request, options)]
    for warning in dict.fromkeys(warning for result in results for warning in result.warnings):
        warnings.warn(warning, ConewalkWarning, stacklevel=3)
    return Comparison({_key_of(run, "steps" in options): run for run in results})


def _key_of(run: Result, names_step: bool) -> str:
    asked = run._record["run"]["options"]
    step = run.details.get("rule", asked["step"])
    return f"{asked['direction']}, {step}" if names_step else str(asked["direction"])


def _ask(job: str, request: dict[str, object], options: Options) -> Any:
    for name in options:
        if name not in Options.__annotations__:
            known = ", ".join(Options.__annotations__)
            raise InputError(f"there is no option {name}; the options are {known}")
    on_iteration, on_iterate = options.get("on_iteration"), options.get("on_iterate")
    rules = Rules()

    def on_progress(progress: dict[str, Any]) -> dict[str, object] | None:
        if "rule" in progress:
            return {"goOn": True, "reply": rules.choose(progress)}
        if "iterate" in progress and on_iterate:
            on_iterate(iterate_of(progress["iterate"], progress["index"]))
        if "row" in progress and on_iteration:
            on_iteration(progress["row"])
        if "text" in progress:
            # On Windows, output that goes to a file has an encoding without Greek.
            encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
            print(progress["text"].encode(encoding, "replace").decode(encoding), end="", flush=True)
        if "notice" in progress:
            print(progress["notice"], file=sys.stderr, flush=True)
        return None

    asked = os.environ.get("CONEWALK_WATCH", "").lower() not in ("", "0", "false", "no", "off")
    request = {
        **request,
        "options": {
            camel_case(name): rules.named(value) if name == "step" else value
            for name, value in options.items()
            if name not in _OWN_OPTIONS
        },
        "rows": "live" if on_iteration or on_iterate else "none",
        "verbose": bool(options.get("verbose")),
        "watch": bool(options.get("watch", asked)),
    }
    # Older commands know none of these keys.
    if options.get("certificate"):
        request["certificate"] = True
    if on_iterate:
        request["iterates"] = True
    if "steps" in options:
        request["steps"] = [rules.named(step) for step in options["steps"]]
    if options.get("all_digits"):
        request["digits"] = True
    if paths := options.get("solution"):
        several = [paths] if isinstance(paths, str | os.PathLike) else paths
        request["solutions"] = [os.path.abspath(path) for path in several]
    return run_job(job, request, on_progress)


def _result_of(output: dict[str, Any], proof_scope: str) -> Result:
    details = output["result"]
    if proof_scope and details.get("proof"):
        details["proof"]["statements"].append(proof_scope)
    if proof_scope and output.get("certificate"):
        output["certificate"]["notes"].append(proof_scope)
    record = output.get("kept", {})
    record.setdefault("run", {})["result"] = details
    solution = {name: array_of(part) for name, part in output["solution"].items()}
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
        _record=record,
    )
