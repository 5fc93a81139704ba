import { blockTexts, xTexts } from "../formats/certificate.ts";
import { differences } from "../formats/convert.ts";
import { type Exported, isCertificate, type ProblemFile } from "../formats/problem-file.ts";
import { readSdpa } from "../formats/sdpa/read.ts";
import { sdpaSparseText } from "../formats/sdpa/write.ts";
import { Source } from "../formats/text/source.ts";
import { withArrows } from "../presolve/arrows.ts";
import { SDPA_CONVENTION } from "../problem/convention.ts";
import type { Decimal } from "../problem/decimal.ts";
import { exactGain, exactProducts, written } from "../problem/exact.ts";
import { densePoint } from "../problem/factored-point.ts";
import { feasibilityKind } from "../problem/feasibility.ts";
import { InputError } from "../problem/input-error.ts";
import type { Options } from "../problem/options.ts";
import type { AnyOutcome, RunControls } from "../problem/outcome.ts";
import type { Certificate, ExactMatrix, Proof } from "../problem/result.ts";
import { SDLCP_FORMAT } from "../problem/sdlcp.ts";
import { Limits } from "../engines/limits.ts";
import { resolver, solve } from "../solver/solve.ts";
import { Stopwatch } from "../engines/stopwatch.ts";
import { exactLdl } from "../verify/proof/ldl.ts";
import { nothingProven, proveExactly } from "../verify/proof/prove.ts";
import { withTypedNumbers } from "./typed-numbers.ts";

const RESTATED = 'The certificate is about the SDPA problem that it holds under "sdpa".';
const AS_TYPED =
  "Each of the model's coefficients was taken as the short decimal or fraction that it equals but for rounding.";
const AS_ROUNDED =
  "The model's data were rounded to double precision, and the proof is for them as rounded.";
const NO_BOUNDS = {
  lower: null,
  upper: null,
  lowerText: null,
  upperText: null,
  lowerExact: null,
  upperExact: null,
};
/** A report shows a model's variables if they have so few entries in all, and none is longer. */
const SHOWN = { entries: 100, characters: 60 };

/** The SDPA problem that a file's certificates are about, and what a reader must know of it. */
export function asSdpa(
  file: ProblemFile,
  name: string,
): Exported & { notes: string[]; sdpa?: string } {
  if (file.format === SDLCP_FORMAT)
    throw new InputError("this is a complementarity problem, and certificates are for SDPs", name);
  if (file.format === "SDPA sparse") return { ...file, notes: file.warnings };
  const exported: Exported = file.statement?.exported() ?? file;
  const typed = file.driver && withTypedNumbers(exported.problem);
  const plain = withArrows(typed ?? exported.problem, exported.pieceLength);
  const sdpa = [...sdpaSparseText(plain, { inFractions: true })].join("");
  const { problem } = readSdpa(new Source(name, Buffer.from(sdpa)));
  const ofData = file.driver ? [typed ? AS_TYPED : AS_ROUNDED] : [];
  return {
    ...exported,
    problem,
    sdpa,
    notes: [RESTATED, ...(exported.notes ?? file.warnings), ...ofData],
  };
}

/** Proves the answer by points in fractions. The time limit holds for this and the run together. */
export async function certify(
  { file, name }: { file: ProblemFile; name: string },
  outcome: AnyOutcome,
  options: Options,
  { signal, onActivity }: RunControls,
): Promise<{ certificate: Certificate; proof: Proof }> {
  onActivity?.("Rounding to an exact certificate");
  const { problem, convention, notes, sdpa, variablesAt } = asSdpa(file, name);
  const timeLimit = options.timeLimit && Math.max(1e-9, options.timeLimit - outcome.result.seconds);
  const own: Options = {
    ...options,
    timeLimit,
    verify: false,
    method: "interior-point",
    precision: "auto",
    form: "sdp",
  };
  const clock = new Stopwatch();
  const proving = async () => {
    const { result, point: found } =
      sdpa === undefined
        ? outcome
        : await solve({ problem, convention, warnings: [] }, own, { signal });
    const point = densePoint(problem.blocks, found);
    const ofX = (result.status === "primal_infeasible") === (convention.primal === "y");
    return proveExactly({
      ...{ problem, convention, point, origin: "returned", tolerance: options.tolerance },
      kind: isCertificate(result) ? (ofX ? "X-ray" : "y-ray") : "solution",
      exact: { X: written(point, "X"), y: written(point, "y") },
      resolve: resolver(own, { signal }, clock),
    });
  };
  const limits = new Limits(timeLimit, signal, clock);
  const stopped = (reason: string) => ({ proof: nothingProven(reason), points: {}, isRay: false });
  const made: Awaited<ReturnType<typeof proving>> = signal?.aborted
    ? stopped("it was cancelled")
    : await limits.watchOr(proving, ({ status, reason }) =>
        stopped(
          status === "cancelled" ? reason : `it reached the time limit of ${options.timeLimit} s`,
        ),
      );

  const { X, y } = made.points;
  const [x, Y] = [y && xTexts(y), X && blockTexts(problem, X)];
  const found = made.isRay
    ? { lower: null, upper: null, x: null, Y: null, xRay: x, YRay: Y }
    : {
        lower: X
          ? exactProducts(problem, (index) => X[index])
              .cost.negated()
              .toFraction()
          : null,
        upper: y ? exactGain(problem, y).negated().toFraction() : null,
        ...{ x: x ?? null, Y: Y ?? null },
      };
  const { statements } = made.proof;
  // The zero objective of a model's feasibility problem, or of one step of its search, is not the model's.
  const bounds = file.driver && feasibilityKind(problem) ? NO_BOUNDS : {};
  const matrices = y && !made.isRay ? variablesAt?.(y) : undefined;
  return {
    proof: {
      ...made.proof,
      ...bounds,
      statements: [...statements, ...notes],
      matrices: matrices && shown(matrices),
    },
    certificate: {
      ...{
        formatVersion: 1,
        statements,
        notes: [...notes, ...differences(convention, SDPA_CONVENTION)],
      },
      ...{ ...found, sdpa: sdpa?.trimEnd().split("\n") },
    },
  };
}

function shown(variables: { name: string; rows: Decimal[][] }[]): ExactMatrix[] | undefined {
  if (variables.flatMap(({ rows }) => rows.flat()).length > SHOWN.entries) return undefined;
  const texts = (rows: Decimal[][]) => rows.map((row) => row.map((value) => value.toFraction()));
  const isShort = (rows: string[][]) =>
    rows.flat().every(({ length }) => length <= SHOWN.characters);
  return variables.flatMap(({ name, rows }) => {
    const factors = rows.length > 1 ? exactLdl(rows) : undefined;
    const [entries, L, [D]] = [rows, factors?.L ?? [], [factors?.D ?? []]].map(texts);
    return isShort(entries)
      ? { name, entries, ...(factors && isShort([...L, D]) && { L, D }) }
      : [];
  });
}
