import {
  minus,
  plus,
  product,
  scaled,
  timesIdentity,
} from "../../../modelling/arrays/arithmetic.ts";
import { column, empty, type Numeric, row, scalar } from "../../../modelling/arrays/array.ts";
import { hermitianEigen } from "../../../modelling/arrays/eigen.ts";
import { valueAt } from "../../../modelling/arrays/linear.ts";
import { vectorNorm } from "../../../modelling/atoms/norms.ts";
import { isHomogeneous } from "../../../modelling/formulation.ts";
import { Mistake } from "../../../modelling/mistake.ts";
import { semidefinite } from "../../../modelling/pieces.ts";
import {
  type Constraint,
  type Objective,
  Program,
  type Reply,
  type Steps,
} from "../../../modelling/program.ts";
import { compare, comparisonOf, objectiveOf } from "../../../modelling/relations.ts";
import type { Call } from "../../interpreter/call.ts";
import type { Value } from "../../values/value.ts";
import { atDecisions, type LmiSystem, sidesOf, systemOf } from "./system.ts";

/** LMI Lab bounds the decisions by this unless told otherwise, which is no part of the question. */
const USUAL_RADIUS = 1e9;
/** How far out `gevp` looks for the two ends of its search. */
const FARTHEST = 1e12;

/** A system, and the programs that the three solvers make of it. */
class Question {
  readonly system: LmiSystem;
  readonly lmis;
  private readonly bounds: Constraint[] = [];

  /** `optionsAt` is the operand whose third entry is the feasibility radius. */
  constructor(
    private readonly call: Call,
    optionsAt: number,
  ) {
    const { around } = call;
    this.system = systemOf(call);
    this.lmis = [...this.system.lmis]
      .sort(([a], [b]) => a - b)
      .map(([number, { terms, place }]) => {
        const [left, right] = sidesOf(number, terms, (block) =>
          around.warn(
            `Block (${block},${block}) of LMI ${number}, begun on line ${place.line}, is not symmetric, so its symmetric part is used; an 's' may be missing.`,
          ),
        );
        return { left, right, place: { ...place, text: `LMI ${number}` } };
      });
    if (this.lmis.length === 0) throw new Mistake("this system has no LMI; add terms with lmiterm");
    const radius = call.isSet(optionsAt) ? call.real(optionsAt).items[2] : 0;
    if (radius > 0 && radius < USUAL_RADIUS) {
      const sides = [scalar(vectorNorm(call, this.system.decisions, 2)), scalar(radius)];
      const [bound] = compare(around, "plain", {
        operator: "<=",
        sides,
        span: call.site,
      }).constraints;
      this.bounds.push({ ...bound, text: `the feasibility radius of ${radius}` });
    }
  }

  /** `gap` gives what must be positive definite, for each LMI. */
  program(
    gap: (left: Numeric, right: Numeric, k: number) => Numeric,
    objective?: Objective,
    isStrict = true,
    more: Constraint[] = [],
  ): Program {
    const { around, place } = this.call;
    const constraints = this.lmis.flatMap(({ left, right, place }, k) => {
      const difference = gap(left, right, k);
      return comparisonOf(around, [semidefinite(difference)], difference, place, isStrict)
        .constraints;
    });
    const program = new Program(
      around.unknowns,
      place.line,
      [...constraints, ...this.bounds, ...more],
      objective,
    );
    program.variables = around.unknowns.variablesAmong(program.occurring);
    return program;
  }

  /** Empty without a solution. */
  decisionsIn({ solution }: Reply): Numeric<number> {
    return solution
      ? column(this.system.decisions.map((decision) => valueAt(decision, solution.x)))
      : (empty() as Numeric<number>);
  }

