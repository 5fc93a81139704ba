import { grouped, MODEL_LIMITS, resetWork } from "../modelling/limits.ts";
import { Mistake, type Span, Unsupported } from "../modelling/mistake.ts";
import type { Place, Program, Reply, Steps } from "../modelling/program.ts";
import { Unknowns } from "../modelling/unknowns.ts";
import { Cvx, NOTHING_TO_SOLVE } from "./dialects/cvx/statements.ts";
import type { Site, Surroundings } from "./interpreter/call.ts";
import { Calls } from "./interpreter/calls.ts";
import { Evaluator } from "./interpreter/evaluator.ts";
import { Interpreter } from "./interpreter/interpreter.ts";
import type { Scope } from "./interpreter/scope.ts";
import { type Progress, Skipping, SOLVES } from "./interpreter/skipping.ts";
import { uniformSequence } from "./random.ts";
import { namesIn, walk } from "./syntax/ast.ts";
import type { Sources } from "./syntax/sources.ts";
import type { Value } from "./values/value.ts";

/** The run that each program of a search came from. */
const origins = new WeakMap<Program, Script>();

/** One run of a model's text, from top to bottom. It pauses at each solve. Its methods throw `Mistake`. */
export class Script implements Surroundings {
  readonly unknowns = new Unknowns();
  readonly warnings = new Set<string>();
  readonly random = uniformSequence();
  /** What has been assigned since the first solve, and after how many solves. */
  readonly assigned = new Map<string, { value: Value; solves: number }>();
  readonly progress: Progress = { solves: 0, hadSolution: false, hasSolution: false };
  output = "";

  private readonly calls: Calls;
  private readonly cvx: Cvx;
  private readonly interpreter: Interpreter;
  private readonly skipping = new Skipping(this, this.progress);
  private readonly steps = this.main();
  /** The statement of the model's own that is running. */
  private position = 0;

  /** `trial` is the value that `bisect` gives its parameter. */
  constructor(
    readonly sources: Sources,
    trial?: number,
  ) {
    const evaluator = new Evaluator(this, (...asked) => this.calls.resolve(...asked));
    this.cvx = new Cvx(evaluator, {
      value: trial,
      rerun: (value) => new Script(sources, value).start(),
    });
    this.interpreter = new Interpreter(evaluator, this.cvx, this.skipping, (name) =>
      this.note(name),
    );
    this.calls = new Calls(this, {
      run: (statements) => this.interpreter.call(statements),
      values: (node, outputs) => evaluator.values(node, outputs),
    });
  }

  get scope(): Scope {
    return this.calls.scope;
  }

  get isModelling(): boolean {
    return this.cvx.isOpen;
  }

  /** Whether a statement after this one, or a loop around it, can solve. */
  get maySolveAgain(): boolean {
    const isLoop = ["for", "while"].includes(this.sources.statements.at(this.position)?.kind ?? "");
    return this.reachesFrom(this.position + (isLoop ? 0 : 1), SOLVES);
  }

  get mayLoadLater(): boolean {
    return this.reachesFrom(this.position, new Set(["load"]));
  }

  /** The run that goes on from a reply: after a search, that of the best value. */
  heirTo({ program }: Reply): Script {
    return origins.get(program) ?? this;
  }

  /** Runs up to the first solve, and gives what it asks. */
  start(): Program {
    const program = this.advance();
    if (!program) throw this.nothingSolved();
    origins.set(program, this);
    return program;
  }

  /** Runs on to the next solve, or to the end. */
  resume(reply: Reply): Program | undefined {
    const { progress } = this;
    const { program, solution } = reply;
    if (!program.isAside) {
      this.unknowns.record(program.occurring, solution?.x);
      progress.solves++;
      progress.hasSolution = solution !== undefined;
      progress.hadSolution ||= progress.hasSolution;
    }
    try {
      if (progress.solves > MODEL_LIMITS.solves)
        throw new Mistake(
          `it is past the limit of ${grouped(MODEL_LIMITS.solves)} solves`,
          this.interpreter.offset,
        );
      return this.advance(reply);
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      const isCutShort = this.reachesFrom(this.position, SOLVES) || this.isModelling;
      // A mistake that keeps a later solve from running is an error, unless it follows from the last verdict.
      if (isCutShort && progress.hasSolution && progress.solves <= MODEL_LIMITS.solves) throw error;
      if (isCutShort || progress.hadSolution)
        this.warn(
          `After the solve, the script stopped on ${this.sources.lineName(error.offset ?? 0)}: ${error.message.replace(/(?<!\?)$/, ".")}`,
        );
      return undefined;
    }
  }

  warn(warning: string): void {
    this.warnings.add(warning);
  }

  print(text: string): void {
    const room = MODEL_LIMITS.output - this.output.length;
    this.output += text.slice(0, room);
    if (text.length > room)
      this.warn(`The output is cut off at ${grouped(MODEL_LIMITS.output)} characters.`);
  }

  /** What stands in a function file takes the line that called it. */
  placeOf(span: Span): Place {
    const { sources, interpreter } = this;
    const file = sources.textAt(span.from);
    const isOwn = file === sources.main;
    return {
      line: sources.main.line(isOwn ? span.from : interpreter.offset),
      text: file.quote(span),
      context: [...(isOwn ? [] : [sources.lineName(span.from)]), ...interpreter.counters].join(
        ", ",
      ),
    };
  }

  invoke(callee: Value, operands: Value[], site: Site): Steps<Value[]> {
    return this.calls.invoke(callee, operands, site);
  }

  private advance(reply?: Reply): Program | undefined {
    resetWork();
    this.interpreter.passes = 0;
    return (reply ? this.steps.next(reply) : this.steps.next()).value ?? undefined;
  }

  /** A script with declarations and no solve call is one model. */
  private *main(): Steps<void> {
    const { statements } = this.sources;
    let declares = false;
    walk(statements, ({ kind }) => (declares ||= kind === "declaration"));
    if (declares && !namesIn(statements).has("cvx_begin")) this.cvx.open();
    for (; this.position < statements.length; this.position++)
      if (yield* this.interpreter.run([statements[this.position]])) break;
    this.position = statements.length;
    if (this.isModelling) yield* this.cvx.end(this.interpreter.offset);
  }

  private reachesFrom(position: number, names: ReadonlySet<string>): boolean {
    const { sources } = this;
    return sources.statements
      .slice(position)
      .some((statement) => sources.reaches(statement, names));
  }

  private note(name: string): void {
    const { solves } = this.progress;
    const value = solves > 0 && this.scope === this.calls.mainScope && this.scope.get(name);
    if (value) this.assigned.set(name, { value, solves });
  }

  private nothingSolved(): Mistake {
    const cause = [...this.skipping.causes].find(
      (one) => !(one instanceof Unsupported && one.isQuiet),
    );
    if (this.unknowns.owners.length === 0) return cause ?? new Mistake(NOTHING_TO_SOLVE);
    return new Mistake(
      "the script ends without a solve; call optimize, feasp or mincx on its constraints",
      this.interpreter.offset,
    );
  }
}
