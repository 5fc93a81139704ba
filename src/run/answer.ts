import type { ProblemFile } from "../formats/problem-file.ts";
import type { Options } from "../problem/options.ts";
import type { AnyOutcome, RunControls } from "../problem/outcome.ts";
import { solveCompactly } from "../solver/solve.ts";

/** Answers whatever the file asks, once. */
export function run(
  file: ProblemFile,
  options: Options,
  controls: RunControls = {},
): Promise<AnyOutcome> {
  return file.driver ? file.driver(options, controls) : solveCompactly(file, options, controls);
}
