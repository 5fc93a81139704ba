import { createHash } from "node:crypto";
import { basename } from "node:path";
import { version } from "../../package.json";
import type { ProblemFile } from "../formats/problem-file.ts";
import type { Input } from "../open.ts";
import { repeatCommand } from "./command.ts";
import { assignStyles, labelRuns } from "./content/run-identity.ts";
import { summarise } from "./problem-summary.ts";
import type { FinishedRun, Glimpse, ProblemRecord, Report } from "./report.ts";

/** With what only the window has. */
export type ShownRun = FinishedRun & { style?: number; glimpses?: Glimpse[] };

export function recordProblem({ name, bytes }: Input, file: ProblemFile): ProblemRecord {
  return {
    name: basename(name),
    sha256: createHash("sha256").update(bytes).digest("hex"),
    format: file.format,
    ...summarise(file),
    warnings: file.warnings,
  };
}

export function buildReport(problem: ProblemRecord, runs: ShownRun[]): Report {
  const optionSets = runs.map(({ options, initial }) => ({ ...options, initial: initial?.name }));
  const labels = labelRuns(optionSets);
  const styles = assignStyles(optionSets);
  return {
    formatVersion: 1,
    version,
    command: repeatCommand(problem.name, optionSets),
    problem,
    runs: runs.map(({ id, input, options, initial, result, style, glimpses }, k) => ({
      id,
      label: labels[k],
      style: style ?? styles[k],
      command: repeatCommand(problem.name, [optionSets[k]]),
      options,
      ...(input.dataFiles.length > 0 && { dataFiles: input.dataFiles }),
      ...(initial && { initial }),
      ...result,
      ...(glimpses?.length ? { glimpses } : {}),
    })),
  };
}
