import type { Bisection, Conflict, ConstraintFinding } from "../../problem/findings.ts";
import type { Result, SolveFinding } from "../../problem/result.ts";
import { bisectionFigure } from "../figures/bisection-figure.ts";
import { type Part, section } from "./document.ts";
import type { Fact } from "./facts.ts";
import { brief, fixed, longEntries, MISSING, significant } from "./numbers.ts";
import { type Column, tabulate } from "./tables.ts";
import { cornerTable, shownText, variablesOf } from "./variables.ts";
import { STATUS_NAMES } from "./words.ts";

type Located = Pick<ConstraintFinding, "line" | "text" | "context">;

const LOCATION: Column<Located>[] = [
  ["Line", ({ line }) => String(line)],
  ["Constraint", ({ text, context }) => (context ? `${text}  (${context})` : text)],
];

const MOST_CONSTRAINTS = 200;

export function constraintParts({ constraints = [], conflicts = [] }: Result): Part[] {
  const share: Column<Conflict> = ["Share", (conflict) => `${fixed(100 * conflict.share, 0)}%`];
  const margin: Column<ConstraintFinding> = ["Margin", (found) => significant(found.margin, 4)];
  const measured = constraints.filter((found) => found.margin !== null);
  const tightest = measured.toSorted((a, b) => a.margin! - b.margin!).slice(0, MOST_CONSTRAINTS);
  const isCut = measured.length > MOST_CONSTRAINTS;
  return [
    ...section("Constraints that cannot hold together", {
      kind: "table",
      table: tabulate([...LOCATION, share], conflicts.slice(0, MOST_CONSTRAINTS), 2),
    }),
    ...section(isCut ? `The ${MOST_CONSTRAINTS} smallest margins` : "Margins", {
      kind: "table",
      table: tabulate([...LOCATION, margin], isCut ? tightest : measured, 2),
    }),
  ];
}

const MOST_SOLVES = 200;
const MOST_OUTPUT_LINES = 500;

/** Nothing for a script that solves once. */
export function solveParts({ solves = [] }: Result): Part[] {
  const columns: Column<SolveFinding>[] = [
    ["Solve", (_, k) => String(k + 1)],
    ["Line", ({ line }) => String(line)],
    ["Status", ({ status }) => STATUS_NAMES[status]],
    ["Objective", ({ objective }) => significant(objective)],
  ];
  const title =
    solves.length > MOST_SOLVES ? `The first ${MOST_SOLVES} of ${solves.length} solves` : "Solves";
  return section(title, {
    kind: "table",
    table: tabulate(columns, solves.length > 1 ? solves.slice(0, MOST_SOLVES) : [], 3),
  });
}

export function outputParts({ output = "" }: Result): Part[] {
  const lines = output.trimEnd().replaceAll("\t", "    ").split(/\r?\n/);
  const rest = lines.length > MOST_OUTPUT_LINES ? ["… The JSON report has the rest."] : [];
  const text = [...lines.slice(0, MOST_OUTPUT_LINES), ...rest].join("\n");
  return text ? section("Output", { kind: "code", text }) : [];
}

export function bracketText({ name, lower, upper, steps }: Bisection): string {
  return `${name} lies in [${brief(lower, 9)}, ${brief(upper, 9)}] after ${steps.length} steps.`;
}

export function bisectionParts({ bisection }: Result, style: number): Part[] {
  if (!bisection) return [];
  return section(
    "Bisection",
    { kind: "paragraph", text: bracketText(bisection) },
    { kind: "figures", figures: [bisectionFigure(bisection, style)] },
  );
}

export function longVariableParts({ variablesText = {} }: Result): Part[] {
  const facts = Object.entries(variablesText).flatMap(([name, long]) => longEntries(name, long));
  return section("Variables, with all their digits", {
    kind: "facts",
    facts: facts.map(([place, text]) => [place, text.replaceAll("-", "−")]),
  });
}

export function variableParts(result: Result): Part[] {
  const [ROWS, COLUMNS] = [20, 7];
  // An older report has null for Inf as well, so null is not called NaN.
  const variables = variablesOf(result);
  const facts = variables
    .filter(({ isScalar }) => isScalar)
    .map(({ name, rows }): Fact => [name, shownText(rows[0][0], undefined, MISSING)]);
  const matrices = variables.flatMap((variable): Part[] => {
    const { name, rows, isScalar } = variable;
    if (isScalar) return [];
    const [height, width] = [rows.length, rows[0]?.length ?? 0];
    const cut = height > ROWS || width > COLUMNS ? "; the JSON report has the rest" : "";
    return [
      { kind: "paragraph", text: `${name} (${height} × ${width}${cut})` },
      { kind: "table", table: cornerTable(variable, ROWS, COLUMNS, MISSING) },
    ];
  });
  return [
    ...section("Variables", { kind: "facts", facts }, ...matrices),
    ...longVariableParts(result),
  ];
}
