import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { convert } from "../src/formats/convert.ts";
import { writeAtomically } from "../src/formats/files.ts";
import { pairFile } from "../src/formats/problem-file.ts";
import type { Target } from "../src/formats/targets.ts";
import type { Problem } from "../src/problem/problem.ts";
import { chain, maxCut, springs, theta } from "./families.ts";
import { measure } from "./process.ts";
import { CONEWALK } from "./solvers.ts";

const FAMILIES: [string, (size: number) => Problem, number[], Target?][] = [
  ["max-cut, n", maxCut, [300, 1000, 3000]],
  ["theta, m", theta, [500, 1600, 5000]],
  ["3×3 blocks", chain, [3000, 10_000, 30_000]],
  ["quadratic cones", springs, [3000, 10_000, 30_000, 100_000], "cbf"],
];

/** Interior point's time and memory over a tenfold range of n, of m, and of the number of cones. */
export function benchmarkScaling(): void {
  const folder = mkdtempSync(join(tmpdir(), "conewalk-bench-"));
  const path = join(folder, "problem");
  console.log(
    "| Family | Size | Verdict | Iterations | Seconds | Peak MB |\n| --- | --- | --- | --- | --- | --- |",
  );
  for (const [name, make, sizes, target = "sdpa"] of FAMILIES)
    for (const size of sizes) {
      writeAtomically(path, convert(pairFile(make(size)), target).chunks);
      const { seconds, megabytes, output } = measure(
        [...CONEWALK.command(path, folder, 2), "--method", "interior-point"],
        folder,
        2,
      );
      const iterations = [...output.matchAll(CONEWALK.iterationLine)].at(-1)?.[1];
      const verdict = /^Solved/m.test(output) ? "solved" : "not solved";
      console.log(
        `| ${[name, size, verdict, iterations, seconds.toFixed(2), megabytes.toFixed(0)].join(" | ")} |`,
      );
    }
  rmSync(folder, { recursive: true });
}
