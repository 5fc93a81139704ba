import type { Factor, FactorData } from "../../native/factor.ts";
import { equilibrate } from "../../presolve/equilibrate.ts";
import type { Units } from "../../presolve/reduction.ts";
import type { FactoredPoint } from "../../problem/factored-point.ts";
import { aggregatePattern, sparseSlack } from "../../problem/pattern.ts";
import { type Problem, totalOrder } from "../../problem/problem.ts";
import { matrixStarts, Rows } from "../../problem/rows.ts";
import { guardScales } from "../guard.ts";

/** For each row, the entry of the constraint that fixes its diagonal at a positive number, or −1. */
export function fixingEntries(problem: Problem): Int32Array {
  const [rows, starts] = [new Rows(problem), matrixStarts(problem)];
  const { row, column, value } = problem.entries;
  const fixing = new Int32Array(rows.length).fill(-1);
  for (let i = 0; i < problem.b.length; i++) {
    const e = starts[i + 1];
    if (starts[i + 2] === e + 1 && row[e] === column[e] && problem.b[i] / value[e] > 0)
      fixing[rows.top(e)] = e;
  }
  return fixing;
}

/** A problem as the factor sees it: equilibrated, its fixed diagonal apart, and its other constraints of length 1. */
export class ScaledProblem {
  readonly data: FactorData;
  readonly units: Units;
  readonly guard: ReturnType<typeof guardScales>;
  readonly notes: string[];
  private readonly problem: Problem;
  private readonly fixing: Int32Array;
  /** The other constraints, and what each was divided by. */
  private readonly others: Int32Array;
  private readonly norms: Float64Array;

  constructor(
    given: Problem,
    readonly mayScale: boolean,
  ) {
    const reduction = mayScale ? equilibrate(given) : undefined;
    const problem = (this.problem = reduction?.problem ?? given);
    const ones = (length: number) => new Float64Array(length).fill(1);
    const { b, blocks, entries } = problem;
    this.units = reduction?.units?.() ?? {
      ...{ constraints: ones(b.length), rows: ones(totalOrder(blocks)), objective: 1 },
    };
    this.guard = guardScales(problem, this.units.objective);
    this.notes = reduction ? [reduction.note] : [];

    this.fixing = fixingEntries(problem);
    const isOther = new Uint8Array(b.length).fill(1);
    const lengths = new Float64Array(this.fixing.length);
    this.fixing.forEach((e, i) => {
      if (e < 0) return;
      isOther[entries.matrix[e] - 1] = 0;
      lengths[i] = Math.sqrt(b[entries.matrix[e] - 1] / entries.value[e]);
    });
    this.others = new Int32Array(b.length).map((_, i) => i).filter((i) => isOther[i]);
    this.norms = new Float64Array(this.others.length);
    this.data = {
      ...{ pattern: aggregatePattern(problem), lengths, ...this.normalisedConstraints() },
      C: sparseSlack(problem, new Float64Array(b.length)),
    };
  }

  private normalisedConstraints() {
    const { problem, others, norms } = this;
    const { row, column, value } = problem.entries;
    const [from, all] = [matrixStarts(problem), aggregatePattern(problem).slots];
    const starts = new Int32Array(others.length + 1);
    const [slots, values] = [new Int32Array(value.length), new Float64Array(value.length)];
    let count = 0;
    for (let c = 0; c < others.length; c++) {
      let squares = 0;
      for (let e = from[others[c] + 1]; e < from[others[c] + 2]; e++)
        squares += (row[e] === column[e] ? 1 : 2) * value[e] ** 2;
      norms[c] = Math.sqrt(squares) || 1;
      for (let e = from[others[c] + 1]; e < from[others[c] + 2]; e++) {
        slots[count] = all[e];
        values[count++] = value[e] / norms[c];
      }
      starts[c + 1] = count;
    }
    return {
      ...{ starts, slots: slots.subarray(0, count), values: values.subarray(0, count) },
      b: norms.map((norm, c) => problem.b[others[c]] / norm),
      units: norms.map((norm, c) => norm * this.units.constraints[others[c]]),
    };
  }

  /**
   * The factor's point, for the problem as `given`. The slack may fall short of its cone by a diagonal
   * of `allowances`. A fixed row's multiplier makes up for that row's, at a cost in the gap.
   */
  restore(factor: Factor, given: Problem, allowances: Float64Array): FactoredPoint {
    const { matrix, value } = this.problem.entries;
    const { constraints, rows, objective } = this.units;
    const { R, rank, y: ofOthers, rowMultipliers } = factor.read();
    const y = new Float64Array(given.b.length);
    this.others.forEach((i, c) => (y[i] = ofOthers[c] / this.norms[c]));
    this.fixing.forEach((e, i) => {
      if (e >= 0) y[matrix[e] - 1] = (rowMultipliers[i] - allowances[i]) / value[e];
      const unit = Math.sqrt(objective) / rows[i];
      if (unit !== 1) for (let k = i * rank; k < (i + 1) * rank; k++) R[k] *= unit;
    });
    for (let i = 0; i < y.length; i++) y[i] *= objective / constraints[i];
    const { starts, columns } = aggregatePattern(given);
    return { R, rank, y, Y: { starts, columns, values: sparseSlack(given, y) } };
  }

  /** What is left of those allowances, in the given units. */
  allowancesLeft(allowances: Float64Array): Float64Array {
    return allowances.map((own, i) => (this.fixing[i] < 0 ? own * this.units.rows[i] ** 2 : 0));
  }
}
