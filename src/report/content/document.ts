import type { Figure } from "../figures/figure.ts";
import type { Bars } from "../figures/phase-bars.ts";
import type { Fact } from "./facts.ts";
import type { Table } from "./tables.ts";

export type Part =
  | { kind: "heading"; text: string }
  | { kind: "subheading"; text: string }
  | { kind: "paragraph" | "warning" | "code"; text: string }
  | { kind: "list"; items: string[] }
  | { kind: "facts"; facts: Fact[] }
  | { kind: "table"; table: Table }
  | { kind: "bars"; bars: Bars }
  | { kind: "figures"; figures: Figure[] };

/** What HTML, PDF and LaTeX each set in their own way. All its text is plain. */
export interface Document {
  title: string;
  subtitle: string;
  parts: Part[];
}

/** A subheading over its content, or nothing where there is no content. */
export function section(title: string, ...parts: Part[]): Part[] {
  const filled = parts.filter((part) => !isEmpty(part));
  return filled.length ? [{ kind: "subheading", text: title }, ...filled] : [];
}

function isEmpty(part: Part): boolean {
  if (part.kind === "list") return part.items.length === 0;
  if (part.kind === "facts") return part.facts.length === 0;
  if (part.kind === "table") return part.table.rows.length === 0;
  return part.kind === "figures" && part.figures.length === 0;
}
