import type { ProblemFile } from "./formats/problem-file.ts";
import { open } from "./open.ts";
import { DEFAULT_OPTIONS, type Options } from "./problem/options.ts";
import type { Outcome, RunControls, StopSignal } from "./problem/outcome.ts";
import type { Point } from "./problem/point.ts";
import { type Repeats, type Result, retimed } from "./problem/result.ts";
import { run } from "./run.ts";
import { filledTo, type Phase, takePhases } from "./solver/profile.ts";

// Fair times. Runs go one after another, and short ones are then repeated in turn, since the first
// pays for compiling the solver and any may meet a busy moment.

/** A run that has been made once. */
export interface Entrant {
  options: Options;
  start?: Point;
  result: Pick<Result, "status" | "seconds">;
}

/** The repeats of a comparison stop after this long, or this many rounds. */
const BUDGET_SECONDS = 1;
const MOST_ROUNDS = 31;
const FEWEST_ROUNDS = 3;
/** A longer run is not repeated. */
const SHORT_SECONDS = 0.3;

/** A run with the `timing` of its one repeat, and its phases with presolve among them. */
export async function timedRun(
  file: ProblemFile,
  options: Options,
  controls: RunControls,
  runOne = run,
): Promise<Outcome & { whole: Result; phases: Phase[] }> {
  takePhases();
  const outcome = await runOne(file, options, controls);
  const whole = outcome.result;
  const { presolve, phases } = takePhases();
  const median = Math.max(0, whole.seconds - presolve);
  const own = filledTo(median, phases, "Set-up and checks");
  const timing = {
    ...{ median, least: median, most: median, repeats: 1 },
    phases: own.map(({ name, seconds }) => ({ name, seconds })),
  };
  // A model's rows are those of one of its solves, on that solve's own clock.
  const offset = file.driver ? 0 : presolve;
  const rowSeconds = whole.iterations.map((row) => Math.max(0, row.seconds - offset));
  return {
    ...{ ...outcome, whole, result: retimed(whole, { timing, rowSeconds }) },
    phases: filledTo(whole.seconds, phases, "Presolve, set-up, checks"),
  };
}

export function isShort({ result }: Entrant): boolean {
  return result.seconds < SHORT_SECONDS && result.status !== "cancelled";
}

/** Gives what was found for each entrant, or null for one that was not repeated. */
export async function repeatInTurn(
  file: ProblemFile,
  entrants: Entrant[],
  signal?: StopSignal,
): Promise<(Repeats | null)[]> {
  const samples = entrants.map((): Result[] => []);
  const turns = [...entrants.entries()].filter(([, entrant]) => isShort(entrant));
  const deadline = performance.now() + 1000 * BUDGET_SECONDS;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (round >= FEWEST_ROUNDS && performance.now() > deadline) break;
    for (const [k, { options, start }] of turns) {
      const { result } = await timedRun(
        file,
        { ...options, verify: false },
        { initial: start, signal },
      );
      if (signal?.aborted) return entrants.map(() => null);
      samples[k].push(result);
    }
    turns.push(...turns.splice(0, 1));
  }
  return samples.map(summarise);
}

function summarise(samples: Result[]): Repeats | null {
  // The solver is still being compiled during the first rounds.
  const kept = samples.slice(samples.length / 4).sort((a, b) => a.seconds - b.seconds);
  const middle = kept.at((kept.length - 1) / 2);
  if (!middle?.timing) return null;
  const [least, most] = [kept[0].seconds, kept[kept.length - 1].seconds];
  return {
    timing: { ...middle.timing, least, most, repeats: kept.length },
    rowSeconds: middle.iterations.map((row) => row.seconds),
  };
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
