"""Semidefinite programs, solved by the `conewalk` command. For CVXPY, see `conewalk.cvxpy`."""

from ._solve import solve, solve_file
from ._types import Cones, ConewalkWarning, InputError, Iteration, Options, Result, SolverError

__all__ = [
    "Cones",
    "ConewalkWarning",
    "InputError",
    "Iteration",
    "Options",
    "Result",
    "SolverError",
    "solve",
    "solve_file",
]
