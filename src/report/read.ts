import { z } from "zod";
import { completeOptions } from "../problem/check-options.ts";
import { InputError } from "../problem/input-error.ts";
import { DIRECTIONS, METHODS, PRECISIONS } from "../problem/options.ts";
import { COVERAGE, HYPOTHESIS_NAMES, START_NAMES, STATUS_NAMES } from "./content/words.ts";
import type { Report } from "./report.ts";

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

const run = z.looseObject({
  ...{ initial: fileHash.optional(), dataFiles: z.array(fileHash).optional() },
  ...{ label: z.string(), style: whole, command: z.string(), options: z.looseObject({}) },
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
  glimpses: z.array(glimpse).optional(),
});

const problem = z.looseObject({
  ...{ name: z.string(), sha256: z.string(), format: z.string(), warnings: sentences },
  ...{ zero: z.enum(["C", "b"]).nullable(), constraints: whole, order: whole, nonzeros: whole },
  blocks: z.array(z.looseObject({ kind: z.string(), order: whole, count: whole })),
  convention: z.looseObject({ primal: z.enum(["X", "y"]), sign: z.number() }),
  sparsity: z.array(z.string().max(1024)).max(1024),
});

const report = z.looseObject({
  formatVersion: z.literal(1),
  version: z.string(),
  command: z.string(),
  problem,
  runs: z.array(run),
});

/** True of a report that is damaged or cut short too, so that it gets a fitting message. */
export function looksLikeReport(text: string): boolean {
  return /^\s*\{/.test(text) && text.includes('"formatVersion"') && /"(runs|sha256)"/.test(text);
}

export function parseReport(name: string, text: string): Report {
  const content = parseJson(name, text);
  const { formatVersion } = content as { formatVersion?: unknown };
  if (typeof formatVersion === "number" && formatVersion > 1)
    throw new InputError(
      `this report has format ${formatVersion}; update Conewalk to open it`,
      name,
    );

  const [issue] = report.safeParse(content).error?.issues ?? [];
  if (issue)
    throw new InputError(
      `the report is damaged at ${issue.path.join(".")}: ${issue.message}`,
      name,
    );
  const checked = content as Report;
  for (const run of checked.runs) run.options = { ...run.options, ...completeOptions(run.options) };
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
