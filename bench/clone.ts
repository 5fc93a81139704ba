import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { packagePath } from "../src/package-root.ts";
import type { Result } from "../src/problem/result.ts";
import { measure } from "./process.ts";
import { geometricMean, printHead, printRow } from "./tables.ts";

/** The two take turns, for so many `rounds` or `seconds`. */
const REPEATS = { rounds: 7, seconds: 4 };

/** This clone beside another that has been built, to show what a change has gained or lost. */
export function benchmarkClone(clone: string, paths: string[], cap: number): void {
  const folder = mkdtempSync(join(tmpdir(), "conewalk-bench-"));
  const ratios: number[] = [];
  printHead(["Problem", "This clone", "The other", "Other ÷ this"]);
  for (const path of paths) {
    const sides = [packagePath(), clone].map((root) => ({ root, seconds: cap, status: "cut off" }));
    for (let round = 0, spent = 0; round < REPEATS.rounds && spent < REPEATS.seconds; round++)
      for (const side of sides) {
        const command = [join(side.root, "bin/conewalk.js"), "solve", path, "--json"];
        const { seconds, output } = measure([process.execPath, ...command], folder, 2, cap);
        spent += seconds;
        if (seconds < side.seconds)
          Object.assign(side, { seconds, status: (JSON.parse(output) as Result).status });
      }
    const ratio = sides[1].seconds / sides[0].seconds;
    ratios.push(ratio);
    const cells = sides.map(({ seconds, status }) => `${seconds.toFixed(2)}, ${status}`);
    printRow([basename(path), ...cells, ratio.toFixed(2)]);
  }
  console.log(`\nGeometric mean ${geometricMean(ratios)}`);
  rmSync(folder, { recursive: true });
}
