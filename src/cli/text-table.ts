import type { Table } from "../report/content/tables.ts";
import { inert } from "../report/content/words.ts";
import { printLine } from "./terminal.ts";

export function printTable({ columns, rows }: Table): void {
  // A plain minus sign, so that numbers can be pasted into a program.
  const plain = (cell: string) => inert(cell).replaceAll("−", "-");
  const lines = [columns.map(({ title }) => title), ...rows.map(({ cells }) => cells.map(plain))];
  const widths = columns.map((_, k) =>
    lines.reduce((most, line) => Math.max(most, line[k].length), 0),
  );
  const pad = (cell: string, k: number) =>
    columns[k].numeric ? cell.padStart(widths[k]) : cell.padEnd(widths[k]);
  lines.forEach((line, k) => {
    if (rows[k - 1]?.note) printLine(`${inert(rows[k - 1].note!)}:`);
    printLine(line.map(pad).join("  ").trimEnd());
  });
}
