import { hasVariables, scalar } from "../../../modelling/arrays/array.ts";
import type { Reply } from "../../../modelling/program.ts";
import type { Comparison } from "../../../modelling/relations.ts";
import type { Status } from "../../../problem/result.ts";
import type { Surroundings } from "../../interpreter/call.ts";
import type { Item } from "../../values/items.ts";
import { Instance, text, type Value } from "../../values/value.ts";

const STATUS_WORDS: Partial<Record<Status, string>> = {
  solved: "Solved",
  primal_infeasible: "Infeasible",
  dual_infeasible: "Unbounded",
};

/** Holds the place of a constraint's dual variable until `cvx_end`. */
export class PendingDual extends Instance {
  readonly className = "cvxdual";
  readonly description = "a dual variable before the solve";
  readonly remedy = "move this after cvx_end";

  constructor(readonly comparison: Comparison) {
    super();
  }
}

/** What `cvx_end` leaves: numbers wherever variables were, dual variables, and the status. */
export function bringIntoScope({ scope, unknowns }: Surroundings, reply: Reply): void {
  const { program, status, solution, objective, seconds } = reply;
  const done = new Map<Value, Value>();
  const substitute = (value: Value): Value => {
    const result = done.get(value) ?? withNumbers(value);
    done.set(value, result);
    return result;
  };
  const withNumbers = (value: Value): Value => {
    switch (value.kind) {
      case "numeric":
        return hasVariables(value) ? unknowns.evaluate(value, solution ? 0 : NaN) : value;
      case "object":
        return value instanceof PendingDual ? value.comparison.dualAt(reply) : value;
      case "array":
        return { ...value, items: value.items.map(substitute) as Item[] };
      case "cell":
        return { ...value, items: value.items.map(substitute) };
      case "struct":
        return {
          ...value,
          fields: new Map([...value.fields].map(([name, field]) => [name, substitute(field)])),
        };
      case "handle":
        return value.replacing?.(substitute) ?? value;
      default:
        return value;
    }
  };
  scope.replaceAll(substitute);
  const worst = program.objective?.maximize ? -Infinity : Infinity;
  const unsolved =
    status === "primal_infeasible" ? worst : status === "dual_infeasible" ? -worst : NaN;
  scope.set("cvx_optval", scalar(solution ? (objective ?? 0) : unsolved));
  scope.set(
    "cvx_status",
    text(STATUS_WORDS[status] ?? (solution ? "Inaccurate/Solved" : "Failed")),
  );
  scope.set("cvx_cputime", scalar(seconds));
}
