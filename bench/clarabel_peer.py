"""Solves one conic program with Clarabel, and prints its status, time and iterations as JSON.

usage: clarabel_peer.py PROGRAM.json MOST_BYTES

The file holds a ConicProgram of src/conic/program.ts.
"""

import json
import resource
import sys
import time
from typing import TypedDict

import clarabel
import numpy as np
from scipy import sparse

TOLERANCE = 1e-7


class Cone(TypedDict):
    kind: str
    size: int


def weights(cone: Cone) -> list[float]:
    """An entry off a matrix's diagonal counts twice in inner products."""
    n = cone["size"]
    if cone["kind"] != "semidefinite":
        return [1.0] * n
    return [1.0 if i == j else 2.0 for i in range(n) for j in range(i, n)]


def translate(cone: Cone) -> tuple[object, list[tuple[int, int, float]]]:
    """Clarabel's cone, and the entries of the map from our coordinates to its own."""
    kind, n = cone["kind"], cone["size"]
    if kind == "semidefinite":
        pairs = [(i, j) for i in range(n) for j in range(i, n)]
        return clarabel.PSDTriangleConeT(n), [
            (j * (j + 1) // 2 + i, k, 1.0 if i == j else 2**0.5) for k, (i, j) in enumerate(pairs)
        ]
    entries = [(k, k, -1.0 if kind == "nonpositive" else 1.0) for k in range(n)]
    if kind == "rotated":
        half = 0.5**0.5
        entries[:2] = [(0, 0, half), (0, 1, half), (1, 0, half), (1, 1, -half)]
    make = {
        "zero": clarabel.ZeroConeT,
        "nonnegative": clarabel.NonnegativeConeT,
        "nonpositive": clarabel.NonnegativeConeT,
        "quadratic": clarabel.SecondOrderConeT,
        "rotated": clarabel.SecondOrderConeT,
    }[kind]
    return make(n), entries


def into_cones(cones: list[Cone]) -> tuple[list[object], sparse.csr_array]:
    """Clarabel's cones, and the map to their coordinates, which leaves out the free ones."""
    made: list[object] = []
    entries: list[tuple[int, int, float]] = []
    height = width = 0
    for cone in cones:
        length = len(weights(cone))
        if cone["kind"] != "free":
            own, part = translate(cone)
            made.append(own)
            entries += [(height + i, width + j, value) for i, j, value in part]
            height += length
        width += length
    rows, columns, values = zip(*entries)
    return made, sparse.csr_array((values, (rows, columns)), shape=(height, width))


def main(path: str, most_bytes: int) -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (most_bytes, most_bytes))
    with open(path, encoding="utf-8") as file:
        program = json.load(file)
    scale = [1.0] + [weight for cone in program["variables"] for weight in weights(cone)]
    height = sum(len(weights(cone)) for cone in program["rows"])
    # Row 0 is the objective, and column 0 the constant.
    places = (np.add(program["row"], 1), np.add(program["variable"], 1))
    terms = sparse.csr_array((program["value"], places), shape=(height + 1, len(scale)))
    terms = sparse.csr_array(terms @ sparse.diags_array(scale))
    n = len(scale) - 1
    cones, mapping = into_cones(program["rows"] + program["variables"])
    affine = mapping @ sparse.vstack([terms[1:], sparse.eye_array(n, n + 1, k=1)], format="csr")
    q = program["sense"] * terms[[0], 1:].toarray().ravel()
    A, b = sparse.csc_matrix(-affine[:, 1:]), affine[:, [0]].toarray().ravel()

    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = TOLERANCE
    started = time.perf_counter()
    found = clarabel.DefaultSolver(sparse.csc_matrix((n, n)), q, A, b, cones, settings).solve()
    seconds = time.perf_counter() - started
    answer = {"status": str(found.status), "seconds": seconds, "iterations": found.iterations}
    print(json.dumps(answer))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
