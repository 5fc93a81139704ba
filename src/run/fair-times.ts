// Runs go one after another, and short ones are then repeated in turn, since the first pays for
// compiling the solver and any may meet a busy moment.
import type { ProblemFile } from "../formats/problem-file.ts";
import { open } from "../open.ts";
import { DEFAULT_OPTIONS, type Options } from "../problem/options.ts";
import type { RunControls, StopSignal } from "../problem/outcome.ts";
import type { Point } from "../problem/point.ts";
import type { Repeats } from "../problem/result.ts";
import { filledTo, takePhases } from "../engines/profile.ts";
import { run } from "./answer.ts";
import type { Trial } from "./request.ts";

/** A run that has been made once. It `isCold` if its process had not been warmed up. */
export type Entrant = NonNullable<Trial["earlier"]> & {
  options: Options;
  start?: Point;
  /** What the caller's own rule chose. Repeats take the same steps, and do not ask again. */
  choices?: unknown[];
};

/** The repeats of a comparison stop after this long, or this many rounds. */
const BUDGET_SECONDS = 1;
const MOST_ROUNDS = 31;
const FEWEST_ROUNDS = 3;
/** A run is not repeated if it took longer, or its checks did. Beside more, a cold start is noise. */
const MOST_SECONDS = { warm: 0.3, cold: 3, checks: 2 };

/** A run, its `times` as a comparison counts them, and its `phases` with nothing left out. */
export async function timedRun(file: ProblemFile, options: Options, controls: RunControls) {
  takePhases();
  const outcome = await run(file, options, controls);
  const { seconds, iterations } = outcome.result;
  const { presolve, checks, phases } = takePhases();
  const median = Math.max(0, seconds - presolve - checks);
  const own = filledTo(median, phases, "Set-up and checks");
  // A model's rows are those of one of its solves, on that solve's own clock.
  const offset = file.driver ? 0 : presolve;
  const times: Repeats = {
    timing: {
      ...{ median, least: median, most: median, repeats: 1, checks },
      phases: own.map(({ name, seconds }) => ({ name, seconds })),
    },
    rowSeconds: iterations.map((row) => Math.min(median, Math.max(0, row.seconds - offset))),
  };
  return { outcome, times, phases: filledTo(seconds, phases, "Presolve, set-up, checks") };
}

/** Gives the place and the times of each entrant that was repeated. */
export async function repeatInTurn(
  file: ProblemFile,
  entrants: (Entrant | undefined)[],
  signal?: StopSignal,
): Promise<[number, Repeats][]> {
  const isShort = ({ timing: { median, checks = 0 }, isCold }: Entrant) =>
    median < MOST_SECONDS[isCold ? "cold" : "warm"] && checks < MOST_SECONDS.checks;
  const turns = entrants.flatMap((entrant, k) =>
    entrant && isShort(entrant) ? { ...entrant, k, samples: [] as Repeats[] } : [],
  );
  const deadline = performance.now() + 1000 * BUDGET_SECONDS;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    if (round >= FEWEST_ROUNDS && performance.now() > deadline) break;
    for (const { options, start, choices = [], samples } of turns) {
      if (samples.some(({ timing }) => timing.median > 3 * MOST_SECONDS.warm)) continue;
      const left = choices.values();
      const rule =
        choices.length > 0 ? { name: "", choose: (): unknown => left.next().value } : undefined;
      const controls = { initial: start, signal, rule };
      samples.push((await timedRun(file, { ...options, verify: false }, controls)).times);
      if (signal?.aborted) return [];
    }
    turns.push(...turns.splice(0, 1));
  }
  return turns.sort((a, b) => a.k - b.k).map(({ k, samples }) => [k, summarise(samples)]);
}

function summarise(samples: Repeats[]): Repeats {
  // The solver is still being compiled during the first rounds.
  const kept = samples.slice(samples.length / 4).sort((a, b) => a.timing.median - b.timing.median);
  const middle = kept.at((kept.length - 1) / 2)!;
  const [least, most] = [kept[0].timing.median, kept[kept.length - 1].timing.median];
  return { ...middle, timing: { ...middle.timing, least, most, repeats: kept.length } };
}

/** An optimisation and a feasibility problem, which take different ways through the solver. */
const TINY = ["0 1 1 2 1\n", ""].map((cost) => `1\n1\n2\n1\n${cost}1 1 1 1 1\n1 1 2 2 1\n`);

/** Otherwise a process's first run alone would pay for loading and compiling the solver. */
export async function warmUp({ method, precision }: Options): Promise<void> {
  for (const text of TINY.splice(0)) {
    const file = await open({ name: "warm-up", bytes: Buffer.from(text) });
    await run(file, { ...DEFAULT_OPTIONS, method, precision });
  }
}
