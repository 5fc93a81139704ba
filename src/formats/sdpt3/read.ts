import { ConeProduct } from "../../cones/stated.ts";
import { CONSTANT, OBJECTIVE, TermList } from "../../conic/program.ts";
import { LIMITS, requireWithin } from "../../problem/limits.ts";
import { conicFile } from "../conic/file.ts";
import { cellColumn, column } from "../mat/build.ts";
import { describe, type Scope } from "../mat/scope.ts";
import { elementCount, forEachNonzero, type MatValue, type NumericArray } from "../mat/values.ts";
import type { ProblemFile } from "../problem-file.ts";
import { type Group, readGroups } from "./groups.ts";

/** Minimise Σ ⟨C{p}, X{p}⟩ with Σ At{p}ᵀ svec(X{p}) = b, and each X{p} in the cones of blk. */
export function readSdpt3(scope: Scope): ProblemFile {
  const groups = readGroups(scope);
  const variables = new ConeProduct(groups.flatMap(({ cones }) => cones));
  requireWithin("the number of variables", variables.length, LIMITS.coordinates, scope.fileName);
  const b = realPart(scope, "b", scope.vector("b"));
  const m = elementCount(b);
  requireWithin("the number of constraints", m, LIMITS.constraints, scope.fileName);

  const list = new TermList();
  forEachNonzero(b, (i, j, value) => list.addTerm(i + j, CONSTANT, -value));
  const costs = cellsOf(scope, "C", groups.length, [1]);
  const name = scope.choose("At", "Avec", "AA", "A") ?? "At";
  const constraints = cellsOf(scope, name, groups.length, [1, m]);
  groups.forEach((group, p) => {
    const addOne = (label: string, cell: MatValue, row: number) =>
      addBlock(scope, label, cell, group, (coordinate, value) =>
        list.addTerm(row, coordinate, value),
      );
    addOne(`C{${p + 1}}`, costs[p], OBJECTIVE);
    // SDPT3 also takes a cell for each constraint, with plain matrices in place of svec.
    const isPlain =
      m === 1
        ? group.kind === "semidefinite" && constraints[p].dimensions.every((size) => size > 1)
        : constraints.length > groups.length;
    if (!isPlain) return addColumns(scope, `${name}{${p + 1}}`, constraints[p], group, m, list);
    for (let i = 0; i < m; i++)
      addOne(`${name}{${p + 1},${i + 1}}`, constraints[p + i * groups.length], i);
  });

  const rows = new ConeProduct(m > 0 ? [{ kind: "zero", size: m }] : []);
  return conicFile(scope.fileName, {
    format: "SDPT3",
    program: { sense: 1, constant: 0, variables, rows, terms: list.toTerms() },
    warnings: [],
    isStandardForm: true,
    nameParts: ({ x, lambda, slack }) => ({
      X: cellColumn(groups.map((group) => group.cell(x))),
      y: column(lambda),
      Z: cellColumn(groups.map((group) => group.cell(slack))),
    }),
  });
}

/** A cell array with a row for each row of blk, and one of these widths. */
function cellsOf(scope: Scope, name: string, height: number, widths: number[]): MatValue[] {
  const value = scope.get(name);
  if (value?.kind === "cell") {
    const [rows, columns] = value.dimensions;
    const isList = value.cells.length === height && Math.min(rows, columns) <= 1;
    const isTable = rows === height && columns > 0 && widths.includes(columns);
    if (isList || isTable) return value.cells;
  }
  throw scope.error(
    `${name} must have a cell for each of the ${height} rows of blk, but is ${value ? describe(value) : "missing"}`,
  );
}

/** One coefficient for each variable of a group: a matrix, of which the symmetric part counts, or a vector. */
function addBlock(
  scope: Scope,
  label: string,
  cell: MatValue,
  group: Group,
  add: (coordinate: number, value: number) => void,
): void {
  const array = realPart(scope, label, scope.matrix(label, cell));
  if (elementCount(array) === 0) return;
  const order = group.span.length;
  const isMatrix = group.kind === "semidefinite";
  if (!array.dimensions.includes(order) || elementCount(array) !== (isMatrix ? order ** 2 : order))
    throw scope.error(
      `${label} is ${describe(array)}, but by blk it must be ${order}×${isMatrix ? order : 1}`,
    );
  forEachNonzero(array, (i, j, value) => {
    const coordinate = isMatrix ? group.coordinateOf(i, j) : group.offset + i + j;
    if (coordinate === undefined)
      throw scope.error(
        `${label}(${i + 1},${j + 1}) is not zero, but lies outside the blocks of blk`,
      );
    add(coordinate, isMatrix && i !== j ? value / 2 : value);
  });
}

function addColumns(
  scope: Scope,
  label: string,
  cell: MatValue,
  group: Group,
  m: number,
  list: TermList,
): void {
  const array = realPart(scope, label, scope.matrix(label, cell));
  if (elementCount(array) === 0) return;
  const [height, width] = array.dimensions;
  const isTransposed = height !== group.length || width !== m;
  if (isTransposed && (height !== m || width !== group.length))
    throw scope.error(
      `${label} is ${describe(array)}, but by blk and b it must be ${group.length}×${m}`,
    );
  forEachNonzero(array, (i, j, value) => {
    const [position, row] = isTransposed ? [j, i] : [i, j];
    if (group.kind !== "semidefinite") return list.addTerm(row, group.offset + position, value);
    const { coordinate, isDiagonal } = group.svecEntry(position);
    list.addTerm(row, coordinate, isDiagonal ? value : value / Math.SQRT2);
  });
}

function realPart(scope: Scope, label: string, array: NumericArray): NumericArray {
  if (array.imaginary?.some((value) => value !== 0))
    throw scope.error(`${label} is complex; save complex problems as SeDuMi data, with K.scomplex`);
  return array;
}
