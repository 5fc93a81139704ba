"""Users' arrays, as doubles, and as text too where they hold numbers that no double equals."""

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from ._types import Cones, InputError

_Numbers = tuple[NDArray[np.float64], NDArray[np.object_] | None]


def conic_recipe(c: ArrayLike, A: Any, b: ArrayLike, cones: Cones) -> dict[str, Any]:
    (costs, exact_c), (bounds, exact_b) = _vector("c", c), _vector("b", b)
    if sparse.issparse(A):
        matrix = sparse.coo_array(A)
        values, exact_A = _doubles("A", matrix.data)
    else:
        dense, exact_A = _doubles("A", A)
        matrix = sparse.coo_array(np.atleast_2d(dense))
        values = matrix.data
        if exact_A is not None:
            exact_A = np.atleast_2d(exact_A)[matrix.row, matrix.col]
    if matrix.shape != (bounds.size, costs.size):
        raise InputError(
            f"A has the shape {matrix.shape}, but b and c need {(bounds.size, costs.size)}"
        )
    recipe: dict[str, Any] = {
        "c": costs,
        "b": bounds,
        "A": {
            "rows": matrix.row.astype(np.int32),
            "columns": matrix.col.astype(np.int32),
            "values": values,
        },
        "cones": {kind: np.asarray(sizes).tolist() for kind, sizes in cones.items()},
    }
    texts = {"c": exact_c, "b": exact_b, "A": exact_A}
    if exact := {name: part.ravel().tolist() for name, part in texts.items() if part is not None}:
        recipe["exact"] = exact
    return recipe


def _vector(name: str, given: Any) -> _Numbers:
    array, texts = _doubles(name, given.toarray() if sparse.issparse(given) else given)
    if array.size != max(array.shape, default=1) and array.size > 0:
        raise InputError(f"{name} must be a vector, but has the shape {array.shape}")
    return array.ravel(), texts


def _doubles(name: str, given: Any) -> _Numbers:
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
        return doubles, None
    originals = array if isinstance(given, np.ndarray) else np.asarray(given, object)
    exact = [_fraction(original) for original in originals[doubtful & np.isfinite(doubles)]]
    if exact == doubles[doubtful & np.isfinite(doubles)].tolist():
        return doubles, None
    texts = np.full(doubles.shape, "0", object)
    for at in zip(*np.nonzero(np.isfinite(doubles)), strict=True) if doubles.ndim else [()]:
        texts[at] = str(_fraction(originals[at]))
        if doubles[at] == 0 and texts[at] != "0":
            raise InputError(f"{name} holds a number that is too small for double precision")
    return doubles, texts


def _fraction(number: Any) -> Fraction:
    if isinstance(number, np.integer | np.bool_):
        return Fraction(int(number))
    return (
        Fraction(*number.as_integer_ratio())
        if isinstance(number, np.floating)
        else Fraction(number)
    )
