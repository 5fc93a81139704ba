import type { ProblemFile } from "./formats/problem-file.ts";
import type { Options } from "./problem/options.ts";
import type { Outcome, RunControls } from "./problem/outcome.ts";
import { run } from "./run.ts";

/**
 * Runs one problem under each set of options, one after another so that times are fair. An abort
 * ends the current run and skips the rest.
 */
export async function* compare(
  file: ProblemFile,
  optionSets: Options[],
  controlsFor: (options: Options) => RunControls = () => ({}),
): AsyncGenerator<Outcome & { options: Options }> {
  for (const options of optionSets) {
    const controls = controlsFor(options);
    yield { options, ...(await run(file, options, controls)) };
    if (controls.signal?.aborted) return;
  }
}
