import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../src/package-root.ts";
import type { Result } from "../src/problem/result.ts";
import { measure } from "./process.ts";
import { geometricMean, printHead, printRow } from "./tables.ts";

const PROBLEMS = [
  "max_cut 20000",
  "spin_glass 20",
  "completion 5000",
  "theta 500",
  "max_cut 100000",
];
/** LoRADS is timed on the first so many. */
const WITH_PEER = 3;

interface Setup {
  /** With generate.py, which writes the problems, and score.py, which judges the answers. */
  tools: string;
  python: string;
  /** The path of a built LoRADS. */
  lorads?: string;
  only?: string;
  cap: number;
}

/** Problems that are too large for interior point, at default settings. Times include writing the solution. */
export function benchmarkLarge({ tools, python, lorads, only, cap }: Setup): void {
  const folder = mkdtempSync(join(tmpdir(), "conewalk-bench-"));
  const [path, solution] = ["problem.dat-s", "solution.mat"].map((name) => join(folder, name));
  const tool = (name: string, ...args: string[]) =>
    measure([python, "-B", join(tools, name), ...args], folder, 1).output;
  const ratios: number[] = [];
  printHead([
    "Problem",
    "Method",
    "Seconds",
    "Peak MB",
    "Worst error",
    "LoRADS",
    "LoRADS ÷ Conewalk",
  ]);
  for (const [k, name] of PROBLEMS.entries()) {
    if (only && !only.split(",").some((word) => name.startsWith(word))) continue;
    tool("generate.py", ...name.split(" "), path);
    const command = [
      packagePath("bin/conewalk.js"),
      "solve",
      path,
      "--solution",
      solution,
      "--json",
    ];
    const own = measure([process.execPath, ...command], folder, 2, cap);
    if (own.seconds === Infinity) {
      printRow([name, "", `> ${cap}`, "", "", "", ""]);
      continue;
    }
    const { method } = JSON.parse(own.output) as Result;
    const { worst } = JSON.parse(tool("score.py", path, solution)) as { worst: number };
    const peer =
      lorads && k < WITH_PEER ? Math.min(cap, measure([lorads, path], folder, 2, cap).seconds) : 0;
    if (peer) ratios.push(peer / own.seconds);
    printRow([
      ...[name, method, own.seconds.toFixed(2), own.megabytes.toFixed(0), worst.toExponential(0)],
      ...(peer
        ? [`${peer === cap ? "> " : ""}${peer.toFixed(2)}`, (peer / own.seconds).toFixed(2)]
        : ["", ""]),
    ]);
  }
  if (ratios.length > 0) console.log(`\nGeometric mean ${geometricMean(ratios)}`);
  rmSync(folder, { recursive: true });
}
