import { countOf, empty, hasVariables, scalar } from "../../modelling/arrays/array.ts";
import { grouped, MODEL_LIMITS, spend } from "../../modelling/limits.ts";
import { DataMistake, Mistake, PastLimit, Raised } from "../../modelling/mistake.ts";
import type { Steps } from "../../modelling/program.ts";
import {
  type Branch,
  type Expression,
  type Jump,
  type Statement,
  targetsOf,
  ungrouped,
} from "../syntax/ast.ts";
import { echoed } from "../values/display.ts";
import { areEqual } from "../values/equality.ts";
import { COLON, partsOf } from "../values/parts.ts";
import { dimsOf, struct, text, type Value } from "../values/value.ts";
import { assign, assignedName, labelOf } from "./assignment.ts";
import type { Surroundings } from "./call.ts";
import type { Evaluator } from "./evaluator.ts";
import type { Statements } from "./language.ts";
import { isTrue } from "./operators.ts";
import { isSkipped } from "./outside.ts";
import type { Skipping } from "./skipping.ts";

type Of<Kind> = Extract<Statement, { kind: Kind }>;
type Outcome = Steps<Jump | void>;

/** The run that the interpreter serves. */
export interface Host {
  /** Whether an assignment without a semicolon is printed. */
  readonly echoes: boolean;
  /** Whether to pause before the next statement, so that others get their turn. */
  wantsPause(): boolean;
  noteAssigned(name: string): void;
}

