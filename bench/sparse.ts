import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { inputAt, open } from "../src/open.ts";
import { bestOfClarabel } from "./clarabel.ts";
import { cellOf } from "./peers.ts";
import { runConewalk } from "./solvers.ts";
import { bestOf, type Entry, geometricMean } from "./tables.ts";

const MOST_SECONDS = 150;

/** Conewalk beside Clarabel, on each problem in a folder. `python` must have Clarabel. */
export async function benchmarkSparse(problems: string, python: string): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "conewalk-bench-"));
  console.log(
    `${cpus().length} × ${cpus()[0].model}. Cells: seconds, iterations, worst DIMACS error, peak MB.\n`,
  );
  console.log("| Problem | Conewalk | Clarabel | Clarabel ÷ Conewalk |\n| --- | --- | --- | --- |");
  const ratios: number[] = [];
  for (const name of readdirSync(problems).sort()) {
    const path = join(problems, name);
    const file = await open(inputAt(path));
    const own = await bestOf(() => ownEntry(path, folder));
    const peer = await bestOfClarabel(python, file, folder, MOST_SECONDS);
    const ratio = own.isSolved ? peer.seconds / own.seconds : 0;
    if (peer.isSolved) ratios.push(ratio);
    console.log(
      `| ${name.split(/\.[a-z]/)[0]} | ${own.cell} | ${peer.cell} | ${peer.isSolved ? ratio.toFixed(2) : ""} |`,
    );
  }
  console.log(`\nGeometric mean ${geometricMean(ratios)}`);
  rmSync(folder, { recursive: true });
}

function ownEntry(path: string, folder: string): Entry {
  const run = runConewalk(path, folder);
  if (!run) return { seconds: Infinity, isSolved: false, cell: "cut off" };
  const { seconds, status } = run.result;
  return { seconds, isSolved: status === "solved", cell: cellOf({ ...run, seconds }) };
}
