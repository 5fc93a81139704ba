import { fitToSquares, needsFitting, withoutLoneSquares } from "./scale-squares.ts";
import { isSquares, kindOf } from "../cones/kinds.ts";
import { addon, nativeProblem } from "../native/addon.ts";
import { Decimal } from "../problem/decimal.ts";
import { limbsOfData } from "../problem/exact.ts";
import { limbsOf, Packing, type Point } from "../problem/point.ts";
import type { Problem } from "../problem/problem.ts";
import type { Reduction } from "./reduction.ts";
import { Rows } from "../problem/rows.ts";

/**
 * Âᵢ = ρᵢ D Aᵢ D, Ĉ = ρ₀ D C D and b̂ᵢ = β ρᵢ bᵢ. All are powers of two, so nothing is rounded.
 * `unitFree` insists on factors that undo any choice of units, however harmless the data look.
 */
export function equilibrate(problem: Problem, unitFree = false): Reduction | undefined {
  const { b, entries, exact } = problem;
  const rows = new Rows(problem);
  const exponents =
    addon().balance(nativeProblem(withoutLoneSquares(rows)), unitFree) ??
    (needsFitting(rows) ? new Float64Array(b.length + rows.length + 2) : null);
  if (!exponents) return undefined;
  const factors = exponents.map((exponent) => 2 ** Math.round(exponent));
  const rho = factors.subarray(0, b.length + 1);
  const d = factors.subarray(b.length + 1, -1);
  const beta = fitToSquares(rows, rho, factors[factors.length - 1] ** 2);

  const onDiagonal = new Float64Array(rows.length);
  problem.blocks.forEach((block, k) => {
    const [first, kind] = [rows.first[k], kindOf(block)];
    if (isSquares(block))
      return void onDiagonal.fill(Math.sqrt(beta / rho[0]), first, first + block.order);
    for (let i = 0; i < block.order; i++) {
      const pair = kind.scalingRows(i);
      onDiagonal[first + i] = d[first + pair[0]] * d[first + pair[1]];
    }
  });
  const factorAt = (i: number, j: number) => (i === j ? onDiagonal[i] : d[i] * d[j]);
  const entryFactor = (e: number) => rho[entries.matrix[e]] * factorAt(rows.top(e), rows.bottom(e));
  const scaledB = (values: Float64Array) => values.map((value, i) => value * beta * rho[i + 1]);
  const scaledValues = (value: Float64Array) =>
    addon().scaledValues({ ...nativeProblem(problem), value }, rho, d, onDiagonal);
  const undoLimb = ({ X, y, Y }: Point) => {
    y.forEach((_, i) => (y[i] *= rho[i + 1] / rho[0]));
    new Packing(problem.blocks).forEach((index, block, row, column) => {
      const factor = factorAt(rows.first[block] + row, rows.first[block] + column);
      X[index] *= factor / beta;
      Y[index] /= factor * rho[0];
    });
  };
  return {
    problem: {
      blocks: problem.blocks,
      b: scaledB(b),
      entries: { ...entries, value: scaledValues(entries.value) },
      exact: exact && {
        b: (i) => exact.b(i).times(Decimal.of(beta * rho[i + 1])),
        value: (e) => exact.value(e).times(Decimal.of(entryFactor(e))),
        limbs() {
          const given = limbsOfData(problem);
          return given && { b: given.b.map(scaledB), value: given.value.map(scaledValues) };
        },
      },
    },
    note: "Equilibrated the constraints and the rows of each block.",
    units: () => ({
      constraints: b.map((_, i) => 1 / (beta * rho[i + 1])),
      rows: onDiagonal.map((factor) => 1 / Math.sqrt(factor * rho[0])),
      objective: 1 / (beta * rho[0]),
    }),
    undo(point) {
      limbsOf(point).forEach(undoLimb);
      return point;
    },
  };
}
