import { stripVTControlCharacters } from "node:util";
import { InputError } from "../../problem/input-error.ts";
import { requireWithin } from "../../problem/limits.ts";
import type { Status } from "../../problem/result.ts";
import { decodeText } from "../text/decode.ts";
import { unpack } from "../unpack.ts";
import { LAYOUTS, type LogLayout, type LogRow } from "./layouts.ts";

/** One solve, as another solver's log tells it. */
export interface LoggedSolve {
  solver: string;
  rows: LogRow[];
  /** Undefined where the log ends without a verdict. */
  status?: Status;
  objective?: number;
  dualObjective?: number;
  seconds?: number;
}

const MOST = { bytes: 50e6, solves: 20, lineLength: 400 };
const SOLVERS = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(
  new Set(LAYOUTS.map(({ solver }) => solver)),
);

/** What solvers say between two rows. Anything else there means that the table cannot be trusted. */
const ASIDE =
  /^[\s*=_-]*$|warn|fail|error|stuck|switch|chol|\blu\b|factor|definite|singular|condition|progr?ess|restart|reset|refine|numerical|criteri|strange|step|feas|gap|converg|perturb|ublk|basis|correct|predict|:: line|\|\||\bis\s+-?\d|=\s*-?\d|^\s*\(/i;
/** CVXPY passes MOSEK's lines through its logger. */
const STAMP = /^\(CVXPY\) \w+ \d+ [\d:]+ [AP]M: /;

const linesOf = (bytes: Buffer) =>
  stripVTControlCharacters(decodeText(bytes))
    .split("\n")
    .map((line) => line.slice(0, MOST.lineLength).replace(STAMP, ""));
const layoutOf = (line: string) => LAYOUTS.find(({ head }) => head.test(line));

/** From a file's first bytes, which for a problem are never a solver's table. */
export function looksLikeLog(start: Buffer): boolean {
  return linesOf(start).some((line) => layoutOf(line));
}

/** Each table in the log, with the verdict below it. A last line that is cut short is passed over. */
export function readLog(name: string, packed: Buffer): LoggedSolve[] {
  const bytes = unpack(name, packed);
  requireWithin("the number of bytes of a log", bytes.length, MOST.bytes, name);
  const lines = linesOf(bytes);
  const fault = (k: number, reason: string) => {
    const column = 1 + Math.max(0, lines[k].search(/\S/));
    return new InputError(reason, name, { line: k + 1, column, excerpt: lines[k].slice(0, 200) });
  };
  const solves: LoggedSolve[] = [];
  let k = lines.findIndex((line) => layoutOf(line));
  if (k < 0) throw fault(0, `this has no table of iterations; expected a log of ${SOLVERS}`);
  const firstHead = k;
  while (k < lines.length) {
    const layout = layoutOf(lines[k])!;
    const { rows, below, next } = readTable(layout, lines, k, fault);
    if (rows.length > 0) solves.push(solveOf(layout, rows, lines.slice(below, next).join("\n")));
    if (solves.length > MOST.solves)
      throw fault(k, `this is solve ${solves.length} of the log, and the limit is ${MOST.solves}`);
    k = next;
  }
  if (solves.length === 0) throw fault(firstHead, "the log ends before its first iteration");
  return solves;
}

/** From the line `head` on. The text from `below` follows the table, and another begins at `next`. */
function readTable(
  layout: LogLayout,
  lines: string[],
  head: number,
  fault: (line: number, reason: string) => InputError,
) {
  const { solver, opening, skipsRows } = layout;
  const last = lines.findLastIndex((line) => line.trim() !== "");
  const rowAt = (k: number) => {
    const [, ...columns] = (layout.row.exec(lines[k]) ?? []) as (string | undefined)[];
    return columns.length > 0 ? layout.read(columns.map((text) => Number(text))) : undefined;
  };
  const rows: LogRow[] = [];
  let [below, hasEnded] = [head + Number(!opening.test(lines[head])), false];
  let k = below;
  for (; k < lines.length; k++) {
    const [row, before] = [rowAt(k), rows.at(-1)?.iteration];
    // A table without a head is known to be another by its numbers.
    const restarts =
      row && before !== undefined && (hasEnded || row.iteration <= Math.min(1, before));
    if (layoutOf(lines[k]) && (restarts || !opening.test(lines[k]))) break;
    hasEnded ||= [...layout.verdicts.map(([ending]) => ending), layout.seconds].some((ending) =>
      ending?.test(lines[k]),
    );
    if (hasEnded || !opening.test(lines[k]) || (!row && k === last)) continue;
    if (!row) throw fault(k, `this is not a whole row of ${solver}'s table`);
    const stray = lines.slice(below, k).findIndex((line) => !ASIDE.test(line));
    if (stray >= 0) throw fault(below + stray, `this is not part of ${solver}'s table`);
    const expected = before === undefined ? row.iteration : before + 1;
    // Some print their last iterate twice.
    if (row.iteration === before) rows.pop();
    else if (skipsRows ? row.iteration < expected : row.iteration !== expected)
      throw fault(k, `expected iteration ${expected}, but found ${row.iteration}`);
    rows.push(row);
    below = k + 1;
  }
  return { rows, below, next: k };
}

function solveOf(layout: LogLayout, printed: LogRow[], below: string): LoggedSolve {
  const rows = printed.map((row, k) => {
    const alpha = layout.stepsAhead ? printed[k - 1]?.alpha : row.alpha;
    const measures = Object.entries({ ...row, alpha: row.iteration > 0 ? alpha : undefined });
    return Object.fromEntries(measures.filter(([, value]) => Number.isFinite(value))) as LogRow;
  });
  const found = (name: "objective" | "dualObjective" | "seconds") => {
    const value = Number(layout[name]?.exec(below)?.[1]);
    return Number.isFinite(value) ? value : rows[rows.length - 1][name];
  };
  return {
    ...{
      solver: layout.solver,
      rows,
      status: layout.verdicts.find(([ending]) => ending.test(below))?.[1],
    },
    ...{
      objective: found("objective"),
      dualObjective: found("dualObjective"),
      seconds: found("seconds"),
    },
  };
}
