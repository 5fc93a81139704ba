import { readFileSync } from "node:fs";
import { certificateText } from "../../../src/formats/certificate.ts";
import { writeAtomically } from "../../../src/formats/files.ts";
import { solutionChunks } from "../../../src/formats/save-solution.ts";
import { InputError } from "../../../src/problem/input-error.ts";
import type { Direction, Options } from "../../../src/problem/options.ts";
import type { Certificate } from "../../../src/problem/result.ts";
import type { BatchEntry } from "../../../src/report/batch.ts";
import type { Figure } from "../../../src/report/figures/figure.ts";
import type { FigureFormat } from "../../../src/report/figures/files.ts";
import type { Report, ReportFormat } from "../../../src/report/report.ts";
import type { StudyReport } from "../../../src/report/study/record.ts";
import { execute } from "../../../src/run/execute.ts";
import { openRecipe } from "../../../src/run/open-recipe.ts";
import type { FileRecipe } from "../../../src/run/request.ts";
import { executeForStudy } from "../../../src/study/job.ts";
import { errorOf } from "../../../src/worker/messages.ts";
import type { Payload } from "../protocol.ts";
import { executeForWindow, loadOutcome } from "./execute.ts";
import { inspect } from "./inspect.ts";
import { findShadow } from "./shadow.ts";
import { viewSolution } from "./solution-view.ts";

/** `outcome` is the file in which a finished run's was kept. */
type Solution = { source: FileRecipe; outcome: string; format: "sol" | "mat"; path: string };
type Summary = Payload<"saveSummary"> & { batch: BatchEntry[]; directions: Direction[] };

/** Saving cannot be cancelled, so it has a time limit where the run has none. */
const CERTIFICATE_SECONDS = 120;

export const JOBS = {
  inspect,
  execute: executeForWindow,
  studyPart: executeForStudy,
  findShadow,

  viewSolution: ({ outcome }: { outcome: string }) => {
    const { blocks, point } = loadOutcome(outcome);
    return Promise.resolve(viewSolution(blocks, point));
  },

  saveSolution: async (job: Solution) => {
    const kept = loadOutcome(job.outcome);
    const chunks =
      kept.files?.[job.format] ??
      (await solutionChunks(job.format, (await openRecipe({ file: job.source })).file, kept));
    writeAtomically(job.path, chunks);
  },

  /** It runs again, since a certificate picks its own precision. */
  saveCertificate: async (job: Pick<Solution, "source" | "path"> & { options: Options }) => {
    const options = {
      ...job.options,
      verify: false,
      timeLimit: job.options.timeLimit ?? CERTIFICATE_SECONDS,
    };
    const tasks = [{ problem: { file: job.source }, trials: [{ options, certifies: true }] }];
    let failure: Error | undefined;
    let certificate: Certificate | undefined;
    await execute({ tasks }, (event) => {
      if (event.type === "failed") failure = errorOf(event.fault, event.isInputError);
      if (event.type === "finished") certificate = event.certificate;
    });
    if (!certificate) throw failure ?? new Error("the run did not finish");
    const { x, Y, xRay, YRay, statements } = certificate;
    if (!(x ?? Y ?? xRay ?? YRay))
      throw new InputError(`no certificate was saved. ${statements.join(" ")}`);
    writeAtomically(job.path, [certificateText(certificate)]);
  },

  saveReport: async (job: { report: Report; format: ReportFormat; path: string }) => {
    const { saveReport } = await import("../../../src/report/save.ts");
    await saveReport(job.path, job.report, job.format);
  },

  renderReport: async (job: { saved: string; format: ReportFormat; path: string }) => {
    const { saveReport } = await import("../../../src/report/save.ts");
    const report = JSON.parse(readFileSync(job.saved, "utf8")) as StudyReport;
    await saveReport(job.path, report, job.format);
  },

  saveFigure: async (job: {
    figure: Figure;
    format: FigureFormat;
    origin: string[];
    path: string;
  }) => {
    const { renderFigure } = await import("../../../src/report/figures/files.ts");
    writeAtomically(job.path, [await renderFigure(job.figure, job.format, job.origin)]);
  },

  saveSummary: async ({ path, batch, directions, format }: Summary & { path: string }) => {
    const { saveProfile, saveSummary } = await import("../../../src/report/batch.ts");
    if (format === "profile.svg" || format === "profile.csv")
      saveProfile(path, batch, directions, format === "profile.svg" ? "svg" : "csv");
    else await saveSummary(path, batch, directions, format);
  },
};

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
