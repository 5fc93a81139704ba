import { writeFileSync } from "node:fs";
import { totalmem } from "node:os";
import { join } from "node:path";
import { type ConicProgram, dualOf, programOf } from "../src/conic/program.ts";
import type { ProblemFile } from "../src/formats/problem-file.ts";
import { packagePath } from "../src/package-root.ts";
import { measure } from "./process.ts";
import { bestOf, type Entry } from "./tables.ts";

/** For Python to start and read the problem, which its time leaves out. */
const START_SECONDS = 2;
const CUT_OFF = "cut off";

/** Clarabel does not dualise, so it gets whichever form it is faster on. `python` must have it. */
export async function bestOfClarabel(
  python: string,
  file: ProblemFile,
  folder: string,
  cap: number,
): Promise<Entry & { wasCutOff?: boolean }> {
  const program = file.statement?.exported().program ?? programOf(file.problem, file.convention);
  let best: Entry = { seconds: Infinity, isSolved: false, cell: "not solved" };
  let wasCutOff = false;
  for (const form of [dualOf(program), program]) {
    const limit = Math.min(cap, best.seconds) + START_SECONDS;
    const entry = await bestOf(() => runClarabel(python, form, folder, limit));
    if (entry.isSolved && entry.seconds < best.seconds) best = entry;
    wasCutOff ||= entry.cell === CUT_OFF;
  }
  if (best.isSolved || !wasCutOff) return best;
  return { ...best, cell: `> ${Number(cap.toPrecision(3))}`, wasCutOff };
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
  const { output, megabytes, seconds: wall } = measure(command, folder, 2, limit);
  if (!output) return { seconds: Infinity, isSolved: false, cell: wall < Infinity ? "" : CUT_OFF };
  const { status, seconds, iterations } = JSON.parse(output) as {
    status: string;
    seconds: number;
    iterations: number;
  };
  const cell = `${seconds.toFixed(2)}, ${iterations}, –, ${megabytes.toFixed(0)}`;
  return { seconds, isSolved: status === "Solved", cell };
}
