import { empty } from "../../modelling/arrays/array.ts";
import { Mistake } from "../../modelling/mistake.ts";
import type { Steps } from "../../modelling/program.ts";
import { type Expression, rootName } from "../syntax/ast.ts";
import {
  copyOf,
  fieldIn,
  itemIn,
  withContent,
  withField,
  withoutPart,
  withPart,
  withStruct,
} from "../values/changes.ts";
import { fieldNamesOf } from "../values/items.ts";
import { dimsOf, isVoid, type Value } from "../values/value.ts";
import type { Evaluator } from "./evaluator.ts";
import type { Scope } from "./scope.ts";

export function assignedName(target: Expression): string {
  const name = rootName(target);
  if (name) return name;
  throw new Mistake("only a name or a part of one can be assigned; an equality is ==", target.from);
}

/** One step from a name towards the part of it that is assigned. */
type Step = Extract<Expression, { target: Expression }>;

/** Without a value, the part is deleted, as by `A(2,:) = []`. */
export function* assign(evaluator: Evaluator, target: Expression, value?: Value): Steps<void> {
  const name = assignedName(target);
  const { scope } = evaluator.around;
  if (target.kind === "name") return scope.set(name, value ?? empty());

  const path: Step[] = [];
  for (let step: Expression = target; "target" in step; step = step.target) path.unshift(step);

  /** What `old` becomes when the part of it that `path[k…]` picks is replaced. */
  function* update(given: Value | undefined, k: number): Steps<Value> {
    const step = path.at(k);
    if (!step) return value ?? empty();
    const old = given && isVoid(given) ? undefined : given;
    if (step.kind === "field") {
      const field = yield* evaluator.fieldName(step.field);
      const isLast = k + 1 === path.length;
      return withField(old, field, yield* update(isLast ? undefined : fieldIn(old, field), k + 1));
    }
    const indices = yield* evaluator.indices(step.operands, old ? dimsOf(old) : [0, 0]);
    // An array that only this name holds is changed in place.
    const own = k === 0 && scope.isUnshared(name) ? old : old && copyOf(old);
    const isLast = k + 1 === path.length;
    if (step.kind === "braces")
      return withContent(
        own,
        indices,
        yield* update(isLast ? undefined : itemIn(old, indices), k + 1),
      );
    if (isLast && !value) return withoutPart(old ?? empty(), indices);
    // Unlike a new name, [] is an array of numbers already.
    if (isLast && value)
      return withPart(
        own ?? (given && value.kind === "numeric" ? empty() : undefined),
        indices,
        value,
      );
    if (old && !fieldNamesOf(old))
      throw new Mistake(
        "only an array of structs has parts to assign after ( ); for a cell array, use braces",
      );
    return withStruct(own, indices, yield* update(itemIn(old, indices), k + 1));
  }
  scope.set(name, yield* update(scope.get(name), 0), true);
}

/** `P{2}` for `P{k}`. An index that is more than a name or a number is left as a question mark. */
export function labelOf(target: Expression, scope: Scope): string {
  if (target.kind === "name") return target.name;
  if (!("target" in target)) return "?";
  const outer = labelOf(target.target, scope);
  if (target.kind === "field")
    return `${outer}.${target.field.kind === "text" ? target.field.text : "?"}`;
  const indices = target.operands.map((index) => {
    const value = index.kind === "name" ? scope.get(index.name) : undefined;
    if (value?.kind === "numeric" && typeof value.items[0] === "number") return value.items[0];
    return index.kind === "number" ? index.value : index.kind === "all" ? ":" : "?";
  });
  return target.kind === "braces" ? `${outer}{${indices.join()}}` : `${outer}(${indices.join()})`;
}
