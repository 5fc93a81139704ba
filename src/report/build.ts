import { basename } from "node:path";
import type { ProblemFile } from "../formats/problem-file.ts";
import { RELEASE } from "../release.ts";
import { repeatCommand } from "./command.ts";
import { assignStyles, labelRuns } from "./content/run-identity.ts";
import { summarise } from "./summarise.ts";
import type { FinishedRun, Glimpse, InputHashes, ProblemRecord, Report } from "./report.ts";

/** With what only the window has. */
export type ShownRun = FinishedRun & { style?: number; glimpses?: Glimpse[] };

type ReadProblem = { name: string; file: ProblemFile; hashes: () => InputHashes };

export function recordProblem({ name, file, hashes }: ReadProblem): ProblemRecord {
  return {
    name: basename(name),
    sha256: hashes().sha256,
    format: file.format,
    ...summarise(file),
    warnings: file.warnings,
  };
}

export function buildReport(problem: ProblemRecord, runs: ShownRun[]): Report {
  const optionSets = runs.map(({ options, initial, result }) => ({
    ...options,
    initial: initial?.name,
    rule: result.rule,
    solver: result.solver,
    log: result.log?.name,
  }));
  const labels = labelRuns(
    optionSets.map((options, k) => ({ ...options, ran: runs[k].result.method })),
  );
  const styles = assignStyles(optionSets);
  return {
    formatVersion: 1,
    ...RELEASE,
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
