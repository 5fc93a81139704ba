"""The iterates of a run, and step rules that see them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Iterate:
    """(X, y, Y) / τ. Lists have an array for each block, and eigenvalues ascend."""

    index: int
    """Its row in `iterations`."""
    tau: float
    kappa: float
    X: list[NDArray[Any]] = field(repr=False)
    Y: list[NDArray[Any]] = field(repr=False)
    y: NDArray[Any] = field(repr=False)
    eig_X: list[NDArray[Any]] = field(repr=False)
    eig_Y: list[NDArray[Any]] = field(repr=False)


@dataclass(frozen=True)
class StepFacts:
    """What the paper's method knows when it chooses the predictor's step."""

    iteration: int
    mu: float
    tau: float
    kappa: float
    centrality: float
    delta: float
    alpha1: float
    alpha2: float
    shortfall1: float
    """1 - alpha1, which keeps its digits when the step is nearly full."""
    shortfall2: float
    iterate: Iterate


RuleFunction: TypeAlias = Callable[[StepFacts], float | Mapping[str, float]]
"""Gives alpha, or a dict with `alpha` or `shortfall`, or `sigma`, or one of each."""


class Rule(NamedTuple):
    """A step rule under another name than its function's."""

    name: str
    choose: RuleFunction


class Rules:
    """The caller's own step rules, which the solver's process knows by their names."""

    def __init__(self) -> None:
        self.functions: dict[str, RuleFunction] = {}

    def named(self, step: object) -> object:
        """A name in place of a rule, and any other value as it is."""
        if callable(step):
            step = Rule(getattr(step, "__name__", "own").replace("<lambda>", "own"), step)
        if not isinstance(step, Rule):
            return step
        if self.functions.setdefault(step.name, step.choose) != step.choose:
            raise ValueError(f"two rules are called {step.name}; give each as Rule(name, choose)")
        return {"rule": step.name}

    def choose(self, asked: dict[str, Any]) -> object:
        facts = asked["facts"]
        iterate = iterate_of(asked["iterate"], facts["iteration"])
        choice: Any = self.functions[asked["rule"]](StepFacts(**facts, iterate=iterate))
        if isinstance(choice, Mapping):
            return {key: float(value) for key, value in choice.items()}
        return None if choice is None else float(choice)


def iterate_of(served: dict[str, Any], index: int) -> Iterate:
    X, Y, y, eig_X, eig_Y = (
        array_of(served["parts"][name]) for name in ("X", "Y", "y", "eigX", "eigY")
    )
    return Iterate(index, served["tau"], served["kappa"], X, Y, y, eig_X, eig_Y)


def array_of(part: Any) -> Any:
    """Real numbers that come with their digits become decimals."""
    if isinstance(part, list):
        return [array_of(block) for block in part]
    if "imaginary" in part:
        numbers = part["real"] + 1j * part["imaginary"]
    elif "realText" in part:
        numbers = np.array([Decimal(text) for text in part["realText"]], object)
    else:
        numbers = part["real"]
    return numbers.reshape(part["dimensions"], order="F")
