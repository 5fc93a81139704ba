import { nonnegativeCone, semidefiniteCone } from "../cones.ts";
import { Mistake, type Span } from "../mistake.ts";
import type { ModelText } from "../model-text.ts";
import type { Relation, Program } from "../program.ts";
import type { Binary, Declaration, Declared, Expression } from "../syntax/ast.ts";
import { affine, multiply } from "../values/scalar.ts";
import { findAsymmetry } from "../values/symmetry.ts";
import {
  asReal,
  hasVariables,
  isScalar,
  isSquare,
  numeric,
  type Numeric,
  scalar,
  sizeText,
} from "../values/value.ts";
import {
  chainOf,
  checkFinite,
  differenceOf,
  equalityCone,
  inequalityCones,
  membershipCones,
  pagesOf,
} from "./constraints.ts";
import { declaredSizes, isAttribute, newVariable } from "./declarations.ts";
import type { Evaluator } from "./evaluator.ts";

/** Carries out the statements that build the program: variables, constraints and the objective. */
export class Modeller {
  /** The counters of the loops being run, as in "i = 2". */
  readonly counters: string[] = [];
  /** After a `cvx_begin` without `sdp`, CVX compares matrices entry by entry. */
  comparesEntries = false;
  /** The line that declared each name that cannot be assigned. */
  readonly declaredAt = new Map<string, number>();
  private readonly program: Program;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly source: ModelText,
  ) {
    this.program = evaluator.around.program;
  }

  declare(declaration: Declaration): void {
    const { role, plural, words } = declaration;
    if (role === "dual")
      throw new Mistake(
        "dual variables are not supported; remove them, and read the multipliers from the saved solution",
      );
    for (const group of plural ? words.map((word) => [word]) : [words])
      this.evaluator.placing(group[0].from, () => {
        const [word] = group;
        if (plural && isAttribute(word.name))
          throw new Mistake(
            `variables takes no attributes; give each ${word.name} variable a line of its own`,
          );
        if (role === "variable") return this.declareVariable(group, declaration);
        const zeros = numeric(declaredSizes(this.evaluator, word), () => 0);
        this.evaluator.scope.set(word.name, zeros);
      });
  }

  private declareVariable(words: Declared[], span: Span): void {
    const [{ name }, ...attributes] = words;
    const value = newVariable(this.evaluator, words);
    this.claim(name, value, span);
    this.program.variables.push({ name, value, line: this.source.line(span.from) });
    for (const attribute of attributes) {
      if (attribute.name === "nonnegative")
        this.add([nonnegativeCone([...new Set(value.items)])], span);
      if (attribute.name === "semidefinite")
        this.add(
          pagesOf(value).map((page) => semidefiniteCone(page, name)),
          span,
        );
    }
  }

  private claim(name: string, value: Numeric, { from }: Span): void {
    const earlier = this.declaredAt.get(name);
    if (earlier)
      throw new Mistake(
        `${name} was already declared on line ${earlier}; for several matrices, declare ${name}(n,n,k) once`,
      );
    this.declaredAt.set(name, this.source.line(from));
    this.evaluator.scope.set(name, value);
  }

  /** `trial` is the value that the bisection tries; without one, the middle of the range. */
  bisect(name: string, range: Expression, span: Span, trial?: number): void {
    if (this.program.bisection) throw new Mistake("a model can bisect only one parameter");
    const ends = asReal(this.evaluator.value(range), "bisect").items;
    const [lower, upper] = ends;
    if (ends.length !== 2 || !(lower < upper) || !Number.isFinite(upper - lower))
      throw new Mistake("bisect needs two finite ends, the lower first, as in [0, 10]", range.from);
    const value = trial ?? (lower + upper) / 2;
    this.claim(name, scalar(value), span);
    this.program.bisection = { name, lower, upper, value, offset: span.from };
  }

  setObjective(maximize: boolean, node: Expression, { from }: Span): void {
    const { objective } = this.program;
    if (objective)
      throw new Mistake(
        `the objective was already set on line ${this.source.line(objective.offset)}; keep one`,
      );
    const value = this.evaluator.numeric(node);
    if (!isScalar(value))
      throw new Mistake(
        `the objective must be a scalar, but this is ${sizeText(value.dims)}; use trace, sum or lambda_max`,
        node.from,
      );
    const gain = nonnegativeCone([multiply(value.items[0], maximize ? 1 : -1)]);
    checkFinite({ ...gain, kind: "equality" });
    this.program.checkConvex(gain);
    this.program.objective = { maximize, value: affine(value.items[0]), offset: from };
  }

  constrain(relation: Binary): void {
    if (this.constrainToSet(relation)) return;
    const { operands, links } = chainOf(relation);
    const sides = operands.map((operand) => this.evaluator.numeric(operand));
    links.forEach(({ operator }, k) => {
      const span = { from: operands[k].from, to: operands[k + 1].to };
      const strict = operator === "<" || operator === ">";
      this.evaluator.placing(span.from, () => {
        const cones = this.conesOf(operator, sides[k], sides[k + 1], span, strict);
        this.add(cones, span, strict);
      });
    });
  }

  private conesOf(operator: string, left: Numeric, right: Numeric, span: Span, strict: boolean) {
    const difference = differenceOf(operator, left, right);
    if (operator === "==") return [equalityCone(difference)];
    if (!this.comparesEntries || strict) return inequalityCones(difference, [left, right]);
    const isMatrix = isSquare(difference) && !isScalar(difference);
    if (isMatrix && hasVariables(difference) && !findAsymmetry(difference))
      this.program.warnings.add(
        `Line ${this.source.line(span.from)} compares entry by entry, as CVX does after a cvx_begin without sdp; for a matrix inequality, write cvx_begin sdp.`,
      );
    return [nonnegativeCone([...new Set(difference.items)])];
  }

  /** Whether this is `X == semidefinite(n)` or `x == nonnegative(n)`, either way round. */
  private constrainToSet(relation: Binary): boolean {
    const { operator, left, right } = relation;
    const setName = (node: Expression) =>
      node.kind === "parentheses" && node.target.kind === "name" ? node.target.name : "";
    const set = [right, left].find((side) => /^(semidefinite|nonnegative)$/.test(setName(side)));
    if (operator !== "==" || set?.kind !== "parentheses") return false;
    const member = this.evaluator.numeric(set === right ? left : right);
    if (setName(set) === "nonnegative") {
      this.add([nonnegativeCone(member.items)], relation);
      return true;
    }
    const [order] = set.operands.flatMap(
      (size) => asReal(this.evaluator.value(size), "a size").items,
    );
    if (member.dims[0] !== order || member.dims[1] !== order)
      throw new Mistake(
        `the matrix is ${sizeText(member.dims)}, but the set holds ${order}×${order} ones; make them equal`,
      );
    this.add(membershipCones(member), relation);
    return true;
  }

  private add(cones: Relation[], span: Span, strict = false): void {
    const [line, text] = [this.source.line(span.from), this.source.quote(span)];
    const paged = cones.filter(({ kind }) => kind === "matrix");
    for (const cone of cones.filter(({ order }) => order > 0)) {
      checkFinite(cone);
      const page =
        paged.length > 1 && cone.kind === "matrix" ? `page ${paged.indexOf(cone) + 1}` : [];
      const context = this.counters.concat(page).join(", ");
      this.program.constrain({ ...cone, strict, line, text, context });
    }
  }
}
