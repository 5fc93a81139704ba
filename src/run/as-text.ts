import { liveTable } from "../report/terminal/iteration-table.ts";
import type { RunEvent } from "./request.ts";

/** Gives a listener that prints the live table of iterations. */
export function eventsAsText(printLine: (line: string) => void): (event: RunEvent) => void {
  const table = liveTable(printLine);
  return (event) => {
    if (event.type === "row") table.onRow(event.row, event.index);
    if (event.type === "activity") table.onActivity(event.text);
    if (event.type === "output") table.onOutput(event.text);
  };
}
