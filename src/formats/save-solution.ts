import type { WrittenPoint } from "../problem/exact.ts";
import { densePoint } from "../problem/factored-point.ts";
import { InputError } from "../problem/input-error.ts";
import type { AnyOutcome } from "../problem/outcome.ts";
import type { Point } from "../problem/point.ts";
import { writeAtomically } from "./files.ts";
import { isCertificate, type ProblemFile } from "./problem-file.ts";
import { readSolution, solutionText } from "./solution.ts";
import { unpack } from "./unpack.ts";

/** Writes the solution in the terms of the user's file: as a MAT-file if the path ends in .mat. */
export async function saveSolution(
  path: string,
  file: ProblemFile,
  outcome: AnyOutcome,
): Promise<void> {
  writeAtomically(path, await solutionChunks(/\.mat$/i.test(path) ? "mat" : "sol", file, outcome));
}

export async function solutionChunks(
  format: "sol" | "mat",
  file: ProblemFile,
  { point, result }: AnyOutcome,
): Promise<Iterable<string | Uint8Array>> {
  if (format === "mat")
    return (await import("./mat/solution.ts")).solutionMatFile(file, { point, result });
  const dense = densePoint(file.problem.blocks, point);
  return (
    file.statement?.solutionText(dense, isCertificate(result)) ?? solutionText(file.problem, dense)
  );
}

/** Reads a .sol file, in the layout that `saveSolution` gives it for this problem. */
export function readPoint(
  name: string,
  packed: Buffer,
  file: ProblemFile,
  purpose: "start" | "check",
): WrittenPoint {
  const bytes = unpack(name, packed);
  return file.statement?.readPoint(name, bytes, purpose) ?? readSolution(name, bytes, file.problem);
}

/** The file, posed in the way that this solution of it fits. One that fits no way is left to fail when it is read. */
export async function posedForSolution(
  name: string,
  packed: Buffer,
  file: ProblemFile,
): Promise<ProblemFile> {
  const fits = (posed: ProblemFile) => {
    try {
      return Boolean(readPoint(name, packed, posed, "check"));
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  if (!file.withApproximateLogarithms || fits(file)) return file;
  const earlier = await file.withApproximateLogarithms();
  return fits(earlier) ? earlier : file;
}

export function parseStart(name: string, packed: Buffer, file: ProblemFile): Point {
  return readPoint(name, packed, file, "start").point;
}
