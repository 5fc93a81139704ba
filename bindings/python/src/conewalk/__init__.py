"""Semidefinite programs, solved by the `conewalk` command. For CVXPY, see `conewalk.cvxpy`."""

from ._iterates import Iterate, Rule, StepFacts
from ._results import Comparison, Result
from ._solve import compare, compare_file, solve, solve_file
from ._study import Study, run_study
from ._types import Cones, ConewalkWarning, InputError, Iteration, Options, SolverError

__all__ = [
    "Comparison",
    "Cones",
    "ConewalkWarning",
    "InputError",
    "Iterate",
    "Iteration",
    "Options",
    "Result",
    "Rule",
    "SolverError",
    "StepFacts",
    "Study",
    "compare",
    "compare_file",
    "run_study",
    "solve",
    "solve_file",
]
