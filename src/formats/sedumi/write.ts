import { type Cone, entryOf } from "../../cones/stated.ts";
import { type ConicProgram, CONSTANT } from "../../conic/program.ts";
import { EntryList } from "../../problem/entry-list.ts";
import { LIMITS, requireWithin } from "../../problem/limits.ts";
import { column, rowVector, sparseMatrix, struct } from "../mat/build.ts";
import type { MatValue } from "../mat/values.ts";

/** In the order in which x holds them. */
const KINDS: Cone["kind"][] = ["free", "nonnegative", "quadratic", "rotated", "semidefinite"];

export function fitsSedumi({ variables, rows }: ConicProgram): boolean {
  return (
    rows.cones.every(({ kind }) => kind === "zero") &&
    variables.cones.every(({ kind }) => KINDS.includes(kind))
  );
}

/** At, b, c and K, for a program that fits. Its optimum is its constant + sense × theirs. */
export function sedumiVariables({
  sense,
  variables,
  rows,
  terms,
}: ConicProgram): Record<string, MatValue> {
  const starts: number[] = [];
  let length = 0;
  for (const kind of KINDS)
    variables.cones.forEach((cone, c) => {
      if (cone.kind !== kind) return;
      starts[c] = length;
      length += kind === "semidefinite" ? cone.size ** 2 : cone.size;
    });
  requireWithin("the length of SeDuMi's x", length, LIMITS.coordinates);

  // Matrix 0 collects c, and matrix 1 the columns of At, with the block standing for the column.
  const list = new EntryList(terms.value.length);
  const b = new Float64Array(rows.length);
  terms.value.forEach((value, t) => {
    const [row, variable] = [terms.row[t], terms.variable[t]];
    if (variable === CONSTANT) return void (b[row] = -value);
    const add = (index: number) =>
      row < 0 ? list.add(0, 0, index, index, sense * value) : list.add(1, row, index, index, value);
    const c = variables.find(variable);
    const cone = variables.cones[c];
    const k = variable - variables.starts[c];
    if (cone.kind !== "semidefinite") return add(starts[c] + k);
    const { row: i, column: j } = entryOf(cone, k);
    add(starts[c] + i + j * cone.size);
    if (i !== j) add(starts[c] + j + i * cone.size);
  });
  const { matrix, block, row, value } = list.toEntries();
  const costCount = matrix.lastIndexOf(0) + 1;
  const part = (width: number, from: number, to?: number) =>
    sparseMatrix(
      [length, width],
      row.subarray(from, to),
      block.subarray(from, to),
      value.subarray(from, to),
    );

  const [f, l, q, r, s] = KINDS.map((kind) =>
    variables.cones.filter((cone) => cone.kind === kind).map(({ size }) => size),
  );
  const sum = (sizes: number[]) => column([sizes.reduce((total, size) => total + size, 0)]);
  return {
    At: part(rows.length, costCount),
    b: column(b),
    c: part(1, 0, costCount),
    K: struct({ f: sum(f), l: sum(l), q: rowVector(q), r: rowVector(r), s: rowVector(s) }),
  };
}
