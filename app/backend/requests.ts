import { z } from "zod";
import { DIRECTIONS } from "../../src/problem/options.ts";
import { REPORT_FORMATS } from "../../src/report/report.ts";
import { MEASURES } from "../../src/report/study/record.ts";

/** The most that the editor holds, in characters. */
export const LONGEST_MODEL = 4_000_000;

export const SUMMARY_EXPORTS = ["pdf", "html", "tex", "csv", "profile.svg", "profile.csv"] as const;

const id = z.string().max(100);
/** `completeOptions` judges the values. */
const options = z.record(id, z.union([id, z.number(), z.boolean(), z.null()]));
const entries = z.array(z.union([z.string(), z.looseObject({ file: z.string().optional() })]));
const interval = z.tuple([z.number(), z.number()]);
const index = z.number().int().nonnegative();

export const preferencesSchema = z
  .object({
    theme: z.enum(["system", "light", "dark"]),
    abscissa: z.enum(["iteration", "time"]),
    layout: z.enum(["overlaid", "panels"]),
    directions: z.array(z.enum(DIRECTIONS)).max(DIRECTIONS.length),
    options,
  })
  .partial();

/** How a tab or a study is being looked at, and what its next runs will be. */
export const lookSchema = preferencesSchema.pick({ directions: true, options: true }).extend({
  view: id.optional(),
  hidden: z.array(id).optional(),
  selected: index.optional(),
  ...{
    measure: z.enum(MEASURES).optional(),
    by: id.optional(),
    series: id.optional(),
    lines: id.optional(),
  },
  order: z.object({ column: index, isDescending: z.boolean() }).optional(),
});

export const purposeSchema = z.object({ fileId: id, role: z.enum(["data", "start", "problems"]) });

/** All that the page may ask for. None takes a path that the user has not opened before. */
export const REQUESTS = {
  openRecent: z.object({ path: z.string() }),
  clearRecent: z.object({}),
  openExample: z.object({ id }),
  reopen: z.object({ fileId: id }),
  close: z.object({ fileId: id }),
  focus: z.object({ fileId: id.nullable() }),
  setLook: z.object({ id, look: lookSchema }),
  touch: z.object({ fileId: id }),
  newModel: z.object({}),
  edit: z.object({
    fileId: id,
    text: z.string().max(LONGEST_MODEL),
    author: id.optional(),
    base: index.optional(),
  }),
  saveModel: z.object({ fileId: id, ask: z.boolean() }),
  run: z.object({ fileId: id, runs: z.array(options).min(1).max(32) }),
  rerun: z.object({
    runIds: z.array(id),
    verify: z.boolean().optional(),
    spectra: z.boolean().optional(),
  }),
  forgetInitial: z.object({ fileId: id }),
  newStudy: z.object({}),
  openExampleStudy: z.object({}),
  /** `planOf` judges the rest. */
  editStudy: z.object({
    setId: id,
    study: z
      .record(z.string(), z.unknown())
      .refine(({ problems }) => entries.safeParse(problems).success),
  }),
  runStudy: z.object({ setId: id, fresh: z.boolean().optional() }),
  saveStudy: z.object({ setId: id, ask: z.boolean() }),
  exportStudy: z.object({ setId: id, format: z.enum(REPORT_FORMATS) }),
  openRun: z.object({ setId: id, index }),
  saveFigure: z.object({
    setId: id,
    figure: z.looseObject({ id }),
    format: z.enum(["pdf", "svg", "tex", "csv"]),
  }),
  runSet: z.object({ setId: id, runs: z.array(options).min(1).max(DIRECTIONS.length) }),
  closeSet: z.object({ setId: id }),
  cancel: z.object({ fileIds: z.array(id) }),
  remove: z.object({ runIds: z.array(id) }),
  viewSolution: z.object({ runId: id }),
  findShadow: z.object({
    fileId: id,
    variables: z.tuple([index, index]),
    frame: z.tuple([interval, interval]),
  }),
  saveReport: z.object({ fileId: id, runIds: z.array(id), format: z.enum(REPORT_FORMATS) }),
  saveSummary: z.object({ setId: id, format: z.enum(SUMMARY_EXPORTS) }),
  saveSolution: z.object({ runId: id, format: z.enum(["sol", "mat"]) }),
  saveCertificate: z.object({ runId: id }),
  saveImage: z.object({
    fileId: id,
    chart: id,
    format: z.enum(["png", "svg"]),
    base64: z.base64(),
  }),
  setPreferences: preferencesSchema,
};
