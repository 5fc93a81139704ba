import { z } from "zod";
import { decodeKeepingUtf8 } from "../formats/text/decode.ts";
import { completeOptions } from "../problem/check-options.ts";
import { InputError } from "../problem/input-error.ts";
import { LIMITS, requireWithin } from "../problem/limits.ts";
import { DIRECTIONS, METHODS, PRECISIONS } from "../problem/options.ts";
import { COVERAGE, HYPOTHESIS_NAMES, START_NAMES, STATUS_NAMES } from "./content/words.ts";
import { MEASURES, runCount, type SavedReport } from "./study/record.ts";

// Each object is loose, and the checked text is returned as it came, so that keys from a later
// release survive a round trip. Null stands where a number was not finite.
const value = z.number().nullable();
const values = z.array(value);
const whole = z.number().int().nonnegative();
const digits = z.string().nullish();
const sentences = z.array(z.string());
const fractions = z
  .array(sentences.min(1))
  .min(1)
  .refine((rows) => rows.every(({ length }) => length === rows[0].length));
const exactMatrix = z.looseObject({
  name: z.string(),
  entries: fractions,
  L: fractions.optional(),
  D: sentences.optional(),
});
const keyOf = (names: object) => z.enum(Object.keys(names));

const iterations = z.array(
  z.looseObject({
    ...{ mu: value, muRatio: value, alpha: value, tau: value, kappa: value, gap: value },
    ...{ primalResidual: value, dualResidual: value, seconds: z.number() },
    rank: whole.optional(),
    precision: z.enum(PRECISIONS),
    event: z.string().optional(),
  }),
);

const hypothesis = z.looseObject({
  statement: z.string(),
  status: keyOf(HYPOTHESIS_NAMES),
  evidence: z.string(),
});

const glimpse = z.looseObject({
  spectrum: z.looseObject({ X: values, Y: values }).optional(),
  y: values.optional(),
});

const located = { line: whole, text: z.string(), context: z.string() };
const fileHash = z.looseObject({ name: z.string(), sha256: z.string() });
const bracket = { lower: value, upper: value };

const result = z.looseObject({
  ...{ status: keyOf(STATUS_NAMES), verdict: z.string(), warnings: sentences, presolve: sentences },
  ...{ objective: value, dualObjective: value, dimacs: values, certificateError: value },
  ...{ objectiveText: digits, dualObjectiveText: digits },
  ...{ method: z.enum(METHODS), methodReason: z.string(), direction: z.enum(DIRECTIONS) },
  ...{ precision: z.enum(PRECISIONS), start: keyOf(START_NAMES), seconds: z.number(), iterations },
  auxiliary: z.looseObject({ found: z.boolean(), seconds: z.number(), iterations }).optional(),
  convergence: z.looseObject({ order: value, description: z.string() }).optional(),
  theorem: z.looseObject({ status: keyOf(COVERAGE), hypotheses: z.array(hypothesis) }).optional(),
  proof: z
    .looseObject({
      ...bracket,
      lowerText: digits,
      upperText: digits,
      statements: sentences,
      matrices: z.array(exactMatrix).optional(),
    })
    .optional(),
  variables: z.record(z.string(), z.union([value, z.array(values)])).optional(),
  infinite: z.record(z.string(), z.union([value, z.array(values)])).optional(),
  variablesText: z.record(z.string(), z.union([z.string(), z.array(sentences)])).optional(),
  constraints: z.array(z.looseObject({ ...located, margin: value })).optional(),
  conflicts: z.array(z.looseObject({ ...located, share: z.number() })).optional(),
  bisection: z
    .looseObject({ ...bracket, name: z.string(), steps: z.array(z.looseObject(bracket)) })
    .optional(),
  solves: z
    .array(
      z.looseObject({
        line: whole,
        status: keyOf(STATUS_NAMES),
        objective: value,
        iterations: iterations.optional(),
      }),
    )
    .optional(),
  timing: z
    .looseObject({
      ...{ median: z.number(), least: z.number(), most: z.number(), repeats: whole },
      phases: z.array(z.looseObject({ name: z.string(), seconds: z.number() })),
    })
    .optional(),
  output: z.string().optional(),
  rule: z.string().optional(),
  glimpses: z.array(glimpse).optional(),
});

const options = z.looseObject({});
const run = result.extend({
  imported: z.undefined().optional(),
  ...{ initial: fileHash.optional(), dataFiles: z.array(fileHash).optional() },
  ...{ label: z.string(), style: whole, command: z.string(), options },
});

