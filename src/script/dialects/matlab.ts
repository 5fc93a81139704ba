import { EXPONENTIALS } from "../built-ins/exponentials.ts";
import { CONSTRUCTION } from "../built-ins/construction.ts";
import { CONTAINERS } from "../built-ins/containers.ts";
import { CONVEX } from "../built-ins/convex.ts";
import { DATA_FILES } from "../built-ins/data-files.ts";
import { ELEMENTWISE } from "../built-ins/elementwise.ts";
import { LINEAR_ALGEBRA } from "../built-ins/linear-algebra.ts";
import { NORMS } from "../built-ins/norms.ts";
import { QUADRATICS } from "../built-ins/quadratics.ts";
import { QUERIES } from "../built-ins/queries.ts";
import { RANDOM } from "../built-ins/random.ts";
import { REARRANGING } from "../built-ins/rearranging.ts";
import { REDUCTIONS } from "../built-ins/reductions.ts";
import { STATISTICS } from "../built-ins/statistics.ts";
import { TEXT } from "../built-ins/text.ts";
import { WORKSPACE } from "../built-ins/workspace.ts";
import type { Dialect } from "../interpreter/language.ts";

export const MATLAB: Dialect = {
  name: "MATLAB",
  functions: {
    ...CONSTRUCTION,
    ...REARRANGING,
    ...QUERIES,
    ...ELEMENTWISE,
    ...REDUCTIONS,
    ...STATISTICS,
    ...RANDOM,
    ...LINEAR_ALGEBRA,
    ...TEXT,
    ...CONTAINERS,
    ...WORKSPACE,
    ...DATA_FILES,
  },
  lasting: ["load", "eval", "evalin", "assignin"],
};

/** CVX and YALMIP share these, and MATLAB has some of them for data. */
export const CONVEX_FUNCTIONS: Dialect = {
  name: "convex",
  functions: { ...NORMS, ...QUADRATICS, ...CONVEX, ...EXPONENTIALS },
};
