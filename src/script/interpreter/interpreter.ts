import { countOf, hasVariables, scalar } from "../../modelling/arrays/array.ts";
import { select } from "../../modelling/arrays/indexing.ts";
import { grouped, MODEL_LIMITS, spend } from "../../modelling/limits.ts";
import { DataMistake, Mistake, PastLimit, Raised } from "../../modelling/mistake.ts";
import type { Steps } from "../../modelling/program.ts";
import { isSkipped } from "../built-ins/outside.ts";
import { areEqual } from "../built-ins/queries.ts";
import type { Cvx } from "../dialects/cvx/statements.ts";
import {
  type Branch,
  type Expression,
  isRelation,
  type Jump,
  type Statement,
  targetsOf,
  ungrouped,
} from "../syntax/ast.ts";
import { echoed } from "../values/display.ts";
import { asNumeric, struct, text, type Value } from "../values/value.ts";
import { assign, assignedName, labelOf } from "./assignment.ts";
import type { Surroundings } from "./call.ts";
import type { Evaluator } from "./evaluator.ts";
import { isTrue } from "./operators.ts";
import type { Skipping } from "./skipping.ts";

type Of<Kind> = Extract<Statement, { kind: Kind }>;
type Outcome = Steps<Jump | void>;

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
    private readonly cvx: Cvx,
    private readonly skipping: Skipping,
    private readonly onAssign: (name: string) => void,
  ) {
    this.around = evaluator.around;
  }

  *run(statements: Statement[]): Outcome {
    for (const statement of statements) {
      if (statement.from < this.around.sources.main.text.length) this.offset = statement.from;
      try {
        spend(10);
        const jump = yield* this.execute(statement);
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
      case "declaration":
        return yield* this.cvx.declare(statement);
      case "objective":
        return yield* this.cvx.setObjective(statement);
      case "bisect":
        return yield* this.cvx.bisect(statement);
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
      label.kind === "cell" ? label.items.some(matches) : areEqual(label, value);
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
          "MException",
        ),
      );
    return yield* this.run(rescue);
  }

  /** Gives the jump that ends the loop, if there is one. */
  private *pass(body: Statement[], counter?: string): Outcome {
    const { length } = this.counters;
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
    const array = source.kind === "cell" ? source : asNumeric(source);
    const count = array.items.length && countOf(array.dims.slice(1));
    this.countPasses(count);
    for (let k = 1; k <= count; k++) {
      const first = array.items[k - 1];
      const isNumber = array.dims[0] === 1 && typeof first === "number";
      const value = isNumber
        ? scalar(first)
        : { ...array, ...select<unknown>(array, ["all", scalar(k)]) };
      this.around.scope.set(counter, value as Value);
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
    // A .lmi file is not MATLAB's, and its results are shown as variables.
    const isEchoed = isShown && around.sources.textAt(from).isMatlab;
    for (const [k, name] of names.entries()) {
      if (!name) continue;
      yield* assign(evaluator, targets[k], values[k]);
      this.onAssign(name);
      if (isEchoed) around.print(echoed(name, scope.get(name) ?? values[k]));
    }
  }

  private *standAlone({ expression, isShown }: Of<"expression">): Outcome {
    const { around, cvx } = this;
    const node = ungrouped(expression);
    if (around.isModelling && isRelation(node)) return yield* cvx.constrain(node);
    const [head, operands] =
      node.kind === "parentheses" ? [node.target, node.operands] : [node, []];
    const name = head.kind === "name" && !around.scope.has(head.name) ? head.name : "";
    if (name === "cvx_begin") return cvx.begin(yield* this.evaluator.list(operands));
    if (name === "cvx_end") return yield* cvx.end(node.from);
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
