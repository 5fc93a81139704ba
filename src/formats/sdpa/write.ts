import { isQuadratic } from "../../presolve/arrows.ts";
import type { Block, Problem } from "../../problem/problem.ts";
import { fractionText, inPieces, numberText } from "../text/write.ts";
import { denseFieldCount } from "./dense.ts";

// SDPA has no equalities, so a free block is written twice over, the second time negated.

/** The problem as an SDPA sparse file, in pieces: F₀ = −C, Fᵢ = Aᵢ and c = b. */
export function sdpaSparseText(problem: Problem, { inFractions = false } = {}): Iterable<string> {
  return inPieces(sparseLines(problem, inFractions ? fractionText : numberText));
}

export function sdpaDenseText(problem: Problem): Iterable<string> {
  return inPieces(denseLines(problem));
}

export function denseNumberCount({ blocks, b }: Problem): number {
  const written = blocks.map((block) => ({ ...block, order: Math.abs(sdpaSize(block)) }));
  return denseFieldCount(written, b.length);
}

function sdpaSize({ kind, order }: Block): number {
  if (isQuadratic({ kind })) throw new TypeError("quadratic cones must be made arrows first");
  return kind === "semidefinite" ? order : kind === "free" ? -2 * order : -order;
}

function headerLines({ blocks, b, exact }: Problem, textOf = numberText): string[] {
  const costs = Array.from(b, (value, i) => textOf(value, exact?.b(i)));
  return [`${b.length}`, `${blocks.length}`, blocks.map(sdpaSize).join(" "), costs.join(" ")];
}

/** What entry `e` of the problem becomes in the file. */
function written({ blocks, entries, exact }: Problem, e: number, textOf = numberText) {
  const text = textOf(entries.value[e], exact?.value(e));
  const value = entries.matrix[e] === 0 ? negated(text) : text;
  const entry = { row: entries.row[e], column: entries.column[e], value };
  const { kind, order } = blocks[entries.block[e]];
  if (kind !== "free") return [entry];
  return [entry, { row: entry.row + order, column: entry.row + order, value: negated(value) }];
}

function negated(text: string): string {
  return text.startsWith("-") ? text.slice(1) : `-${text}`;
}

function* sparseLines(problem: Problem, textOf: typeof numberText): Generator<string> {
  yield* headerLines(problem, textOf);
  const { matrix, block } = problem.entries;
  for (let e = 0; e < matrix.length; e++)
    for (const { row, column, value } of written(problem, e, textOf))
      yield `${matrix[e]} ${block[e] + 1} ${row + 1} ${column + 1} ${value}`;
}

function* denseLines(problem: Problem): Generator<string> {
  yield* headerLines(problem);
  const { matrix, block } = problem.entries;
  for (let i = 0, e = 0; i <= problem.b.length; i++) {
    // Two braces in a row tell a reader that the file is dense.
    yield "{";
    for (const [k, size] of problem.blocks.map(sdpaSize).entries()) {
      const order = Math.abs(size);
      const rowCount = size < 0 ? 1 : order;
      const rows = Array.from({ length: rowCount }, () => Array<string>(order).fill("0"));
      for (; matrix[e] === i && block[e] === k; e++)
        for (const { row, column, value } of written(problem, e))
          if (size < 0) rows[0][row] = value;
          else rows[row][column] = rows[column][row] = value;
      if (size > 0) yield "{";
      for (const row of rows) yield `  { ${row.join(", ")} }`;
      if (size > 0) yield "}";
    }
    yield "}";
  }
}
