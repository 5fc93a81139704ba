import type { JsonPath } from "../formats/text/json.ts";
import { nearest } from "../modelling/mistake.ts";
import { InputError } from "../problem/input-error.ts";

export type Blame = (path: JsonPath, reason: string) => InputError;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The name that was most likely meant, or else all of them. */
export function suggestion(word: string, names: readonly string[]): string {
  const plain = (name: string) => name.toLowerCase().replace(/[\s_-]/g, "");
  const near =
    names.find((name) => plain(name) === plain(word)) ??
    nearest(word, names) ??
    names.find((name) => word.length > 2 && plain(name).startsWith(plain(word))) ??
    names.find((name) => name.length > 2 && plain(word).includes(plain(name)));
  return near ? `did you mean "${near}"?` : `expected one of ${names.join(", ")}`;
}

/** A value in a study, which knows where it stands. Each check throws an error that names that place. */
export class Field {
  constructor(
    readonly value: unknown,
    private readonly blame: Blame,
    private readonly path: JsonPath = [],
  ) {}

  at(key: string | number): Field {
    return new Field((this.value as Record<string, unknown>)[key], this.blame, [...this.path, key]);
  }

  error(reason: string): InputError {
    const steps = this.path.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`));
    const key = steps.join("").slice(1);
    return this.blame(this.path, key ? `${key}: ${reason}` : reason);
  }

  expected(what: string): InputError {
    const found = JSON.stringify(this.value)?.slice(0, 60) ?? "nothing";
    return this.error(`expected ${what}, but found ${found}`);
  }

  /** Puts down to this field what a check that knows no places refuses. */
  checked<Value>(check: () => Value): Value {
    try {
      return check();
    } catch (error) {
      throw error instanceof InputError ? this.error(error.message) : error;
    }
  }

  /** Undefined for a field that is left out. */
  optional(): Field | undefined {
    return this.value === undefined ? undefined : this;
  }

  /** Of an object, which may have no other keys than those `known`. */
  keys(known?: readonly string[]): string[] {
    const { value } = this;
    if (!isRecord(value)) throw this.expected("an object in { }");
    const keys = Object.keys(value).filter((key) => value[key] !== undefined);
    const stray = known && keys.find((key) => !known.includes(key));
    if (stray === undefined) return keys;
    throw this.at(stray).error(`there is no such key; ${suggestion(stray, known!)}`);
  }

  items(): Field[] {
    if (!Array.isArray(this.value) || this.value.length === 0)
      throw this.expected("a list in [ ] with at least one item");
    return this.value.map((_, k) => this.at(k));
  }

  text(): string {
    if (typeof this.value !== "string" || this.value === "") throw this.expected("a text");
    return this.value;
  }

  whole(): number {
    if (!Number.isInteger(this.value)) throw this.expected("a whole number");
    return this.value as number;
  }

  oneOf<Choice extends string | boolean>(choices: readonly Choice[]): Choice {
    const { value } = this;
    if (choices.includes(value as Choice)) return value as Choice;
    if (typeof value !== "string" || typeof choices[0] !== "string")
      throw this.expected(`one of ${choices.join(", ")}`);
    throw this.error(
      `there is no "${value.slice(0, 60)}"; ${suggestion(value, choices.map(String))}`,
    );
  }

  /** The items of a list, none of which may say the same as an earlier one. */
  distinct<Item>(
    read: (item: Field) => Item,
    keyOf: (item: Item) => unknown = (item) => item,
  ): Item[] {
    const seen = new Set<unknown>();
    return this.items().map((field) => {
      const item = read(field);
      if (seen.size === seen.add(keyOf(item)).size)
        throw field.error("this is in the list already");
      return item;
    });
  }
}
