"""A CVXPY problem as a file in the Conic Benchmark Format."""

import cvxpy as cp
import numpy as np
from scipy import sparse


def cbf_text(problem):
    """From the data that CVXPY makes for SCS, whose triangles are scaled by √2 off the diagonal."""
    data, _, inverse = problem.get_problem_data(cp.SCS, solver_opts={"use_quad_obj": False})
    dims, sign = data["dims"], 1 if isinstance(problem.objective, cp.Minimize) else -1
    rows = sparse.hstack([-data["A"], data["b"][:, None]], format="csr")
    count = rows.shape[1] - 1
    cones = [("L=", dims.zero), ("L+", dims.nonneg), *(("Q", size) for size in dims.soc)]
    cones = [cone for cone in cones if cone[1] > 0]
    scalars = sum(size for _, size in cones)
    # CBF has the matrices last, and the rows of an exponential cone in the opposite order.
    order, end = np.arange(rows.shape[0]), rows.shape[0] - 3 * (dims.exp + len(dims.p3d))
    exponential, power = np.split(order[end:].reshape(-1, 3), [dims.exp])
    rows = rows[np.r_[:scalars, exponential[:, ::-1].ravel(), power.ravel(), scalars:end]]
    cones += [("EXP", 3)] * dims.exp + [(f"@{k}:POW", 3) for k in range(len(dims.p3d))]
    scalars = sum(size for _, size in cones)
    places = [(k, i, j) for k, n in enumerate(dims.psd) for j in range(n) for i in range(j, n)]

    lists = {"PSDCON": [(n,) for n in dims.psd], "OBJACOORD": []}
    lists["OBJACOORD"] = [(j, sign * value) for j, value in enumerate(data["c"]) if value]
    for row, column, value in zip(*sparse.find(rows)):
        variable = () if column == count else (column,)
        if row < scalars:
            name, entry = "ACOORD" if variable else "BCOORD", (row, *variable, value)
        else:
            k, i, j = places[row - scalars]
            value = value if i == j else value / np.sqrt(2)
            name, entry = "HCOORD" if variable else "DCOORD", (k, *variable, i, j, value)
        lists.setdefault(name, []).append(entry)

    sections = [["VER", 3], ["OBJSENSE", "MIN" if sign > 0 else "MAX"]]
    if dims.p3d:
        weights = (f"2\n{alpha}\n{1 - alpha}" for alpha in dims.p3d)
        sections.append(["POWCONES", f"{len(dims.p3d)} {2 * len(dims.p3d)}", *weights])
    sections.append(["VAR", f"{count} 1", f"F {count}"])
    if cones:
        sections.append(["CON", f"{scalars} {len(cones)}", *(f"{c} {n}" for c, n in cones)])
    for name, entries in lists.items():
        if entries:
            sections.append([name, len(entries), *(" ".join(map(str, e)) for e in entries)])
    sections.append(["OBJBCOORD", sign * float(inverse[-1]["offset"])])
    return "\n\n".join("\n".join(map(str, section)) for section in sections) + "\n"
