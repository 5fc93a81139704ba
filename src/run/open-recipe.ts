import { createHash } from "node:crypto";
import { basename, dirname, join } from "node:path";
import { readInputFile } from "../formats/files.ts";
import type { MatValue } from "../formats/mat/values.ts";
import type { ProblemFile } from "../formats/problem-file.ts";
import { type Input, open } from "../open.ts";
import { InputError } from "../problem/input-error.ts";
import type { AnyOutcome } from "../problem/outcome.ts";
import type { Point } from "../problem/point.ts";
import type { Posed } from "../problem/posed.ts";
import type { InputHashes } from "../report/report.ts";
import type { ScriptControls } from "../script/watcher.ts";
import { encodeFrame } from "../worker/frames.ts";
import type { FileRecipe, Recipe } from "./request.ts";

export interface Opened {
  name: string;
  file: ProblemFile;
  /** Absent for arrays. */
  input?: RecipeInput;
  /** Of what has been read so far, since a script may load more after a solve. */
  hashes: () => InputHashes;
  /** For arrays whose solution has names of its own. */
  variablesOf?: (outcome: AnyOutcome) => Record<string, MatValue>;
  /** For a pair that may have been posed in another form: an iterate in its own terms. */
  asGiven?: (point: Point) => { posed: Posed; point: Point };
}

export const hashOf = (chunks: (Uint8Array | string)[]) =>
  chunks.reduce((hash, chunk) => hash.update(chunk), createHash("sha256")).digest("hex");

/** Reads each file once, and remembers what it has read. */
export class RecipeInput implements Input {
  readonly name: string;
  readonly bytes: Buffer;
  readonly siblings = new Map<string, Buffer>();
  /** Where siblings were looked for, whether or not they were there. */
  readonly paths = new Set<string>();
  private readonly known = new Map<Buffer, string>();

  constructor(private readonly recipe: FileRecipe) {
    this.name = recipe.name;
    this.bytes = bytesOf(recipe.bytes ?? recipe.path ?? recipe.name);
  }

  readonly readSibling = (name: string): Buffer => {
    const { path, siblings, folder = path && dirname(path) } = this.recipe;
    const where = new Map(siblings).get(name) ?? (folder && join(folder, basename(name)));
    const advice = folder === null ? 'it was not opened with the model; use "Add data files"' : "";
    if (!where) throw new InputError(advice || "it is not among the files that were given", name);
    if (typeof where === "string") this.paths.add(where);
    if (!this.siblings.has(name)) this.siblings.set(name, bytesOf(where));
    return this.siblings.get(name)!;
  };

  readonly hashes = (): InputHashes => {
    const of = (bytes: Buffer) =>
      this.known.get(bytes) ?? this.known.set(bytes, hashOf([bytes])).get(bytes)!;
    const dataFiles = [...this.siblings].map(([name, bytes]) => ({ name, sha256: of(bytes) }));
    dataFiles.sort((a, b) => (a.name < b.name ? -1 : 1));
    return { sha256: of(this.bytes), dataFiles };
  };
}

function bytesOf(source: Uint8Array | string): Buffer {
  if (typeof source === "string") return readInputFile(source);
  return Buffer.from(source.buffer, source.byteOffset, source.byteLength);
}

/**
 * What only arrays need is loaded on demand, which keeps the command line's start short. `asCones`
 * asks for a quadratic objective in the form that proofs and the paper's method can take.
 */
export async function openRecipe(
  recipe: Recipe,
  controls?: ScriptControls,
  asCones = false,
): Promise<Opened> {
  if ("generate" in recipe) {
    const { generatedInput } = await import("../generate/generate.ts");
    return openRecipe({ file: generatedInput(recipe.generate) });
  }
  if ("file" in recipe) {
    const input = new RecipeInput(recipe.file);
    return { name: input.name, file: await open(input, controls), input, hashes: input.hashes };
  }
  const hashes = { sha256: hashOf(encodeFrame(recipe)), dataFiles: [] };
  const arrays = { name: "arrays", hashes: () => hashes };
  if ("pair" in recipe)
    return { ...arrays, ...(await import("./pair-file.ts")).poseArrays(recipe.pair) };
  if ("sdlcp" in recipe)
    return { ...arrays, file: (await import("../sdlcp/solve.ts")).sdlcpFile(recipe.sdlcp) };
  const { poseConic } = await import("./conic-file.ts");
  return {
    ...arrays,
    name: recipe.conic.name ?? arrays.name,
    file: poseConic(recipe.conic, asCones),
  };
}
