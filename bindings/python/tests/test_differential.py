"""A sample of the differential test, which `python -m differential 10000` runs in full."""

from collections import Counter

from differential.__main__ import tally
from differential.statement import FAMILIES


def test_five_draws_from_each_family():
    assert len(FAMILIES) >= 25
    counts = sum(map(tally, range(5 * len(FAMILIES))), Counter())
    for door in ("CVXPY", "CBF"):
        assert counts[door, "draws"] > 4 * len(FAMILIES)
        assert counts[door, "wrong with no warning"] == 0
        # The noise in the data differs between processors, so a few draws are left to chance.
        assert counts[door, "right"] >= 0.98 * counts[door, "draws"]
        assert counts[door, "well-posed with a warning"] <= 0.02 * counts[door, "well-posed"]
