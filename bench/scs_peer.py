"""Solves a sparse SDPA file of one block with SCS, and prints its status and time as JSON.

usage: scs_peer.py PROBLEM.dat-s
"""

import json
import sys
import time

import numpy as np
import scs
from scipy import sparse

TOLERANCE = 1e-6


def main(path: str) -> None:
    with open(path, encoding="utf-8") as file:
        m, _, n = (int(file.readline()) for _ in range(3))
        c, entries = np.array(file.readline().split(), float), np.loadtxt(file)
    matrix, _, i, j = entries[:, :4].astype(int).T
    i, j = i - 1, j - 1
    # SCS takes the lower triangle by columns, with √2 times each entry off the diagonal.
    rows = i * n - i * (i + 1) // 2 + j
    values = -entries[:, 4] * np.where(i == j, 1, 2**0.5)
    columns = sparse.csc_matrix((values, (rows, matrix)), shape=(n * (n + 1) // 2, m + 1))
    data = {"A": columns[:, 1:], "b": columns[:, 0].toarray().ravel(), "c": c}
    started = time.perf_counter()
    found = scs.solve(data, {"s": [n]}, eps_abs=TOLERANCE, eps_rel=TOLERANCE, verbose=False)
    seconds = time.perf_counter() - started
    status, objective = found["info"]["status"], found["info"]["pobj"]
    print(json.dumps({"status": status, "seconds": seconds, "objective": objective}))


if __name__ == "__main__":
    main(sys.argv[1])
