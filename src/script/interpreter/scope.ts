import { empty } from "../../modelling/arrays/array.ts";
import { Mistake } from "../../modelling/mistake.ts";
import type { Value } from "../values/value.ts";

/** A function's names. An array that only one name holds is changed in place, so that filling it in a loop is linear. */
export class Scope {
  /** The line that declared each name that cannot be assigned just now. */
  readonly declaredAt = new Map<string, number>();
  /** A mistake stands for the value that a skipped line would have given. */
  private readonly values = new Map<string, Value | Mistake>();
  private readonly unshared = new Set<string>();
  private readonly globalNames = new Set<string>();

  constructor(private readonly globals?: Scope) {}

  has(name: string): boolean {
    return this.homeOf(name).values.has(name);
  }

  names(): Iterable<string> {
    return this.values.keys();
  }

  get(name: string): Value | undefined {
    const value = this.homeOf(name).values.get(name);
    if (value instanceof Mistake) throw value;
    return value;
  }

  /** For a value that may be kept elsewhere. */
  share(name: string): Value | undefined {
    this.homeOf(name).unshared.delete(name);
    return this.get(name);
  }

  set(name: string, value: Value, isUnshared = false): void {
    this.checkAssignable(name);
    const { values, unshared } = this.homeOf(name);
    values.set(name, value);
    if (isUnshared) unshared.add(name);
    else unshared.delete(name);
  }

  checkAssignable(name: string): void {
    const line = this.declaredAt.get(name);
    if (line)
      throw new Mistake(
        `${name} was declared on line ${line}, so it cannot be assigned; an equality is ==`,
      );
  }

  /** Whatever uses the name from now on meets the same mistake. */
  lose(name: string, cause: Mistake): void {
    this.homeOf(name).values.set(name, cause);
  }

  isUnshared(name: string): boolean {
    return this.homeOf(name).unshared.has(name);
  }

  makeGlobal(name: string): void {
    const local = this.get(name);
    this.globalNames.add(name);
    if (!this.has(name)) this.set(name, local ?? empty());
  }

  clear(isChosen: (name: string) => boolean): void {
    for (const names of [this.values, this.globalNames])
      for (const name of names.keys()) if (isChosen(name)) names.delete(name);
  }

  /** A new scope with those of the names that this one has. */
  copy(names = this.names()): Scope {
    const copy = new Scope(this.globals);
    for (const name of names) {
      const { values, unshared } = this.homeOf(name);
      const value = values.get(name);
      unshared.delete(name);
      if (value) copy.values.set(name, value);
    }
    return copy;
  }

  replaceAll(replace: (value: Value) => Value): this {
    for (const [name, value] of this.values)
      if (!(value instanceof Mistake)) this.values.set(name, replace(value));
    this.unshared.clear();
    return this;
  }

  private homeOf(name: string): Scope {
    return (this.globalNames.has(name) && this.globals) || this;
  }
}
