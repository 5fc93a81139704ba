"""Solves one CVXPY model with one of Conewalk's methods, and prints its status and time as JSON.

usage: engines.py MODELS.py [NAME METHOD SECONDS]

With the file alone, it lists the models' names.
"""

import json
import runpy
import sys
import time

import cvxpy
from conewalk import InputError
from conewalk.cvxpy import CONEWALK


def solve(problem: cvxpy.Problem, solver: CONEWALK) -> dict[str, object]:
    x = cvxpy.Variable()
    cvxpy.Problem(cvxpy.Minimize(x), [x >= 1]).solve(solver=CONEWALK())
    data, chain, _ = problem.get_problem_data(solver)
    started = time.perf_counter()
    try:
        status = chain.solve_via_data(problem, data).status
    except (InputError, cvxpy.SolverError):
        status = "refused"
    return {"status": status, "seconds": time.perf_counter() - started}


def main(path: str, *asked: str) -> None:
    models = runpy.run_path(path)["MODELS"]
    if not asked:
        print(json.dumps(list(models)))
        return
    name, method, seconds = asked
    options = json.loads(f'{{"method": "{method}", "time_limit": {seconds}}}')
    print(json.dumps(solve(models[name](), CONEWALK(**options))))


if __name__ == "__main__":
    main(*sys.argv[1:])
