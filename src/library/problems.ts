import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { readInputFileAsync } from "../formats/files.ts";
import { InputError } from "../problem/input-error.ts";
import { LIMITS, requireWithin } from "../problem/limits.ts";
import type { FileRecipe } from "../run/request.ts";
import type { JOBS } from "../serve/jobs.ts";
import { pairFromArrays } from "./arrays.ts";
import { register } from "./recipes.ts";
import type { PairSolution, Problem, ProblemArrays } from "./types.ts";
import { workers } from "./workers.ts";

/** Reads a file in any of the formats, or a model with the data files that it loads. */
export async function readProblem(path: string | URL): Promise<Problem> {
  const name = path instanceof URL ? fileURLToPath(path) : path;
  if (typeof name !== "string") throw new InputError("readProblem needs the path of a file");
  return check({ name, bytes: await readInputFileAsync(name), path: resolve(name) });
}

/** The same for content in memory. `name` is for messages, and `files` are what a model may load. */
export async function parseProblem(
  content: string | Uint8Array,
  {
    name = "input",
    files = {},
  }: { name?: string; files?: Record<string, string | Uint8Array> } = {},
): Promise<Problem> {
  const siblings = Object.entries(files).map(([sibling, data]): [string, Uint8Array] => [
    sibling,
    copyOf(sibling, data),
  ]);
  return check({ name, bytes: copyOf(name, content), siblings });
}

/** Copies and checks the arrays of: minimise ⟨C, X⟩ with ⟨Aᵢ, X⟩ = bᵢ and X ⪰ 0. */
export function createProblem(arrays: ProblemArrays): Problem<PairSolution> {
  const pair = pairFromArrays(arrays);
  const blocks = pair.blocks.map((block) => ({ ...block }));
  return register({ format: "arrays", constraints: pair.b.length, blocks, warnings: [] }, { pair });
}

type ReadOutput = Awaited<ReturnType<typeof JOBS.read>>;

async function check(file: FileRecipe): Promise<Problem> {
  const { siblings, ...problem } = await workers().start<ReadOutput, never>("read", file).done;
  return register(problem, { file: { siblings, ...file } });
}

function copyOf(name: string, content: string | Uint8Array): Uint8Array {
  if (typeof content !== "string" && !(content instanceof Uint8Array))
    throw new InputError("the content must be a string or a Uint8Array", name);
  requireWithin("the length of the content", content.length, LIMITS.fileBytes, name);
  return Buffer.from(content);
}
