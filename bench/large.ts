import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../src/package-root.ts";
import type { Result } from "../src/problem/result.ts";
import { measure } from "./process.ts";
import { CONEWALK } from "./solvers.ts";
import { geometricMean, printHead, printRow } from "./tables.ts";

type Peer = "LoRADS" | "SCS";

/** Each with the peer that suits it. */
const PROBLEMS: [name: string, peer?: Peer][] = [
  ["max_cut 20000", "LoRADS"],
  ["spin_glass 20", "LoRADS"],
  ["completion 5000", "LoRADS"],
  ["theta 500", "SCS"],
  ["max_cut 100000"],
];

interface Setup {
  /** With generate.py, which writes the problems, and score.py, which judges the answers. */
  tools: string;
  python: string;
  /** The path of a built LoRADS. */
  lorads?: string;
  only?: string;
  cap: number;
}

/** Writes each problem in turn, over the one before. */
export function* largeProblems({ tools, python, only }: Setup) {
  const folder = mkdtempSync(join(tmpdir(), "conewalk-bench-"));
  const path = join(folder, "problem.dat-s");
  for (const [name, peer] of PROBLEMS) {
    if (only && !only.split(",").some((word) => name.startsWith(word))) continue;
    measure([python, "-B", join(tools, "generate.py"), ...name.split(" "), path], folder, 1);
    yield { name, peer, path, folder };
  }
  rmSync(folder, { recursive: true });
}

/** Problems that are too large for interior point, at default settings. Times include writing the solution. */
export function benchmarkLarge(setup: Setup): void {
  const { tools, python, cap } = setup;
  const ratios: number[] = [];
  printHead(["Problem", "Method", "Seconds", "Peak MB", "Worst error", "Peer", "Peer ÷ Conewalk"]);
  for (const { name, peer, path, folder } of largeProblems(setup)) {
    const solution = join(folder, "solution.mat");
    const own = measure([...CONEWALK.command(path, folder, 2, solution), "--json"], folder, 2, cap);
    if (own.seconds === Infinity) {
      printRow([name, "", `> ${cap}`, "", "", "", ""]);
      continue;
    }
    const { method } = JSON.parse(own.output) as Result;
    const score = measure([python, "-B", join(tools, "score.py"), path, solution], folder, 1);
    const { worst } = JSON.parse(score.output) as { worst: number };
    const ownCells = [name, method, own.seconds.toFixed(2), own.megabytes.toFixed(0)];
    const runs = peerRuns(peer, path, folder, setup).map(({ label, seconds }) => {
      const [capped, bound] = seconds === Infinity ? [cap, "> "] : [seconds, ""];
      return { label, capped, bound, ratio: capped / own.seconds };
    });
    if (peer === "LoRADS") ratios.push(...runs.map(({ ratio }) => ratio));
    printRow([
      ...[...ownCells, worst.toExponential(0)],
      runs.map(({ label, capped, bound }) => `${label} ${bound}${capped.toFixed(2)}`).join(", "),
      runs.map(({ ratio, bound }) => `${bound}${ratio.toFixed(2)}`).join(", "),
    ]);
  }
  if (ratios.length > 0) console.log(`\nAgainst LoRADS, geometric mean ${geometricMean(ratios)}`);
}

function peerRuns(peer: Peer | undefined, path: string, folder: string, setup: Setup) {
  const { python, lorads, cap } = setup;
  if (peer === "LoRADS" && lorads)
    return [{ label: peer, seconds: measure([lorads, path], folder, 2, cap).seconds }];
  if (peer !== "SCS") return [];
  return ["X", "y"].map((variable) => {
    const command = [python, "-B", packagePath("bench/scs_peer.py"), path, variable];
    return { label: `SCS in ${variable}`, seconds: secondsOfScs(command, folder, cap) };
  });
}

/** Without reading the file. It is infinite unless SCS says that it has solved the problem. */
function secondsOfScs(command: string[], folder: string, cap: number): number {
  const run = measure(command, folder, 2, cap);
  if (run.seconds === Infinity) return Infinity;
  const { status, seconds } = JSON.parse(run.output) as { status: string; seconds: number };
  return status === "solved" ? seconds : Infinity;
}
