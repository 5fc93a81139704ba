"""The Python half of calls.ts."""

import json
import os
import sys
import time
from pathlib import Path

import conewalk


def child_megabytes() -> float:
    children = Path(f"/proc/self/task/{os.getpid()}/children").read_text().split()
    pages = sum(int(Path(f"/proc/{pid}/statm").read_text().split()[1]) for pid in children)
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


count = int(sys.argv[1])
times, megabytes = [], []
for k in range(1, count + 1):
    began = time.perf_counter()
    b = [-2, k / count, k / count, -2]
    result = conewalk.solve([1], [[-1], [0], [0], [-1]], b, {"semidefinite": [2]})
    times.append((time.perf_counter() - began, result.seconds))
    if k % 1000 == 0:
        megabytes.append(child_megabytes())
print(json.dumps({"times": times, "megabytes": megabytes}))
