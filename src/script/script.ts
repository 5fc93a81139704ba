import { setImmediate } from "node:timers/promises";
import { grouped, Meter, metered, MODEL_LIMITS } from "../modelling/limits.ts";
import { Mistake, type Span, Unsupported } from "../modelling/mistake.ts";
import {
  NOTHING_TO_SOLVE,
  type Place,
  type Program,
  type Reply,
  type Steps,
} from "../modelling/program.ts";
import { Unknowns } from "../modelling/unknowns.ts";
import { LANGUAGE } from "./dialects/all.ts";
import type { Surroundings } from "./interpreter/call.ts";
import { Calls } from "./interpreter/calls.ts";
import { Evaluator } from "./interpreter/evaluator.ts";
import { type Host, Interpreter } from "./interpreter/interpreter.ts";
import type { Statements } from "./interpreter/language.ts";
import type { Scope } from "./interpreter/scope.ts";
import { type Progress, Skipping } from "./interpreter/skipping.ts";
import { RandomNumbers } from "./random.ts";
import { holdsKind, namesIn } from "./syntax/ast.ts";
import type { Sources } from "./syntax/sources.ts";
import type { Site, Value } from "./values/value.ts";
import { Watcher } from "./watcher.ts";

const AS_STORED =
  "The solution that was given is from an earlier release. So each logarithm is approximated as it was then, which is right only for operands from 1e-12 to 1e12.";

/** The run that each program of a search came from. */
const origins = new WeakMap<Program, Script>();

/** One run of a model's text, from top to bottom. It pauses at each solve. Its methods throw `Mistake`. */
export class Script implements Surroundings, Host {
  readonly unknowns: Unknowns;
  readonly warnings = new Set<string>();
  readonly random = new RandomNumbers();
  /** What has been assigned since the first solve, and after how many solves. */
  readonly assigned = new Map<string, { value: Value; solves: number }>();
  readonly progress: Progress = { solves: 0, hadSolution: false, hasSolution: false };
  /** A model in the LMI language alone has its results shown as variables. Any other prints as MATLAB would. */
  readonly echoes: boolean;
  output = "";

  private readonly calls: Calls;
  private readonly dialect: Statements;
  private readonly interpreter: Interpreter;
  private readonly skipping = new Skipping(this, this.progress, LANGUAGE.lasting);
  private readonly steps = this.main();
  /** The statement of the model's own that is running. */
  private position = 0;
  private readonly searches: boolean;
  private isPauseDue = false;

  /** `trial` is the value that `bisect` gives its parameter. */
  constructor(
    readonly sources: Sources,
    readonly watcher = new Watcher(),
    trial?: number,
  ) {
    this.unknowns = new Unknowns(sources.approximatesLogarithms);
    if (sources.approximatesLogarithms) this.warnings.add(AS_STORED);
    this.calls = new Calls(this, LANGUAGE, {
      run: (statements) => this.interpreter.call(statements),
      values: (node, outputs) => evaluator.values(node, outputs),
    });
    const evaluator: Evaluator = new Evaluator(this, this.calls, LANGUAGE.hook("compare"));
    this.dialect = LANGUAGE.hook("statements")(evaluator, {
      value: trial,
      rerun: (value) => new Script(sources, watcher, value).startAtOnce(),
    });
    this.interpreter = new Interpreter(evaluator, this.dialect, this.skipping, this);
    this.searches = holdsKind(sources.statements, "bisect");
    this.echoes = [...namesIn(sources.statements)].some((name) => LANGUAGE.solves.has(name));
  }

  /** The line of the model's own file that is running. */
  get line(): number {
    return this.sources.main.line(this.interpreter.offset);
  }

  get scope(): Scope {
    return this.calls.scope;
  }

  get isModelling(): boolean {
    return this.dialect.isOpen;
  }

  /** Whether a statement after this one, or a loop around it, can solve. */
  get maySolveAgain(): boolean {
    const isLoop = ["for", "while"].includes(this.sources.statements.at(this.position)?.kind ?? "");
    return this.reachesFrom(this.position + (isLoop ? 0 : 1), LANGUAGE.solves);
  }

  /** Whether stopping here would keep a solve from running. */
  get isUnfinished(): boolean {
    return this.reachesFrom(this.position, LANGUAGE.solves) || this.isModelling;
  }

  get mayLoadLater(): boolean {
    return this.reachesFrom(this.position, new Set(["load"]));
  }

  /** The run that goes on from a reply: after a search, that of the best value. */
  heirTo({ program }: Reply): Script {
    return origins.get(program) ?? this;
  }

  /** Runs up to the first solve, and gives what it asks. */
  async start(): Promise<Program> {
    return this.first(await this.advance());
  }

  /** The same, without letting others have their turn. */
  startAtOnce(): Program {
    const pauses = this.pausesToNextSolve();
    for (;;) {
      const step = pauses.next();
      if (step.done) return this.first(step.value);
    }
  }

  /** Runs on to the next solve, or to the end. */
  async resume(reply: Reply): Promise<Program | undefined> {
    const { progress } = this;
    const { program, solution } = reply;
    if (!program.isAside) {
      if (program.isRecorded) this.unknowns.record(program.occurring, solution?.x);
      this.unknowns.restartCount();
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
      return await this.advance(reply);
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      const isCutShort = this.isUnfinished;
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

  isBuiltIn(name: string): boolean {
    return LANGUAGE.functions.has(name) || LANGUAGE.lasting.has(name);
  }

  wantsPause(): boolean {
    return this.isPauseDue;
  }

  noteAssigned(name: string): void {
    const { solves } = this.progress;
    const value = solves > 0 && this.scope === this.calls.mainScope && this.scope.get(name);
    if (value) this.assigned.set(name, { value, solves });
  }

  private first(program: Program | undefined): Program {
    if (!program) throw this.nothingSolved();
    origins.set(program, this);
    return program;
  }

  /** At each pause, the event loop delivers the output and any signal. */
  private async advance(reply?: Reply): Promise<Program | undefined> {
    const pauses = this.pausesToNextSolve(reply);
    for (;;) {
      const step = pauses.next();
      if (step.done) return step.value;
      await setImmediate();
    }
  }

  private *pausesToNextSolve(reply?: Reply): Generator<void, Program | undefined> {
    const meter = new Meter(() => {
      if (!this.watcher.look()) return;
      this.showOutput();
      this.isPauseDue = true;
    });
    this.interpreter.passes = 0;
    try {
      for (;;) {
        this.isPauseDue = false;
        const step = metered(meter, () => (reply ? this.steps.next(reply) : this.steps.next()));
        if (step.done || step.value) return step.value ?? undefined;
        yield;
      }
    } finally {
      this.showOutput();
    }
  }

  /** Each step of a search prints anew, and only the best one's output counts. */
  showOutput(): void {
    this.watcher.show(this.searches && this.progress.solves === 0 ? "" : this.output);
  }

  private *main(): Steps<void> {
    const { statements } = this.sources;
    for (; this.position < statements.length; this.position++)
      if (yield* this.interpreter.run([statements[this.position]])) break;
    this.position = statements.length;
    if (this.isModelling) yield* this.dialect.finish(this.interpreter.offset);
  }

  private reachesFrom(position: number, names: ReadonlySet<string>): boolean {
    const { sources } = this;
    return sources.statements
      .slice(position)
      .some((statement) => sources.reaches(statement, names));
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
