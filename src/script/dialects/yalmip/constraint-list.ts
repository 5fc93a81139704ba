import type { Numeric } from "../../../modelling/arrays/array.ts";
import { select } from "../../../modelling/arrays/indexing.ts";
import { spend } from "../../../modelling/limits.ts";
import { DataMistake, Mistake } from "../../../modelling/mistake.ts";
import { checkCount, type Reply } from "../../../modelling/program.ts";
import type { Comparison } from "../../../modelling/relations.ts";
import { subscriptOf } from "../../values/parts.ts";
import { Instance, type Site, type Value } from "../../values/value.ts";

/** What YALMIP counts as one constraint. */
export interface Clause {
  kind: "matrix" | "entrywise" | "equality" | "cone";
  /** Several for a chain such as `0 <= x <= 5`. */
  comparisons: Comparison[];
  /** In YALMIP's shape. NaN without a solution. */
  dualAt(reply: Pick<Reply, "solution">): Numeric;
  tag?: string;
}

/** Joining takes constant time, so that `F = [F, …]` in a loop is linear. The clauses are listed when needed. */
export class ConstraintList extends Instance {
  readonly className = "lmi";
  readonly description = "a list of constraints";
  readonly remedy = "build one as in F = [F, G]";

  private constructor(
    private parts: (ConstraintList | Clause)[],
    readonly length: number,
  ) {
    super();
    checkCount(length);
  }

  static of(clauses: Clause[]): ConstraintList {
    return new ConstraintList(clauses, clauses.length);
  }

  /** A comparison in which the variables have cancelled is a number, and says nothing if it is true. */
  static joining(values: Value[]): ConstraintList {
    const lists = values.flatMap((value) => {
      if (value instanceof ConstraintList) return value.length > 0 ? value : [];
      const isTest = value.kind === "numeric" && (value.logical || value.items.length === 0);
      if (!isTest)
        throw new Mistake(
          "a list of constraints holds something else; compare it with <=, >= or ==",
        );
      if (value.items.includes(0))
        throw new DataMistake("one of these constraints holds no variable, and is false");
      return [];
    });
    const length = lists.reduce((sum, list) => sum + list.length, 0);
    return lists.length === 1 ? lists[0] : new ConstraintList(lists, length);
  }

  get clauses(): Clause[] {
    if (this.parts[0] instanceof ConstraintList) {
      spend(this.length);
      const clauses: Clause[] = [];
      const waiting = [...this.parts];
      for (let part = waiting.pop(); part; part = waiting.pop())
        if (part instanceof ConstraintList) for (const inner of part.parts) waiting.push(inner);
        else clauses.push(part);
      this.parts = clauses.reverse();
    }
    return this.parts as Clause[];
  }

  override get dims(): number[] {
    return [this.length, 1];
  }

  override join(parts: Value[]): Value {
    return ConstraintList.joining(parts);
  }

  /** `F + G`, `F & G`, and the tag of `(P >= 0):'name'` */
  override operate(operator: string, operands: Value[]): Value | undefined {
    if (operator === ":") return this.tagged(operands[1]);
    return operator === "+" || operator === "&" ? ConstraintList.joining(operands) : undefined;
  }

  tagged(tag: Value): ConstraintList {
    if (tag.kind !== "text") throw new Mistake("the tag of a constraint must be text");
    return ConstraintList.of(this.clauses.map((clause) => ({ ...clause, tag: tag.text })));
  }

  /** `F(2)` or `F('name')` */
  override index(indices: Value[], _: Site, inBraces: boolean): Value[] {
    if (inBraces) this.refuse("an index in braces");
    const [{ dims, clauses }, [tag]] = [this, indices];
    if (tag?.kind !== "text" || tag.text === ":")
      return [ConstraintList.of(select({ dims, items: clauses }, indices.map(subscriptOf)).items)];
    const chosen = clauses.filter((clause) => clause.tag === tag.text);
    if (chosen.length === 0) throw new Mistake(`no constraint has the tag '${tag.text}'`);
    return [ConstraintList.of(chosen)];
  }
}
