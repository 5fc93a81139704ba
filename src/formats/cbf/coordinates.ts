import { type Cone, ConeProduct, triangleIndex } from "../../cones/stated.ts";
import { CONSTANT, OBJECTIVE, TermList, type Terms } from "../../conic/program.ts";
import { LIMITS, requireWithin } from "../../problem/limits.ts";
import { mergeRepeats, offsetOf, originOf } from "../text/repeats.ts";
import type { Scanner } from "../text/scanner.ts";

/** What the row and the variable of a section's terms are, in the order in which CBF lists them. */
export const DATA_SECTIONS = {
  OBJFCOORD: ["none", "matrix"],
  OBJACOORD: ["none", "scalar"],
  FCOORD: ["scalar", "matrix"],
  ACOORD: ["scalar", "scalar"],
  BCOORD: ["scalar", "none"],
  HCOORD: ["matrix", "scalar"],
  DCOORD: ["matrix", "none"],
} as const;

export type DataKeyword = keyof typeof DATA_SECTIONS;
export type Role = "none" | "scalar" | "matrix";

/** The variables or the constraints of a file: first the scalars, and then the matrices. */
export class Axis extends ConeProduct {
  readonly scalarCount: number;
  readonly firstMatrix: number;

  constructor(
    readonly noun: "variable" | "constraint",
    scalars: readonly Cone[],
    readonly matrices: readonly Cone[],
  ) {
    super([...scalars, ...matrices]);
    this.firstMatrix = scalars.length;
    this.scalarCount = this.starts[scalars.length] ?? this.length;
  }
}

/** Reads the data sections, each of which starts at the given offset. */
export function readTerms(
  scanner: Scanner,
  sections: ReadonlyMap<DataKeyword, number>,
  rows: Axis,
  variables: Axis,
): { terms: Terms; warnings: string[] } {
  const { source } = scanner;
  for (const { noun, length } of [rows, variables])
    requireWithin(`the number of scalars in the ${noun}s`, length, LIMITS.coordinates, source.name);
  const list = new TermList();
  for (const [keyword, offset] of sections) {
    scanner.offset = offset;
    readSection(scanner, keyword, rows, variables, list);
  }
  const repeats = mergeRepeats(source, list, () => "this coefficient");
  const terms = list.toTerms(repeats.merge);
  const offsets = list.kept.map((k) => offsetOf(list.origin[k]));
  const exact = (t: number) => scanner.decimalAt(offsets[t]);
  return { terms: { ...terms, exact }, warnings: repeats.warnings };
}

function readSection(
  scanner: Scanner,
  keyword: DataKeyword,
  rows: Axis,
  variables: Axis,
  list: TermList,
): void {
  const [rowRole, variableRole] = DATA_SECTIONS[keyword];
  const readRow = indexReader(scanner, keyword, rowRole, rows);
  const readVariable = indexReader(scanner, keyword, variableRole, variables);
  const content = `a line of ${keyword}`;
  for (let left = readCount(scanner, keyword); left > 0; left--) {
    scanner.seekField();
    let row = readRow() ?? OBJECTIVE;
    let variable = readVariable() ?? CONSTANT;
    let isLower = false;
    if (rowRole === "matrix" || variableRole === "matrix") {
      const [axis, index] = rowRole === "matrix" ? [rows, row] : [variables, variable];
      const { size } = axis.matrices[index];
      const i = scanner.integer("the row in the matrix", 0, size - 1);
      const j = scanner.integer("the column in the matrix", 0, size - 1);
      const coordinate = axis.starts[axis.firstMatrix + index] + triangleIndex(size, i, j);
      if (axis === rows) row = coordinate;
      else variable = coordinate;
      isLower = i > j;
    }
    const value = scanner.number("the coefficient");
    list.addTerm(row, variable, value, originOf(scanner.fieldStart, isLower));
    scanner.endLine(content);
  }
}

function indexReader(
  scanner: Scanner,
  keyword: string,
  role: Role,
  axis: Axis,
): () => number | undefined {
  if (role === "none") return () => undefined;
  const count = role === "scalar" ? axis.scalarCount : axis.matrices.length;
  const what = `the index of a ${role} ${axis.noun}`;
  return () => {
    if (count > 0) return scanner.integer(what, 0, count - 1);
    throw scanner.source.error(
      scanner.offset,
      `${keyword} refers to a ${role} ${axis.noun}, but none is declared`,
    );
  };
}

export function readCount(scanner: Scanner, keyword: string): number {
  scanner.seekField();
  const count = scanner.integer(`the number of lines in ${keyword}`, 0, LIMITS.entries);
  scanner.endLine(`the number of lines in ${keyword}`);
  return count;
}
