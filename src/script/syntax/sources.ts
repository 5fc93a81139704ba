import { basename, dirname, join } from "node:path";
import { decodeText } from "../../formats/text/decode.ts";
import { grouped, MODEL_LIMITS } from "../../modelling/limits.ts";
import { Mistake } from "../../modelling/mistake.ts";
import { InputError } from "../../problem/input-error.ts";
import { type FunctionDefinition, type Module, namesIn, type Statement } from "./ast.ts";
import { ModelText } from "./model-text.ts";
import { parse } from "./parse.ts";

/** Enough for the longest model in any encoding, and for a longer one to be seen as such. */
const MOST_BYTES = 4 * (MODEL_LIMITS.characters + 2);

/** A function, or a script that runs among its caller's names. */
export type Routine = FunctionDefinition | { body: Statement[] };

/** A model, and the files beside it. Each is read once, so that every run sees the same. */
export class Sources {
  private readonly texts: ModelText[] = [];
  private readonly modules = new Map<ModelText, Module>();
  private readonly bytes = new Map<string, Buffer>();
  private readonly routines = new Map<string, Routine | undefined>();
  /** Of a file that holds only functions, the first one's. */
  readonly statements: Statement[];

  constructor(
    name: string,
    bytes: Buffer,
    private readonly readSibling: (name: string) => Buffer,
    readonly approximatesLogarithms = false,
  ) {
    this.statements = this.locating(() => this.add(name, bytes).body);
  }

  get main(): ModelText {
    return this.texts[0];
  }

  textAt(offset: number): ModelText {
    return this.texts.findLast(({ start }) => start <= offset) ?? this.main;
  }

  /** "line 3", or "line 3 of design.m" */
  lineName(offset: number): string {
    const text = this.textAt(offset);
    return `line ${text.line(offset)}${text === this.main ? "" : ` of ${basename(text.name)}`}`;
  }

  readFile(name: string): Buffer {
    const bytes = this.bytes.get(name) ?? this.readSibling(name);
    this.bytes.set(name, bytes);
    return bytes;
  }

  hasFile(name: string): boolean {
    try {
      return Boolean(this.readFile(name));
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  /** What `name` means at an offset: a function of that file, or else the file `name.m`. */
  routine(name: string, offset: number): Routine | undefined {
    const { functions = [] } = this.modules.get(this.textAt(offset)) ?? {};
    const local = functions.find((defined) => defined.name === name);
    if (!local && !this.routines.has(name)) this.routines.set(name, this.load(`${name}.m`));
    return local ?? this.routines.get(name);
  }

  /** Whether a statement, or any routine that it may call, mentions one of the names. */
  reaches(statement: Statement, names: ReadonlySet<string>, seen = new Set<Routine>()): boolean {
    return [...namesIn(statement)].some((name) => {
      if (names.has(name)) return true;
      try {
        const routine = this.routine(name, statement.from);
        if (!routine || seen.has(routine)) return false;
        seen.add(routine);
        return routine.body.some((inner) => this.reaches(inner, names, seen));
      } catch (error) {
        // A file that cannot be read might hold anything.
        if (error instanceof Mistake) return true;
        throw error;
      }
    });
  }

  /** Runs `work`, and gives any mistake its place. */
  locating<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw this.located(error);
    }
  }

  /** A mistake as an `InputError` with its place. Any other error stays. */
  located(error: unknown): unknown {
    return error instanceof Mistake ? this.textAt(error.offset ?? 0).located(error) : error;
  }

  private load(name: string): Routine | undefined {
    try {
      return this.add(join(dirname(this.main.name), name), this.readFile(name));
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  private add(name: string, bytes: Buffer): Routine {
    const decoded = decodeText(bytes.subarray(0, MOST_BYTES));
    const last = this.texts.at(-1);
    const start = last ? last.start + last.text.length + 1 : 0;
    const text = new ModelText(
      name,
      decoded.endsWith("\x1a") ? decoded.slice(0, -1) : decoded,
      start,
    );
    this.texts.push(text);
    if (text.text.length > MODEL_LIMITS.characters)
      throw new Mistake(
        `the model is longer than the limit of ${grouped(MODEL_LIMITS.characters)} characters; keep its data in files, and use load or readmatrix`,
        start,
      );
    const module = parse(text.text, start);
    this.modules.set(text, module);
    const { statements, functions } = module;
    return statements.length === 0 && functions.length > 0 ? functions[0] : { body: statements };
  }
}
