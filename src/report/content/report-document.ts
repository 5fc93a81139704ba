import { type Figure, hasData } from "../figures/figure.ts";
import { iterationFigure, QUANTITY_NAMES } from "../figures/iteration-figures.ts";
import { phaseBars } from "../figures/phase-bars.ts";
import type { Report, RunRecord } from "../report.ts";
import { conclusionOf } from "./conclusion.ts";
import { type Document, type Part, section } from "./document.ts";
import { problemFacts, runFacts } from "./facts.ts";
import {
  bisectionParts,
  constraintParts,
  outputParts,
  solveParts,
  variableParts,
} from "./model-parts.ts";
import { presolveParts, proofParts, theoremParts } from "./run-parts.ts";
import { errorTable } from "./side-by-side.ts";
import { comparisonTable, iterationTable } from "./tables.ts";
import { releaseName } from "./words.ts";
import { hasDirection } from "../../problem/options.ts";

export function reportFigures({ runs }: Report): Figure[] {
  // The iterations of different engines have nothing in common but the clock.
  const by = runs.length > 1 && !runs.every(hasDirection) ? "time" : "iteration";
  return QUANTITY_NAMES.map((name) => iterationFigure(name, runs, by)).filter(hasData);
}

export function reportDocument(report: Report): Document {
  const { problem, runs, command } = report;
  const bars = phaseBars(runs);
  return {
    title: problem.name,
    subtitle: `Iteration report from ${releaseName(report)}`,
    parts: [
      { kind: "facts", facts: problemFacts(problem) },
      { kind: "code", text: command },
      { kind: "heading", text: runs.length > 1 ? "Comparison" : "Summary" },
      ...(runs.length > 1 ? [{ kind: "paragraph", text: conclusionOf(runs) } as const] : []),
      { kind: "table", table: comparisonTable(runs) },
      ...section("The six DIMACS errors", { kind: "table", table: errorTable(runs) }),
      ...(bars ? [{ kind: "bars", bars } as const] : []),
      { kind: "figures", figures: reportFigures(report) },
      ...runs.flatMap(runParts),
    ],
  };
}

function runParts(run: RunRecord): Part[] {
  return [
    { kind: "heading", text: run.label },
    { kind: "paragraph", text: run.verdict },
    ...run.warnings.map((text): Part => ({ kind: "warning", text })),
    { kind: "facts", facts: runFacts(run, run.options) },
    ...solveParts(run),
    ...outputParts(run),
    ...variableParts(run),
    ...constraintParts(run),
    ...bisectionParts(run, run.style),
    ...proofParts(run),
    ...theoremParts(run),
    ...presolveParts(run),
    ...section("Iterations", { kind: "table", table: iterationTable(run.iterations) }),
  ];
}
