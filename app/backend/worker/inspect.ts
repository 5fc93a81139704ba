import { writeFileSync } from "node:fs";
import { readInputFile } from "../../../src/formats/files.ts";
import { decodeKeepingUtf8, decodeText } from "../../../src/formats/text/decode.ts";
import { hasModelName } from "../../../src/script/recognise.ts";
import { totalMemory } from "../../../src/native/resources.ts";
import { open } from "../../../src/open.ts";
import { DIRECTIONS, PRECISIONS } from "../../../src/problem/options.ts";
import type { Problem } from "../../../src/problem/problem.ts";
import { recordProblem } from "../../../src/report/build.ts";
import type { InputHashes, ProblemRecord, Report } from "../../../src/report/report.ts";
import { RecipeInput } from "../../../src/run/open-recipe.ts";
import type { FileRecipe } from "../../../src/run/request.ts";
import { estimateMemory } from "../../../src/engines/interior/memory.ts";
import { faultOf } from "../../../src/worker/messages.ts";
import type { Fault, MemoryNeeds } from "../protocol.ts";
import { estimateOf } from "../../../src/engines/low-rank/cost.ts";

export interface Inspection {
  problem?: ProblemRecord;
  memory?: MemoryNeeds;
  fault?: Fault;
  report?: Report;
  /** Of a model, which opens in the editor even when it has a mistake. */
  text?: string;
  input?: InputHashes;
  /** Where data files were looked for. */
  paths?: string[];
}

interface Question {
  source: FileRecipe & { path: string };
  /** The file that the private copy is first made from. */
  original?: string;
  /** Data files to hash, beside those that reading asks for. */
  names: string[];
}

export async function inspect({ source, original, names }: Question): Promise<Inspection> {
  if (original) writeFileSync(source.path, readInputFile(original));
  const input = new RecipeInput(source);
  const found = await recognise(input);
  for (const name of names)
    try {
      input.readSibling(name);
    } catch {
      // A run that needs it will say that it is missing.
    }
  return { ...found, input: input.hashes(), paths: [...input.paths] };
}

/** Finds out what a file is. */
async function recognise(input: RecipeInput): Promise<Inspection> {
  if (/^\s*\{/.test(decodeText(input.bytes.subarray(0, 256)))) {
    const { looksLikeReport, parseReport } = await import("../../../src/report/read.ts");
    const text = decodeKeepingUtf8(input.bytes);
    const report = looksLikeReport(text) && parseReport(input.name, text);
    if (report && "problem" in report) return { report };
  }

  const textIf = (isModel: boolean) =>
    isModel || hasModelName(input.name) ? decodeKeepingUtf8(input.bytes) : undefined;
  try {
    const file = await open(input);
    const text = textIf(file.format === "LMI model");
    return {
      problem: recordProblem({ name: input.name, file, hashes: input.hashes }),
      memory: memoryNeeds(file.problem),
      text,
    };
  } catch (error) {
    return { fault: faultOf(error), text: textIf(false) };
  }
}

function memoryNeeds(problem: Problem): MemoryNeeds {
  const tabulate = <Key extends string, Value>(keys: readonly Key[], value: (key: Key) => Value) =>
    Object.fromEntries(keys.map((key) => [key, value(key)])) as Record<Key, Value>;
  const needed = tabulate(DIRECTIONS, (direction) =>
    tabulate(PRECISIONS, (precision) => estimateMemory(problem, { direction, precision })),
  );
  const { seconds, bytes } = estimateOf(problem);
  return { needed, available: totalMemory(), ...(seconds < Infinity && { lowRank: bytes }) };
}
