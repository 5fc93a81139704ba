"""What runs give: answers that show themselves in a notebook, and write their own reports."""

import os
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._process import run_job
from ._types import Iteration, PathName, Status


class Reportable(ABC):
    @abstractmethod
    def _report_input(self) -> dict[str, Any]: ...

    def report(self, path: PathName) -> None:
        """Write a report in the format that the name ends with: .json, .csv, .html, .pdf or .tex."""
        run_job("report", {**self._report_input(), "path": os.path.abspath(path)})

    def _repr_html_(self) -> str:
        return str(run_job("report", self._report_input()))


@dataclass(frozen=True)
class Result(Reportable):
    """The answer, whatever its verdict. For an infeasible problem, `solution` is a certificate."""

    status: Status
    verdict: str
    objective: float | None
    dual_objective: float | None
    objective_text: str | None
    """In decimals, with all the digits that the run supports."""
    dual_objective_text: str | None
    dimacs: list[float]
    seconds: float
    warnings: list[str]
    proof: Mapping[str, Any] | None
    iterations: list[Iteration] = field(repr=False)
    solution: Mapping[str, Any] = field(repr=False)
    """Arrays, or lists of blocks, under the names of the problem's own format."""
    details: Mapping[str, Any] = field(repr=False)
    """Every key of `conewalk solve --json`."""
    certificate: dict[str, Any] | None = field(default=None, repr=False)
    """If one was asked for: what `--certificate` writes."""
    _record: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)

    def _report_input(self) -> dict[str, Any]:
        return {"problem": self._record["problem"], "runs": [self._record["run"]]}

    @property
    def x(self) -> NDArray[np.float64]:
        return np.asarray(self.solution["x"])

    @property
    def y(self) -> NDArray[np.float64]:
        return np.asarray(self.solution["y"])

    @property
    def s(self) -> NDArray[np.float64]:
        return np.asarray(self.solution["s"])


class Comparison(dict[str, Result], Reportable):
    """The result of each direction on one problem, by its name, or as `hkm, safe` with `steps`."""

    def _report_input(self) -> dict[str, Any]:
        inputs = [result._report_input() for result in self.values()]
        return {**inputs[0], "runs": [run for each in inputs for run in each["runs"]]}

    def __repr__(self) -> str:
        return "\n".join(
            f"{name:<{max(8, *map(len, self))}} {run.status:<18}{run.objective!s:<24}"
            f"{len(run.iterations) - 1:>4} iterations{run.seconds:>10.4f} s"
            for name, run in self.items()
        )
