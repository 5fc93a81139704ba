"""Users' arrays, as the doubles that the solver takes."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from ._types import Cones, InputError


def conic_recipe(c: ArrayLike, A: Any, b: ArrayLike, cones: Cones) -> tuple[dict[str, Any], str]:
    """Also names the first number that no double equals, if there is one."""
    (costs, in_c), (bounds, in_b) = _vector("c", c), _vector("b", b)
    if sparse.issparse(A):
        matrix = sparse.coo_array(A)
        values, in_A = _doubles("A", matrix.data)
    else:
        dense, in_A = _doubles("A", A)
        matrix = sparse.coo_array(np.atleast_2d(dense))
        values = matrix.data
    if matrix.shape != (bounds.size, costs.size):
        raise InputError(
            f"A has the shape {matrix.shape}, but b and c need {(bounds.size, costs.size)}"
        )
    recipe = {
        "c": costs,
        "b": bounds,
        "A": {
            "rows": matrix.row.astype(np.int32),
            "columns": matrix.col.astype(np.int32),
            "values": values,
        },
        "cones": {kind: np.asarray(sizes).tolist() for kind, sizes in cones.items()},
    }
    return recipe, in_c or in_A or in_b


def _vector(name: str, given: Any) -> tuple[NDArray[np.float64], str]:
    array, rounded = _doubles(name, given.toarray() if sparse.issparse(given) else given)
    if array.size != max(array.shape, default=1) and array.size > 0:
        raise InputError(f"{name} must be a vector, but has the shape {array.shape}")
    return array.ravel(), rounded


def _doubles(name: str, given: Any) -> tuple[NDArray[np.float64], str]:
    try:
        array = np.asarray(given)
        if np.iscomplexobj(array):
            raise InputError(f"{name} is complex; state its real and imaginary parts, or use CVXPY")
        doubles = array.astype(np.float64)
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} is not an array of real numbers: {error}") from error

    # Beside a float in a list, NumPy rounds a large integer as it makes the array.
    is_plain = array.dtype.kind in "biuf" and array.dtype.itemsize <= 8
    doubtful = np.abs(doubles) >= 2**53 if is_plain else np.isfinite(doubles)
    if not doubtful.any():
        return doubles, ""
    originals = (array if isinstance(given, np.ndarray) else np.asarray(given, object))[doubtful]
    for original, double in zip(originals, doubles[doubtful].tolist(), strict=True):
        # Python compares its own numbers exactly, where NumPy would round the integer first.
        exact = int(original) if isinstance(original, np.integer) else original
        if exact != double:
            return doubles, f"The number {exact!s:.40} in {name}"
    return doubles, ""
