import { type Mistake, nearest, UnknownName } from "../../modelling/mistake.ts";
import type { Program, Steps } from "../../modelling/program.ts";
import type { Link } from "../../modelling/relations.ts";
import type { Statement } from "../syntax/ast.ts";
import { KEYWORDS } from "../syntax/tokens.ts";
import type { Value } from "../values/value.ts";
import type { BuiltIn, Library, Surroundings } from "./call.ts";
import type { Evaluator } from "./evaluator.ts";
import { outsideMistake } from "./outside.ts";

/** Each step of a search runs the script anew, up to its solve. */
export interface Trial {
  /** Undefined in the first run, which takes the middle of the range. */
  value?: number;
  rerun(value: number): Program;
}

/** One run of a dialect whose models are statements, and not values. */
export interface Statements {
  /** Whether a model is open, so that comparisons stand alone as constraints. */
  readonly isOpen: boolean;
  /** Undefined for a statement that is not the dialect's. */
  take(statement: Statement): Steps<void> | undefined;
  /** Solves a model that the script's end has left open. */
  finish(offset: number): Steps<void>;
}

/** All that the interpreter knows of a dialect. Its classes of values extend `Instance`. */
export interface Dialect {
  /** The editor offers its functions under this. */
  name: string;
  functions: Library;
  /** Names that it reads as statements, or sets, without their being functions. */
  words?: string[];
  /** The calls that solve. */
  solves?: string[];
  /** Other calls that change more than the names that they are assigned to. They are never skipped. */
  lasting?: string[];
  /** Gives a value to a chain of comparisons that holds variables. */
  compare?: (around: Surroundings, links: Link[]) => Value;
  statements?: (evaluator: Evaluator, trial: Trial) => Statements;
}

/** The dialects that have registered, as one. */
export class Language {
  readonly dialects: Dialect[] = [];
  readonly functions = new Map<string, BuiltIn>();
  readonly solves = new Set<string>();
  readonly lasting = new Set<string>();

  register(dialect: Dialect): this {
    const { functions, solves = [], lasting = [] } = dialect;
    this.dialects.push(dialect);
    for (const [name, builtIn] of Object.entries(functions)) {
      if (this.functions.has(name)) throw new Error(`two dialects define ${name}`);
      this.functions.set(name, builtIn);
    }
    for (const name of solves) this.solves.add(name);
    for (const name of [...solves, ...lasting]) this.lasting.add(name);
    return this;
  }

  /** That of the one dialect which has it. */
  hook<Name extends "compare" | "statements">(name: Name): NonNullable<Dialect[Name]> {
    const hooks = this.dialects
      .map((dialect) => dialect[name])
      .filter((hook) => hook !== undefined);
    if (hooks.length !== 1) throw new Error(`exactly one dialect must define ${name}`);
    return hooks[0];
  }

  /** `known` holds the names that the model has defined so far. */
  unknownName(
    name: string,
    known: Iterable<string>,
    isCalled: boolean,
    isModelling: boolean,
  ): Mistake {
    const outside = outsideMistake(name);
    // Without operands, gamma or step is more likely a variable that was never set.
    if (outside && (isCalled || outside.isQuiet)) return outside;
    if (name === "I")
      return new UnknownName("I is not defined; write eye(n) for an identity matrix");
    // Among short names, nearly any is one letter from another.
    const words = this.dialects.flatMap((dialect) => dialect.words ?? []);
    const builtIns = name.length > 3 ? [...this.functions.keys(), ...KEYWORDS, ...words] : [];
    const near = nearest(name, [...known, ...builtIns.filter(({ length }) => length > 3)]);
    const what = isCalled ? "is neither defined nor a supported function" : "is not defined";
    const advice = isCalled
      ? `if it is yours, put ${name}.m beside the model`
      : `assign it${isModelling ? ", or declare it with variable," : ""} before this`;
    return new UnknownName(`${name} ${what}; ${near ? `did you mean ${near}?` : advice}`, isCalled);
  }
}
