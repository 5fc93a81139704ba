import { empty, type Numeric, sameDims } from "../../modelling/arrays/array.ts";
import { remove, select, store, type Subscript } from "../../modelling/arrays/indexing.ts";
import { spend } from "../../modelling/limits.ts";
import { Mistake } from "../../modelling/mistake.ts";
import type { Steps } from "../../modelling/program.ts";
import { type Application, type Expression, rootName } from "../syntax/ast.ts";
import { asNumeric, type Cell, cellRow, struct, type Value } from "../values/value.ts";
import type { Evaluator } from "./evaluator.ts";
import type { Scope } from "./scope.ts";

export function assignedName(target: Expression): string {
  const name = rootName(target);
  if (name) return name;
  throw new Mistake("only a name or a part of one can be assigned; an equality is ==", target.from);
}

export function* assign(evaluator: Evaluator, target: Expression, value: Value): Steps<void> {
  const name = assignedName(target);
  const { scope } = evaluator.around;
  if (target.kind === "name") return scope.set(name, value);

  const path: Expression[] = [];
  for (let step: Expression = target; "target" in step; step = step.target) path.unshift(step);

  /** What `old` becomes when the part of it that `path[k…]` picks is replaced. */
  function* update(given: Value | undefined, k: number): Steps<Value> {
    const step = path.at(k);
    if (!step) return value;
    const old = given && isVoid(given) ? undefined : given;
    if (step.kind === "field") {
      if (old && old.kind !== "struct") throw new Mistake("only a struct has fields");
      const [field, fields] = [yield* evaluator.fieldName(step.field), new Map(old?.fields)];
      return {
        ...(old ?? struct({})),
        fields: fields.set(field, yield* update(fields.get(field), k + 1)),
      };
    }
    const { kind, operands } = step as Application;
    const isLast = k + 1 === path.length;
    const array = arrayToChange(old, kind === "braces", isLast ? value : struct({}));
    const subscripts = yield* evaluator.subscripts(operands, array.dims);
    if (kind === "parentheses" && isLast && isVoid(value))
      return { ...array, ...remove<unknown>(array, subscripts) } as Value;

    const own = k === 0 && scope.isUnshared(name) ? array : copy(array);
    if (own.kind === "numeric") {
      if (!isLast) throw new Mistake("an entry of a matrix has no parts to assign");
      store(own, subscripts, asNumeric(value), 0);
      own.logical = (own.logical ?? !old) && asNumeric(value).logical;
    } else if (kind === "parentheses" && isLast && value.kind === "cell") {
      store(own, subscripts, value, empty());
    } else {
      const inner = isLast ? undefined : existing(own, subscripts);
      store(own, subscripts, cellRow([yield* update(inner, k + 1)]), empty());
    }
    return own;
  }
  scope.set(name, yield* update(scope.get(name), 0), true);
}

const isVoid = (value: Value) => value.kind === "numeric" && sameDims(value.dims, [0, 0]);

/** What is indexed. A new array takes its kind from the `item` that goes in. */
function arrayToChange(old: Value | undefined, inBraces: boolean, item: Value): Cell | Numeric {
  if (old?.kind === "cell") return old;
  if (inBraces && old)
    throw new Mistake(`braces index a cell array, which this is not; use ( ) instead`);
  if (old?.kind === "struct") return { ...cellRow([old]), isArray: true };
  if (old || (!inBraces && item.kind === "numeric")) return asNumeric(old ?? empty());
  return { kind: "cell", dims: [0, 0], items: [], isArray: !inBraces && item.kind !== "cell" };
}

function copy<T extends Cell | Numeric>(array: T): T {
  spend(array.items.length / 4);
  return { ...array, items: array.items.slice() };
}

/** Undefined past the end, where the assignment will grow the cell array. */
function existing(cells: Cell, subscripts: Subscript[]): Value | undefined {
  try {
    return select(cells, subscripts).items[0];
  } catch (error) {
    if (error instanceof Mistake) return undefined;
    throw error;
  }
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
