import { InputError } from "../problem/input-error.ts";
import type { NamedRule, StepFacts } from "../problem/rule.ts";
import type { ServedIterate } from "../serve/messages.ts";
import { plainIterate } from "./plain-solution.ts";
import type { RuleFunction } from "./types.ts";

/** The caller's own step rules, which other processes know by their names. */
export class Rules {
  private readonly functions = new Map<string, RuleFunction>();

  /** A name in place of a rule, and any other value as it is. */
  named<Other>(step: Other): Other | NamedRule {
    const { name, choose = step } = Object(step) as { name?: unknown; choose?: unknown };
    if (typeof choose !== "function") return step;
    // A function that is written in place takes the name of its key.
    const rule = typeof name === "string" && name !== "step" && name !== "" ? name : "own";
    if ((this.functions.get(rule) ?? choose) !== choose)
      throw new InputError(`two rules are called ${rule}; give each as { name, choose }`);
    this.functions.set(rule, choose as RuleFunction);
    return { rule };
  }

  /** A copy of plain data, with a name in place of each rule in it. */
  allNamed(value: unknown): unknown {
    const named = this.named(value);
    if (named !== value || typeof value !== "object" || value === null) return named;
    if (Array.isArray(value)) return value.map((item) => this.allNamed(item));
    return Object.fromEntries(
      Object.entries(value).map(([key, part]) => [key, this.allNamed(part)]),
    );
  }

  /** The text of each function, by which kept runs are known to be still theirs. */
  get sources(): Map<string, string> {
    return new Map([...this.functions].map(([name, choose]) => [name, String(choose)]));
  }

  choose(name: string, facts: StepFacts, iterate?: ServedIterate): unknown {
    const choice: unknown = this.functions.get(name)?.({
      ...facts,
      iterate: plainIterate(iterate!),
    });
    if (choice instanceof Promise) throw new InputError(`the rule ${name} cannot be async`);
    return choice ?? null;
  }
}
