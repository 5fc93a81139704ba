import { isComplex } from "../../../modelling/arrays/arithmetic.ts";
import {
  column,
  isScalar,
  isVector,
  matrix,
  type Numeric,
} from "../../../modelling/arrays/array.ts";
import type { Linear } from "../../../modelling/arrays/linear.ts";
import {
  type Entry,
  imaginaryPart,
  isAffine,
  multiply,
  realPart,
} from "../../../modelling/arrays/scalar.ts";
import { isHermitian } from "../../../modelling/arrays/symmetry.ts";
import { vectorNorm } from "../../../modelling/atoms/norms.ts";
import type { Relation } from "../../../modelling/cones.ts";
import { Mistake } from "../../../modelling/mistake.ts";
import type { Reply } from "../../../modelling/program.ts";
import { compare, type Comparison, type Link } from "../../../modelling/relations.ts";
import type { Call, Surroundings } from "../../interpreter/call.ts";
import { type Clause, ConstraintList } from "./constraint-list.ts";

// What YALMIP makes of a comparison, and the shapes that it gives to dual variables.

/** The links of a chain are one constraint, unless one is a matrix inequality or an equality. */
export function constraintsOf(around: Surroundings, links: Link[]): ConstraintList {
  const comparisons = links.map((link) => compare(around, "yalmip", link));
  const kinds = comparisons.map(({ constraints }) => constraints.at(-1)?.kind ?? "entrywise");
  if (kinds.every((kind) => kind === "entrywise"))
    return ConstraintList.of([clauseOf("entrywise", comparisons)]);
  return ConstraintList.of(comparisons.map((comparison, k) => clauseOf(kinds[k], [comparison])));
}

function clauseOf(kind: Relation["kind"], comparisons: Comparison[]): Clause {
  const [first] = comparisons;
  const dualAt: Clause["dualAt"] = (reply) => {
    if (kind === "matrix") return first.dualAt(reply);
    if (kind === "equality") return equalityDual(first.difference, first.dualAt(reply));
    return column(comparisons.flatMap((one) => entryDuals(one.difference, one.dualAt(reply))));
  };
  return { kind, comparisons, dualAt };
}

/** YALMIP leaves out each entry that holds no variable, and is true. */
function entryDuals(difference: Numeric, dual: Numeric): Entry[] {
  const isTrivial = (entry: Entry) => typeof entry === "number" && entry >= 0;
  return dual.items.filter((_, k) => !isTrivial(difference.items[k]));
}

/** Of a real symmetric equation it keeps the upper triangle, where an entry counts for its mirror image too. */
function equalityDual(difference: Numeric, dual: Numeric): Numeric {
  if (isComplex(difference) || !isHermitian(difference)) return dual;
  const [n] = dual.dims;
  const upper = dual.items.flatMap((entry, k) => {
    const [i, j] = [k % n, Math.floor(k / n)];
    return i > j ? [] : multiply(entry, i === j ? 1 : 2);
  });
  return column(upper);
}

/** ‖x‖ ≤ t, as `cone(x, t)`, or for each column [t; x] of `cone(X)`. */
export function cone(call: Call): ConstraintList {
  const X = call.matrix(0);
  if (call.has(1) && !(isVector(X) && isScalar(call.numeric(1))))
    throw new Mistake(
      "cone(x, t) needs a vector and a scalar; for several cones, give one matrix with a column for each",
    );
  if (!call.has(1) && X.dims[0] === 1 && !isScalar(X))
    throw new Mistake(
      "YALMIP makes a cone of each column, which in a row only says that each entry is nonnegative; write cone([t; x])",
    );
  const lines = call.has(1)
    ? [[...call.numeric(1).items, ...X.items]]
    : Array.from({ length: X.dims[1] }, (_, j) =>
        X.items.slice(j * X.dims[0], (j + 1) * X.dims[0]),
      );
  const columns = lines.map(([t = 0, ...x]) => ({
    t,
    x: x.every(isAffine) ? x : [...x.map(realPart), ...x.map(imaginaryPart)],
  }));
  const norms = columns.map(({ x }) => (x.length > 0 ? vectorNorm(call, x, 2) : 0));
  const sides = [column(norms), column(columns.map(({ t }) => t))];
  const comparison = compare(call.around, "yalmip", { operator: "<=", sides, span: call.site });

  const dualAt = (reply: Pick<Reply, "solution">) => {
    const heads = comparison.dualAt(reply).items as number[];
    const duals = columns.map(({ x }, j): Entry[] => {
      const norm = norms[j];
      // The norm of data is a number, and has no cone to give multipliers.
      if (typeof norm === "number")
        return [heads[j], ...x.map((entry) => multiply(entry, norm && -heads[j] / norm))];
      const [own] = call.unknowns.atoms.get((norm as Linear).unknowns[0])?.cones ?? [];
      return [heads[j], ...(reply.solution?.multipliersOf(own).slice(1) ?? [])];
    });
    const rows = duals.reduce((most, _, j) => Math.max(most, 1 + columns[j].x.length), 0);
    return matrix(rows, duals.length, (i, j) => duals[j][i] ?? NaN);
  };
  return ConstraintList.of([{ kind: "cone", comparisons: [comparison], dualAt }]);
}
