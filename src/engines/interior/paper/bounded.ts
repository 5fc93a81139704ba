import { degree } from "../../../cones/kinds.ts";
import type { Presolved } from "../../../presolve/presolve.ts";
import { Decimal } from "../../../problem/decimal.ts";
import { EntryList } from "../../../problem/entry-list.ts";
import { exactNumbers, exactProducts } from "../../../problem/exact.ts";
import { feasibilityKind } from "../../../problem/feasibility.ts";
import { fromLimbs, limbsOf, Packing, type Point, zeroPoint } from "../../../problem/point.ts";
import type { Problem } from "../../../problem/problem.ts";
import { onCentralPath } from "./feasible-start.ts";

/** Bounds on the mean eigenvalue, on equilibrated data. They are tried from the last. */
const SIZES = [1e9, 1e6, 1e3];
export const SPARE_BOUNDS = SIZES.length - 1;

/**
 * Assumption 2.1(a) says that the feasible set is bounded, so a bound on the trace makes it hold,
 * with the identity as the paper's start. `boundsLeft` is how many larger bounds there are.
 */
export function withinBound(
  without: Presolved,
  boundsLeft: number,
): { presolved: Presolved; start: Point } | undefined {
  const size = SIZES[boundsLeft];
  const kind = feasibilityKind(without.problem);
  if (!kind) return undefined;
  const limit = size * Math.max(1, degree(without.problem.blocks));
  const problem = withTraceAtMost(without.problem, kind === "C = 0" ? "X" : "Y", limit);
  const [identity, found] = [new Packing(problem.blocks).identity(1), zeroPoint(problem)];
  if (kind === "C = 0") found.y[found.y.length - 1] = -1;
  const start = onCentralPath(problem, kind, {
    ...found,
    [kind === "C = 0" ? "Y" : "X"]: identity,
  });

  const { units, notes } = without;
  const padded = (values: Float64Array, length: number) =>
    Float64Array.from({ length }, (_, k) => values[k] ?? 0);
  const drop = ({ X, y, Y }: Point) => ({
    X: X.slice(0, -1),
    y: y.slice(0, without.problem.b.length),
    Y: Y.slice(0, -1),
  });
  const presolved: Presolved = {
    ...without,
    problem,
    isBounded: true,
    notes: [
      ...notes,
      `Added a bound of ${limit.toExponential(0).replace("+", "")} on the trace, which gives the problem the paper's start. A point within it is a point of the problem as given.`,
    ],
    units: units && {
      ...units,
      constraints: padded(units.constraints, problem.b.length),
      rows: padded(units.rows, units.rows.length + 1),
    },
    restore: (point, recovery) => without.restore(fromLimbs(limbsOf(point).map(drop)), recovery),
  };
  return start && { presolved, start };
}

/** The room that is left under the limit is a new block, of order 1. */
function withTraceAtMost(problem: Problem, side: "X" | "Y", limit: number): Problem {
  const { blocks, b, entries } = problem;
  const [packing, exact] = [new Packing(blocks), exactNumbers(problem)];
  const identity = packing.identity(1);
  const list = new EntryList(entries.value.length);
  entries.value.forEach((value, e) =>
    list.add(entries.matrix[e], entries.block[e], entries.row[e], entries.column[e], value),
  );
  const added: Decimal[] = [];
  const add = (matrix: number, block: number, i: number, value: Decimal) => {
    list.add(matrix, block, i, i, value.toNumber());
    added.push(value);
  };
  if (side === "X") {
    packing.forEach(
      (k, block, i) => identity[k] && add(b.length + 1, block, i, Decimal.of(identity[k])),
    );
    add(b.length + 1, blocks.length, 0, Decimal.of(1));
  } else {
    const { cost, AX } = exactProducts(problem, (k) => Decimal.of(identity[k]));
    add(0, blocks.length, 0, Decimal.of(limit).minus(cost));
    AX.forEach((trace, i) => add(i + 1, blocks.length, 0, trace.negated()));
  }
  const valueOf = (k: number) => added[k - entries.value.length] ?? exact.value(k);
  return {
    blocks: [...blocks, { kind: "diagonal", order: 1 }],
    b: side === "X" ? Float64Array.from([...b, limit]) : b,
    entries: list.toEntries(),
    exact: {
      b: (i) => (i < b.length ? exact.b(i) : Decimal.of(limit)),
      value: (e) => valueOf(list.kept[e]),
    },
  };
}
