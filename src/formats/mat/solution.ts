import {
  type AnyPoint,
  densePoint,
  type FactoredPoint,
  isFactored,
  LARGEST_DENSE_ANSWER,
  partsOf,
} from "../../problem/factored-point.ts";
import type { AnyOutcome } from "../../problem/outcome.ts";
import { packedLength, Packing, type Point } from "../../problem/point.ts";
import type { Posed } from "../../problem/posed.ts";
import type { Block } from "../../problem/problem.ts";
import { isCertificate, type ProblemFile } from "../problem-file.ts";
import {
  cellColumn,
  column,
  hermitianMatrix,
  matrixOfRows,
  rowVector,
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

export function solutionMatFile(file: ProblemFile, outcome: AnyOutcome): Iterable<Uint8Array> {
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
  { point, result }: AnyOutcome,
): Record<string, MatValue> {
  const named = Object.entries(result.variables ?? {});
  if (named.length === 0)
    return (
      file.statement?.solutionVariables?.(
        densePoint(file.problem.blocks, point),
        isCertificate(result),
      ) ?? blockVariables(file, point)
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
  { problem: { blocks }, convention }: Posed,
  point: AnyPoint,
): Record<string, MatValue> {
  const cells = isFactored(point) ? factoredCells(blocks, point) : denseCells(blocks, point);
  const [X, Y] = [cellColumn(cells.map(({ X }) => X)), cellColumn(cells.map(({ Y }) => Y))];
  const named: Record<string, MatValue> =
    convention.primal === "y"
      ? { x: column(point.y.map((value) => 0 - value)), X: Y, Y: X }
      : { X, y: column(point.y), Y };
  if (cells.some(({ R }) => R)) named.R = cellColumn(cells.map(({ R }) => R ?? EMPTY));
  return named;
}

type Cells = { X: MatValue; Y: MatValue; R?: MatValue }[];

const EMPTY = rowVector([]);

function denseCells(blocks: readonly Block[], { X, Y }: Point): Cells {
  const { offsets } = new Packing(blocks);
  return blocks.map((block, k) => {
    const cell = (packed: Float64Array) => {
      const part = packed.subarray(offsets[k], offsets[k] + packedLength(block));
      if (block.kind === "hermitian") return hermitianMatrix(block.order, part);
      return block.kind === "semidefinite" ? symmetricMatrix(block.order, part) : column(part);
    };
    return { X: cell(X), Y: cell(Y) };
  });
}

/** Only a block that is too large to hold stays a factor. */
function factoredCells(blocks: readonly Block[], point: FactoredPoint): Cells {
  return partsOf(blocks, point).flatMap((part, k): Cells => {
    const { kind, order } = blocks[k];
    if (kind !== "semidefinite" || order <= LARGEST_DENSE_ANSWER)
      return denseCells([blocks[k]], densePoint([blocks[k]], part));
    const { R, rank, Y } = part;
    const real = new Float64Array(R.length);
    for (let i = 0; i < order; i++)
      for (let j = 0; j < rank; j++) real[j * order + i] = R[i * rank + j];
    return [
      {
        X: EMPTY,
        Y: {
          kind: "sparse",
          dimensions: [order, order],
          columnStarts: Y.starts,
          rows: Y.columns,
          real: Y.values,
        },
        R: { kind: "dense", dimensions: [order, rank], real },
      },
    ];
  });
}
