import {
  column,
  hasVariables,
  mapEntries,
  type Numeric,
  pagesOf,
  scalar,
} from "../../../modelling/arrays/array.ts";
import { hermitianEigen } from "../../../modelling/arrays/eigen.ts";
import { Linear } from "../../../modelling/arrays/linear.ts";
import { type Constant, modulus, re } from "../../../modelling/arrays/scalar.ts";
import { isHermitian } from "../../../modelling/arrays/symmetry.ts";
import { logDet, rootOfDeterminant } from "../../../modelling/atoms/means.ts";
import { vectorNorm } from "../../../modelling/atoms/norms.ts";
import { Mistake, Unsupported } from "../../../modelling/mistake.ts";
import { Program, type Reply, type Steps } from "../../../modelling/program.ts";
import { compare, type Comparison, objectiveOf } from "../../../modelling/relations.ts";
import type { Status } from "../../../problem/result.ts";
import { geoMean, symmetricOperand } from "../../built-ins/convex.ts";
import { areEqual } from "../../built-ins/queries.ts";
import { ANY, type Call, type Library, type Surroundings, unary } from "../../interpreter/call.ts";
import { joinConstraints } from "../../values/concatenate.ts";
import { printf } from "../../values/printf.ts";
import {
  asNumeric,
  type Constraints,
  isEmpty,
  struct,
  text,
  type Value,
} from "../../values/value.ts";
import { assembled, blkvar, sdpvar } from "./sdpvar.ts";

/** `sol.problem` and `sol.info` */
const PROBLEMS: Record<Status, [code: number, info: string]> = {
  solved: [0, "Successfully solved"],
  primal_infeasible: [1, "Infeasible problem"],
  dual_infeasible: [2, "Unbounded objective function"],
  limit_reached: [3, "Maximum iterations or time limit exceeded"],
  inaccurate: [4, "Numerical problems"],
  ill_posed: [4, "Numerical problems"],
  cancelled: [16, "User terminated"],
};

/** The last solve of each comparison. */
const replies = new WeakMap<Comparison, Reply>();
const tags = new WeakMap<Comparison, string>();
const hasNamedSolver = new WeakSet<Surroundings>();

/** `F + G` and `F & G` */
export function combineConstraints(operator: string, left: Value, right: Value): Value {
  if (operator === "+" || operator === "&") return joinConstraints([left, right]);
  throw new Mistake(`${operator} does not apply to constraints; list them as in [F, G]`);
}

/** `(P >= 0):'name'` */
export function tagged(list: Constraints, tag: Value): Value {
  if (tag.kind !== "text") throw new Mistake("the tag of a constraint must be text");
  for (const item of list.items) tags.set(item, tag.text);
  return list;
}

export function selectConstraints(list: Constraints, tag: string): Value {
  const items = list.items.filter((item) => tags.get(item) === tag);
  if (items.length === 0) throw new Mistake(`no constraint has the tag '${tag}'`);
  return { ...list, dims: [items.length, 1], items };
}

const listIn = (call: Call) => joinConstraints(call.operands.slice(0, 1)).items;

/** The objective is the call's second operand. */
function* solve(call: Call, list: Comparison[], { line } = call.place): Steps<Reply> {
  const { around } = call;
  const given = call.has(1) ? call.numeric(1) : undefined;
  if (list.length === 0 && !(given && hasVariables(given)))
    throw new Mistake(`${call.name} has no constraint and no objective`);
  const constraints = [...new Set(list)].flatMap((comparison) => comparison.constraints);
  const objective = given && hasVariables(given) ? objectiveOf(around, given, false) : undefined;
  const program = new Program(around.unknowns, line, constraints, objective);
  program.variables = around.unknowns.variablesAmong(program.occurring);
  const reply = yield program;
  for (const comparison of list) replies.set(comparison, reply);
  return reply;
}

function* optimize(call: Call): Steps<Value[]> {
  const { status, seconds } = yield* solve(call, listIn(call));
  const [code, info] = PROBLEMS[status];
  const times = { solvertime: scalar(seconds), yalmiptime: scalar(0) };
  return [
    struct({ problem: scalar(code), info: text(`${info} (Conewalk)`), ...times }, "diagnostics"),
  ];
}

/** A function that fixes the parameters, solves, and gives the wanted values. */
function optimizer(call: Call): Value {
  const { around, operands } = call;
  const itemsOf = (values: Value[]) =>
    values.flatMap((value) => (value.kind === "cell" ? value.items : value)).map(asNumeric);
  const [list, parameters] = [listIn(call), itemsOf([operands[3]])];
  return {
    kind: "handle",
    *invoke(given, site) {
      const values = itemsOf(given);
      if (values.length !== parameters.length)
        throw new Mistake(
          `this optimizer takes ${parameters.length} parameters, but has ${values.length}`,
        );
      const fixed = parameters.map((parameter, k) =>
        compare(around, "yalmip", "==", [parameter, values[k]], site),
      );
      const { status } = yield* solve(call, [...list, ...fixed], around.placeOf(site));
      return [valueOf(operands[4], around), scalar(PROBLEMS[status][0])].slice(
        0,
        site.outputs || 1,
      );
    },
  };
}

