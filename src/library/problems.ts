import { fileURLToPath } from "node:url";
import { readInputFileAsync } from "../formats/files.ts";
import { InputError } from "../problem/input-error.ts";
import { LIMITS, requireWithin } from "../problem/limits.ts";
import { pairFromArrays } from "./arrays.ts";
import { inWorker } from "./in-worker.ts";
import type { Files } from "./messages.ts";
import { register } from "./recipes.ts";
import type { PairSolution, Problem, ProblemArrays } from "./types.ts";

/** Reads a file in any of the formats, or a model with the data files that it loads. */
export async function readProblem(path: string | URL): Promise<Problem> {
  const name = path instanceof URL ? fileURLToPath(path) : path;
  if (typeof name !== "string") throw new InputError("readProblem needs the path of a file");
  return check({ name, bytes: await readInputFileAsync(name), siblings: new Map(), onDisk: true });
}

/** The same for content in memory. `name` is for messages, and `files` are what a model may load. */
export async function parseProblem(
  content: string | Uint8Array,
  {
    name = "input",
    files = {},
  }: { name?: string; files?: Record<string, string | Uint8Array> } = {},
): Promise<Problem> {
  const siblings = new Map(
    Object.entries(files).map(([sibling, data]) => [sibling, copyOf(sibling, data)]),
  );
  return check({ name, bytes: copyOf(name, content), siblings, onDisk: false });
}

/** Copies and checks the arrays of: minimise ⟨C, X⟩ with ⟨Aᵢ, X⟩ = bᵢ and X ⪰ 0. */
export function createProblem(arrays: ProblemArrays): Problem<PairSolution> {
  const pair = pairFromArrays(arrays);
  const blocks = pair.blocks.map((block) => ({ ...block }));
  return register({ format: "arrays", constraints: pair.b.length, blocks, warnings: [] }, { pair });
}

async function check(files: Files): Promise<Problem> {
  const { problem, siblings } = await inWorker("read", files);
  return register(problem, { ...files, siblings });
}

function copyOf(name: string, content: string | Uint8Array): Uint8Array {
  if (typeof content !== "string" && !(content instanceof Uint8Array))
    throw new InputError("the content must be a string or a Uint8Array", name);
  requireWithin("the length of the content", content.length, LIMITS.fileBytes, name);
  return Buffer.from(content);
}
