import { ConeProduct } from "../../cones/stated.ts";
import { CONSTANT, OBJECTIVE, TermList, type Terms } from "../../conic/program.ts";
import type { ConicPoint } from "../../conic/recover.ts";
import { Decimal } from "../../problem/decimal.ts";
import { LIMITS, requireWithin } from "../../problem/limits.ts";
import { conicFile } from "../conic/file.ts";
import { column } from "../mat/build.ts";
import { describe, Scope } from "../mat/scope.ts";
import { elementCount, forEachNonzero, type NumericArray } from "../mat/values.ts";
import type { ProblemFile } from "../problem-file.ts";
import { Layout } from "./layout.ts";

/** Minimise Re(cᴴx) with Re(Ax) = Re(b) and x ∈ K; the rows in K.ycomplex bind Im(Ax) too. */
export function readSedumi(scope: Scope): ProblemFile {
  const K = Scope.ofStruct(scope.fileName, scope.get("K"));
  if (!K) throw scope.error("K must be a single struct, but is an array of them");
  const layout = new Layout(K);
  const warnings: string[] = [];
  const { A, isTransposed, m } = constraintMatrix(scope, layout.parts.length, warnings);
  requireWithin("the number of constraints", m, LIMITS.constraints, scope.fileName);
  const costName = scope.choose("c", "C");
  if (!costName && !scope.get("b")) throw scope.error("both b and c are missing");
  if (!costName || !scope.get("b"))
    warnings.push(`The file has no ${costName ? "b" : "c"}. It was taken to be zero.`);
  const b = sizedVector(scope, "b", m, "A has that many constraints");
  const c = sizedVector(
    scope,
    costName ?? "c",
    layout.parts.length,
    "K describes that many components",
  );
  const imaginaryRows = imaginaryRowsOf(K, b, m, warnings);

  const list = new TermList(A.kind === "sparse" ? A.real.length : undefined);
  let ignoresImaginary = false;
  /** Adds Re(āx) for the coefficient a = re + i·im of one component. */
  const add = (row: number, index: number, re: number, im: number) => {
    const { real, share, imaginary, imaginarySign } = layout.component(index);
    if (re !== 0) list.addTerm(row, real, share * re);
    if (im === 0) return;
    if (imaginary !== undefined) list.addTerm(row, imaginary, share * imaginarySign * im);
    else ignoresImaginary ||= !layout.isComplex && imaginaryRows.size === 0;
  };
  forEachNonzero(c, (i, j, re, im) => add(OBJECTIVE, i + j, re, im));
  forEachNonzero(A, (i, j, re, given) => {
    const [row, index, im] = isTransposed ? [j, i, given] : [i, j, -given];
    add(row, index, re, im);
    const imaginaryRow = imaginaryRows.get(row);
    if (imaginaryRow !== undefined) add(imaginaryRow, index, -im, re);
  });
  forEachNonzero(b, (i, j, re, im) => {
    list.addTerm(i + j, CONSTANT, -re);
    if (im !== 0) list.addTerm(imaginaryRows.get(i + j) ?? m, CONSTANT, -im);
  });
  if (ignoresImaginary)
    warnings.push(
      "The data is complex, but K marks nothing as complex, so only its real part counts.",
    );

  const size = m + imaginaryRows.size;
  const rows = new ConeProduct(size > 0 ? [{ kind: "zero", size }] : []);
  return conicFile(scope.fileName, {
    format: "SeDuMi",
    program: { sense: 1, constant: 0, variables: layout.product, rows, terms: symmetrised(list) },
    warnings,
    isStandardForm: true,
    nameParts: (point) => nameParts(point, layout, m, imaginaryRows),
  });
}

/** Whatever its name, the matrix is A or Aᴴ according to its shape. */
function constraintMatrix(scope: Scope, length: number, warnings: string[]) {
  const names = ["At", "A", "AA", "Avec"].filter((name) => scope.get(name));
  const fits = (name: string) => scope.get(name)?.dimensions.includes(length);
  const name = names.find(fits) ?? names[0];
  const A = scope.matrix(name);
  const [height, width] = A.dimensions;
  if (height === 0 && width === 0) return { A, isTransposed: false, m: 0 };
  if (!fits(name))
    throw scope.error(`K describes ${length} components of x, but ${name} is ${describe(A)}`);
  if (height === width && height > 1 && name !== "At")
    warnings.push(
      `${name} is square, and its rows were taken as the constraints. If its columns are, name it At.`,
    );
  const isTransposed = height === width ? name === "At" : height === length;
  return { A, isTransposed, m: isTransposed ? width : height };
}

/** As in SeDuMi, a lone 0 stands for a zero vector. */
function sizedVector(scope: Scope, name: string, length: number, reason: string): NumericArray {
  const vector = scope.vector(name, scope.get(name) ?? column([]));
  const count = elementCount(vector);
  const isZero = count <= 1 && !vector.real[0] && !vector.imaginary?.[0];
  if (count !== length && !isZero)
    throw scope.error(`${name} has ${count} elements, but must have ${length}, as ${reason}`);
  return vector;
}

/** For each row whose imaginary part binds, the further row that says so. */
function imaginaryRowsOf(K: Scope, b: NumericArray, m: number, warnings: string[]) {
  const rows = new Set(K.counts("K.ycomplex", K.get("ycomplex"), m).map((number) => number - 1));
  const listed = rows.size;
  forEachNonzero(b, (i, j, _, im) => im !== 0 && rows.add(i + j));
  if (rows.size > listed)
    warnings.push(
      "b is complex in rows that K.ycomplex does not list. Their imaginary parts bind too.",
    );
  return new Map([...rows].sort((i, j) => i - j).map((row, k) => [row, m + k]));
}

/** Adds the halves of each entry and its mirror image, and remembers the sums that were rounded. */
function symmetrised(list: TermList): Terms {
  const rounded = new Map<number, Decimal>();
  const terms = list.toTerms((first, later) => {
    const [a, b] = [list.value[first], list.value[later]];
    const sum = (list.value[first] = a + b);
    if (sum - a !== b || sum - b !== a) rounded.set(first, Decimal.of(a).plus(Decimal.of(b)));
  });
  if (rounded.size === 0) return terms;
  const { kept } = list;
  return { ...terms, exact: (t) => rounded.get(kept[t]) ?? Decimal.of(terms.value[t]) };
}

function nameParts(
  point: ConicPoint,
  layout: Layout,
  m: number,
  imaginaryRows: Map<number, number>,
) {
  const spread = (coordinates: ArrayLike<number>) => {
    const re = new Float64Array(layout.parts.length);
    const im = layout.isComplex ? new Float64Array(re.length) : undefined;
    for (let index = 0; index < re.length; index++) {
      const { real, imaginary, imaginarySign } = layout.component(index);
      re[index] = coordinates[real];
      if (im && imaginary !== undefined) im[index] = imaginarySign * coordinates[imaginary];
    }
    return column(re, im);
  };
  const y = point.lambda.slice(0, m);
  const imaginaryY = Array.from(y, (_, row) => point.lambda[imaginaryRows.get(row) ?? -1] ?? 0);
  return {
    x: spread(point.x),
    y: column(y, imaginaryRows.size > 0 ? imaginaryY : undefined),
    z: spread(point.slack),
  };
}
