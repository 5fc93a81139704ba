import { traceOfProduct } from "../../modelling/arrays/arithmetic.ts";
import {
  hasVariables,
  isScalar,
  isSquare,
  type Numeric,
  scalar,
  truth,
} from "../../modelling/arrays/array.ts";
import { extents } from "../../modelling/arrays/indexing.ts";
import { complex, ProductOfVariables } from "../../modelling/arrays/scalar.ts";
import { spend } from "../../modelling/limits.ts";
import { Mistake, type Span } from "../../modelling/mistake.ts";
import type { Steps } from "../../modelling/program.ts";
import type { Link } from "../../modelling/relations.ts";
import {
  type Application,
  type Binary,
  chainOf,
  type Expression,
  isRelation,
  type Lambda,
  type Literal,
} from "../syntax/ast.ts";
import { blockMatrix, concatenate } from "../values/concatenate.ts";
import { COLON, fieldsOf, partsOf } from "../values/parts.ts";
import {
  asNumber,
  asNumeric,
  cellRow,
  dimsOf,
  type Handle,
  type Site,
  type Value,
} from "../values/value.ts";
import { Call, type Surroundings } from "./call.ts";
import { binary, isTrue, objectOperation, range, textOperation, unary } from "./operators.ts";
import { productMistake } from "./product-mistake.ts";

/** Evaluating even a scalar takes about as long as writing this many entries. */
const WORK_PER_NODE = 20;

export type Callee = (operands: Value[], site: Site) => Steps<Value[]>;

/** Finds and makes functions. */
export interface Functions {
  /** The function of a name that no variable has. It throws where there is none. */
  resolve(name: string, offset: number, isCalled: boolean): Callee;
  handle(name: string, offset: number): Handle;
  lambda(node: Lambda): Handle;
}

/** `arrays` are the values of the chain's operands. */
export function linksOf(operands: Span[], links: Binary[], arrays: Numeric[]): Link[] {
  return links.map(({ operator }, k) => ({
    operator,
    sides: arrays.slice(k, k + 2),
    span: { from: operands[k].from, to: operands[k + 1].to },
  }));
}

/** Gives expressions their values. Any of them may call a function that solves, and so may pause. */
export class Evaluator {
  /** What `end` stands for in the index being read. */
  private last: number | undefined;

  constructor(
    readonly around: Surroundings,
    private readonly functions: Functions,
    private readonly compare: (around: Surroundings, links: Link[]) => Value,
  ) {}

  /** The value of a literal number or a variable, which is most operands, without the cost of a pause. */
  private atHand(node: Expression): Value | undefined {
    if (node.kind === "name") return this.around.scope.share(node.name);
    return node.kind === "number" && !node.imaginary ? scalar(node.value) : undefined;
  }

  *value(node: Expression, label?: string): Steps<Value> {
    const values = yield* this.values(node, 1, label);
    if (values.length === 1) return values[0];
    throw new Mistake(`one value is needed here, but this gives ${values.length}`, node.from);
  }

  *numeric(node: Expression): Steps<Numeric> {
    return this.numbersIn(yield* this.value(node), node);
  }

  *number(node: Expression, user: string): Steps<number> {
    const value = yield* this.value(node);
    return this.placing(node.from, () => asNumber(value, user));
  }

  *list(nodes: Expression[]): Steps<Value[]> {
    const all: Value[] = [];
    for (const node of nodes) {
      const known = this.atHand(node);
      for (const value of known ? [known] : yield* this.values(node)) all.push(value);
    }
    return all;
  }

  /** `C{:}` gives any number of values, and a function up to `outputs`. */
  *values(node: Expression, outputs = 1, label?: string): Steps<Value[]> {
    const { from, to } = node;
    try {
      spend(WORK_PER_NODE);
      const known = this.atHand(node);
      if (known) return [known];
      switch (node.kind) {
        case "number":
          return [scalar(complex(0, node.value))];
        case "text":
          return [{ kind: "text", text: node.text, isString: node.isString }];
        case "name":
          return yield* this.functions.resolve(
            node.name,
            from,
            false,
          )([], { from, to, outputs, label });
        case "last":
          if (this.last !== undefined) return [scalar(this.last)];
          throw new Mistake("this end closes no for or if, and is in no index; remove it");
        case "all":
          throw new Mistake("a colon alone can only be an index of an array");
        case "ignored":
          throw new Mistake("~ needs something to negate");
        case "group":
          return [yield* this.value(node.inner)];
        case "matrix":
        case "cell":
          return [yield* this.literal(node)];
        case "parentheses":
        case "braces":
          return yield* this.application(node, { from, to, outputs, label });
        case "field":
          return fieldsOf(yield* this.value(node.target), yield* this.fieldName(node.field));
        case "unary":
          return [unary(node.operator, yield* this.value(node.operand))];
        case "binary":
          return [yield* isRelation(node) ? this.relation(node) : this.binary(node)];
        case "range":
          return [yield* this.range(node)];
        case "lambda":
          return [this.functions.lambda(node)];
        case "handle":
          return [this.functions.handle(node.name, from)];
      }
    } catch (error) {
      throw this.placed(error, node.kind === "binary" ? node.at : from);
    }
  }

  *fieldName(node: Expression): Steps<string> {
    const name = yield* this.value(node);
    if (name.kind !== "text") throw new Mistake("the name of a field must be text", node.from);
    return name.text;
  }

