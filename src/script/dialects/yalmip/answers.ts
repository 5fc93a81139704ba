import {
  column,
  generate,
  hasVariables,
  isScalar,
  isVector,
  type Numeric,
  pagesOf,
  sameDims,
  sizeText,
} from "../../../modelling/arrays/array.ts";
import { joinArrays } from "../../../modelling/arrays/blocks.ts";
import { hermitianEigen } from "../../../modelling/arrays/eigen.ts";
import { type Affine, termsOf } from "../../../modelling/arrays/linear.ts";
import {
  type Constant,
  im,
  imaginaryPart,
  modulus,
  re,
  realPart,
} from "../../../modelling/arrays/scalar.ts";
import { DataMistake, Mistake, Unsupported } from "../../../modelling/mistake.ts";
import { alongLines } from "../../built-ins/lines.ts";
import type { Call, Surroundings } from "../../interpreter/call.ts";
import { printf } from "../../values/printf.ts";
import { asNumeric, isEmpty, type Value } from "../../values/value.ts";
import type { Clause } from "./constraint-list.ts";
import { clausesIn, replies } from "./solving.ts";

export function valueOf(value: Value, { unknowns }: Surroundings): Value {
  const evaluate = (part: Value): Value =>
    part.kind === "cell"
      ? { ...part, ...generate(part.dims, (k) => evaluate(part.items[k])) }
      : unknowns.evaluate(asNumeric(part));
  return evaluate(value);
}

const least = (numbers: number[]) => numbers.reduce((a, b) => Math.min(a, b), Infinity);

/** The smallest eigenvalue or entry. For an equality, minus the largest entry in size. */
function residual(kind: Clause["kind"], given: Numeric): number {
  const array = given as Numeric<Constant>;
  if (array.items.some((x) => Number.isNaN(re(x)))) return NaN;
  if (kind === "matrix")
    return least(pagesOf(array).map((page) => hermitianEigen(page, "check").values[0]));
  return least(array.items.map((x) => (kind === "equality" ? 0 - modulus(x) : re(x))));
}

function dualResidual(clause: Clause): number {
  const dual = dualOf(clause) as Numeric<Constant>;
  const own = residual(clause.kind, dual);
  if (clause.kind === "equality") return Number.isNaN(own) ? NaN : 0;
  if (clause.kind !== "cone") return own;
  const gaps = alongLines(dual, 0, ([t, ...x]) => [
    re(t) - x.reduce<number>((sum, z) => Math.hypot(sum, re(z)), 0),
  ]);
  return least(gaps.items as number[]);
}

/** An infeasible problem has no point to check, so its residuals are −∞. */
export function check(call: Call): Value[] {
  const clauses = clausesIn(call);
  const primal = clauses.map(({ kind, comparisons }) =>
    replies.get(comparisons[0])?.status === "primal_infeasible"
      ? -Infinity
      : least(
          comparisons.map(({ difference }) => residual(kind, call.unknowns.evaluate(difference))),
        ),
  );
  if (call.site.outputs > 0)
    return [column(primal), column(call.outputs > 1 ? clauses.map(dualResidual) : [])];
  clauses.forEach(({ comparisons }, k) => {
    const texts = comparisons.map(({ constraints }) => constraints.at(0)?.text ?? "");
    call.around.print(printf("%4d %12.5g  %s\\n", [k + 1, primal[k], texts.join(", ")]));
  });
  return [];
}

function dualOf(clause: Clause): Numeric {
  return clause.dualAt(replies.get(clause.comparisons[0]) ?? {});
}

/** Those of several constraints are stacked in one column. */
export function dual(call: Call): Value {
  const clauses = clausesIn(call);
  const areAll = (kind: string) => clauses.every((clause) => clause.kind === kind);
  if (clauses.length > 1 && !areAll("entrywise") && !areAll("equality"))
    throw new Mistake(
      "dual takes one constraint, as in dual(F(1)), unless all are by entry or all are equalities",
    );
  return joinArrays(0, clauses.map(dualOf));
}

/** Far above rounding, as in YALMIP. */
const INCONSISTENT = Math.sqrt(Number.EPSILON);

export function assignValues(call: Call): Value[] {
  const [target, given] = [call.numeric(0), call.constant(1)];
  if (!hasVariables(target)) throw new Mistake("assign needs a variable, and then its value");
  if (isEmpty(given)) return [];
  const areLists =
    isVector(target) && isVector(given) && target.items.length === given.items.length;
  if (!isScalar(given) && !areLists && !sameDims(target.dims, given.dims))
    throw new Mistake(
      `the variable is ${sizeText(target.dims)}, but its value is ${sizeText(given.dims)}`,
    );
  const found = new Map<number, number>();
  const settle = (part: Affine, value: number) => {
    const { constant, unknowns, coefficients } = termsOf(part);
    if (unknowns.length > 1 || call.unknowns.atoms.has(unknowns[0]))
      throw new Unsupported("assign supports variables, and not expressions in several of them");
    const [unknown] = unknowns;
    if (unknowns.length > 0 && !found.has(unknown))
      found.set(unknown, (value - constant) / coefficients[0]);
    const reached = constant + (coefficients[0] ?? 0) * (found.get(unknown) ?? 0);
    if (Math.abs(reached - value) > INCONSISTENT * (1 + Math.abs(value)))
      throw new DataMistake("this value lacks the variable's structure, such as its symmetry");
  };
  target.items.forEach((entry, k) => {
    const value = given.items[k] ?? given.items[0];
    settle(realPart(entry), re(value));
    settle(imaginaryPart(entry), im(value));
  });
  call.unknowns.record(found.keys(), Object.fromEntries(found));
  return [];
}
