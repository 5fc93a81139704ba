import type { Direction, Options } from "../problem/options.ts";
import { type BatchEntry, batchTable } from "../report/batch.ts";
import { conclusionOf } from "../report/content/conclusion.ts";
import { labelRuns } from "../report/content/run-identity.ts";
import { comparisonTable } from "../report/content/tables.ts";
import { performanceProfile, profileTable } from "../report/profile.ts";
import type { FinishedRun, Report } from "../report/report.ts";
import type { RunEvent } from "../run/request.ts";
import type { RunFlags } from "./run-flags.ts";
import { printLine, showLive } from "./terminal.ts";
import { printTable } from "./text-table.ts";

/** How a command shows its work. */
export interface Presenter {
  show(event: RunEvent): void;
  /** Called before files are written, so that a full disk does not cost the answer. */
  conclude(runs: FinishedRun[], report: () => Promise<Report>): unknown;
  concludeAll?(batch: BatchEntry[]): void;
}

/** What `compare` prints for one file: each run's table as it goes, then all side by side. */
export function comparisonPresenter({ json }: RunFlags, optionSets: Options[]): Presenter {
  const labels = labelRuns(optionSets);
  return {
    show(event) {
      if (json) return;
      if (event.type !== "started") return showLive(event);
      printLine((event.trial > 0 ? "\n" : "") + labels[event.trial]);
    },
    conclude: async (_, report) =>
      json ? printLine(JSON.stringify(await report())) : printComparison(await report()),
  };
}

/** What both commands print for several files: each one's verdicts, and then a summary. */
export function setPresenter(paths: string[], directions: Direction[], flags: RunFlags): Presenter {
  const say = flags.json ? () => {} : printLine;
  return {
    show: (event) =>
      event.type === "reading" && say(`[${event.task + 1}/${paths.length}] ${paths[event.task]}`),
    conclude(runs) {
      for (const { direction, verdict, warnings } of runs.map(({ result }) => result))
        for (const line of [verdict, ...warnings.map((warning) => `Warning: ${warning}`)])
          say(`      ${runs.length > 1 ? `${direction}: ` : ""}${line}`);
    },
    concludeAll(batch) {
      if (flags.json) return printLine(JSON.stringify(batch));
      printLine();
      printTable(batchTable(batch));
      if (directions.length < 2) return;
      const results = batch.map((entry) => entry.results);
      const profile = performanceProfile(results, directions);
      printLine(`\nPerformance profile over ${profile[0].ratios.length} of ${batch.length} files`);
      printTable(profileTable(profile));
    },
  };
}

function printComparison({ runs }: Report): void {
  printLine();
  printTable(comparisonTable(runs));
  printLine();
  if (runs.length > 1) printLine(conclusionOf(runs));
  const sayers = new Map<string, string[]>();
  for (const { label, verdict, warnings, proof } of runs) {
    const proofs = (proof?.statements ?? []).map((statement) => `Proof: ${statement}`);
    for (const line of [verdict, ...warnings.map((warning) => `Warning: ${warning}`), ...proofs])
      sayers.set(line, [...(sayers.get(line) ?? []), label]);
  }
  for (const [line, labels] of sayers)
    printLine(labels.length === runs.length ? line : `${labels.join(", ")}: ${line}`);
}
