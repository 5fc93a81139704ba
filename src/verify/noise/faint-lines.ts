import { matrixStarts } from "../../problem/rows.ts";
import { looksCancelled } from "../uncertainty.ts";
import type { Lines } from "./lines.ts";
import { SAME_UNITS, SIZE } from "./sizes.ts";

/** What speaks for reading suspect numbers as zero: whole `equalities`, or their `size` as well. */
export type Leaning = "nothing" | "equalities" | "size";

/** A line of the data with nothing on it but small numbers that nobody typed. */
export interface Faint {
  line: number;
  numbers: number[];
  /** Of its coefficients: each over the largest number across, and the largest size. */
  ratios: number[];
  size: number;
  constant: "none" | "faint" | "sound";
}

export function faintLines(lines: Lines, small: Set<number>): Faint[] {
  const faints = new Map<number, Faint | undefined>();
  const { coefficient: largest } = lines.largest;
  // Where two faint lines cross, neither gives the other a scale.
  const ratioOf = (k: number, line: number) => {
    // A line with no coefficients has no units, so its constants stand as they are.
    const across = Math.max(lines.across(k, line), Number(lines.sizes[line] === 0));
    return Math.abs(lines.number(k)) / (across <= SIZE.tiny * largest ? largest : across);
  };
  // A bound on a variable says nothing about its units.
  const counts = (line: number, _: number, [row]: number[]) =>
    lines.isRow(line) || !lines.isBound(row);
  const visit = (k: number, line: number, isWithin: boolean) => {
    if (!faints.has(line))
      faints.set(line, { line, numbers: [], ratios: [], size: 0, constant: "none" });
    const faint = faints.get(line);
    if (!faint || !isWithin) return void faints.set(line, undefined);
    faint.numbers.push(k);
    faint.ratios.push(ratioOf(k, line));
    faint.size = Math.max(faint.size, Math.abs(lines.number(k)));
  };
  const isPlain = plainLines(lines, small);
  for (const k of small)
    for (const line of lines.isConstant(k) ? [] : lines.through(k).filter(counts))
      if (!isPlain[line]) visit(k, line, true);
  lines.forEachConstant((value, k) => {
    for (const line of lines.through(k)) {
      const faint = faints.get(line);
      if (lines.sizes[line] === 0) visit(k, line, small.has(k));
      else if (!faint) continue;
      else if (isSound(lines.isRow(line), Math.abs(value), ratioOf(k, line), faint.size))
        faint.constant = "sound";
      else if (!small.has(k)) faints.set(line, undefined);
      else {
        faint.numbers.push(k);
        if (faint.constant === "none") faint.constant = "faint";
      }
    }
  });
  return [...faints.values()].flatMap((faint) =>
    faint?.ratios.every((ratio) => ratio <= SIZE.cancelledThroughout) ? faint : [],
  );
}

/** Of the lines that small numbers lie on, marks those with a coefficient that is not small. */
function plainLines(lines: Lines, small: Set<number>): Uint8Array {
  const [{ rows }, { matrix }] = [lines, lines.problem.entries];
  const isPlain = new Uint8Array(lines.length).fill(1);
  let largest = 0;
  for (const k of small) largest = Math.max(largest, Math.abs(lines.number(k)));
  let hasFaintRow = false;
  const columns = new Set<number>();
  for (const k of small)
    for (const line of lines.isConstant(k) ? [] : lines.through(k)) {
      if (lines.isRow(line) && lines.sizes[line] > largest) continue;
      isPlain[line] = 0;
      if (lines.isRow(line)) hasFaintRow = true;
      else columns.add(line);
    }
  for (let e = 0; hasFaintRow && e < matrix.length; e++)
    if (matrix[e] > 0 && !(isPlain[rows.top(e)] && isPlain[rows.bottom(e)]) && !small.has(e))
      isPlain[rows.top(e)] = isPlain[rows.bottom(e)] = 1;
  const starts = matrixStarts(lines.problem);
  for (const line of columns)
    for (let i = line - rows.length + 1, e = starts[i]; e < starts[i + 1] && !isPlain[line]; e++)
      isPlain[line] = Number(!small.has(e) && !lines.isBound(rows.top(e)));
  return isPlain;
}

