import type { Dialect } from "../../interpreter/language.ts";
import { CvxStatements } from "./statements.ts";

export const CVX: Dialect = {
  name: "CVX",
  functions: {},
  words: ["cvx_begin", "cvx_end", "cvx_optval", "cvx_status"],
  solves: ["cvx_end"],
  lasting: ["cvx_begin"],
  statements: (evaluator, trial) => new CvxStatements(evaluator, trial),
};
