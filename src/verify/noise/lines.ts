import { isFree, isMatrix } from "../../cones/kinds.ts";
import { surveyOf } from "../../native/survey.ts";
import type { Convention } from "../../problem/convention.ts";
import { costEntryCount, largestMagnitude, type Problem } from "../../problem/problem.ts";
import { Rows } from "../../problem/rows.ts";

/**
 * The data as a table, whose lines are the rows of the blocks and then the matrices A₁ … Aₘ. Its
 * numbers are those of `entries` and then those of b. C and b give each line its constants.
 */
export class Lines {
  readonly rows: Rows;
  readonly length: number;
  /** The size of each line's largest coefficient. */
  readonly sizes: Float64Array;
  readonly largest: { coefficient: number; C: number; b: number };
  private readonly hasDiagonal: Int32Array;
  private readonly terms: Int32Array;

  constructor(
    readonly problem: Problem,
    private readonly primal: Convention["primal"],
    loose: ReadonlySet<number>,
  ) {
    const { b, entries } = problem;
    const rows = (this.rows = new Rows(problem));
    this.length = rows.length + b.length;
    const { hasDiagonal, rowTerms, rowSizes, matrixSizes } = surveyOf(problem);
    [this.hasDiagonal, this.terms] = [hasDiagonal, rowTerms];
    this.sizes = new Float64Array(this.length);
    this.sizes.set(rowSizes);
    this.sizes.set(matrixSizes.subarray(1), rows.length);
    let C = 0;
    for (let e = costEntryCount(problem); e-- > 0;)
      if (!loose.has(e)) C = Math.max(C, Math.abs(entries.value[e]));
    this.largest = {
      coefficient: largestMagnitude(matrixSizes.subarray(1)),
      C,
      b: largestMagnitude(b),
    };
  }

  number(k: number): number {
    const { b, entries } = this.problem;
    return k < entries.value.length ? entries.value[k] : b[k - entries.value.length];
  }

  /** Visits the numbers of C and of b that are not zero. */
  forEachConstant(visit: (value: number, k: number) => void): void {
    const { b, entries } = this.problem;
    for (let e = 0; entries.matrix[e] === 0; e++)
      if (entries.value[e] !== 0) visit(entries.value[e], e);
    b.forEach((value, i) => value !== 0 && visit(value, entries.value.length + i));
  }

  isRow(line: number): boolean {
    return line < this.rows.length;
  }

  isConstant(k: number): boolean {
    return !this.problem.entries.matrix[k];
  }

  /** The lines that number k lies on: its rows first, and its matrix last. */
  through(k: number): number[] {
    const { rows } = this;
    const { matrix } = this.problem.entries;
    if (k >= matrix.length) return [rows.length + k - matrix.length];
    const [top, bottom] = [rows.top(k), rows.bottom(k)];
    const own = top === bottom ? [top] : [top, bottom];
    return matrix[k] === 0 ? own : [...own, rows.length + matrix[k] - 1];
  }

  /** The largest number in the other direction from `line`, where number k lies on it. */
  across(k: number, line: number): number {
    if (this.isConstant(k)) return this.isRow(line) ? this.largest.C : this.largest.b;
    const others = this.through(k).filter((other) => this.isRow(other) !== this.isRow(line));
    return Math.max(...others.map((other) => this.sizes[other]));
  }

  /** Whether the line is a scalar inequality, or a row under a norm, with one variable. */
  isBound(line: number): boolean {
    return this.terms[line] === 1 && !this.isEquation(line) && !isMatrix(this.rows.block(line));
  }

  /** Whether it is an equation of the pair (1)–(2), in X or in y. */
  isEquation(line: number): boolean {
    return !this.isRow(line) || isFree(this.rows.block(line));
  }

  /** What the line is to the user. A matrix's row with no diagonal entry must be zero. */
  role(line: number): "variable" | "equality" | "inequality" {
    if (!this.isRow(line)) return this.primal === "X" ? "equality" : "variable";
    if (isFree(this.rows.block(line))) return this.primal === "y" ? "equality" : "variable";
    return this.hasDiagonal[line] ? "inequality" : "equality";
  }

  name(line: number): string {
    const { rows } = this;
    if (!this.isRow(line)) return `${this.role(line)} ${line - rows.length + 1}`;
    const number = rows.local(line) + 1;
    if (isFree(rows.block(line))) return `${this.role(line)} ${number}`;
    return `row ${number} of block ${rows.blockOf[line] + 1}`;
  }
}
