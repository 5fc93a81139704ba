import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../src/package-root.ts";
import { isDefinite, type Result } from "../src/problem/result.ts";
import { WITH_BINDING } from "./models.ts";
import { measure } from "./process.ts";
import { bestOf, type Entry, printHead, printRow } from "./tables.ts";

const ENGINES = ["interior-point", "augmented-lagrangian", "low-rank"];
/** An engine is cut off at this share of `auto`'s time, since only a clear lead is of interest. */
const CUT_OFF = 0.6;
const FAILED: Entry = { seconds: Infinity, isSolved: false, cell: "–" };

/** A problem, and how to time one method on it for at most so many seconds. */
export interface Contest {
  name: string;
  run(method: string, cap: number, folder: string): Entry;
}

const entryOf = (seconds: number, isSolved: boolean): Entry =>
  isSolved ? { seconds, isSolved, cell: seconds.toFixed(2) } : FAILED;

export function fileContest(name: string, path: string): Contest {
  return {
    name,
    run(method, cap, folder) {
      const command = [packagePath("bin/conewalk.js"), "solve", path, "--json", "--method", method];
      const { seconds, output } = measure([process.execPath, ...command], folder, 2, cap);
      if (seconds === Infinity || !output) return FAILED;
      return entryOf(seconds, isDefinite((JSON.parse(output) as Result).status));
    },
  };
}

export function modelContests(models: string, python: string): Contest[] {
  const ask = (folder: string, ...args: string[]): unknown => {
    const settings = Object.entries(WITH_BINDING).map((setting) => setting.join("="));
    const command = ["env", ...settings, python, "-B", packagePath("bench/engines.py"), models];
    return JSON.parse(measure([...command, ...args], folder, 2).output);
  };
  return (ask(tmpdir()) as string[]).map((name) => ({
    name,
    run(method, cap, folder) {
      const found = ask(folder, name, method, `${cap}`) as { status: string; seconds: number };
      return entryOf(found.seconds, found.status === "optimal");
    },
  }));
}

/** `auto` beside each engine. A dash is no answer by the cut-off. */
export async function benchmarkEngines(contests: Iterable<Contest>, cap: number): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "conewalk-bench-"));
  printHead(["Problem", "auto", ...ENGINES, "auto ÷ best"]);
  for (const contest of contests) {
    const once = (method: string, limit: number) => contest.run(method, limit, folder);
    const auto = once("auto", cap);
    const others = ENGINES.map((method) => once(method, Math.min(cap, CUT_OFF * auto.seconds)));
    const best = ENGINES[others.findIndex(({ isSolved }) => isSolved)];
    // A lead may be the machine's noise, so both are timed again.
    const [own, rival] = best
      ? [await bestOf(() => once("auto", cap)), await bestOf(() => once(best, cap))]
      : [auto];
    const cells = ENGINES.map((method, k) => (method === best ? rival! : others[k]));
    const least = Math.min(...cells.map(({ seconds }) => seconds));
    const ratio = least < Infinity ? (own.seconds / least).toFixed(2) : "";
    printRow([contest.name, own.cell, ...cells.map(({ cell }) => cell), ratio]);
  }
  rmSync(folder, { recursive: true });
}
