import { stemOf } from "../../src/formats/files.ts";
import { buildReport } from "../../src/report/build.ts";
import type { Report } from "../../src/report/report.ts";
import type { OpenFile } from "./open-file.ts";
import type { Run } from "./runs.ts";

/** The report of these runs, of which only those with a result count. */
export function reportOf(file: OpenFile, chosen: Run[]): Report {
  // As in the window, where a repeated run keeps its place.
  const runs = file.report ? chosen : chosen.toSorted((a, b) => a.state.style - b.state.style);
  const finished = runs.flatMap(
    ({ state: { result, iterations, options, initial, style, glimpses } }) =>
      result ? { result: { ...result, iterations }, options, initial, style, glimpses } : [],
  );
  if (finished.length === 0) throw new Error("no run that is shown has a result to report");
  if (file.report) return { ...file.report, runs: runs.flatMap((run) => run.record ?? []) };
  if (!file.solved) throw new Error("those runs are of another file");
  return buildReport({ ...file.solved.problem, name: file.state.name }, finished);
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
