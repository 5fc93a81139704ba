"""Usage: python -m differential COUNT [FIRST]. Lists each draw that is wrong or has a warning."""

import multiprocessing
import sys
from collections import Counter

from .trial import DOORS, draw


def tally(number):
    counts, drawn = Counter(), draw(number)
    for door, solve in DOORS.items() if drawn else ():
        answer, said = solve(drawn.problem)
        is_right = drawn.is_right(answer, door)
        facts = {
            "draws": True,
            "right": is_right,
            "wrong with no warning": not is_right and not said,
            "well-posed": drawn.is_well_posed,
            "well-posed with a warning": drawn.is_well_posed and bool(said),
        }
        counts.update({(door, fact): int(holds) for fact, holds in facts.items()})
        if not is_right or facts["well-posed with a warning"]:
            print(f"{door} {drawn.name}: {answer} for {drawn.truth} {said}", flush=True)
    return counts


if __name__ == "__main__":
    count, first = map(int, [*sys.argv[1:], 0][:2])
    total = Counter()
    with multiprocessing.Pool() as pool:
        for counts in pool.imap_unordered(tally, range(first, first + count), 250):
            total.update(counts)
    for (door, fact), number in total.items():
        print(f"{door}: {number} {fact}")
