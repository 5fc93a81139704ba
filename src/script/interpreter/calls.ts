import { scalar } from "../../modelling/arrays/array.ts";
import { MODEL_LIMITS } from "../../modelling/limits.ts";
import { Mistake, PastLimit, Unsupported } from "../../modelling/mistake.ts";
import type { Steps } from "../../modelling/program.ts";
import {
  type Expression,
  type FunctionDefinition,
  type Lambda,
  namesIn,
  type Statement,
} from "../syntax/ast.ts";
import { cellRow, type Handle, type Site, type Value } from "../values/value.ts";
import { Call, callBuiltIn, type Surroundings } from "./call.ts";
import type { Callee, Functions } from "./evaluator.ts";
import type { Language } from "./language.ts";
import { Scope } from "./scope.ts";

/** What runs the body of a function. */
interface Runner {
  run(statements: Statement[]): Steps<unknown>;
  values(node: Expression, outputs: number): Steps<Value[]>;
}

/** Finds functions and calls them, each among its own names. */
export class Calls implements Functions {
  private readonly globals = new Scope();
  readonly mainScope = new Scope(this.globals);
  scope = this.mainScope;
  private depth = 0;

  constructor(
    private readonly around: Surroundings,
    private readonly language: Language,
    private readonly runner: Runner,
  ) {}

  /** As in MATLAB, the user's function comes before a built-in one. */
  resolve(name: string, offset: number, isCalled: boolean): Callee {
    const routine = this.around.sources.routine(name, offset);
    if (routine && "parameters" in routine)
      return (operands, site) => this.callDefined(routine, operands, site);
    const { functions } = this.language;
    const builtIn = functions.get(name);
    if (builtIn)
      return (operands, site) => {
        const own = operands[0]?.kind === "object" && functions.get(operands[0].delegates[name]);
        return callBuiltIn(own || builtIn, new Call(name, operands, site, this.around));
      };
    if (routine)
      return (operands, site) => this.runScript(name, routine.body, operands.length + site.outputs);
    throw this.language.unknownName(name, this.scope.names(), isCalled, this.around.isModelling);
  }

  /** Calls a function that is a value, or that text names. */
  *invoke(callee: Value, operands: Value[], site: Site): Steps<Value[]> {
    if (callee.kind === "text" && /^\w+$/.test(callee.text))
      return yield* this.resolve(callee.text, site.from, true)(operands, site);
    if (callee.kind !== "handle") throw new Mistake("a function is needed here, as in @(x) x + 1");
    return yield* callee.invoke(operands, site);
  }

  /** `@name` */
  handle(name: string, offset: number): Handle {
    return {
      kind: "handle",
      invoke: (operands, site) =>
        this.within(this.scope, this.resolve(name, offset, true)(operands, site)),
    };
  }

  /** `@(x) …`, with the values that its other names have now. */
  lambda(node: Lambda, captured = this.scope.copy(namesIn(node))): Handle {
    return {
      kind: "handle",
      invoke: (operands, { outputs }) => {
        const scope = captured.copy();
        bind(scope, "this function", node.parameters, operands);
        return this.within(scope, this.runner.values(node.body, outputs));
      },
      replacing: (replace) => this.lambda(node, captured.copy().replaceAll(replace)),
    };
  }

  private *runScript(name: string, body: Statement[], valueCount: number): Steps<Value[]> {
    if (valueCount > 0) throw new Mistake(`${name}.m is a script, so it takes and gives no values`);
    yield* this.within(this.scope, this.runner.run(body));
    return [];
  }

  private *callDefined(
    definition: FunctionDefinition,
    operands: Value[],
    { outputs }: Site,
  ): Steps<Value[]> {
    const { name, parameters, results, body, isNested } = definition;
    if (isNested)
      throw new Unsupported(
        `${name} is nested in another function; move it out, and pass it what it needs`,
      );
    const scope = new Scope(this.globals);
    bind(scope, name, parameters, operands);
    scope.set("nargin", scalar(operands.length));
    scope.set("nargout", scalar(outputs));
    if (outputs > results.length && results.at(-1) !== "varargout")
      throw new Mistake(`${name} gives ${results.length} values, but ${outputs} are asked for`);
    yield* this.within(scope, this.runner.run(body));
    return results
      .slice(0, Math.max(outputs, 1))
      .flatMap((result) => {
        const value = scope.get(result);
        if (!value && outputs > 0) throw new Mistake(`${name} ended without setting ${result}`);
        return result === "varargout" && value?.kind === "cell" ? value.items : (value ?? []);
      })
      .slice(0, Math.max(outputs, 1));
  }

  private *within<T>(scope: Scope, work: Steps<T>): Steps<T> {
    const outer = this.scope;
    if (this.depth === MODEL_LIMITS.calls) throw tooDeep();
    this.scope = scope;
    this.depth++;
    try {
      return yield* work;
    } catch (error) {
      // Calls that each nest deeply can fill JavaScript's stack sooner.
      throw error instanceof RangeError && /stack/.test(error.message) ? tooDeep() : error;
    } finally {
      this.scope = outer;
      this.depth--;
    }
  }
}

const tooDeep = () => new PastLimit(`calls nest deeper than the limit of ${MODEL_LIMITS.calls}`);

/** As in MATLAB, an operand may be left out if it is not used. */
function bind(scope: Scope, name: string, parameters: string[], operands: Value[]): void {
  const takesMore = parameters.at(-1) === "varargin";
  if (operands.length > parameters.length && !takesMore)
    throw new Mistake(`${name} takes ${parameters.length} operands, but has ${operands.length}`);
  parameters.forEach((parameter, k) => {
    if (parameter === "varargin") scope.set(parameter, cellRow(operands.slice(k)));
    else if (k < operands.length) scope.set(parameter, operands[k]);
    else scope.clear((other) => other === parameter);
  });
}
