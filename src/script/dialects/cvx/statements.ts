import { isComplex } from "../../../modelling/arrays/arithmetic.ts";
import {
  asSize,
  empty,
  generate,
  mapEntries,
  numeric,
  type Numeric,
  pagesOf,
  scalar,
  sizeText,
} from "../../../modelling/arrays/array.ts";
import { imaginaryPart } from "../../../modelling/arrays/scalar.ts";
import { Mistake, type Span } from "../../../modelling/mistake.ts";
import { byEntry, equality, membership, semidefinite } from "../../../modelling/pieces.ts";
import {
  checkCount,
  type Constraint,
  NOTHING_TO_SOLVE,
  type Objective,
  Program,
  type Steps,
} from "../../../modelling/program.ts";
import {
  compare,
  type Comparison,
  comparisonOf,
  objectiveOf,
  type Rules,
} from "../../../modelling/relations.ts";
import { isAttribute, newVariable, structureOf } from "../../../modelling/structures.ts";
import type { Owner, Variable } from "../../../modelling/unknowns.ts";
import { assign } from "../../interpreter/assignment.ts";
import type { Surroundings } from "../../interpreter/call.ts";
import { type Evaluator, linksOf } from "../../interpreter/evaluator.ts";
import type { Statements, Trial } from "../../interpreter/language.ts";
import {
  type Binary,
  chainOf,
  type Declaration,
  type Declared,
  type Expression,
  holdsKind,
  isRelation,
  namesIn,
  rootName,
  type Statement,
  ungrouped,
} from "../../syntax/ast.ts";
import { asReal } from "../../values/value.ts";
import { type Range, searchOver } from "./bisect.ts";
import { bringIntoScope, PendingDual } from "./results.ts";

/** What stands between `cvx_begin` and `cvx_end`. */
class Model {
  rules: Rules = "plain";
  readonly variables: Variable[] = [];
  readonly constraints: Constraint[] = [];
  readonly dualNames = new Set<string>();
  objective?: Objective & { offset: number };
  range?: Range;
}

