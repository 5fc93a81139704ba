import type { Outcome } from "../../problem/outcome.ts";
import { packedLength, Packing, type Point } from "../../problem/point.ts";
import type { Posed } from "../../problem/posed.ts";
import { isCertificate, type ProblemFile } from "../problem-file.ts";
import {
  cellColumn,
  column,
  hermitianMatrix,
  matrixOfRows,
  struct,
  symmetricMatrix,
  text,
} from "./build.ts";
import type { MatValue } from "./values.ts";
import { matFileBytes } from "./write.ts";

/** From α to ω, with both forms of sigma. */
const GREEK =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega".split(
    " ",
  );

export function solutionMatFile(file: ProblemFile, outcome: Outcome): Iterable<Uint8Array> {
  const {
    status,
    verdict,
    objective,
    dualObjective,
    dimacs,
    iterations,
    seconds,
    warnings,
    proof,
  } = outcome.result;
  const info = struct({
    status: text(status),
    verdict: text(verdict),
    objective: column([objective ?? NaN]),
    dualObjective: column([dualObjective ?? NaN]),
    dimacs: column(dimacs),
    iterations: column([iterations.length - 1]),
    seconds: column([seconds]),
    warnings: cellColumn(warnings.map(text)),
    ...(proof && {
      proof: struct({
        lower: column([proof.lower ?? NaN]),
        upper: column([proof.upper ?? NaN]),
        statements: cellColumn(proof.statements.map(text)),
      }),
    }),
  });
  const variables = new Map<string, MatValue>();
  for (const [name, value] of [
    ...Object.entries(solutionVariables(file, outcome)),
    ["info", info] as const,
  ]) {
    let free = inAscii(name);
    while (variables.has(free)) free += "_";
    variables.set(free, value);
  }
  return matFileBytes(Object.fromEntries(variables));
}

/** MATLAB's names have no other letters. */
function inAscii(name: string): string {
  return name.replace(/\W/g, (letter) => {
    const spelled = GREEK[letter.toLowerCase().charCodeAt(0) - "α".charCodeAt(0)] ?? "u";
    return letter === letter.toLowerCase() ? spelled : spelled[0].toUpperCase() + spelled.slice(1);
  });
}

/** The solution under the names of the file's own format. */
export function solutionVariables(
  file: ProblemFile,
  { point, result }: Outcome,
): Record<string, MatValue> {
  const named = Object.entries(result.variables ?? {});
  if (named.length === 0)
    return (
      file.statement?.solutionVariables?.(point, isCertificate(result)) ??
      blockVariables(file, point)
    );
  return Object.fromEntries(
    named.map(([name, value]) => [
      name,
      typeof value === "number" ? column([value]) : matrixOfRows(value),
    ]),
  );
}

/** The paper's X, y and Y, which SDPA calls Y, −x and X. */
export function blockVariables(
  { problem, convention }: Posed,
  { X, y, Y }: Point,
): Record<string, MatValue> {
  const { offsets } = new Packing(problem.blocks);
  const cells = (packed: Float64Array) =>
    cellColumn(
      problem.blocks.map((block, k) => {
        const part = packed.subarray(offsets[k], offsets[k] + packedLength(block));
        if (block.kind === "hermitian") return hermitianMatrix(block.order, part);
        return block.kind === "semidefinite" ? symmetricMatrix(block.order, part) : column(part);
      }),
    );
  return convention.primal === "y"
    ? { x: column(y.map((value) => 0 - value)), X: cells(Y), Y: cells(X) }
    : { X: cells(X), y: column(y), Y: cells(Y) };
}
