import { isComplex } from "../modelling/arrays/arithmetic.ts";
import {
  hasVariables,
  isScalar,
  type Numeric,
  pagesOf,
  scalar,
} from "../modelling/arrays/array.ts";
import { type Constant, im, re } from "../modelling/arrays/scalar.ts";
import type { Reply } from "../modelling/program.ts";
import type { ModelFindings } from "../problem/findings.ts";
import type { Script } from "./script.ts";
import { rowsOf } from "./values/display.ts";
import { classOf, type Value } from "./values/value.ts";

type Reported = ModelFindings["variables"];

/** The last solve's variables, then what was assigned after it, and then what was after earlier ones. */
export function reportVariables(
  { assigned, progress, unknowns }: Script,
  { program, solution }: Reply,
): Reported {
  const named = new Map<string, Value>();
  if (!program.isRecorded) unknowns.record(program.occurring, solution?.x);
  for (const { name, value } of solution ? program.variables : [])
    named.set(name, unknowns.evaluate(value, 0));
  if (solution && program.bisection)
    named.set(program.bisection.name, scalar(program.bisection.value));
  for (const [name, { value, solves }] of assigned)
    if (solves === progress.solves && classOf(value) !== "sdpvar") named.set(name, value);
  for (const [name, { value }] of assigned) if (!named.has(name)) named.set(name, value);
  const variables: Reported = {};
  if (progress.hadSolution) for (const [name, value] of named) report(variables, name, value, 0);
  return variables;
}

const DEEPEST_REPORTED = 2;

/** Whatever is not a real matrix is reported in parts, named as MATLAB would pick them. */
function report(into: Reported, name: string, value: Value, depth: number): void {
  if ((value.kind === "cell" || value.kind === "array") && depth < DEEPEST_REPORTED)
    value.items.forEach((item, k) =>
      report(
        into,
        value.kind === "array" ? `${name}(${k + 1})` : `${name}{${k + 1}}`,
        item,
        depth + 1,
      ),
    );
  if (value.kind === "struct" && !value.isInternal && depth < DEEPEST_REPORTED)
    value.fields.forEach((item, field) => report(into, `${name}.${field}`, item, depth + 1));
  if (value.kind !== "numeric" || hasVariables(value)) return;
  if (value.dims.length > 2)
    return pagesOf(value).forEach((page, k) => report(into, `${name}(:,:,${k + 1})`, page, depth));
  const array = value as Numeric<Constant>;
  const partOf = (part: typeof re) =>
    isScalar(array) ? part(array.items[0]) : rowsOf(array, part);
  if (!isComplex(array)) into[name] = partOf(re);
  else [into[`real(${name})`], into[`imag(${name})`]] = [partOf(re), partOf(im)];
}

export function infinitiesIn(variables: Reported): Pick<ModelFindings, "infinite"> {
  const signOf = (x: number) => (Math.abs(x) === Infinity ? Math.sign(x) : 0);
  const signs = Object.entries(variables)
    .filter(([, value]) =>
      (typeof value === "number" ? [[value]] : value).some((line) => line.some(signOf)),
    )
    .map(
      ([name, value]) =>
        [
          name,
          typeof value === "number" ? signOf(value) : value.map((line) => line.map(signOf)),
        ] as const,
    );
  return signs.length > 0 ? { infinite: Object.fromEntries(signs) } : {};
}
