import { gzipSync } from "node:zlib";
import { withSquaresAsCones, withSymmetricCones } from "../presolve/squares-as-cones.ts";
import { type ConicProgram, dualOf, programOf, type Terms } from "../conic/program.ts";
import { withArrows } from "../presolve/arrows.ts";
import { type Convention, PAPER_CONVENTION, SDPA_CONVENTION } from "../problem/convention.ts";
import { Decimal } from "../problem/decimal.ts";
import { LIMITS, requireWithin } from "../problem/limits.ts";
import type { Problem } from "../problem/problem.ts";
import { cbfText, fitsCbf } from "./cbf/write.ts";
import { text } from "./mat/build.ts";
import { matFileBytes } from "./mat/write.ts";
import type { Exported, ProblemFile } from "./problem-file.ts";
import { denseNumberCount, sdpaDenseText, sdpaSparseText } from "./sdpa/write.ts";
import { fitsSedumi, sedumiVariables } from "./sedumi/write.ts";
import type { Target } from "./targets.ts";

export interface Conversion {
  chunks: Iterable<string | Uint8Array>;
  /** What the target cannot express. */
  warnings: string[];
}

/** `origin` is one line on where the problem is from: a comment, or a variable of a MAT-file. */
export function convert(file: ProblemFile, target: Target, origin?: string): Conversion {
  const stated: Exported = file.statement?.exported(target !== "cbf") ?? file;
  const problem =
    target === "sedumi"
      ? withSymmetricCones(stated.problem, "SeDuMi's form")
      : withSquaresAsCones(stated.problem);
  const exported = problem === stated.problem ? stated : { ...stated, problem, program: undefined };
  const made =
    target === "sedumi"
      ? toSedumi(exported, origin)
      : target === "cbf"
        ? toCbf(exported)
        : toSdpa(exported, target === "sdpa-dense");
  made.warnings.unshift(...(stated.approximations ?? []));
  if (target === "sedumi") return made;
  if (hasFractions(exported.problem))
    made.warnings.push(
      "Other programs read no fractions, so they are written as decimals of 80 digits.",
    );
  const comment = `${target === "cbf" ? "#" : "*"} ${origin}\n`;
  return origin ? { ...made, chunks: prefixed(comment, made.chunks) } : made;
}

function* prefixed(first: string, chunks: Conversion["chunks"]) {
  yield first;
  yield* chunks;
}

function hasFractions({ b, entries, exact }: Problem): boolean {
  return (
    exact !== undefined &&
    (b.some((_, i) => exact.b(i).divisor !== 1n) ||
      entries.value.some((_, e) => exact.value(e).divisor !== 1n))
  );
}

export function gzipped(chunks: Conversion["chunks"]): Uint8Array[] {
  return [gzipSync(Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk))))];
}

function toSdpa(file: Exported, dense: boolean): Conversion {
  const warnings = differences(file.convention, SDPA_CONVENTION);
  const embedded = withArrows(file.problem, file.pieceLength);
  const problem = embedded.b.length > 0 ? embedded : withIdleVariable(embedded);
  if (problem !== embedded)
    warnings.push(
      "CSDP and SDPA need a variable, so one was added, in a last block. It is 0 at the optimum.",
    );
  const used = new Set(problem.entries.matrix);
  const unused = problem.b.findIndex((_, i) => !used.has(i + 1));
  if (unused >= 0)
    warnings.push(`The matrix of variable ${unused + 1} is zero, which CSDP refuses.`);
  if (problem.blocks.some(({ kind }) => kind === "free"))
    warnings.push(
      "SDPA has no equalities or free matrix entries, so each equality is written as two inequalities, which solvers handle less accurately.",
    );
  if (!dense) return { chunks: sdpaSparseText(problem), warnings };
  // Even a zero takes three bytes.
  requireWithin(
    "the number of bytes of the dense file",
    3 * denseNumberCount(problem),
    LIMITS.fileBytes,
  );
  return { chunks: sdpaDenseText(problem), warnings };
}

/** Adds "minimise x with x ≥ 0" to a problem that has no variables. */
function withIdleVariable({ blocks, entries, exact }: Problem): Problem {
  const [one, count] = [Decimal.of(1), entries.value.length];
  const append = (indices: Int32Array, index: number) => Int32Array.from([...indices, index]);
  return {
    blocks: [...blocks, { kind: "diagonal", order: 1 }],
    b: Float64Array.of(1),
    entries: {
      matrix: append(entries.matrix, 1),
      block: append(entries.block, blocks.length),
      row: append(entries.row, 0),
      column: append(entries.column, 0),
      value: Float64Array.from([...entries.value, 1]),
    },
    exact: exact && { b: () => one, value: (e) => (e < count ? exact.value(e) : one) },
  };
}

function toCbf({ problem, convention, program }: Exported): Conversion {
  const written = program && fitsCbf(program) ? program : programOf(problem, convention);
  return { chunks: cbfText(written), warnings: [] };
}

function toSedumi(file: Exported, origin?: string): Conversion {
  const { program, convention } = standardForm(file);
  const warnings = differences(convention, PAPER_CONVENTION);
  if (hasLongNumbers(program.terms))
    warnings.push(
      "Some numbers have more digits than a MAT-file holds. They are rounded to double precision.",
    );
  const variables = { ...sedumiVariables(program), ...(origin && { origin: text(origin) }) };
  return { chunks: matFileBytes(variables), warnings };
}

/** The program or its dual if either has SeDuMi's form. */
function standardForm({ problem, convention, program }: Exported): {
  program: ConicProgram;
  convention: Convention;
} {
  if (program) {
    const { sense, constant } = program;
    if (fitsSedumi(program)) return { program, convention: { primal: "X", sign: sense, constant } };
    const dual = dualOf(program);
    if (fitsSedumi(dual))
      return { program: dual, convention: { primal: "y", sign: sense > 0 ? -1 : 1, constant } };
  }
  return { program: programOf(problem, PAPER_CONVENTION), convention };
}

/** How to get from the answer for the new file, which has the convention `to`, to the original's. */
export function differences(from: Convention, to: Convention): string[] {
  const { constant } = from;
  const shift = `${constant > 0 ? "add" : "subtract"} ${Math.abs(constant)}`;
  const isFlipped = from.sign !== to.sign;
  return [
    isFlipped &&
      "The objective's sign is flipped: negate the new file's optimum to get the original's.",
    constant !== 0 &&
      `The objective's constant term is left out: ${isFlipped ? "after negating, " : ""}${shift} to get the original's optimum.`,
    from.primal !== to.primal &&
      "The new file's primal problem is the original's dual, and the other way round.",
  ].filter((warning) => warning !== false);
}

/** Whether some number is more than a double that was printed, to however many digits. */
function hasLongNumbers({ value, exact }: Terms): boolean {
  if (!exact) return false;
  return value.some((double, t) => {
    const written = exact(t);
    if (written.divisor !== 1n) return true;
    const digits = String(written.digits).replace(/^-|0+$/g, "").length;
    if (digits <= 15) return false;
    const error = written.minus(Decimal.of(double));
    // More than half a unit in its last digit apart, and not the double's shortest form either.
    const lastDigit = Number(written.toString().split("e")[1] ?? 0) - digits + 1;
    const excess = (error.sign < 0 ? error.negated() : error).minus(new Decimal(5n, lastDigit - 1));
    return excess.sign > 0 && written.minus(Decimal.parse(String(double))).sign !== 0;
  });
}
