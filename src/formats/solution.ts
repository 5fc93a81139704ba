import { Decimal } from "../problem/decimal.ts";
import { hasLongDigits, type WrittenPoint, writtenPoint, writtenText } from "../problem/exact.ts";
import { Packing, type Point } from "../problem/point.ts";
import type { Problem } from "../problem/problem.ts";
import { readEntryLines } from "./sdpa/entry-lines.ts";
import { SDPA_SYNTAX } from "./sdpa/header.ts";
import { Scanner } from "./text/scanner.ts";
import { Source } from "./text/source.ts";

// CSDP's layout: SDPA's x, which is −y, on the first line; then Y as matrix 1 and X as matrix 2.

/** The text in pieces, since the whole may be longer than a string can be. */
export function* solutionText(problem: Problem, point: Point): Generator<string> {
  yield `${Array.from(point.y, (_, i) => negated(writtenText(point, "y", i))).join(" ")}\n`;
  const packing = new Packing(problem.blocks);
  let text = "";
  for (const [label, part] of (["Y", "X"] as const).entries())
    for (const [block, { kind, order }] of problem.blocks.entries())
      for (let row = 0; row < order; row++) {
        const prefix = `${label + 1} ${block + 1} ${row + 1} `;
        const end = kind === "semidefinite" ? order : row + 1;
        for (let column = row, k = packing.index(block, row, row); column < end; column++, k++)
          if (point[part][k] !== 0)
            text += `${prefix}${column + 1} ${writtenText(point, part, k)}\n`;
        if (text.length < 1 << 16) continue;
        yield text;
        text = "";
      }
  yield text;
}

function negated(number: string): string {
  return number.startsWith("-") ? number.slice(1) : number === "0" ? number : `-${number}`;
}

/** A file with more digits than a double has gives a point with tails. */
export function parseSolution(name: string, bytes: Buffer, problem: Problem): Point {
  return readSolution(name, bytes, problem).point;
}

export function readSolution(name: string, bytes: Buffer, problem: Problem): WrittenPoint {
  const scanner = new Scanner(new Source(name, bytes), SDPA_SYNTAX);
  const packing = new Packing(problem.blocks);
  const zeros = () => new Array<Decimal>(packing.length).fill(Decimal.ZERO);
  const exact = {
    X: zeros(),
    y: readFirstLine(scanner, problem.b.length, "values of x").map((x) => x.negated()),
    Y: zeros(),
  };
  const lines = readEntryLines(scanner, problem.blocks, 1, 2);
  const { matrix, block, row, column } = lines.entries;
  lines.valueOffsets().forEach((offset, e) => {
    const part = matrix[e] === 1 ? exact.Y : exact.X;
    part[packing.index(block[e], row[e], column[e])] = scanner.decimalAt(offset);
  });
  return writtenPoint(
    exact,
    Object.values(exact).some((part) => part.some(hasLongDigits)),
  );
}

/** `what` names the numbers, for messages. */
export function readFirstLine(scanner: Scanner, count: number, what: string): Decimal[] {
  const numbers = Array.from({ length: count }, () => {
    scanner.seekField();
    scanner.number(`one of the ${count} ${what}`);
    return scanner.decimalAt(scanner.fieldStart);
  });
  if (count > 0) scanner.endLine(`the ${count} ${what}`);
  return numbers;
}
