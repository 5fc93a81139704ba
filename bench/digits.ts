import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { inputAt, open } from "../src/open.ts";
import { packagePath } from "../src/package-root.ts";
import { completeOptions } from "../src/problem/check-options.ts";
import type { Result } from "../src/problem/result.ts";
import { run } from "../src/run/answer.ts";
import { measure } from "./process.ts";
import { bestOf, type Entry, geometricMean, printHead, printRow } from "./tables.ts";

const TOLERANCE = 1e-30;
/** GMP counts in words of 64 bits, and adds one of its own. */
const BITS = [64, 128, 192, 256];
/** SDPA's default start, and the one that its manual advises when that fails. */
const STARTS = [1e2, 1e4];

/** Conewalk beside SDPA-GMP. Each time is the solver's own. `python` must have sdpa-multiprecision. */
export async function benchmarkDigits(paths: string[], python: string) {
  const folder = mkdtempSync(join(tmpdir(), "conewalk-bench-"));
  console.log(`${cpus().length} × ${cpus()[0].model}. Cells: seconds, iterations.\n`);
  const own = ["Conewalk, kept alive", "Conewalk, first solve"];
  printHead(["Problem", ...own, "SDPA-GMP"]);
  const rows: Entry[][] = [];
  for (const path of paths) {
    const entries = [
      await bestOf(() => inThisProcess(path)),
      await bestOf(() => inNewProcess(path, folder)),
      await sdpaGmp(python, path, folder),
    ];
    rows.push(entries);
    printRow([basename(path, ".dat-s"), ...entries.map(({ cell }) => cell)]);
  }
  rmSync(folder, { recursive: true });

  const lead = (name: string, other: number, ours: number) => {
    const ratios = rows
      .filter((row) => row[other].isSolved)
      .map((row) => (row[ours].isSolved ? row[other].seconds / row[ours].seconds : 0));
    console.log(`${name} ÷ ${own[ours]}: ${geometricMean(ratios)}`);
  };
  console.log();
  lead("SDPA-GMP", 2, 0);
  lead("SDPA-GMP", 2, 1);
}

function entryOf(isSolved: boolean, seconds: number, iterations: number, remark = ""): Entry {
  const cell = `${seconds.toPrecision(3)}, ${iterations}${remark}${isSolved ? "" : ", not solved"}`;
  return { isSolved, seconds, cell };
}

function entryOfResult({ status, seconds, iterations }: Result): Entry {
  return entryOf(status === "solved", seconds, iterations.length - 1);
}

async function inThisProcess(path: string): Promise<Entry> {
  const { result } = await run(
    await open(inputAt(path)),
    completeOptions({ tolerance: TOLERANCE }),
  );
  return entryOfResult(result);
}

function inNewProcess(path: string, folder: string): Entry {
  const command = [process.execPath, packagePath("bin/conewalk.js"), "solve", path, "--json"];
  const { output } = measure([...command, "--tolerance", String(TOLERANCE)], folder, 2);
  return entryOfResult(JSON.parse(output) as Result);
}

/** At the least precision that reaches the tolerance. */
async function sdpaGmp(python: string, path: string, folder: string): Promise<Entry> {
  for (const bits of BITS)
    for (const start of STARTS) {
      const attempt = () => {
        const settings = [TOLERANCE, bits, start].map(String);
        const command = [python, packagePath("bench/sdpa_gmp_peer.py"), path, ...settings];
        const line = measure(command, folder, 2).output.trim().split("\n").at(-1);
        const found = JSON.parse(line || "{}") as Omit<Entry, "cell"> & { iterations: number };
        return entryOf(
          found.isSolved,
          found.seconds || Infinity,
          found.iterations,
          `, ${bits} bits`,
        );
      };
      const entry = await bestOf(attempt);
      if (entry.isSolved) return entry;
    }
  return { isSolved: false, seconds: Infinity, cell: "not solved" };
}
