import { InputError } from "../../problem/input-error.ts";
import { targetOf } from "../targets.ts";
import type { Scanner } from "../text/scanner.ts";
import { denseFieldCount, readDenseMatrices } from "./dense.ts";
import { type Matrices, readEntryLines } from "./entry-lines.ts";
import { type Header, isEntry } from "./header.ts";

const LINES_SAMPLED = 16;

export interface Body extends Matrices {
  isDense: boolean;
}

/**
 * Reads the matrices, sparse or dense. A dense file without braces can look like a sparse one, and
 * only then does the file's name have a say.
 */
export function readBody(scanner: Scanner, header: Header): Body {
  const named = targetOf(scanner.source.name);
  const read = (isDense: boolean) => readBodyAs(scanner, header, isDense);
  if (!looksSparse(scanner, header)) return read(true);

  const sparse = attempt(() => read(false));
  const isSparse = !(sparse instanceof InputError);
  const mayBeDense =
    !isSparse || sparse.fieldCount === denseFieldCount(header.blocks, header.costs.length);
  const dense = mayBeDense && named !== "sdpa" ? attempt(() => read(true)) : undefined;
  if (!dense || dense instanceof InputError) {
    if (isSparse) return sparse;
    throw sparse;
  }
  if (named === "sdpa-dense") return dense;
  const chosen = isSparse ? sparse : dense;
  chosen.warnings.push(
    `The matrices could be meant as sparse or as dense, and were read as ${isSparse ? "sparse" : "dense"}. ` +
      "End the file's name in .dat-s or .dat to say which.",
  );
  return chosen;
}

export function readBodyAs(
  scanner: Scanner,
  { blocks, costs, end }: Header,
  isDense: boolean,
): Body {
  scanner.offset = end;
  const m = costs.length;
  const matrices = isDense
    ? readDenseMatrices(scanner, blocks, m)
    : readEntryLines(scanner, blocks, 0, m);
  return { ...matrices, isDense };
}

function looksSparse(scanner: Scanner, { blocks, costs, end }: Header): boolean {
  scanner.offset = end;
  if (!scanner.seekField()) return true;
  const opening = scanner.source.text(Math.max(end, scanner.offset - 200), scanner.offset);
  if (/\{\s*\{\s*$/.test(opening)) return false;
  const lines: number[][] = [];
  while (lines.length < LINES_SAMPLED && scanner.seekField()) lines.push(scanner.sampleLine(6));
  const fives = lines.filter(({ length }) => length === 5);
  return isEntry(lines[0], blocks, costs.length) || 2 * fives.length >= lines.length;
}

function attempt<T>(read: () => T): T | InputError {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
