import { Extension, type Source } from "./extension.ts";
import type { ConicProgram } from "./program.ts";
import type { ConicPoint } from "./recover.ts";

/**
 * ∏ xᵢ^αᵢ ≥ ‖z‖ for the coordinates (x, z), where α is the weights over their sum. In the dual cone
 * each xᵢ is divided by its αᵢ. The program has these coordinates in a free cone.
 */
export interface LongPowerCone {
  axis: "variables" | "rows";
  first: number;
  size: number;
  weights: readonly number[];
  isDual: boolean;
}

export interface Restated {
  program: ConicProgram;
  /** Gives the old rows and variables, which come first, their multipliers. */
  restore: <T>(point: ConicPoint<T>) => ConicPoint<T>;
}

/** Each becomes a balanced tree of power cones of order 3, over a quadratic cone for the norm. */
export function withLongPowerCones(base: ConicProgram, cones: LongPowerCone[]): Restated {
  if (cones.length === 0) return { program: base, restore: (point) => point };
  const extension = new Extension(base);
  const newRows = { variables: new Map<number, number>(), rows: new Map<number, number>() };
  const fill = (first: number, sources: Source[]) => sources.forEach((put, k) => put(first + k));

  for (const { axis, first, size, weights, isDual } of cones) {
    const own = Array.from({ length: size }, (_, k): Source => (row) => {
      newRows[axis].set(first + k, row);
      (axis === "rows" ? extension.row(first + k) : extension.variable(first + k))(row);
    });
    const total = (from: number, to: number) => weights.slice(from, to).reduce((a, b) => a + b);
    const meanOf = (from: number, to: number, bound?: Source): Source => {
      if (to - from === 1) return own[from];
      const [middle, mean] = [(from + to) >> 1, bound ?? extension.variable()];
      const parts = [meanOf(from, middle), meanOf(middle, to), mean];
      const exponent = total(from, middle) / total(from, to);
      fill(extension.addCone({ kind: isDual ? "dual-power" : "power", size: 3, exponent }), parts);
      return mean;
    };
    const under = own.slice(weights.length);
    if (under.length === 0) fill(extension.addCone({ kind: "nonnegative", size }), own);
    else if (under.length === 1 && weights.length > 1) meanOf(0, weights.length, under[0]);
    else {
      const parts = [meanOf(0, weights.length), ...under];
      fill(extension.addCone({ kind: "quadratic", size: parts.length }), parts);
    }
  }
  return {
    program: extension.program(),
    restore(point) {
      for (const [variable, row] of newRows.variables) point.slack[variable] = point.lambda[row];
      for (const [old, row] of newRows.rows) point.lambda[old] = point.lambda[row];
      return point;
    },
  };
}