/** Carries out the statements of CVX's dialect, in which constraints stand alone. */
export class CvxStatements implements Statements {
  private model?: Model;
  private hasEnded = false;
  private readonly around: Surroundings;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly trial: Trial,
  ) {
    this.around = evaluator.around;
    // A script with declarations and no cvx_begin is one model.
    const { statements } = this.around.sources;
    if (holdsKind(statements, "declaration") && !namesIn(statements).has("cvx_begin")) this.open();
  }

  get isOpen(): boolean {
    return this.model !== undefined;
  }

  take(statement: Statement): Steps<void> | undefined {
    if (statement.kind === "declaration") return this.declare(statement);
    if (statement.kind === "objective") return this.setObjective(statement);
    if (statement.kind === "bisect") return this.bisect(statement);
    if (statement.kind !== "expression") return undefined;
    const node = ungrouped(statement.expression);
    if (this.isOpen && isRelation(node)) return this.constrain(node);
    const [head, operands] =
      node.kind === "parentheses" ? [node.target, node.operands] : [node, []];
    if (head.kind !== "name" || this.around.scope.has(head.name)) return undefined;
    if (head.name === "cvx_begin") return this.begin(operands);
    return head.name === "cvx_end" ? this.finish(node.from) : undefined;
  }

  /** The first model needs no `cvx_begin`. */
  private open(): Model {
    if (!this.model && this.hasEnded)
      throw new Mistake(
        "this comes after cvx_end, where the model is complete; move it up, or begin another with cvx_begin",
      );
    return (this.model ??= new Model());
  }

  private *begin(operands: Expression[]): Steps<void> {
    const words = (yield* this.evaluator.list(operands)).flatMap((operand) =>
      operand.kind === "text" ? operand.text.toLowerCase() : [],
    );
    if (words.includes("gp")) throw new Mistake("geometric programs are not supported");
    this.model ??= new Model();
    if (this.model.rules !== "plain")
      throw new Mistake("a model is open already; end it with cvx_end first");
    this.model.rules = words.includes("sdp") ? "cvx sdp" : "cvx";
  }

  /** Solves, and leaves numbers in place of the variables. */
  *finish(offset: number): Steps<void> {
    const { around } = this;
    const { variables, constraints, objective, range } = this.open();
    if (constraints.length === 0 && !objective) throw new Mistake(NOTHING_TO_SOLVE, offset);
    const { line } = around.placeOf({ from: offset, to: offset });
    const program = new Program(around.unknowns, line, constraints, objective);
    program.variables = variables;
    program.bisection = range && searchOver(range, objective, this.trial);
    [this.model, this.hasEnded] = [undefined, true];
    around.scope.declaredAt.clear();
    bringIntoScope(around, yield program);
  }

  private *declare(declaration: Declaration): Steps<void> {
    const { role, plural, words } = declaration;
    const { dualNames } = this.open();
    for (const [word, ...attributes] of plural ? words.map((word) => [word]) : [words])
      try {
        if (plural && isAttribute(word.name))
          throw new Mistake(
            `variables takes no attributes; give each ${word.name} variable a line of its own`,
          );
        const dims = yield* this.sizesOf(word);
        if (role === "variable")
          yield* this.declareVariable(word.name, dims, attributes, declaration);
        else if (role === "expression")
          this.around.scope.set(
            word.name,
            numeric(dims, () => 0),
          );
        else {
          dualNames.add(word.name);
          this.around.scope.set(
            word.name,
            word.sizes.length > 0 ? { kind: "cell", ...generate(dims, empty) } : empty(),
          );
        }
      } catch (error) {
        throw this.evaluator.placed(error, word.from);
      }
  }

  private *bisect(statement: Extract<Statement, { kind: "bisect" }>): Steps<void> {
    const { name, range, from } = statement;
    const model = this.open();
    if (model.range || this.hasEnded)
      throw new Mistake("a script can bisect only one parameter, in its first model");
    const ends = asReal(yield* this.evaluator.value(range), "bisect").items;
    const [lower, upper] = ends;
    if (ends.length !== 2 || !(lower < upper) || !Number.isFinite(upper - lower))
      throw new Mistake("bisect needs two finite ends, the lower first, as in [0, 10]", range.from);
    model.range = {
      name,
      lower,
      upper,
      value: this.trial.value ?? (lower + upper) / 2,
      offset: from,
    };
    this.claim(name, scalar(model.range.value), statement);
  }

  private *setObjective({
    maximize,
    expression,
    from,
  }: Extract<Statement, { kind: "objective" }>): Steps<void> {
    const model = this.open();
    if (model.objective)
      throw new Mistake(
        `the objective was already set on ${this.around.sources.lineName(model.objective.offset)}; keep one`,
      );
    const value = yield* this.evaluator.numeric(expression);
    const place = value.items.length === 1 ? from : expression.from;
    model.objective = {
      ...this.evaluator.placing(place, () => objectiveOf(this.around, value, maximize)),
      offset: from,
    };
  }

  private *constrain(relation: Binary): Steps<void> {
    const { evaluator, around } = this;
    const { operands, links } = chainOf(relation);
    const dual = this.takeDual(operands);
    const made =
      (links.length === 1 && (yield* this.membership(relation.operator, operands))) || [];
    if (made.length === 0) {
      const sides: Numeric[] = [];
      for (const operand of operands) sides.push(yield* evaluator.numeric(operand));
      for (const link of linksOf(operands, links, sides))
        made.push(compare(around, this.open().rules, link));
    }
    made.forEach((comparison) => this.add(comparison));
    if (dual)
      yield* assign(
        evaluator,
        dual.target,
        new PendingDual(made[dual.isFirst ? 0 : made.length - 1]),
      );
  }

  /** `y : A*x <= b` and `A*x <= b : y` read as ranges. This takes y out of the operands. */
  private takeDual(operands: Expression[]) {
    const isDual = (node: Expression) => this.open().dualNames.has(rootName(node) ?? "");
    const [first, last] = [operands[0], operands[operands.length - 1]];
    if (first.kind === "range" && isDual(first.start)) {
      operands[0] = first.stop;
      return { target: first.start, isFirst: true };
    }
    if (last.kind !== "range" || !isDual(last.stop)) return undefined;
    operands[operands.length - 1] = last.start;
    return { target: last.stop, isFirst: false };
  }

  /** `X == semidefinite(n)` or `x == nonnegative(n)`, either way round. */
  private *membership(
    operator: string,
    [left, right]: Expression[],
  ): Steps<Comparison[] | undefined> {
    const set = [right, left].find(
      (side) => side.kind === "parentheses" && SETS.includes(rootName(side) ?? ""),
    );
    if (operator !== "==" || set?.kind !== "parentheses") return undefined;
    const member = yield* this.evaluator.numeric(set === right ? left : right);
    const place = this.around.placeOf({ from: left.from, to: right.to });
    if (rootName(set) === "nonnegative")
      return [comparisonOf(this.around, [byEntry(member.items, false)], member, place)];
    const [sizes, takesComplex] = (yield* this.evaluator.list(set.operands)).map(
      (size) => asReal(size, "a size").items,
    );
    const order = sizes?.[0];
    if (member.dims[0] !== order || member.dims[1] !== order)
      throw new Mistake(
        `the matrix is ${sizeText(member.dims)}, but the set holds ${order}×${order} ones; make them equal`,
      );
    const mustBeReal = isComplex(member) && rootName(set) === "semidefinite" && !takesComplex?.[0];
    const pieces = [
      ...membership(member),
      ...(mustBeReal ? [equality(mapEntries(member, imaginaryPart))] : []),
    ];
    return [comparisonOf(this.around, pieces, member, place)];
  }

  /** `x` is a scalar, `x(n)` a column, and `P(n, n, k)` k matrices. */
  private *sizesOf({ name, sizes }: Declared): Steps<number[]> {
    const user = `a size of ${name}`;
    const given = (yield* this.evaluator.list(sizes)).flatMap((size) => asReal(size, user).items);
    return [given[0] ?? 1, given[1] ?? 1, ...given.slice(2)].map((size) => asSize(size, user));
  }

  private *declareVariable(
    name: string,
    dims: number[],
    attributes: Declared[],
    span: Span,
  ): Steps<void> {
    const { around, evaluator } = this;
    const structures = [];
    for (const attribute of attributes) {
      const operands = (yield* evaluator.list(attribute.sizes)).flatMap(
        (size) => asReal(size, attribute.name).items,
      );
      structures.push(
        evaluator.placing(attribute.from, () => structureOf(attribute.name, dims, operands)),
      );
    }
    const owner: Owner = { name };
    const value = (owner.value = newVariable(around.unknowns, owner, dims, structures));
    const place = around.placeOf(span);
    this.claim(name, value, span);
    this.open().variables.push({ name, value, line: place.line });
    for (const attribute of attributes) {
      if (attribute.name === "nonnegative")
        this.add(comparisonOf(around, [byEntry(value.items, true)], value, place));
      if (attribute.name === "semidefinite")
        this.add(comparisonOf(around, pagesOf(value).map(semidefinite), value, place));
    }
  }

  private claim(name: string, value: Numeric, span: Span): void {
    const { scope } = this.around;
    const earlier = scope.declaredAt.get(name);
    if (earlier)
      throw new Mistake(
        `${name} was already declared on line ${earlier}; for several matrices, declare ${name}(n,n,k) once`,
      );
    scope.set(name, value);
    scope.declaredAt.set(name, this.around.placeOf(span).line);
  }

  private add({ constraints }: Comparison): void {
    const model = this.open();
    for (const constraint of constraints) checkCount(model.constraints.push(constraint));
  }
}

export const SETS = ["semidefinite", "hermitian_semidefinite", "nonnegative"];
