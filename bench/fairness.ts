import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Backend } from "../app/backend/backend.ts";
import { offerOf } from "../app/backend/offers.ts";
import type { RunState } from "../app/backend/protocol.ts";
import { packagePath } from "../src/package-root.ts";
import type { Direction } from "../src/problem/options.ts";
import type { Result } from "../src/problem/result.ts";
import type { Report } from "../src/report/report.ts";
import { measure } from "./process.ts";
import { printHead, printRow } from "./tables.ts";

const DIRECTIONS: Direction[] = ["hkm", "nt", "aho"];
/** The machine's own speed drifts, so each order is tried this often, in turn. */
const TRIALS = 7;

type Timed = Pick<Result, "direction" | "seconds">;
type Host = (path: string, order: Direction[], folder: string) => Timed[] | Promise<Timed[]>;

const commandLine: Host = (path, order, folder) => {
  const command = [process.execPath, packagePath("bin/conewalk.js"), "compare", path, "--json"];
  const { output } = measure([...command, "--directions", order.join()], folder, 2);
  return (JSON.parse(output) as Report).runs;
};

/** A new window's backend and workers, without a page. */
const theWindow: Host = async (path, order, folder) => {
  const backend = new Backend(() => Promise.resolve(null), folder);
  const runs = new Map<string, RunState>();
  const isDone = (run: RunState) => run.phase === "ended" && !run.awaitsRepeats;
  await new Promise<void>((resolve) => {
    backend.subscribe((event) => {
      if (event.type === "run") runs.set(event.run.id, event.run);
      if ([...runs.values()].filter(isDone).length === order.length) resolve();
    });
    const fileId = backend.files.open(offerOf(path));
    void backend.handle("run", { fileId, runs: order.map((direction) => ({ direction })) });
  });
  backend.dispose();
  return [...runs.values()].flatMap(({ result }) => result ?? []);
};

/** The time that a comparison reports for each direction, in each place of the order. */
export async function benchmarkFairness(paths: string[]): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "conewalk-bench-"));
  console.log(`Milliseconds, the median of ${TRIALS} comparisons.\n`);
  printHead(["Problem", "Host", "Direction", "First", "Second", "Third", "Most ÷ least"]);
  for (const path of paths)
    for (const [name, host] of Object.entries({ "Command line": commandLine, Window: theWindow })) {
      const times = DIRECTIONS.map(() => DIRECTIONS.map((): number[] => []));
      for (let turn = 0; turn < TRIALS * DIRECTIONS.length; turn++) {
        const order = DIRECTIONS.map((_, place) => DIRECTIONS[(place + turn) % DIRECTIONS.length]);
        for (const { direction, seconds } of await host(path, order, folder))
          times[DIRECTIONS.indexOf(direction)][order.indexOf(direction)].push(1000 * seconds);
      }
      times.forEach((byPlace, k) => {
        const medians = byPlace.map((all) => all.sort((a, b) => a - b)[(TRIALS - 1) / 2]);
        const figures = [...medians, Math.max(...medians) / Math.min(...medians)];
        printRow([
          basename(path, ".dat-s"),
          name,
          DIRECTIONS[k],
          ...figures.map((x) => x.toFixed(2)),
        ]);
      });
    }
  rmSync(folder, { recursive: true });
}
