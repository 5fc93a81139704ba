// The process that does one job for the library.
import { spawnSync } from "node:child_process";
import { existsSync, readSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { readInputFile } from "../formats/files.ts";
import { solutionVariables } from "../formats/mat/solution.ts";
import type { ProblemFile } from "../formats/problem-file.ts";
import { addon } from "../native/addon.ts";
import { open } from "../open.ts";
import { packagePath } from "../package-root.ts";
import { InputError } from "../problem/input-error.ts";
import type { Outcome } from "../problem/outcome.ts";
import type { Iteration } from "../problem/result.ts";
import { run } from "../run.ts";
import { sdlcpFile } from "../sdlcp/solve.ts";
import { STOP_DESCRIPTOR } from "../worker/messages.ts";
import { serveJobs } from "../worker/serve.ts";
import { poseArrays } from "./arrays-file.ts";
import { type Files, GO_ON, type Jobs, type Recipe } from "./messages.ts";
import { plainSolution } from "./plain-solution.ts";

const controller = new AbortController();

const JOBS: Jobs = {
  async read(files) {
    requireAddon();
    const { format, problem, warnings } = await openFiles(files);
    const description = { format, constraints: problem.b.length, blocks: problem.blocks, warnings };
    return { problem: description, siblings: files.siblings };
  },

  async solve({ recipe, options, isWatched }, { signal, report }) {
    requireAddon();
    addon().reserveHeap();
    addon().stopOnInput(STOP_DESCRIPTOR);
    const { file, variablesOf } = await make(recipe);
    const onIteration = (row: Iteration) => {
      report(row);
      awaitCaller();
    };
    const outcome = await run(file, options, { signal, ...(isWatched && { onIteration }) });
    const solution = outcome.result.variables ?? plainSolution(variablesOf(outcome));
    return { ...outcome.result, solution };
  },
};

async function make(recipe: Recipe) {
  if ("pair" in recipe) return poseArrays(recipe.pair);
  const file = "sdlcp" in recipe ? sdlcpFile(recipe.sdlcp) : await openFiles(recipe);
  return { file, variablesOf: (outcome: Outcome) => solutionVariables(file, outcome) };
}

function openFiles({ name, bytes, siblings, onDisk }: Files): Promise<ProblemFile> {
  const readSibling = (sibling: string) => {
    const content =
      siblings.get(sibling) ??
      (onDisk ? readInputFile(join(dirname(name), basename(sibling))) : undefined);
    if (!content) throw new InputError("it is not among the files that were given", sibling);
    siblings.set(sibling, content);
    return asBuffer(content);
  };
  return open({ name, bytes: asBuffer(bytes), readSibling });
}

function asBuffer({ buffer, byteOffset, byteLength }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

/** So that an abort from inside the caller's callback takes effect at that very row. */
function awaitCaller(): void {
  const answer = Buffer.alloc(1);
  readSync(0, answer);
  if (answer[0] !== GO_ON) controller.abort();
}

/** The addon is missing when the package was installed with its scripts blocked. */
function requireAddon(): void {
  if (existsSync(packagePath("build/Release/conewalk.node"))) return;
  const script = packagePath("scripts/build-addon.js");
  if (spawnSync(process.execPath, [script], { stdio: ["ignore", 2, 2] }).status !== 0)
    throw new Error("Conewalk's native addon could not be built; standard error says why");
}

// Ctrl-C reaches the whole process group, but what follows from it is the caller's to decide.
process.on("SIGINT", () => {});
serveJobs({ ...JOBS }, controller);
