import { SDPA_CONVENTION } from "../../problem/convention.ts";
import { requireFilled } from "../../problem/limits.ts";
import { costEntryCount, type ExactNumbers } from "../../problem/problem.ts";
import { once } from "../once.ts";
import { type ProblemFile, RELAXED_INTEGERS } from "../problem-file.ts";
import { Scanner } from "../text/scanner.ts";
import type { Source } from "../text/source.ts";
import { readBody, readBodyAs } from "./body.ts";
import { type Header, readHeader, SDPA_SYNTAX } from "./header.ts";

/** Sections that SCIP-SDP hides in comments. */
const EXTENSIONS = {
  "*INTEGER": RELAXED_INTEGERS,
  "*RANK1": "The file asks for matrices of rank 1. That is left out.",
};

/** SDPA's problem is min cᵀx with Σ xᵢFᵢ − F₀ ⪰ 0. That is (2), with C = −F₀, b = c and y = −x. */
export function readSdpa(source: Source): ProblemFile {
  const scanner = new Scanner(source, SDPA_SYNTAX);
  const header = readHeader(scanner);
  const { entries, warnings, isDense } = readBody(scanner, header);
  const parts = header.blocks.map(({ kind, order }) => ({
    order,
    isMatrix: kind === "semidefinite",
  }));
  requireFilled(parts, entries.value.length, (reason) => source.error(header.sizesOffset, reason));
  const problem = { blocks: header.blocks, b: header.costs, entries };
  const costCount = costEntryCount(problem);
  for (let e = 0; e < costCount; e++) entries.value[e] = -entries.value[e];

  const marked = Object.entries(EXTENSIONS).filter(([mark]) =>
    hasSection(source, header.end, mark),
  );
  return {
    format: isDense ? "SDPA dense" : "SDPA sparse",
    problem: { ...problem, exact: exactNumbers(scanner, header, isDense, costCount) },
    convention: SDPA_CONVENTION,
    warnings: [...header.warnings, ...warnings, ...marked.map(([, warning]) => warning)],
  };
}

/** Few runs want every digit, so the places of the entries are found again when one does. */
function exactNumbers(
  scanner: Scanner,
  header: Header,
  isDense: boolean,
  costCount: number,
): ExactNumbers {
  const offsets = once(() => readBodyAs(scanner, header, isDense).valueOffsets());
  return {
    b: (i) => scanner.decimalAt(header.costOffsets[i]),
    value(e) {
      const written = scanner.decimalAt(offsets()[e]);
      return e < costCount ? written.negated() : written;
    },
  };
}

/** Whether a line has the mark, and the next one starts a list. */
function hasSection(source: Source, from: number, mark: string): boolean {
  for (let at = source.bytes.indexOf(mark, from); at >= 0; at = source.bytes.indexOf(mark, at + 1))
    if (/^.*\s+\*\s*\d/.test(source.text(at + mark.length, at + 200))) return true;
  return false;
}
