import {
  column,
  hasVariables,
  isScalar,
  type Numeric,
  numeric,
  row,
  sameDims,
  scalar,
  sizeText,
  withoutVariables,
} from "../../../modelling/arrays/array.ts";
import { joinArrays } from "../../../modelling/arrays/blocks.ts";
import { findAsymmetry, isHermitian } from "../../../modelling/arrays/symmetry.ts";
import { DataMistake, Mistake } from "../../../modelling/mistake.ts";
import { Program, type Reply, type Steps } from "../../../modelling/program.ts";
import { compare, type Comparison, objectiveOf } from "../../../modelling/relations.ts";
import type { Status } from "../../../problem/result.ts";
import type { Call } from "../../interpreter/call.ts";
import {
  asNumeric,
  cellRow,
  Instance,
  isEmpty,
  type Site,
  struct,
  text,
  type Value,
} from "../../values/value.ts";
import { type Clause, ConstraintList } from "./constraint-list.ts";

/** `sol.problem` and `sol.info` */
export const PROBLEMS: Record<Status, [code: number, info: string]> = {
  solved: [0, "Successfully solved"],
  primal_infeasible: [1, "Infeasible problem"],
  dual_infeasible: [2, "Unbounded objective function"],
  limit_reached: [3, "Maximum iterations or time limit exceeded"],
  inaccurate: [4, "Numerical problems"],
  ill_posed: [4, "Numerical problems"],
  cancelled: [16, "User terminated"],
};

/** The last solve of each comparison. */
export const replies = new WeakMap<Comparison, Reply>();

/** The call's first operand. */
export const clausesIn = (call: Call): Clause[] =>
  ConstraintList.joining(call.operands.slice(0, 1)).clauses;

const comparisonsIn = (call: Call) => [
  ...new Set(clausesIn(call).flatMap((clause) => clause.comparisons)),
];

/** The objective is the call's second operand. */
function programOf(call: Call, comparisons: Comparison[], line: number): Program {
  const { around } = call;
  const given = call.isSet(1) ? call.numeric(1) : undefined;
  const objective = given && hasVariables(given) ? objectiveOf(around, given, false) : undefined;
  if (comparisons.length === 0 && !objective)
    throw new Mistake(`${call.name} has no constraint and no objective`);
  const constraints = comparisons.flatMap((comparison) => comparison.constraints);
  const program = new Program(around.unknowns, line, constraints, objective);
  program.variables = around.unknowns.variablesAmong(program.occurring);
  return program;
}

export function* optimize(call: Call): Steps<Value[]> {
  const comparisons = comparisonsIn(call);
  const reply = yield programOf(call, comparisons, call.place.line);
  for (const comparison of comparisons) replies.set(comparison, reply);
  const [code, info] = PROBLEMS[reply.status];
  const times = { solvertime: scalar(reply.seconds), yalmiptime: scalar(0) };
  return [struct({ problem: scalar(code), info: text(`${info} (Conewalk)`), ...times }, true)];
}

const arraysIn = (values: Value[]) =>
  values.flatMap((value) => (value.kind === "cell" ? value.items : value)).map(asNumeric);

/** Fixes its parameters, solves, and gives the wanted values. It leaves the variables' values as they were. */
export class Optimizer extends Instance {
  readonly className = "optimizer";
  readonly description = "an optimizer";
  readonly remedy = "call it with the values of all its parameters";
  private readonly comparisons: Comparison[];
  private readonly parameters: Numeric[];
  private readonly wanted: Numeric[];

  constructor(private readonly call: Call) {
    super();
    this.comparisons = comparisonsIn(call);
    [this.parameters, this.wanted] = [3, 4].map((k) => arraysIn([call.operands[k]]));
    this.parameters = this.parameters.filter((parameter) => !isEmpty(parameter));
  }

  /** Values that stand side by side are a batch, with a solve for each. */
  override *index(indices: Value[], site: Site): Steps<Value[]> {
    const { call, parameters } = this;
    const { around } = call;
    const given = arraysIn(indices).filter((value) => parameters.length > 0 || !isEmpty(value));
    const count = this.batchSize(given);
    const results = this.wanted.map((): Numeric[] => []);
    const codes: number[] = [];
    for (let k = 0; k < count; k++) {
      const fixed = parameters.map((parameter, p) => {
        const { length } = parameter.items;
        const value = numeric(parameter.dims, (e) => given[p].items[k * length + e]);
        if (isHermitian(parameter) && !isScalar(parameter) && findAsymmetry(value))
          throw new DataMistake(
            `parameter ${p + 1} is symmetric, but its value is not; declare it 'full'`,
          );
        return compare(around, "yalmip", { operator: "==", sides: [parameter, value], span: site });
      });
      const program = programOf(call, [...this.comparisons, ...fixed], around.placeOf(site).line);
      const { status, solution } = yield Object.assign(program, { isRecorded: false });
      const occurs = new Set(program.occurring);
      const point = (unknown: number) =>
        solution && occurs.has(unknown) ? solution.x[unknown] : NaN;
      this.wanted.forEach((array, w) => results[w].push(around.unknowns.evaluateAt(array, point)));
      codes.push(PROBLEMS[status][0]);
    }
    return [arranged(results), row(codes)].slice(0, site.outputs || 1);
  }

  private batchSize(given: Numeric[]): number {
    const { parameters } = this;
    if (given.length !== parameters.length)
      throw new Mistake(
        `this optimizer takes ${parameters.length} parameters, but has ${given.length}`,
      );
    if (given.some(isEmpty)) this.refuse("leaving a parameter open");
    const count = given.length > 0 ? given[0].items.length / parameters[0].items.length : 1;
    parameters.forEach(({ dims }, p) => {
      const expected = dims.with(1, count * dims[1]);
      const fits = Number.isInteger(count) && (count === 1 || dims.length === 2);
      if (!fits || !sameDims(withoutVariables(given[p], "an optimizer").dims, expected))
        throw new Mistake(
          `parameter ${p + 1} is ${sizeText(dims)}, but its value is ${sizeText(given[p].dims)}; for a batch, put equally many values of each side by side`,
        );
    });
    return count;
  }
}

/** Several outputs come in a cell array. Of a single one, each solve of a batch gives a column. */
function arranged(results: Numeric[][]): Value {
  if (results.length !== 1) return cellRow(results.map((batch) => joinArrays(1, batch)));
  const [batch] = results;
  return batch.length === 1
    ? batch[0]
    : joinArrays(
        1,
        batch.map(({ items }) => column(items)),
      );
}
