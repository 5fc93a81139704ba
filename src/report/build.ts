import { createHash } from "node:crypto";
import { basename } from "node:path";
import { version } from "../../package.json";
import type { ProblemFile } from "../formats/problem-file.ts";
import type { Input } from "../open.ts";
import type { Options } from "../problem/options.ts";
import type { Result } from "../problem/result.ts";
import { repeatCommand } from "./command.ts";
import { assignStyles, labelRuns } from "./content/run-identity.ts";
import { summarise } from "./problem-summary.ts";
import type { Glimpse, ProblemRecord, Report } from "./report.ts";

export interface FinishedRun {
  options: Options;
  result: Result;
  /** The file that it started from. */
  initial?: string;
  style?: number;
  glimpses?: Glimpse[];
}

export function recordProblem({ name, bytes }: Input, file: ProblemFile): ProblemRecord {
  return {
    name: basename(name),
    sha256: createHash("sha256").update(bytes).digest("hex"),
    format: file.format,
    ...summarise(file),
    warnings: file.warnings,
  };
}

export function buildReport(problem: ProblemRecord, runs: FinishedRun[]): Report {
  const optionSets = runs.map(({ options, initial }) => ({ ...options, initial }));
  const labels = labelRuns(optionSets);
  const styles = assignStyles(optionSets);
  return {
    formatVersion: 1,
    version,
    command: repeatCommand(problem.name, optionSets),
    problem,
    runs: runs.map(({ options, result, style, glimpses }, k) => ({
      label: labels[k],
      style: style ?? styles[k],
      command: repeatCommand(problem.name, [optionSets[k]]),
      options,
      ...result,
      ...(glimpses?.length ? { glimpses } : {}),
    })),
  };
}
