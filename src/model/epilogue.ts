import type { ModelFindings } from "../problem/findings.ts";
import { InputError } from "../problem/input-error.ts";
import { pagesOf } from "./interpreter/constraints.ts";
import { Interpreter } from "./interpreter/interpreter.ts";
import { Scope } from "./interpreter/scope.ts";
import { resetWork } from "./limits.ts";
import { DataMistake, Mistake, UnknownName } from "./mistake.ts";
import { type Instance, uniformSequence } from "./model.ts";
import { Linear, valueAt } from "./values/linear.ts";
import { Complex, type Constant, im, re } from "./values/scalar.ts";
import { at, isScalar, isSquare, type Numeric, scalar, type Value } from "./values/value.ts";

type Reported = ModelFindings["variables"];

/** The value with numbers in place of its variables. */
function substitute(value: Value, x: Float64Array, done = new Map<Value, Value>()): Value {
  const inner = (item: Value) => done.get(item) ?? substitute(item, x, done);
  const named = (map: Map<string, Value>) => new Map([...map].map(([key, v]) => [key, inner(v)]));
  let result = value;
  if (value.kind === "numeric")
    result = { ...value, items: value.items.map((e) => (e instanceof Linear ? valueAt(e, x) : e)) };
  if (value.kind === "cell") result = { ...value, items: value.items.map(inner) };
  if (value.kind === "struct") result = { ...value, fields: named(value.fields) };
  if (value.kind === "function") result = { ...value, captured: named(value.captured) };
  done.set(value, result);
  return result;
}

/** An interpreter for what follows `cvx_end`, in which the variables have the values x. */
function interpreterAt(instance: Instance, x: Float64Array, optimum: number, status: string) {
  const { model, program } = instance;
  const done = new Map<Value, Value>();
  const scope = new Scope();
  for (const [name, value] of instance.scope.values) scope.set(name, substitute(value, x, done));
  for (const { name, value } of program.variables) scope.set(name, substitute(value, x, done));
  scope.set("cvx_optval", scalar(optimum));
  scope.set("cvx_status", { kind: "text", text: status });
  resetWork();
  const around = { ...instance, random: uniformSequence(7) };
  return { scope, interpreter: new Interpreter(scope, model.source, around, "solution") };
}

/** Runs what follows `cvx_end` on made-up values, to find its mistakes before a long solve. */
export function rehearseEpilogue(instance: Instance): void {
  const { model, program } = instance;
  if (model.epilogue.length === 0) return;
  const x = Float64Array.from(program.owners, uniformSequence());
  // A dominant diagonal lets inv, chol and sqrtm succeed.
  for (const { value } of program.variables.filter((variable) => isSquare(variable.value)))
    for (let k = 0; k < value.dims[0]; k++) {
      const entry = at(value, k, k);
      if (entry instanceof Linear) x[entry.unknowns[0]] += value.dims[0] - 1;
    }
  const { interpreter } = interpreterAt(instance, x, 1, "Solved");
  try {
    interpreter.run(model.epilogue);
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    const isCertain = interpreter.hasBranched
      ? error instanceof UnknownName && !isEverAssigned(model.source.text, error.unknown)
      : !(error instanceof DataMistake);
    if (isCertain) throw error;
  }
}

const isEverAssigned = (text: string, name: string): boolean =>
  new RegExp(`(?<!\\w)${name}(?!\\w)[^=\\n]{0,200}(?<![<>~])=(?!=)`).test(text);

/** The declared variables at x, and whatever is assigned after `cvx_end`. */
export function reportVariables(
  instance: Instance,
  x: Float64Array,
  optimum: number,
  isSolved: boolean,
): { variables: Reported; warnings: string[] } {
  const { model, program } = instance;
  const status = isSolved ? "Solved" : "Inaccurate/Solved";
  const { scope, interpreter } = interpreterAt(instance, x, optimum, status);
  const warnings: string[] = [];
  try {
    model.source.locating(() => interpreter.run(model.epilogue));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.push(
      `After the solve, the model stopped on line ${error.place?.line}: ${error.reason}.`,
    );
  }
  const declared = [...program.variables.map(({ name }) => name), program.bisection?.name ?? []];
  const variables: Reported = {};
  for (const name of new Set([...declared.flat(), ...interpreter.assigned]))
    report(variables, name, scope.values.get(name), 0);
  return { variables, warnings };
}

const DEEPEST_REPORTED = 2;

/** Whatever is not a real matrix is reported in parts, named as MATLAB would pick them. */
function report(into: Reported, name: string, value: Value | undefined, depth: number): void {
  if (value?.kind === "cell" && depth < DEEPEST_REPORTED)
    value.items.forEach((item, k) => report(into, `${name}{${k + 1}}`, item, depth + 1));
  if (value?.kind === "struct" && depth < DEEPEST_REPORTED)
    value.fields.forEach((item, field) => report(into, `${name}.${field}`, item, depth + 1));
  if (value?.kind !== "numeric") return;
  resetWork();
  if (value.dims.length > 2)
    return pagesOf(value).forEach((page, k) => report(into, `${name}(:,:,${k + 1})`, page, depth));
  const array = value as Numeric<Constant>;
  const rowsOf = (part: typeof re) =>
    isScalar(array)
      ? part(array.items[0])
      : Array.from({ length: array.dims[0] }, (_, i) =>
          Array.from({ length: array.dims[1] }, (_, j) => part(at(array, i, j))),
        );
  if (!array.items.some((entry) => entry instanceof Complex)) into[name] = rowsOf(re);
  else [into[`real(${name})`], into[`imag(${name})`]] = [rowsOf(re), rowsOf(im)];
}
