import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { type ConicProgram, dualOf, programOf } from "../src/conic/program.ts";
import { inputAt, open } from "../src/open.ts";
import { packagePath } from "../src/package-root.ts";
import { type Result, worstError } from "../src/problem/result.ts";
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
    const program = file.statement?.exported().program ?? programOf(file.problem, file.convention);
    const own = await bestOf(() => runConewalk(path, folder));
    // Clarabel does not dualise, so it gets whichever form it is faster on.
    let peer: Entry = { seconds: Infinity, isSolved: false, cell: "not solved" };
    for (const form of [dualOf(program), program]) {
      const limit = Math.min(MOST_SECONDS, 1.2 * peer.seconds + 10);
      const entry = await bestOf(() => runClarabel(python, form, folder, limit));
      if (entry.isSolved && entry.seconds < peer.seconds) peer = entry;
    }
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

function runClarabel(python: string, program: ConicProgram, folder: string, limit: number): Entry {
  const { sense, variables, rows, terms } = program;
  const path = join(folder, "program.json");
  const [row, variable, value] = [terms.row, terms.variable, terms.value].map((part) => [...part]);
  writeFileSync(
    path,
    JSON.stringify({ sense, variables: variables.cones, rows: rows.cones, row, variable, value }),
  );
  const command = [
    python,
    packagePath("bench/clarabel_peer.py"),
    path,
    (totalmem() / 2).toFixed(0),
  ];
  const { output, megabytes } = measure(command, folder, 2, limit);
  if (!output) return { seconds: Infinity, isSolved: false, cell: "" };
  const { status, seconds, iterations } = JSON.parse(output) as {
    status: string;
    seconds: number;
    iterations: number;
  };
  const cell = `${seconds.toFixed(2)}, ${iterations}, –, ${megabytes.toFixed(0)}`;
  return { seconds, isSolved: status === "Solved", cell };
}
