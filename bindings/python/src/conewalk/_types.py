import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict

from ._iterates import Iterate, Rule, RuleFunction

Status: TypeAlias = Literal[
    "solved",
    "primal_infeasible",
    "dual_infeasible",
    "inaccurate",
    "ill_posed",
    "limit_reached",
    "cancelled",
]

Direction: TypeAlias = Literal["hkm", "nt", "dual-hkm", "aho"]

Step: TypeAlias = Literal["auto", "longest", "safe"] | Rule | RuleFunction

PathName: TypeAlias = str | os.PathLike[str]

Iteration: TypeAlias = Mapping[str, Any]
"""A row of the iteration table, with the keys of `conewalk solve --json`."""


class Cones(TypedDict, total=False):
    """The cones of the rows, in this order. A semidefinite one of order n has n² rows."""

    zero: int
    nonnegative: int
    quadratic: Sequence[int]
    rotated: Sequence[int]
    semidefinite: Sequence[int]
    exponential: int
    """How many. Each has the rows (x, y, z), with y exp(x / y) <= z."""
    dual_exponential: int
    power: Sequence[float | Sequence[float]]
    """For each its exponent a, with x^a y^(1 - a) >= |z|, or the weights of a longer mean."""
    dual_power: Sequence[float | Sequence[float]]


class Options(TypedDict, total=False):
    """The options of `conewalk solve`, and a few more."""

    method: Literal[
        "auto", "interior-point", "superlinear", "mehrotra", "augmented-lagrangian", "low-rank"
    ]
    direction: Direction
    tolerance: float
    precision: Literal["auto", "double", "double-double", "quad-double"]
    verify: bool
    presolve: bool
    start: Literal["auto", "feasible", "default"]
    step: Step
    steps: Sequence[Step]
    """For a comparison: each is run in each direction."""
    beta1: float
    beta2: float
    correctors: int
    form: Literal["sdp", "sdlcp"]
    max_iterations: int
    time_limit: float | None
    memory_limit: float | None
    threads: int | None
    certificate: bool | PathName
    solution: PathName | Sequence[PathName] | None
    all_digits: bool
    verbose: bool
    watch: bool
    on_iteration: Callable[[Iteration], object] | None
    on_iterate: Callable[[Iterate], object] | None


class InputError(ValueError):
    """A file, an array or an option is at fault."""

    def __init__(
        self,
        reason: str,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(reason, file, line, column)
        self.reason, self.file, self.line, self.column = reason, file, line, column

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        return f"{place}: {self.reason}" if place else self.reason


class SolverError(RuntimeError):
    """The command is missing, or its process failed."""


class ConewalkWarning(UserWarning):
    """Something that could make an answer mislead."""
