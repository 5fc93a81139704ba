import { stemOf } from "../../src/formats/files.ts";
import { buildReport, type ShownRun } from "../../src/report/build.ts";
import { batchEntry, type Report } from "../../src/report/report.ts";
import type { OpenFile } from "./open-file.ts";
import type { Run } from "./runs.ts";

/** The records of those that have one, with the times that the window shows, and in its order. */
function recordsOf(runs: Run[]): ShownRun[] {
  return runs
    .toSorted((a, b) => a.state.style - b.state.style)
    .flatMap(({ record, state: { result, iterations, style, glimpses } }) =>
      record ? { ...record, result: { ...result!, iterations }, style, glimpses } : [],
    );
}

export function reportOf(file: OpenFile, runs: Run[]): Report {
  const { problem, reported } = runs.find(({ state }) => state.result) ?? {};
  if (file.report && reported) return { ...file.report, runs: runs.map((run) => run.reported!) };
  if (!problem) throw new Error("no run that is shown has a result to report");
  return buildReport({ ...problem, name: file.state.name }, recordsOf(runs));
}

/** What the command line would have made of a test set's file, if it has had its turn. */
export function entryOf({ state: { name, fault } }: OpenFile, shown: Run[]) {
  const runs = shown.filter(({ state }) => state.isOfSet);
  const failed = runs.find(({ state }) => state.failure && !state.cancelled);
  const reason = fault?.reason ?? failed?.state.failure;
  const error = reason?.startsWith(`${name}:`) ? reason : `${name}: ${reason}`;
  const entry = batchEntry(name, recordsOf(runs), reason ? [error] : []);
  return entry.results.length > 0 || reason ? entry : [];
}

/** A name to offer for something made from this file, which is safe on every system. */
export function suggestedName(
  { name: own }: { name: string },
  detail: string,
  extension: string,
): string {
  const stem = stemOf(own).slice(0, 60);
  const name = detail && !stem.endsWith(`-${detail}`) ? `${stem}-${detail}` : stem;
  return `${name.replace(/[^\p{L}\p{N}\p{M} ._+()-]|^\./gu, "_")}.${extension}`;
}
