import { hasVariables, scalar } from "../../../modelling/arrays/array.ts";
import type { Reply } from "../../../modelling/program.ts";
import type { Status } from "../../../problem/result.ts";
import type { Surroundings } from "../../interpreter/call.ts";
import { text, type Value } from "../../values/value.ts";

const STATUS_WORDS: Partial<Record<Status, string>> = {
  solved: "Solved",
  primal_infeasible: "Infeasible",
  dual_infeasible: "Unbounded",
};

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
      case "constraints":
        return value.items[0]?.dualAt(reply) ?? value;
      case "cell":
        return { ...value, items: value.items.map(substitute) };
      case "struct":
        return {
          ...value,
          fields: new Map([...value.fields].map(([name, field]) => [name, substitute(field)])),
        };
      case "function":
        return { ...value, captured: value.captured.copy().replaceAll(substitute) };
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
