"""Solves a sparse SDPA file of one block with SCS, and prints its status and time as JSON.

usage: scs_peer.py PROBLEM.dat-s X|y

The last word names SCS's variable. The two forms are duals, and its time depends on which it gets.
"""

import json
import sys
import time

import numpy as np
import scs
from scipy import sparse

TOLERANCE = 1e-6


def main(path: str, variable: str) -> None:
    with open(path, encoding="utf-8") as file:
        m, _, n = (int(file.readline()) for _ in range(3))
        c, entries = np.array(file.readline().split(), float), np.loadtxt(file)
    matrix, _, i, j = entries[:, :4].astype(int).T
    i, j = i - 1, j - 1
    # SCS takes the lower triangle by columns, with √2 times each entry off the diagonal.
    rows = i * n - i * (i + 1) // 2 + j
    values = -entries[:, 4] * np.where(i == j, 1, 2**0.5)
    columns = sparse.csc_matrix((values, (rows, matrix)), shape=(n * (n + 1) // 2, m + 1))
    a, b = columns[:, 1:], columns[:, 0].toarray().ravel()
    if variable == "y":
        data = {"A": a, "b": b, "c": c}
    else:
        stacked = sparse.vstack([-a.T, -sparse.identity(len(b))], format="csc")
        data = {"A": stacked, "b": np.concatenate([c, np.zeros(len(b))]), "c": b}
    cones = {"z": 0 if variable == "y" else m, "s": [n]}
    started = time.perf_counter()
    found = scs.solve(data, cones, eps_abs=TOLERANCE, eps_rel=TOLERANCE, verbose=False)
    seconds = time.perf_counter() - started
    status, objective = found["info"]["status"], found["info"]["pobj"]
    print(json.dumps({"status": status, "seconds": seconds, "objective": objective}))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
