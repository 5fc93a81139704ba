// Opening a run of a study: in its problem's tab, or as a report where the problem is not at hand.
import { basename } from "node:path";
import { readInputFile } from "../../../src/formats/files.ts";
import { generatedInput } from "../../../src/generate/generate.ts";
import { buildReport } from "../../../src/report/build.ts";
import {
  placeOf,
  problemLabel,
  recordOf,
  type StudyRun,
} from "../../../src/report/study/record.ts";
import type { FileRecipe, Recipe } from "../../../src/run/request.ts";
import type { Files } from "../files.ts";
import type { DataFiles, Offer } from "../offers.ts";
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
    const [offer, dataFiles] = offerFor(source, session);
    files.add(offer, dataFiles, { id, setId: open.document.id });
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

/** A tab takes an upload for its own, so it gets a copy of the study's. */
function offerFor(source: Recipe, session: Session): [Offer, DataFiles] {
  if ("generate" in source) {
    const { name, bytes } = generatedInput(source.generate);
    return [{ name, path: session.store(bytes), isUpload: true }, []];
  }
  const { name, path, folder, siblings = [] } = (source as { file: FileRecipe }).file;
  const isUpload = folder === null;
  const own = isUpload ? session.store(readInputFile(path!)) : path!;
  return [{ name: basename(name), path: own, isUpload }, siblings as DataFiles];
}
