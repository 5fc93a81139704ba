import type { Surroundings } from "../functions/call.ts";
import { callFunction, FUNCTIONS, unknownName } from "../functions/library.ts";
import { MODEL_LIMITS, spend } from "../limits.ts";
import { Mistake, nearest } from "../mistake.ts";
import type { ModelText } from "../model-text.ts";
import type { Application, Binary, Expression, Literal } from "../syntax/ast.ts";
import { traceOfProduct } from "../values/arithmetic.ts";
import { blockMatrix, concatenate } from "../values/concatenate.ts";
import { extents, select, type Subscript } from "../values/indexing.ts";
import { complex, ProductOfVariables } from "../values/scalar.ts";
import {
  asNumber,
  asNumeric,
  asReal,
  dimsOf,
  hasVariables,
  isScalar,
  isSquare,
  type Lambda,
  type Numeric,
  scalar,
  truth,
  type Value,
} from "../values/value.ts";
import { binary, isTrue, range, unary } from "./operators.ts";
import { productMistake } from "./product-mistake.ts";
import { Scope } from "./scope.ts";

/** Evaluating even a scalar takes about as long as writing this many entries. */
const WORK_PER_NODE = 10;

/** Gives expressions their values. */
export class Evaluator {
  /** What `end` stands for in the index being read. */
  private last: number | undefined;
  private depth = 0;

  constructor(
    public scope: Scope,
    private readonly source: ModelText,
    readonly around: Surroundings,
  ) {}

  value(node: Expression): Value {
    const values = this.values(node);
    if (values.length === 1) return values[0];
    throw new Mistake(`one value is needed here, but this gives ${values.length}`, node.from);
  }

  numeric(node: Expression): Numeric {
    return this.placing(node.from, () => asNumeric(this.value(node)));
  }

  number(node: Expression, user: string): number {
    return this.placing(node.from, () => asNumber(this.value(node), user));
  }

  /** `C{:}` gives any number of values, and a function up to `outputs`. */
  values(node: Expression, outputs = 1): Value[] {
    this.depth++;
    try {
      return this.placing(node.kind === "binary" ? node.at : node.from, () => {
        spend(WORK_PER_NODE);
        if (this.depth > 2 * MODEL_LIMITS.nesting)
          throw new Mistake(`calls nest deeper than the limit of ${MODEL_LIMITS.nesting}`);
        return this.evaluate(node, outputs);
      });
    } finally {
      this.depth--;
    }
  }

  list(nodes: Expression[]): Value[] {
    return nodes.flatMap((node) => this.values(node));
  }

  subscripts(nodes: Expression[], dims: number[]): Subscript[] {
    const outer = this.last;
    const sizes = extents(dims, nodes.length);
    const subscripts = nodes.map((node, d): Subscript => {
      if (node.kind === "all") return "all";
      this.last = sizes[d];
      return this.placing(node.from, () => asReal(this.value(node), "an index"));
    });
    this.last = outer;
    return subscripts;
  }

  /** Gives the place `offset` to any mistake in `work` that has none yet. */
  placing<T>(offset: number, work: () => T): T {
    try {
      return work();
    } catch (caught) {
      const error =
        caught instanceof ProductOfVariables ? productMistake(caught, this.around.program) : caught;
      if (error instanceof Mistake) error.offset ??= offset;
      throw error;
    }
  }

  private evaluate(node: Expression, outputs: number): Value[] {
    switch (node.kind) {
      case "number":
        return [scalar(node.imaginary ? complex(0, node.value) : node.value)];
      case "text":
        return [{ kind: "text", text: node.text }];
      case "name": {
        const value = this.scope.share(node.name);
        return value ? [value] : this.callBuiltIn(node.name, undefined, outputs);
      }
      case "last":
        if (this.last !== undefined) return [scalar(this.last)];
        throw new Mistake("this end closes no for or if, and is in no index; remove it");
      case "all":
        throw new Mistake("a colon alone can only be an index of an array");
      case "ignored":
        throw new Mistake("~ needs something to negate");
      case "group":
        return [this.value(node.inner)];
      case "matrix":
      case "cell":
        return [this.literal(node)];
      case "parentheses":
      case "braces":
        return this.application(node, outputs);
      case "field":
        return [fieldOf(this.value(node.target), node.name)];
      case "unary":
        return [this.unary(node.operator, node.operand)];
      case "binary":
        return [this.binary(node)];
      case "range": {
        const step = node.step ? this.number(node.step, "a range") : 1;
        return [range(this.number(node.start, "a range"), step, this.number(node.stop, "a range"))];
      }
      case "lambda":
        spend(this.scope.values.size);
        return [{ ...node, kind: "function", captured: this.scope.snapshot() }];
    }
  }