  /** What stands between the brackets after an array of that size. */
  *indices(nodes: Expression[], dims: number[]): Steps<Value[]> {
    const outer = this.last;
    const sizes = extents(dims, nodes.length);
    const indices: Value[] = [];
    try {
      for (const [d, node] of nodes.entries()) {
        this.last = sizes[d];
        const known = node.kind === "all" ? COLON : this.atHand(node);
        for (const index of known ? [known] : yield* this.values(node)) indices.push(index);
      }
    } finally {
      this.last = outer;
    }
    return indices;
  }

  /** Gives the place `offset` to any mistake in `work` that has none yet. */
  placing<T>(offset: number, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw this.placed(error, offset);
    }
  }

  placed(caught: unknown, offset: number): unknown {
    const error =
      caught instanceof ProductOfVariables ? productMistake(caught, this.around) : caught;
    if (error instanceof Mistake) error.offset ??= offset;
    return error;
  }

  private numbersIn(value: Value, { from }: Expression): Numeric {
    return value.kind === "numeric" ? value : this.placing(from, () => asNumeric(value));
  }

  private *range({ start, step, stop }: Extract<Expression, { kind: "range" }>): Steps<Value> {
    const first = yield* this.value(start);
    if (first.kind === "object" && !step)
      return first.operate?.(":", [first, yield* this.value(stop)]) ?? first.refuse("a range");
    const by = step ? yield* this.number(step, "a range") : 1;
    return range(asNumber(first, "a range"), by, yield* this.number(stop, "a range"));
  }

  /** Between variables, `a <= b <= c` is a constraint for each link. Between data, it goes from left to right. */
  private *relation(node: Binary): Steps<Value> {
    const { operands, links } = chainOf(node);
    const sides: Value[] = [];
    for (const operand of operands) {
      const side = this.atHand(operand) ?? (yield* this.value(operand));
      sides.push(side.kind === "object" ? this.numbersIn(side, operand) : side);
    }
    const isConstraint = sides.some((side) => side.kind === "numeric" && hasVariables(side));
    if (!isConstraint || this.around.isModelling)
      return links.reduce((sofar, link, k) => this.operate(link, sofar, sides[k + 1]), sides[0]);
    const arrays = sides.map((side, k) => this.numbersIn(side, operands[k]));
    return this.placing(node.from, () =>
      this.compare(this.around, linksOf(operands, links, arrays)),
    );
  }

  private *binary(node: Binary): Steps<Value> {
    const { operator, left, right } = node;
    const a = this.atHand(left) ?? (yield* this.value(left));
    if (operator === "&&") return truth(isTrue(a) && isTrue(yield* this.value(right)));
    if (operator === "||") return truth(isTrue(a) || isTrue(yield* this.value(right)));
    return this.operate(node, a, this.atHand(right) ?? (yield* this.value(right)));
  }

  private operate(node: Binary, left: Value, right: Value): Value {
    const { operator } = node;
    if (left.kind !== "numeric" || right.kind !== "numeric") {
      const result =
        objectOperation(operator, [left, right]) ?? textOperation(operator, left, right);
      if (result) return result;
    }
    const [a, b] = [this.numbersIn(left, node.left), this.numbersIn(right, node.right)];
    const site = { from: node.at, to: node.at, outputs: 1 };
    const result = binary(operator, a, b, (name) => new Call(name, [a, b], site, this.around));
    const spread = (operator === "+" || operator === "-") && isScalar(a) !== isScalar(b);
    if (spread && (isScalar(a) ? a : b).items[0] !== 0 && isSquare(result) && hasVariables(result))
      this.around.warn(
        `Line ${this.around.placeOf(site).line} adds a scalar to every entry of a matrix, as MATLAB does; if the diagonal was meant, multiply it by eye(${result.dims[0]}).`,
      );
    return result;
  }

  private *literal({ kind, rows }: Literal): Steps<Value> {
    const blocks: Value[][] = [];
    for (const row of rows) blocks.push(yield* this.list(row));
    if (kind === "matrix") return blockMatrix(blocks, (row) => rows[row][0].from);
    return concatenate(0, [{ kind: "cell", dims: [0, 0], items: [] }, ...blocks.map(cellRow)]);
  }

  private *application(node: Application, site: Site): Steps<Value[]> {
    const { kind, target, operands } = node;
    const name = target.kind === "name" ? target.name : "";
    const named = this.around.scope.get(name);
    if (named && node.isCommand)
      throw new Mistake(`an operator is missing after ${name}; a product needs *`);
    if (name && !named && kind === "parentheses") {
      const callee = this.functions.resolve(name, node.from, true);
      const [only] = operands.length === 1 ? operands : [];
      if (name === "trace" && only?.kind === "binary" && only.operator === "*")
        return yield* this.traceOfProduct(only, callee, site);
      return yield* callee(yield* this.list(operands), site);
    }
    const base = named ?? (yield* this.value(target));
    const inBraces = kind === "braces";
    if (base.kind === "handle" && !inBraces)
      return yield* base.invoke(yield* this.list(operands), site);
    const indices = yield* this.indices(operands, dimsOf(base));
    if (base.kind !== "object" || !base.index) return partsOf(base, indices, inBraces);
    const parts = base.index(indices, site, inBraces);
    return Array.isArray(parts) ? parts : yield* parts;
  }

  /** This is how an inner product of matrices is written, so the product is not formed. */
  private *traceOfProduct(node: Binary, trace: Callee, site: Site): Steps<Value[]> {
    const [a, b] = [yield* this.numeric(node.left), yield* this.numeric(node.right)];
    const direct = traceOfProduct(a, b);
    if (direct !== undefined) return [scalar(direct)];
    return yield* trace([this.placing(node.at, () => this.operate(node, a, b))], site);
  }
}
