// Opening a run of a study: in its problem's tab, or as a report where the problem is not at hand.
import { basename } from "node:path";
import { generatedInput } from "../../../src/generate/generate.ts";
import { buildReport } from "../../../src/report/build.ts";
import {
  placeOf,
  problemLabel,
  recordOf,
  type StudyRun,
} from "../../../src/report/study/record.ts";
import type { FileRecipe } from "../../../src/run/request.ts";
import type { Files } from "../files.ts";
import type { DataFiles } from "../offers.ts";
import type { Runs } from "../runs.ts";
import type { Session } from "../session.ts";
import type { OpenStudy } from "./open-study.ts";

/** Up to so many settings, a problem's other runs come along. */
const FEW_SETTINGS = 4;

export interface TabServices {
  files: Files;
  runs: Runs;
  session: Session;
}

/** Gives the run's id, unless it has no result. The tab then says what is wrong with its problem. */
export async function openRun(
  open: OpenStudy,
  index: number,
  { files, runs, session }: TabServices,
) {
  const report = open.reported ?? open.study?.report();
  const k = report ? placeOf(report, index).problem : -1;
  const problem = report?.problems[k];
  if (!report || !problem) throw new Error("the study has no such run");
  const isShown = (run: StudyRun) =>
    run.index === index ||
    (report.settings.length <= FEW_SETTINGS && placeOf(report, run.index).problem === k);
  const shown = report.runs.filter(isShown);
  const records = shown.flatMap((run) => recordOf(report, run));
  const wanted = shown.find((run) => run.index === index);

  const source = open.study?.plan.sources[k];
  if (!source) {
    if (wanted?.status === "error") throw new Error(wanted.error);
    const path = session.store(Buffer.from(JSON.stringify(buildReport(problem.record!, records))));
    return void files.open({
      name: `${basename(problemLabel(problem))}.json`,
      path,
      isUpload: true,
    });
  }

  const id = open.tabIdOf(problemLabel(problem));
  if (!files.find(id)) {
    const made = problem.recipe && generatedInput(problem.recipe);
    const file = made
      ? { name: made.name, path: session.store(made.bytes), folder: null }
      : (source as { file: FileRecipe }).file;
    // Given as its own sibling, an upload is copied, and so outlives the tab.
    const siblings = [
      ...(file.siblings ?? []),
      ...(made ? [] : [[file.name, file.path]]),
    ] as DataFiles;
    const offer = { name: basename(file.name), path: file.path!, isUpload: file.folder === null };
    files.add(offer, offer.isUpload ? siblings : ((file.siblings ?? []) as DataFiles), {
      id,
      setId: open.document.id,
    });
  }
  const file = files.get(id);
  const reading = file.settled();
  const ids = records.map((record) => [
    record.id,
    runs.take(id, record, problem.record, file.work()),
  ]);
  files.show(id);
  await reading;
  return ids.find(([own]) => wanted?.status !== "error" && own === wanted?.id)?.[1];
}
