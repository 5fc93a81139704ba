import type { ProblemFile } from "./formats/problem-file.ts";
import { open } from "./open.ts";
import { DEFAULT_OPTIONS, type Options } from "./problem/options.ts";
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
  runOne = run,
): AsyncGenerator<Outcome & { options: Options }> {
  for (const options of optionSets) {
    const controls = controlsFor(options);
    yield { options, ...(await runOne(file, options, controls)) };
    if (controls.signal?.aborted) return;
  }
}

/** An optimisation and a feasibility problem, which take different ways through the solver. */
const TINY = ["0 1 1 2 1\n", ""].map((cost) => `1\n1\n2\n1\n${cost}1 1 1 1 1\n1 1 2 2 1\n`);

/** Otherwise the first direction alone would pay for loading and compiling the solver. */
export async function warmUp({ method, precision }: Options): Promise<void> {
  for (const text of TINY) {
    const file = await open({ name: "warm-up", bytes: Buffer.from(text) });
    await run(file, { ...DEFAULT_OPTIONS, method, precision });
  }
}
