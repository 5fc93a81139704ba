import { YALMIP_EXPONENTIALS } from "../../built-ins/exponentials.ts";
import { scalar } from "../../../modelling/arrays/array.ts";
import { isHermitian } from "../../../modelling/arrays/symmetry.ts";
import { logDet, rootOfDeterminant } from "../../../modelling/atoms/means.ts";
import { Mistake, Unsupported } from "../../../modelling/mistake.ts";
import { geoMean, symmetricOperand } from "../../built-ins/convex.ts";
import { ANY, type Call, type Library, type Surroundings, unary } from "../../interpreter/call.ts";
import type { Dialect } from "../../interpreter/language.ts";
import { isEmpty, struct, text, type Value } from "../../values/value.ts";
import { assignValues, check, dual, valueOf } from "./answers.ts";
import { BlockVariable } from "./blkvar.ts";
import { cone, constraintsOf } from "./clauses.ts";
import { ConstraintList } from "./constraint-list.ts";
import { sdpvar } from "./sdpvar.ts";
import { optimize, Optimizer, PROBLEMS } from "./solving.ts";

const hasNamedSolver = new WeakSet<Surroundings>();

/** The script can read its settings back, but they change nothing. */
function sdpsettings(call: Call): Value {
  const { around, operands } = call;
  const [first] = operands;
  const given = first?.kind === "struct" ? first.fields : [];
  const settings = struct(
    { solver: text(""), verbose: scalar(1), ...Object.fromEntries(given) },
    true,
  );
  for (let k = Number(call.text(0) === undefined); k < operands.length; k += 2) {
    const [name, value] = [call.requiredText(k).toLowerCase(), operands.at(k + 1)];
    if (!value) throw new Mistake("sdpsettings needs pairs of a name and a value");
    settings.fields.set(name, value);
    if (name !== "solver" || value.kind !== "text" || !value.text || hasNamedSolver.has(around))
      continue;
    hasNamedSolver.add(around);
    around.print(`(Conewalk solves this in place of ${value.text}, with its own options.)\n`);
  }
  return settings;
}

/** Once the way to state a constraint, and otherwise a matter of plots. */
function set(call: Call): Value {
  const [first, tag] = call.operands;
  if (first instanceof ConstraintList) return tag ? first.tagged(tag) : first;
  if (!first || (!tag && isEmpty(first))) return ConstraintList.of([]);
  if (first.kind === "object")
    throw new Mistake(
      `set is not supported for ${first.description}; assign its property, as in sys.Ts = 0.1`,
    );
  throw new Unsupported("set is skipped, as all plotting is, so it gives no value", true);
}

/** Within a CVX model, a variable stays what it is. */
const double = unary((call) =>
  call.around.isModelling
    ? { ...call.numeric(0), logical: false }
    : valueOf(call.numeric(0), call.around),
);

const FUNCTIONS: Library = {
  sdpvar: [0, ANY, sdpvar],
  blkvar: [0, 0, () => new BlockVariable()],
  optimize: [1, 3, optimize],
  solvesdp: [1, 3, optimize],
  optimizer: [5, 5, (call) => new Optimizer(call)],
  sdpsettings: [0, ANY, sdpsettings],
  value: unary(({ operands, around }) => valueOf(operands[0], around)),
  double,
  check: unary(check),
  checkset: unary(check),
  dual: unary(dual),
  assign: [2, 2, assignValues],
  set: [0, ANY, set],
  cone: [1, 2, cone],
  ...YALMIP_EXPONENTIALS,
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

export const YALMIP: Dialect = {
  name: "YALMIP",
  functions: FUNCTIONS,
  solves: ["optimize", "solvesdp", "optimizer"],
  lasting: ["assign"],
  compare: constraintsOf,
};
