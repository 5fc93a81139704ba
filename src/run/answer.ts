import type { ProblemFile } from "../formats/problem-file.ts";
import type { Options } from "../problem/options.ts";
import type { Outcome, RunControls } from "../problem/outcome.ts";
import { solve } from "../solver/solve.ts";

/** Answers whatever the file asks, once. */
export function run(
  file: ProblemFile,
  options: Options,
  controls: RunControls = {},
): Promise<Outcome> {
  return file.driver ? file.driver(options, controls) : solve(file, options, controls);
}
