import { conclusionOf } from "../report/content/conclusion.ts";
import { comparisonTable } from "../report/content/tables.ts";
import { DIRECTION_NAMES } from "../report/content/words.ts";
import type { Report } from "../report/report.ts";
import { liveTable } from "../report/terminal/iteration-table.ts";
import type { Presenter, RunFlags } from "./run-file.ts";
import { printLine, showProgress } from "./terminal.ts";
import { printTable } from "./text-table.ts";

/** What `compare` prints for one file: each run's table as it goes, then all side by side. */
export function comparisonPresenter({ json }: RunFlags): Presenter {
  let gap = "";
  return {
    watch({ direction }) {
      if (json) return {};
      printLine(gap + DIRECTION_NAMES[direction]);
      gap = "\n";
      return { ...liveTable(printLine), onProgress: showProgress };
    },
    async conclude(_, report) {
      if (json) printLine(JSON.stringify(await report()));
      else printComparison(await report());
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
