import { conclusionOf } from "../content/conclusion.ts";
import type { Part } from "../content/document.ts";
import { comparisonTable } from "../content/tables.ts";
import { hasData } from "../figures/figure.ts";
import { iterationFigure } from "../figures/iteration-figures.ts";
import type { Report } from "../report.ts";
import { briefOf } from "../study/briefs.ts";
import { gapsOf, remarksOf } from "../study/document.ts";
import { studyFigures } from "../study/figures.ts";
import type { SavedReport, StudyReport } from "../study/record.ts";
import { legendOf, summaryTable } from "../study/tables.ts";
import STYLE from "./html.css?raw";
import { partHtml } from "./html.ts";

const NAMESPACE = 'xmlns="http://www.w3.org/2000/svg"';

/** What a notebook shows of runs: what came of them, a table, and how they converged. */
function runParts({ runs }: Report): Part[] {
  const figures = (["mu", "gap"] as const).map((name) => iterationFigure(name, runs, "iteration"));
  const warnings = new Set(runs.flatMap((run) => run.warnings));
  return [
    { kind: "paragraph", text: runs.length > 1 ? conclusionOf(runs) : runs[0].verdict },
    ...Array.from(warnings, (text): Part => ({ kind: "warning", text })),
    { kind: "table", table: comparisonTable(runs) },
    { kind: "figures", figures: figures.filter(hasData) },
  ];
}

/** The first page of a study's report, without the list of runs or the recipe. */
function studyParts(report: StudyReport): Part[] {
  const briefs = report.runs.map(briefOf);
  const warnings = [...gapsOf(report), ...remarksOf(report)];
  return [
    ...warnings.map((text): Part => ({ kind: "warning", text })),
    { kind: "table", table: summaryTable(report, briefs) },
    { kind: "paragraph", text: legendOf(report, briefs) },
    { kind: "figures", figures: studyFigures(report, briefs) },
  ];
}

/** A card whose styles reach nothing outside it. Its drawings are images, as viewers strip inline SVG. */
export function notebookHtml(report: SavedReport): string {
  const parts = "study" in report ? studyParts(report) : runParts(report);
  const image = (svg: string) => {
    const file = svg.includes(NAMESPACE) ? svg : svg.replace("<svg", `<svg ${NAMESPACE}`);
    return `<img alt="" src="data:image/svg+xml;base64,${Buffer.from(file).toString("base64")}">`;
  };
  const content = parts
    .map(partHtml)
    .join("\n")
    .replace(/<svg[^]*?<\/svg>/g, image);
  const card = "max-width: 990px; padding: 4px 16px 16px; background: #fff; color: #1c2330;";
  const style = `.conewalk { ${card} ${STYLE} figure img { width: 100%; } }`.replace(/\s+/g, " ");
  return `<style>${style}</style><div class="conewalk tex2jax_ignore mathjax_ignore">${content}</div>`;
}