/** Runs statements. */
export class Interpreter {
  /** The counters of the loops being run, as in "i = 2". */
  readonly counters: string[] = [];
  /** Of the latest statement in the model's own file. */
  offset = 0;
  /** Since the last solve. */
  passes = 0;
  private loops = 0;
  private readonly around: Surroundings;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly dialect: Statements,
    private readonly skipping: Skipping,
    private readonly host: Host,
  ) {
    this.around = evaluator.around;
  }

  *run(statements: Statement[]): Outcome {
    for (const statement of statements) {
      if (statement.from < this.around.sources.main.text.length) this.offset = statement.from;
      try {
        spend(10);
        if (this.host.wantsPause()) yield;
        const jump = yield* this.dialect.take(statement) ?? this.execute(statement);
        if (jump) return jump;
      } catch (caught) {
        const error = this.evaluator.placed(caught, statement.from);
        if (!this.skipping.skips(statement, error)) throw error;
      }
    }
  }

  /** Runs the body of a function, and comes back to the statement that called it. */
  *call(body: Statement[]): Outcome {
    const { offset, loops } = this;
    this.loops = 0;
    try {
      yield* this.run(body);
    } finally {
      Object.assign(this, { offset, loops });
    }
  }

  private *execute(statement: Statement): Outcome {
    switch (statement.kind) {
      case "expression":
        return yield* this.standAlone(statement);
      case "assignment":
        return yield* this.assignment(statement);
      case "for":
        return yield* this.forLoop(statement);
      case "while":
        return yield* this.whileLoop(statement);
      case "if":
        return yield* this.branch(statement.branches, isTrue);
      case "switch":
        return yield* this.switchOn(statement);
      case "try":
        return yield* this.attempt(statement);
      case "jump":
        if (statement.jump !== "return" && this.loops === 0)
          throw new Mistake(`${statement.jump} can only stand in a loop`);
        return statement.jump;
      default:
        throw new Error(`no dialect takes a ${statement.kind}`);
    }
  }

  private *holds(condition: Expression, test = isTrue): Steps<boolean> {
    const value = yield* this.evaluator.value(condition);
    return this.evaluator.placing(condition.from, () => test(value));
  }

  private *branch(branches: Branch[], test: (value: Value) => boolean): Outcome {
    for (const { condition, body } of branches)
      if (!condition || (yield* this.holds(condition, test))) return yield* this.run(body);
  }

  private *switchOn({ subject, branches }: Of<"switch">): Outcome {
    const value = yield* this.evaluator.value(subject);
    const matches = (label: Value): boolean =>
      label.kind === "cell"
        ? label.items.some(matches)
        : (label.kind === "text") === (value.kind === "text") && areEqual(label, value);
    return yield* this.branch(branches, matches);
  }

  private *attempt({ body, caught, rescue }: Of<"try">): Outcome {
    const { around, skipping } = this;
    let error: Mistake;
    skipping.tries++;
    try {
      return yield* this.run(body);
    } catch (thrown) {
      if (!skipping.isCatchable(thrown)) throw thrown;
      error = thrown;
    } finally {
      skipping.tries--;
    }
    // MATLAB, too, fails on bad data. Anything else it might have run.
    if (!(error instanceof DataMistake))
      around.warn(
        `A try caught this on ${around.sources.lineName(error.offset ?? 0)}: ${error.message}.`,
      );
    if (caught)
      around.scope.set(
        caught,
        struct(
          {
            message: text(error instanceof Raised ? error.detail : error.message),
            identifier: text(""),
          },
          true,
        ),
      );
    return yield* this.run(rescue);
  }

  /** Gives the jump that ends the loop, if there is one. */
  private *pass(body: Statement[], counter?: string): Outcome {
    const { length } = this.counters;
    spend(10);
    if (counter) this.counters.push(counter);
    this.loops++;
    try {
      const jump = yield* this.run(body);
      if (jump !== "continue") return jump;
    } finally {
      this.loops--;
      this.counters.length = length;
    }
  }

  private countPasses(count: number): void {
    if ((this.passes += count) > MODEL_LIMITS.loopPasses)
      throw new PastLimit(
        `the loops run past the limit of ${grouped(MODEL_LIMITS.loopPasses)} passes; use matrix operations instead`,
      );
  }

  private *whileLoop({ condition, body }: Of<"while">): Outcome {
    while (yield* this.holds(condition)) {
      this.countPasses(1);
      const jump = yield* this.pass(body);
      if (jump) return jump === "return" ? jump : undefined;
    }
  }

  private *forLoop({ counter, values, body }: Of<"for">): Outcome {
    const source = yield* this.evaluator.value(values);
    if (source.kind === "object") source.refuse("a loop");
    const dims = dimsOf(source);
    const count = dims[0] && countOf(dims.slice(1));
    const numbers =
      source.kind === "numeric" && dims[0] === 1 && !source.logical ? source.items : [];
    if (count === 0) this.around.scope.set(counter, empty());
    this.countPasses(count);
    for (let k = 1; k <= count; k++) {
      const first = numbers.at(k - 1);
      const isNumber = typeof first === "number";
      this.around.scope.set(
        counter,
        isNumber ? scalar(first) : partsOf(source, [COLON, scalar(k)], false)[0],
      );
      const jump = yield* this.pass(
        body,
        isNumber ? `${counter} = ${shortly(first)}` : `${counter}, pass ${k}`,
      );
      if (jump) return jump === "return" ? jump : undefined;
    }
  }

  private *assignment({ target, value, isShown, from }: Of<"assignment">): Outcome {
    const { evaluator, around } = this;
    const { scope } = around;
    const targets = targetsOf(target);
    const names = targets.map((part) => (part.kind === "ignored" ? undefined : assignedName(part)));
    for (const name of names) if (name) scope.checkAssignable(name);
    const label = labelOf(targets[0], scope);
    const values =
      target.kind === "matrix"
        ? yield* evaluator.values(value, targets.length, label)
        : [yield* evaluator.value(value, label)];
    if (values.length < targets.length)
      throw new Mistake(
        `${targets.length} names are assigned, but this gives ${values.length} value`,
        value.from,
      );
    const isEchoed = isShown && (this.host.echoes || around.sources.textAt(from).isMatlab);
    // Only the brackets themselves delete, and no other empty value does.
    const deletes = value.kind === "matrix" && value.rows.length === 0;
    for (const [k, name] of names.entries()) {
      if (!name) continue;
      yield* assign(evaluator, targets[k], deletes ? undefined : values[k]);
      this.host.noteAssigned(name);
      if (isEchoed) around.print(echoed(name, scope.get(name) ?? values[k]));
    }
  }

  private *standAlone({ expression, isShown }: Of<"expression">): Outcome {
    const { around } = this;
    const node = ungrouped(expression);
    const head = node.kind === "parentheses" ? node.target : node;
    const name = head.kind === "name" && !around.scope.has(head.name) ? head.name : "";
    if (isSkipped(name) && !around.sources.routine(name, node.from)) return;
    for (const value of yield* this.evaluator.values(node, 0)) {
      if (around.isModelling && value.kind === "numeric" && hasVariables(value))
        throw new Mistake(
          "this depends on a variable but is no constraint; compare it with <, > or ==, or if it continues the line above, end that line with ...",
        );
      const isVariable = node.kind === "name" && !name;
      if (!isVariable) around.scope.set("ans", value);
      if (isShown) around.print(echoed(isVariable ? node.name : "ans", value));
    }
  }
}

const shortly = (value: number) => (Number.isInteger(value) ? value : Number(value.toPrecision(6)));
