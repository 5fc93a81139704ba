"""Users' arrays, as doubles, and as text too where they hold numbers that no double equals."""

import re
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from ._types import Cones, InputError

_Numbers = tuple[NDArray[np.float64], NDArray[np.object_] | None]


def conic_recipe(c: ArrayLike, A: Any, b: ArrayLike, cones: Cones, P: Any = None) -> dict[str, Any]:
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
        "A": _entries(matrix, values),
        "cones": {camel_case(kind): _plain(sizes) for kind, sizes in cones.items()},
    }
    if P is not None:
        square = sparse.coo_array(P if sparse.issparse(P) else np.atleast_2d(_doubles("P", P)[0]))
        if square.shape != (costs.size, costs.size):
            raise InputError(f"P has the shape {square.shape}, but c has {costs.size} entries")
        recipe["P"] = _entries(square, _doubles("P", square.data)[0])
    texts = {"c": exact_c, "b": exact_b, "A": exact_A}
    if exact := {name: part.ravel().tolist() for name, part in texts.items() if part is not None}:
        recipe["exact"] = exact
    return recipe


def camel_case(name: str) -> str:
    return re.sub("_(.)", lambda match: match[1].upper(), name)


def _plain(sizes: Any) -> Any:
    if isinstance(sizes, list | tuple):
        return [size if type(size) in (int, float) else _plain(size) for size in sizes]
    return np.asarray(sizes).tolist()


def _entries(matrix: Any, values: NDArray[np.float64]) -> dict[str, Any]:
    rows, columns = np.asarray(matrix.row, np.int32), np.asarray(matrix.col, np.int32)
    return {"rows": rows, "columns": columns, "values": values}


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
        doubles = array.astype(np.float64, copy=False)
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} is not an array of real numbers: {error}") from error

    # Beside a float in a list, NumPy rounds a large integer as it makes the array.
    is_plain = array.dtype.kind in "biuf" and array.dtype.itemsize <= 8
    if array.dtype == np.float64 and isinstance(given, np.ndarray):
        return doubles, None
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
