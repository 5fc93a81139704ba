import inspect
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._iterates import Rules
from ._process import run_job
from ._results import Reportable
from ._types import PathName

_MEASURES = ("status", "objective", "seconds")


@dataclass(frozen=True)
class Study(Reportable):
    details: Mapping[str, Any] = field(repr=False)
    """What its JSON report holds."""

    @property
    def runs(self) -> list[Mapping[str, Any]]:
        """Each run's result, with its `problem`, `seed` and `varied` options; or its `error`."""
        return list(self.details["runs"])

    def rows(self) -> list[dict[str, Any]]:
        """A flat dictionary for each run, as `pandas.DataFrame` takes them."""
        return [
            {
                "problem": run["problem"],
                "seed": run.get("seed"),
                **run["varied"],
                **{name: run.get(name) for name in _MEASURES},
                "iterations": max(0, len(run["iterations"]) - 1) if "iterations" in run else None,
                "order": (run.get("convergence") or {}).get("order"),
            }
            for run in self.runs
        ]

    def _report_input(self) -> dict[str, Any]:
        return dict(self.details)

    def __repr__(self) -> str:
        return f"<Study of {len(self.runs)} runs>"


def run_study(
    study: PathName | Mapping[str, Any],
    *,
    jobs: int | None = None,
    journal: PathName | bool = True,
    fresh: bool = False,
    on_run: Callable[[int, int], object] | None = None,
) -> Study:
    """Run many problems under many settings: a study's file, or the same as a dictionary.

    Finished runs are kept in the `journal` and not made again. By default a file has one beside it,
    and a dictionary has none. `on_run` is given the counts of finished runs and of all.
    """
    rules = Rules()

    def plain(value: object) -> object:
        value = rules.named(value)
        if isinstance(value, Mapping):
            return {key: plain(part) for key, part in value.items()}
        if isinstance(value, list | tuple | range | np.ndarray):
            return [plain(part) for part in value]
        return os.fspath(value) if isinstance(value, os.PathLike) else value

    def on_progress(progress: dict[str, Any]) -> dict[str, object] | None:
        if "rule" in progress:
            return {"goOn": True, "reply": rules.choose(progress)}
        if on_run:
            on_run(progress["done"], progress["total"])
        return None

    request = {
        "study": plain(study) if isinstance(study, Mapping) else os.path.abspath(study),
        "sources": {name: _source_of(function) for name, function in rules.functions.items()},
        "folder": os.getcwd(),
        "fresh": fresh,
    }
    if jobs is not None:
        request["jobs"] = jobs
    if journal is not True:
        request["journal"] = journal and os.path.abspath(journal)
    return Study(run_job("study", request, on_progress))


def _source_of(function: Callable[..., object]) -> str:
    """By which kept runs are known to be still a rule's. Without its text, none are."""
    try:
        return inspect.getsource(function)
    except (OSError, TypeError):
        return os.urandom(16).hex()
