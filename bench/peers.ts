import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { inputAt, open } from "../src/open.ts";
import type { Problem } from "../src/problem/problem.ts";
import { score } from "../src/verify/dimacs.ts";
import { measure, type Measured } from "./process.ts";
import { CONEWALK, PEERS, type Solver } from "./solvers.ts";
import { geometricMean, printHead, printRow } from "./tables.ts";

export interface Contest {
  /** The SDPA file that the peers solve, and every answer is scored on. */
  path: string;
  /** What Conewalk is timed on, when that is another form of the same problem. */
  ownPath?: string;
}

export interface Entry extends Measured {
  iterations: number;
  error: number;
}

/** Only answers this accurate count towards the fastest peer. */
export const ACCURATE = 1e-6;
/** Short runs are repeated, for every solver alike, and the best time stands. */
const MOST_REPEATS = 3;
const REPEAT_BELOW_SECONDS = 1.5;
const LONG_SECONDS = 8;
const WRITING_SECONDS = 1;

/** Prints a Markdown table, a row at a time, and then the geometric means. */
export async function benchmarkPeers(contests: Contest[]): Promise<void> {
  const solvers = [CONEWALK, ...PEERS];
  console.log(
    `${cpus().length} × ${cpus()[0].model}. Cells: seconds, iterations, worst DIMACS error, peak MB.\n`,
  );
  printHead(["Problem", ...solvers.map(({ name }) => name), "Fastest peer ÷ Conewalk"]);

  const ratios: number[][] = [];
  for (const contest of contests) {
    const { problem } = await open(inputAt(contest.path));
    const [own, ...peers] = solvers.map((solver) => enter(solver, contest, problem));
    const counted = ({ seconds, error }: Entry) => (error <= ACCURATE ? seconds : Infinity);
    const lead = Math.min(...peers.map(counted)) / counted(own);
    ratios.push([...peers.map(({ seconds }) => seconds / own.seconds), lead]);
    printRow([basename(contest.path, ".dat-s"), ...[own, ...peers].map(cellOf), lead.toFixed(2)]);
  }

  console.log("\nGeometric mean of the time over Conewalk's:");
  [...PEERS.map(({ name }) => name), "fastest accurate peer"].forEach((name, k) => {
    const known = ratios.map((row) => row[k]).filter(Number.isFinite);
    console.log(`  ${name}: ${geometricMean(known)}`);
  });
}

export function cellOf({ seconds, iterations, error, megabytes }: Entry): string {
  return `${seconds.toFixed(2)}, ${iterations}, ${error.toExponential(0)}, ${megabytes.toFixed(0)}`;
}

/**
 * The first run writes its solution, to be scored. That takes time, so others are timed, unless it
 * is long and has no accurate answer to be timed for.
 */
export function enter(
  solver: Solver,
  { path, ownPath }: Contest,
  problem: Problem,
  cap = 3600,
): Entry {
  const folder = mkdtempSync(join(tmpdir(), "conewalk-bench-"));
  const run = (file: string, threads: number, limit: number, solution?: string) =>
    measure(solver.command(file, folder, threads, solution), folder, threads, limit);
  try {
    const solution = join(folder, "solution.txt");
    const scored = run(path, solver.threadCounts[0], cap + WRITING_SECONDS, solution);
    if (scored.seconds === Infinity) return { ...scored, iterations: NaN, error: NaN };
    const error = errorOf(solver, solution, problem);
    const isLong = scored.seconds > LONG_SECONDS;
    const timedPath = solver === CONEWALK ? (ownPath ?? path) : path;
    let best = timedPath === path ? scored : { ...scored, seconds: Infinity };
    const rounds = () => (best.seconds < REPEAT_BELOW_SECONDS ? MOST_REPEATS : 1);
    for (let round = 0; round < rounds() && !(isLong && error > ACCURATE); round++)
      // A long run is not hindered by its threads.
      for (const threads of solver.threadCounts.slice(0, isLong ? 1 : undefined)) {
        const timed = run(timedPath, threads, Math.min(cap, best.seconds));
        if (timed.seconds < best.seconds) best = timed;
      }
    const iterations = Number([...best.output.matchAll(solver.iterationLine)].at(-1)?.[1]);
    return { ...best, iterations, error };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function errorOf(solver: Solver, solution: string, problem: Problem): number {
  try {
    return score(problem, solver.readSolution(solution, problem), ACCURATE).worst;
  } catch (error) {
    console.error(`${solver.name} left no usable solution: ${String(error)}`);
    return Infinity;
  }
}
