import { Mistake, nearest, UnknownName } from "../../modelling/mistake.ts";
import type { Steps } from "../../modelling/program.ts";
import { SYSTEMS } from "../dialects/control/systems.ts";
import { LMI_LAB } from "../dialects/lmi-lab/lmi-lab.ts";
import { YALMIP } from "../dialects/yalmip/yalmip.ts";
import type { BuiltIn, Call } from "../interpreter/call.ts";
import { KEYWORDS } from "../syntax/tokens.ts";
import type { Value } from "../values/value.ts";
import { CONSTRUCTION } from "./construction.ts";
import { CONTAINERS } from "./containers.ts";
import { CONVEX } from "./convex.ts";
import { DATA_FILES } from "./data-files.ts";
import { ELEMENTWISE } from "./elementwise.ts";
import { LINEAR_ALGEBRA } from "./linear-algebra.ts";
import { NORMS } from "./norms.ts";
import { outsideMistake } from "./outside.ts";
import { QUADRATICS } from "./quadratics.ts";
import { QUERIES } from "./queries.ts";
import { REARRANGING } from "./rearranging.ts";
import { REDUCTIONS } from "./reductions.ts";
import { STATISTICS } from "./statistics.ts";
import { TEXT } from "./text.ts";
import { WORKSPACE } from "./workspace.ts";

/** By the topic under which the editor offers them. */
export const TOPICS = {
  MATLAB: {
    ...{
      ...CONSTRUCTION,
      ...REARRANGING,
      ...QUERIES,
      ...ELEMENTWISE,
      ...REDUCTIONS,
      ...STATISTICS,
    },
    ...{ ...LINEAR_ALGEBRA, ...SYSTEMS, ...TEXT, ...CONTAINERS, ...WORKSPACE, ...DATA_FILES },
  },
  convex: { ...NORMS, ...QUADRATICS, ...CONVEX },
  YALMIP,
  "LMI Lab": LMI_LAB,
};

export const FUNCTIONS = new Map(
  Object.values(TOPICS).flatMap((library) => Object.entries(library)),
);

/** `known` holds the names that the model has defined so far. */
export function unknownName(name: string, known: Iterable<string>, isCalled: boolean): Mistake {
  const outside = outsideMistake(name);
  // Without operands, gamma or step is more likely a variable that was never set.
  if (outside && (isCalled || outside.isQuiet)) return outside;
  if (name === "I") return new UnknownName("I is not defined; write eye(n) for an identity matrix");
  // Among short names, nearly any is one letter from another.
  const builtIns =
    name.length > 3 ? [...FUNCTIONS.keys(), ...KEYWORDS, "cvx_begin", "cvx_end"] : [];
  const near = nearest(name, [...known, ...builtIns.filter(({ length }) => length > 3)]);
  const what = isCalled ? "is neither defined nor a supported function" : "is not defined";
  const advice = isCalled
    ? `if it is yours, put ${name}.m beside the model`
    : "assign it, or declare it with variable, before this";
  return new UnknownName(`${name} ${what}; ${near ? `did you mean ${near}?` : advice}`, isCalled);
}

export function* callBuiltIn([fewest, most, run]: BuiltIn, call: Call): Steps<Value[]> {
  const { name, operands, outputs } = call;
  if (operands.length < fewest || operands.length > most) {
    const range = most === Infinity ? `at least ${fewest}` : `${fewest} to ${most}`;
    const allowed = fewest === most ? most : range;
    throw new Mistake(
      `${name} takes ${allowed} operand${most === 1 ? "" : "s"}, but has ${operands.length}`,
    );
  }
  const results = run(call);
  if ("kind" in results) return [results];
  return (Array.isArray(results) ? results : yield* results).slice(0, outputs);
}