  private unary(operator: string, node: Expression): Value {
    const operand = this.value(node);
    if (operand.kind === "cell" && operator.endsWith("'") && operand.dims.includes(1))
      return { ...operand, dims: operand.dims.toReversed() };
    return unary(operator, asNumeric(operand));
  }

  private binary({ operator, left, right, at }: Binary): Value {
    if (operator === "&&") return truth(isTrue(this.value(left)) && isTrue(this.value(right)));
    if (operator === "||") return truth(isTrue(this.value(left)) || isTrue(this.value(right)));
    const [a, b] = [this.numeric(left), this.numeric(right)];
    const result = binary(operator, a, b, this.around);
    const spread = (operator === "+" || operator === "-") && isScalar(a) !== isScalar(b);
    if (spread && (isScalar(a) ? a : b).items[0] !== 0 && isSquare(result) && hasVariables(result))
      this.around.program.warnings.add(
        `Line ${this.source.line(at)} adds a scalar to every entry of a matrix, as MATLAB does; if the diagonal was meant, multiply it by eye(${result.dims[0]}).`,
      );
    return result;
  }

  private literal({ kind, rows }: Literal): Value {
    const blocks = rows.map((row) => this.list(row));
    if (kind === "matrix") return blockMatrix(blocks, (row) => rows[row][0].from);
    const wrap = (item: Value): Value => ({ kind: "cell", dims: [1, 1], items: [item] });
    const strips = blocks.map((row) => concatenate(1, row.map(wrap)));
    return concatenate(0, [{ kind: "cell", dims: [0, 0], items: [] }, ...strips]);
  }

  private application({ kind, target, operands }: Application, outputs: number): Value[] {
    const named = target.kind === "name" ? this.scope.values.get(target.name) : undefined;
    if (target.kind === "name" && !named && kind === "parentheses")
      return this.callBuiltIn(target.name, operands, outputs);
    const base = named ?? this.value(target);
    if (kind === "braces" && base.kind !== "cell")
      throw new Mistake("braces index a cell array, which this is not; use ( ) instead");
    if (base.kind === "function") return this.callLambda(base, this.list(operands), outputs);
    const subscripts = this.subscripts(operands, dimsOf(base));
    if (base.kind !== "cell") {
      const array = asNumeric(base);
      return [{ ...array, ...select(array, subscripts) }];
    }
    const cells = select(base, subscripts);
    return kind === "braces" ? cells.items : [{ kind: "cell", ...cells }];
  }

  private callBuiltIn(name: string, operands: Expression[] | undefined, outputs: number): Value[] {
    if (!FUNCTIONS.has(name)) throw unknownName(name, this.scope.values.keys(), !!operands);
    const [only] = operands?.length === 1 ? operands : [];
    if (name === "trace" && outputs === 1 && only?.kind === "binary" && only.operator === "*")
      return this.traceOfProduct(only);
    return callFunction(name, this.list(operands ?? []), outputs, this.around);
  }

  /** This is how an inner product of matrices is written, so the product is not formed. */
  private traceOfProduct({ left, right, at }: Binary): Value[] {
    const [a, b] = [this.numeric(left), this.numeric(right)];
    const trace = traceOfProduct(a, b);
    if (trace !== undefined) return [scalar(trace)];
    const product = this.placing(at, () => binary("*", a, b, this.around));
    return callFunction("trace", [product], 1, this.around);
  }

  private callLambda({ parameters, body, captured }: Lambda, operands: Value[], outputs: number) {
    if (operands.length !== parameters.length)
      throw new Mistake(
        `this function takes ${parameters.length} operands, but has ${operands.length}`,
      );
    const outer = this.scope;
    spend(captured.size);
    this.scope = new Scope(new Map(captured));
    parameters.forEach((name, k) => this.scope.set(name, operands[k]));
    const results = this.values(body, outputs);
    this.scope = outer;
    return results;
  }
}

function fieldOf(value: Value, name: string): Value {
  if (value.kind !== "struct")
    throw new Mistake(`this is not a struct, so it has no field ${name}`);
  const field = value.fields.get(name);
  if (field) return field;
  const near = nearest(name, value.fields.keys());
  throw new Mistake(`this struct has no field ${name}${near ? `; did you mean ${near}?` : ""}`);
}