/**
 * Whether a faint line's constant is no part of the noise: it is like the other constants, or far above
 * the line's coefficients. With a tiny margin all of C is small, and with huge costs so is their noise.
 */
function isSound(isRow: boolean, constant: number, ratio: number, size: number): boolean {
  const isLikeOthers =
    ratio > SIZE.cancelledThroughout && (!isRow || constant > SIZE.cancelledThroughout);
  return (
    isLikeOthers || (size < SIZE.cancelledThroughout * constant && (isRow || ratio > SIZE.tiny))
  );
}

interface Context {
  faints: Map<number, Faint>;
  hasWildUnits: boolean;
  /** Whether the lines that are not faint are all in much the same units. */
  isTame: boolean;
  /** Whether some equality is plainly 0 = 0, as those that a modelling layer adds often are. */
  hasEmptyEquality: boolean;
  /** The least size of a line with a constant that is no cancellation. Data can be that small. */
  leastUnits: number;
}

export function contextOf(lines: Lines, faints: Map<number, Faint>) {
  const isCancelled = (line: number) =>
    faints.get(line)?.numbers.some((k) => looksCancelled(lines.number(k)));
  const constants = new Set<number>();
  lines.forEachConstant((_, k) => constants.add(lines.through(k)[0]));
  let [least, leastUnits, hasEmptyEquality] = [Infinity, Infinity, false];
  lines.sizes.forEach((size, line) => {
    if (size > 0 && !faints.has(line)) least = Math.min(least, size);
    if (size > 0 && constants.has(line) && !isCancelled(line))
      leastUnits = Math.min(leastUnits, size);
    const isEmpty = (size === 0 && !constants.has(line)) || isCancelled(line);
    if (isEmpty && lines.isEquation(line) && lines.role(line) === "equality")
      hasEmptyEquality = true;
  });
  return { isTame: least * SAME_UNITS >= lines.largest.coefficient, hasEmptyEquality, leastUnits };
}

/** A line that is neither `certain` nor `meant` is suspect, with that leaning. */
export function judgeLine(
  lines: Lines,
  faint: Faint,
  context: Context,
): "certain" | "meant" | Leaning {
  const { line, numbers, ratios, size, constant } = faint;
  const [least, ratio] = [Math.min, Math.max].map((pick) => ratios.reduce((a, b) => pick(a, b)));
  const cancelled = numbers.filter((k) => looksCancelled(lines.number(k)));
  // x = 1 has few bits too, in units of a power of two.
  const isUniform =
    constant === "faint" && numbers.every((k) => Math.abs(lines.number(k)) === size);
  if (cancelled.length > 0 && ratio <= SIZE.tiny && least <= SIZE.accumulated && !isUniform)
    return "certain";

  const isEquality = lines.role(line) === "equality" && constant !== "sound";
  if (ratio > SIZE.accumulated) {
    const isExplained = cancelled.length === numbers.length && (isEquality || ratio <= SIZE.tiny);
    const isMinute =
      !context.hasWildUnits &&
      (constant === "none" ? Math.min(size, ratio) <= SIZE.tiny : size <= SIZE.accumulated);
    if (!isExplained)
      return isMinute || (cancelled.length > 0 && constant === "none") ? "nothing" : "meant";
    if (!isEquality || Math.min(ratio, size) > SIZE.tiny) return "nothing";
    return context.hasEmptyEquality ? "size" : "equalities";
  }
  if (isEquality) {
    if (!context.hasEmptyEquality && (!context.isTame || context.hasWildUnits)) return "nothing";
    return constant === "none" && size * SAME_UNITS < context.leastUnits ? "certain" : "size";
  }
  if (context.hasWildUnits) return "meant";
  const meetsSoundRow = (k: number) =>
    lines.through(k).some((row) => lines.isRow(row) && !context.faints.has(row));
  return lines.isRow(line) && constant !== "sound" && numbers.some(meetsSoundRow)
    ? "certain"
    : "nothing";
}