  /** The least t with left ⪯ right + tI in every LMI. */
  shiftAt(x: Numeric<number>): number {
    const largest = ({ left, right }: (typeof this.lmis)[0]) =>
      hermitianEigen(
        atDecisions(this.system, minus(left, right), x.items),
        this.call.name,
      ).values.at(-1) ?? NaN;
    return Math.max(...this.lmis.map(largest));
  }
}

const rightMinusLeft = (left: Numeric, right: Numeric) => minus(right, left);
const aside = (program: Program) => Object.assign(program, { isAside: true });

/** The verdict is that of the strict LMIs. `tmin` is negative exactly when they were met. */
export function* feasp(call: Call): Steps<Value[]> {
  const question = new Question(call, 1);
  const target = Math.min(call.isSet(2) ? call.number(2) : 0, 0);
  const program = question.program(rightMinusLeft);
  const reply = yield program;
  const isFeasible = reply.status === "solved";
  // No t may be called positive or negative on the strength of rounding alone.
  const answer = (x: Numeric<number>) => [
    scalar(
      isFeasible
        ? Math.min(question.shiftAt(x), -Number.MIN_VALUE)
        : Math.max(question.shiftAt(x), Number.EPSILON),
    ),
    x,
  ];
  const found = reply.solution
    ? question.decisionsIn(reply)
    : column(question.system.decisions.map(() => 0));
  if (isFeasible ? question.shiftAt(found) <= target : isHomogeneous(program.constraints))
    return answer(found);

  const { around } = call;
  const t = around.unknowns.add({ name: "t" });
  const floor = compare(around, "plain", {
    operator: ">=",
    sides: [scalar(t), scalar(2 * target)],
    span: call.site,
  }).constraints;
  const shifted = (left: Numeric, right: Numeric) =>
    plus(minus(right, left), timesIdentity(t, left.dims[0]));
  const best = yield aside(question.program(shifted, { maximize: false, value: t }, false, floor));
  const x = best.solution ? question.decisionsIn(best) : found;
  return answer(question.shiftAt(x) < question.shiftAt(found) ? x : found);
}

export function* mincx(call: Call): Steps<Value[]> {
  const question = new Question(call, 2);
  const [costs, { decisions }] = [call.real(1).items, question.system];
  if (costs.length !== decisions.length)
    throw new Mistake(
      `the system has ${decisions.length} decision variables, but c has ${costs.length} entries`,
    );
  const objective = objectiveOf(call.around, product(row(costs), column(decisions)), false);
  const reply = yield question.program(rightMinusLeft, objective);
  return [reply.solution ? scalar(reply.objective ?? NaN) : empty(), question.decisionsIn(reply)];
}

/** The least λ with left < λ · right in the last LMIs, by bisection between ends that are found first. */
export function* gevp(call: Call): Steps<Value[]> {
  const question = new Question(call, 2);
  const first = question.lmis.length - call.integer(1);
  if (first < 0 || first >= question.lmis.length)
    throw new Mistake(
      `gevp needs the number of LMIs that hold λ, from 1 to ${question.lmis.length}`,
    );
  const ends = { lower: -1, upper: 1 };
  const plainAt = (value: number) =>
    question.program((left, right, k) => minus(k < first ? right : scaled(right, value), left), {
      maximize: false,
      value,
    });
  const at = (value: number): Program =>
    Object.assign(plainAt(value), {
      bisection: { name: "λ", ...ends, value, direction: -1, at } as const,
    });
  function* isFeasible(value: number): Steps<boolean> {
    const { unknowns, line, constraints } = plainAt(value);
    return (yield aside(new Program(unknowns, line, constraints))).status === "solved";
  }
  while (ends.upper < FARTHEST && !(yield* isFeasible(ends.upper))) ends.upper *= 100;
  while (ends.lower > -FARTHEST && ends.upper === 1 && (yield* isFeasible(ends.lower)))
    ends.lower *= 100;
  const reply = yield at(ends.upper);
  return [reply.solution ? scalar(reply.objective ?? NaN) : empty(), question.decisionsIn(reply)];
}
