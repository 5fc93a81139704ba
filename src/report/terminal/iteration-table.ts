import type { Iteration } from "../../problem/result.ts";

/** With a two-digit exponent, so that columns line up. */
export function scientific(value: number | null | undefined, decimals = 1): string {
  return value?.toExponential(decimals).replace(/e([+-])(\d)$/, "e$10$2") ?? "";
}

const COLUMNS: [title: string, width: number, cell: (row: Iteration) => string][] = [
  ["objective", 16, (row) => scientific(row.objective, 7)],
  ["primal res", 12, (row) => scientific(row.primalResidual)],
  ["dual res", 10, (row) => scientific(row.dualResidual)],
  ["gap", 9, (row) => scientific(row.gap)],
  ["μ", 9, (row) => scientific(row.mu)],
  ["μ ratio", 9, (row) => scientific(row.muRatio)],
  ["step", 7, (row) => row.alpha?.toFixed(3) ?? String(row.rank ?? "")],
  ["time", 7, (row) => row.seconds.toFixed(2)],
];

/** What the table needs of a run's events. */
type Printable = { type: string; text?: string; row?: Iteration; index?: number };

/** Gives a listener that prints each iteration as it ends, and whatever a script prints. */
export function liveTable(printLine: (line: string) => void) {
  const print = (first: string, cells: string[]) =>
    printLine(first.padStart(4) + cells.map((cell, k) => cell.padStart(COLUMNS[k][1])).join(""));
  let shown = "step";
  return ({ type, text = "", row, index }: Printable): void => {
    if (type === "activity") printLine(`${text}…`);
    if (type === "output") printLine(text.replace(/\r?\n$|\r/g, ""));
    if (!row) return;
    if (row.event) printLine(`      (${row.event})`);
    // A method has either a rank or a step to show.
    const own = row.rank === undefined ? "step" : "rank";
    if (index === 0 || own !== shown)
      print(
        "iter",
        COLUMNS.map(([title]) => (title === "step" ? own : title)),
      );
    shown = own;
    print(
      String(index),
      COLUMNS.map(([, , cell]) => cell(row)),
    );
  };
}
