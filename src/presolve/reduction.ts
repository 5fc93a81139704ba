import type { Point } from "../problem/point.ts";
import type { Problem } from "../problem/problem.ts";
import type { Ray } from "../verify/rays.ts";

/** What a point is being taken back for, and what was noticed on the way. */
export interface Recovery {
  readonly kind: "solution" | Ray;
  readonly tolerance: number;
  /**
   * Set when a removed face could be filled in only with huge numbers. `exactly` says whether
   * those put the matrix in its cone, or only near it.
   */
  stretched?: { side: "X" | "y"; exactly: boolean };
}

/** What one unit of a scaled problem's residuals and objective is worth in the problem as given. */
export interface Units {
  constraints: Float64Array;
  /** Entry (i, j) of the dual residual is worth rows[i] × rows[j]. */
  rows: Float64Array;
  objective: number;
}

/** One step of presolve. */
export interface Reduction {
  problem: Problem;
  /** What was done, as a sentence. */
  note: string;
  /** Given by equilibration, and by later steps that drop rows or constraints. */
  units?: (before?: Units) => Units | undefined;
  /** Takes a point of the reduced problem back to the one before. It may reuse the point's arrays. */
  undo(point: Point, recovery: Recovery): Point;
}

export function count(number: number, noun: string, plural = `${noun}s`): string {
  return `${number} ${number === 1 ? noun : plural}`;
}

/** The units after a step that only drops rows. */
export function withoutRows(isDropped: (row: number) => boolean): Reduction["units"] {
  return (units) => units && { ...units, rows: units.rows.filter((_, row) => !isDropped(row)) };
}
