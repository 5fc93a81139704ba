import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { inputAt, open } from "../src/open.ts";
import { type Result, worstError } from "../src/problem/result.ts";
import { bestOfClarabel } from "./clarabel.ts";
import { measure } from "./process.ts";
import { CONEWALK } from "./solvers.ts";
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
    const own = await bestOf(() => runConewalk(path, folder));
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

function runConewalk(path: string, folder: string): Entry {
  const { output, megabytes } = measure(
    [...CONEWALK.command(path, folder, 2), "--json"],
    folder,
    2,
  );
  const result = JSON.parse(output) as Result;
  const { seconds, status, iterations } = result;
  const figures = [
    seconds.toFixed(2),
    iterations.length - 1,
    worstError(result).toExponential(0),
    megabytes.toFixed(0),
  ];
  return { seconds, isSolved: status === "solved", cell: figures.join(", ") };
}
