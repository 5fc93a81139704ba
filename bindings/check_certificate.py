"""Checks a certificate for an SDPA problem in exact arithmetic, with the standard library alone.

    python check_certificate.py [PROBLEM.dat-s] CERTIFICATE.json

The problem is min c'x with sum x[i] F[i] - F[0] semidefinite. Its dual is max <F[0], Y> with
<F[i], Y> = c[i] and Y semidefinite. Without PROBLEM, the one inside the certificate is taken.
"""

import json
import re
import sys
from fractions import Fraction
from itertools import accumulate
from math import isqrt, lcm
from operator import mul
from pathlib import Path
from typing import Any

Entries = dict[tuple[int, int, int, int], Fraction]  # By matrix, block, row and column.


def require(holds: object, fault: str) -> None:
    if not holds:
        raise ValueError(fault)


def read_problem(text: str) -> tuple[list[int], list[Fraction], Entries]:
    """Each entry of a diagonal block counts as a block of order 1."""
    lines = re.sub(r'[*"%#!=].*|[,;{}()\[\]]', " ", text).splitlines()
    rows = [line.split() for line in lines if line.strip()]
    m, sizes = int(rows[0][0]), [int(size) for size in rows[2][: int(rows[1][0])]]
    firsts = [0, *accumulate(max(1, -size) for size in sizes)]
    words = [re.sub("[dD]", "e", word) for row in rows[3:] for word in row]
    require(len(words) >= m and (len(words) - m) % 5 == 0, "the problem is not sparse SDPA")
    entries: Entries = {}
    for at in range(m, len(words), 5):
        k, block, *ends = map(int, words[at : at + 4])
        (j, i), size = sorted(end - 1 for end in ends), sizes[block - 1]
        key = (k, firsts[block - 1], i, j) if size > 0 else (k, firsts[block - 1] + i, 0, 0)
        fits = 0 <= k <= m and block > 0 and 0 <= j <= i < abs(size) and (size > 0 or i == j)
        require(fits and key not in entries, f"{words[at : at + 4]} is misplaced or repeated")
        entries[key] = Fraction(words[at + 4])
    orders = [order for size in sizes for order in ([size] if size > 0 else [1] * -size)]
    return orders, [Fraction(word) for word in words[:m]], entries


def fractions(texts: list[str], count: int) -> list[Fraction]:
    require(isinstance(texts, list) and len(texts) == count, "a list has the wrong length")
    require(all(re.fullmatch("-?[0-9]+(/[0-9]+)?", text) for text in texts), "a number is not p/q")
    return [Fraction(text) for text in texts]


def is_clearly_definite(A: list[list[int]], bits: int = 200) -> bool:
    """Scaled and rounded down, A is L L' plus a rest. That suffices if the rest's diagonal dominates."""
    halves = [abs(row[i]).bit_length() // 2 for i, row in enumerate(A)]
    L: list[list[int]] = []
    room = [0] * len(A)
    for i, row in enumerate(A):
        L.append([])
        for j in range(i + 1):
            rest = (row[j] << 2 * bits >> halves[i] + halves[j]) - sum(map(mul, L[i], L[j]))
            if j < i:
                quotient, rest = divmod(rest, L[j][j])
                L[i].append(quotient)
                room[i], room[j] = room[i] - rest - 1, room[j] - rest - 1
            elif rest <= len(A) << bits + 2:
                return False
            else:
                L[i].append(isqrt(rest - (len(A) << bits + 2)))
                room[i] += rest - L[i][i] ** 2
    return min(room) >= 0


def is_semidefinite(triangle: list[list[Fraction]]) -> bool:
    """Of the rows of a lower triangle. Bareiss's elimination decides what the quick test does not."""
    common = lcm(*{entry.denominator for row in triangle for entry in row})
    A, before = [[e.numerator * (common // e.denominator) for e in row] for row in triangle], 1
    if is_clearly_definite(A):
        return True
    for k in range(len(A)):
        pivot, column = A[k][k], [row[k] if i > k else 0 for i, row in enumerate(A)]
        if pivot < 0 or (pivot == 0 and any(column)):
            return False
        if pivot > 0:
            for i in range(k + 1, len(A)):
                for j in range(k + 1, i + 1):
                    A[i][j] = (pivot * A[i][j] - column[i] * column[j]) // before
            before = pivot
    return True


def check(problem: str, given: dict[str, Any]) -> list[str]:
    """What the certificate proves. Raises an error if any part of it is false."""
    orders, c, entries = read_problem(problem)
    proven = []
    for key, end in (("Y", "lower"), ("x", "upper"), ("YRay", ""), ("xRay", "")):
        if given.get(key) is None:
            require(given.get(end) is None, f"{end} is stated, but {key} is missing")
            continue
        if key[0] == "x":
            blocks = [[[Fraction()] * n for _ in range(n)] for n in orders]
            weights = [Fraction(-1 if end else 0), *fractions(given[key], len(c))]
            for (k, block, i, j), entry in entries.items():
                blocks[block][i][j] += weights[k] * entry
            value = sum(map(mul, c, weights[1:]), Fraction())
        else:
            texts = [[B] if isinstance(B[0], list) else [[[e]] for e in B] for B in given[key]]
            blocks = [[fractions(row, len(B)) for row in B] for part in texts for B in part]
            require([len(B) for B in blocks] == orders, f"{key} has the wrong blocks")
            require(all(B == [*map(list, zip(*B))] for B in blocks), f"{key} is not symmetric")
            sums = [Fraction()] * (len(c) + 1)
            for (k, block, i, j), entry in entries.items():
                sums[k] += (1 if i == j else 2) * entry * blocks[block][i][j]
            require(sums[1:] == (c if end else [0] * len(c)), f"{key} misses an equation")
            value = sums[0]
        triangles = ([row[: i + 1] for i, row in enumerate(B)] for B in blocks)
        require(all(map(is_semidefinite, triangles)), f"the matrix of {key} is not semidefinite")
        if end:
            require(Fraction(given.get(end) or value) == value, f"the {end} bound is {value}")
            proven.append(f"{key} is feasible, and gives the {end} bound {value}")
        else:
            require(value < 0 if key == "xRay" else value > 0, f"{key} gains nothing")
            proven.append(f"no {'Y' if key == 'xRay' else 'x'} is feasible")
    require(proven, "the certificate holds no point")
    return proven


if __name__ == "__main__":
    getattr(sys, "set_int_max_str_digits", int)(0)
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    try:
        *named, text = (Path(path).read_text("utf-8-sig", "replace") for path in sys.argv[1:])
        given = json.loads(text)
        require(named or "sdpa" in given, "name the problem's file before the certificate")
        for claim in check(named[0] if named else "\n".join(given["sdpa"]), given):
            print(f"Proven: {claim}.")
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, OSError) as error:
        sys.exit(f"Rejected: {error}.")