function valueOf(value: Value, around: Surroundings): Value {
  if (value.kind === "cell" && !value.isBlocks)
    return { ...value, items: value.items.map((item) => valueOf(item, around)) };
  return around.unknowns.evaluate(asNumeric(assembled(value)));
}

/** The smallest eigenvalue or entry. For an equality, minus the largest entry in size. */
function residual({ constraints }: Comparison, given: Numeric): number {
  const array = given as Numeric<Constant>;
  const kind = constraints.at(-1)?.kind;
  if (array.items.some((x) => Number.isNaN(re(x)))) return NaN;
  const margins =
    kind === "matrix"
      ? pagesOf(array).map((page) => hermitianEigen(page, "check").values[0])
      : array.items.map((x) => (kind === "equality" ? 0 - modulus(x) : re(x)));
  return margins.reduce((a, b) => Math.min(a, b), Infinity);
}

/** An infeasible problem has no point to check, so its residuals are −∞. */
function check(call: Call): Value[] {
  const list = listIn(call);
  const primal = list.map((item) =>
    replies.get(item)?.status === "primal_infeasible"
      ? -Infinity
      : residual(item, call.around.unknowns.evaluate(item.difference)),
  );
  if (call.site.outputs === 0) {
    list.forEach(({ constraints }, k) =>
      call.around.print(
        printf("%4d %12.5g  %s\\n", [k + 1, primal[k], constraints.at(0)?.text ?? ""]),
      ),
    );
    return [];
  }
  const dual = (item: Comparison) =>
    item.constraints.at(-1)?.kind === "equality" ? NaN : residual(item, dualOf(item));
  return [column(primal), column(call.outputs > 1 ? list.map(dual) : [])];
}

function dualOf(item: Comparison): Numeric {
  const reply = replies.get(item);
  return reply ? item.dualAt(reply) : mapEntries(item.difference, () => NaN);
}

/** Those of several constraints are stacked in one column. */
function dual(call: Call): Value {
  const duals = listIn(call).map(dualOf);
  return duals.length === 1 ? duals[0] : column(duals.flatMap(({ items }) => items));
}

function sdpsettings(call: Call): Value {
  const [first] = call.operands;
  const pairs = first?.kind === "struct" ? call.operands.slice(1) : call.operands;
  const solver = pairs.find((_, k) => k % 2 === 1 && areEqual(pairs[k - 1], text("solver")));
  if (solver?.kind === "text" && solver.text && !hasNamedSolver.has(call.around)) {
    hasNamedSolver.add(call.around);
    call.around.print(`(Conewalk solves this in place of ${solver.text}, with its own options.)\n`);
  }
  return struct({ solver: solver ?? text(""), verbose: scalar(1) }, "sdpsettings");
}

function assign(call: Call): Value[] {
  const [{ items }, values] = [call.numeric(0), call.real(1).items];
  items.forEach((entry, k) => {
    if (!(entry instanceof Linear) || entry.unknowns.length > 1) return;
    const [unknown] = entry.unknowns;
    call.around.unknowns.record([unknown], {
      [unknown]: ((values[k] ?? values[0]) - entry.constant) / entry.coefficients[0],
    });
  });
  return [];
}

/** Once the way to state a constraint, and otherwise a matter of plots. */
function set(call: Call): Value {
  const [first, tag] = call.operands;
  if (first?.kind === "constraints") return tag ? tagged(first, tag) : first;
  if (!first || (!tag && isEmpty(first))) return joinConstraints([]);
  throw new Unsupported("set is skipped, as all plotting is, so it gives no value", true);
}

/** ‖x‖ ≤ t, as cone(x, t) or cone([t; x]). */
function cone(call: Call): Value {
  const [t, ...x] = call.has(1)
    ? [...call.numeric(1).items, ...call.numeric(0).items]
    : call.numeric(0).items;
  const sides = [scalar(vectorNorm(call, x, 2)), scalar(t ?? 0)];
  return {
    kind: "constraints",
    dims: [1, 1],
    items: [compare(call.around, "yalmip", "<=", sides, call.site)],
  };
}

/** Within a CVX model, a variable stays what it is. */
const double = unary((call) =>
  call.around.isModelling
    ? { ...call.numeric(0), logical: false }
    : valueOf(call.numeric(0), call.around),
);

export const YALMIP: Library = {
  sdpvar: [0, ANY, sdpvar],
  blkvar: [0, 0, blkvar],
  optimize: [1, 3, optimize],
  solvesdp: [1, 3, optimize],
  optimizer: [5, 5, optimizer],
  sdpsettings: [0, ANY, sdpsettings],
  value: unary(({ operands, around }) => valueOf(operands[0], around)),
  double,
  check: unary(check),
  checkset: unary(check),
  dual: unary(dual),
  assign: [2, 2, assign],
  set: [0, ANY, set],
  cone: [1, 2, cone],
  logdet: unary((call) => scalar(logDet(call, symmetricOperand(call, 0)))),
  geomean: unary((call) =>
    call.hasVariables && isHermitian(call.numeric(0))
      ? scalar(rootOfDeterminant(call, call.numeric(0)))
      : geoMean(call),
  ),
  yalmip: [1, ANY, () => []],
  yalmiperror: [
    1,
    2,
    (call) =>
      text(
        Object.values(PROBLEMS).find(([code]) => code === call.number(0))?.[1] ?? "Unknown error",
      ),
  ],
};
