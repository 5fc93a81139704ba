"""Solves one SDPA file with SDPA-GMP, and prints its time and figures as JSON, on the last line.

usage: sdpa_gmp_peer.py FILE TOLERANCE BITS LAMBDA
"""

import json
import sys

import sdpap


def main() -> None:
    path, tolerance, bits, start = sys.argv[1:]
    options = {
        "epsilonStar": float(tolerance),
        "epsilonDash": float(tolerance),
        "mpfPrecision": int(bits),
        "lambdaStar": float(start),
        "maxIteration": 500,
        "print": "no",
    }
    *_, times, found = sdpap.solve(*sdpap.importsdpa(path), options)
    figures = {
        "isSolved": found["phasevalue"] == "pdOPT",
        "iterations": found["iteration"],
        "seconds": times["sdpa"],
    }
    print(json.dumps(figures))


if __name__ == "__main__":
    main()
