import { basename, dirname, join } from "node:path";
import { InputError } from "../problem/input-error.ts";
import { releaseName } from "../report/content/words.ts";
import { looksLikeReport, readSavedReport } from "../report/read.ts";
import { problemLabel, type StudyReport } from "../report/study/record.ts";
import { locatorIn } from "./locate.ts";
import { type Plan, planOf, readPlan } from "./plan.ts";

/** The plan in a study's file, or in a report of one, which is then the `earlier`. */
export function planOfFile(
  path: string,
  bytes: Buffer,
  locate = locatorIn(dirname(path)),
): { plan: Plan; earlier?: StudyReport } {
  if (!looksLikeReport(bytes.toString("utf8", 0, 1 << 22)))
    return { plan: readPlan(path, bytes, locate) };
  const earlier = readSavedReport(path, bytes);
  if (!("study" in earlier))
    throw new InputError("this is the report of one problem, not a study", path);
  const blame = (_: unknown, reason: string) => new InputError(`study.${reason}`, path);
  return { plan: planOf(earlier.name, earlier.study, locate, blame), earlier };
}

/** The paths of its problems, and of the data files that are known so far. */
export function inputsOf({ sources, problems }: Plan): string[] {
  return sources.flatMap((source, k) => {
    const path = "file" in source ? source.file.path : undefined;
    if (!path) return [];
    const siblings = problems[k].dataFiles ?? [];
    return [path, ...siblings.map(({ name }) => join(dirname(path), basename(name)))];
  });
}

/** What keeps a study that was made again from being the same one. */
export function changesSince(earlier: StudyReport, now: StudyReport): string[] {
  const changed = now.problems.filter(({ record, dataFiles }, k) => {
    const before = earlier.problems[k];
    const hashes = JSON.stringify([before?.record?.sha256, before?.dataFiles]);
    return record && before?.record && hashes !== JSON.stringify([record.sha256, dataFiles]);
  });
  return [
    ...(releaseName(earlier) === releaseName(now)
      ? []
      : [`The report was made by ${releaseName(earlier)}.`]),
    ...changed.map((problem) => `${problemLabel(problem)} has changed since the report.`),
  ];
}