const importedRun = z.looseObject({
  ...{ imported: z.literal(true), solver: z.string(), log: fileHash, options },
  ...{ label: z.string(), style: whole, command: z.string(), verdict: z.string() },
  ...{ status: keyOf(STATUS_NAMES), warnings: sentences, presolve: sentences, dimacs: values },
  iterations: z.array(z.record(z.string(), z.number())),
});

const problem = z.looseObject({
  ...{ name: z.string(), sha256: z.string(), format: z.string(), warnings: sentences },
  ...{ zero: z.enum(["C", "b"]).nullable(), constraints: whole, order: whole, nonzeros: whole },
  blocks: z.array(z.looseObject({ kind: z.string(), order: whole, count: whole })),
  convention: z.looseObject({ primal: z.enum(["X", "y"]), sign: z.number() }),
  sparsity: z.array(z.string().max(1024)).max(1024),
});

const head = z.looseObject({
  formatVersion: z.literal(1),
  version: z.string(),
  command: z.string(),
});
const report = head.extend({
  problem,
  runs: z.array(z.discriminatedUnion("imported", [run, importedRun])),
});

const name = z.string();
const placed = { index: whole, problem: name, varied: z.looseObject({}) };
const recipe = z.looseObject({ kind: name, order: whole, constraints: whole, seed: whole });
const level = z.looseObject({ label: name, phrase: name });
const studyReport = head
  .extend({
    name,
    study: z.looseObject({
      ...{ title: name.optional(), description: name.optional() },
      measure: z.enum(MEASURES).optional(),
    }),
    problems: z
      .array(
        z.looseObject({
          ...{ name, family: name, recipe: recipe.optional(), record: problem.optional() },
          dataFiles: z.array(fileHash).optional(),
        }),
      )
      .min(1),
    factors: z.array(z.looseObject({ name, levels: z.array(level).min(1) })),
    settings: z.array(z.looseObject({ levels: z.array(whole), options })).min(1),
    runs: z.array(
      z.discriminatedUnion("status", [
        result.extend(placed),
        z.looseObject({ ...placed, status: z.literal("error"), error: name }),
      ]),
    ),
  })
  .refine(
    ({ factors, settings }) =>
      settings.every(({ levels }) =>
        factors.every((factor, k) => levels[k] < factor.levels.length),
      ),
    { path: ["settings"], message: "a setting has a level that its factor lacks" },
  )
  .refine((study) => study.runs.every(({ index }) => index < runCount(study)), {
    ...{ path: ["runs"], message: "a run lies outside the study" },
  });

/** True of a report that is damaged or cut short too, so that it gets a fitting message. */
export function looksLikeReport(text: string): boolean {
  const isVersioned = /^\s*\{/.test(text) && text.includes('"formatVersion"');
  return isVersioned && /"(command|sha256)"\s*:|"runs"\s*:\s*\[/.test(text);
}

export function readSavedReport(name: string, bytes: Buffer): SavedReport {
  requireWithin("the number of bytes of a report", bytes.length, LIMITS.decodedBytes, name);
  const text = decodeKeepingUtf8(bytes);
  if (!looksLikeReport(text)) throw new InputError("this is not a JSON report of Conewalk's", name);
  return parseReport(name, text);
}

export function parseReport(name: string, text: string): SavedReport {
  const content = parseJson(name, text);
  const { formatVersion } = content as { formatVersion?: unknown };
  if (typeof formatVersion === "number" && formatVersion > 1)
    throw new InputError(
      `this report has format ${formatVersion}; update Conewalk to open it`,
      name,
    );

  const [issue] =
    ("study" in content ? studyReport : report).safeParse(content).error?.issues ?? [];
  if (issue)
    throw new InputError(
      `the report is damaged at ${issue.path.join(".")}: ${issue.message}`,
      name,
    );
  const checked = content as SavedReport;
  for (const each of "study" in checked ? checked.settings : checked.runs)
    if (!("imported" in each)) each.options = { ...each.options, ...completeOptions(each.options) };
  return checked;
}

function parseJson(name: string, text: string): object {
  try {
    return Object(JSON.parse(text)) as object;
  } catch (error) {
    const offset = Number(/position (\d+)/.exec(String(error))?.[1] ?? text.length);
    const lines = text.slice(0, offset).split("\n");
    const before = lines[lines.length - 1];
    const excerpt = (before + text.slice(offset).split("\n", 1)[0]).slice(0, 200);
    const place = { line: lines.length, column: before.length + 1, excerpt };
    throw new InputError("the report is damaged or cut short: this is not valid JSON", name, place);
  }
}
