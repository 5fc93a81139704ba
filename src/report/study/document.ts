import { recipeCommand } from "../../generate/recipe.ts";
import { type Document, type Part, section } from "../content/document.ts";
import { count, counted } from "../content/numbers.ts";
import { whyNotSuperlinear } from "../content/slowness.ts";
import { releaseName } from "../content/words.ts";
import { briefOf } from "./briefs.ts";
import { studyFigures } from "./figures.ts";
import {
  placeOf,
  problemLabel,
  runCount,
  settingLabel,
  type StudyReport,
  type StudyRun,
} from "./record.ts";
import { legendOf, runTable, summaryTable } from "./tables.ts";

/** A longer list of runs is left to the CSV format. */
const MOST_LISTED_RUNS = 200;
const MOST_REMARKS = 30;
const MOST_NAMED = 4;

export function studyDocument(report: StudyReport): Document {
  const { study, name, problems, settings, runs } = report;
  const briefs = runs.map(briefOf);
  const scope = `${counted(problems.length, "problem")} under ${counted(settings.length, "setting")}`;
  const paragraphs = (texts: (string | undefined)[]) =>
    texts.flatMap((text): Part[] => (text ? [{ kind: "paragraph", text }] : []));
  return {
    title: study.title ?? name,
    subtitle: `A study of ${scope}, from ${releaseName(report)}`,
    parts: [
      ...paragraphs([study.description]),
      ...gapsOf(report).map((text): Part => ({ kind: "warning", text })),
      { kind: "figures", figures: studyFigures(report, briefs) },
      { kind: "heading", text: "Summary" },
      { kind: "table", table: summaryTable(report, briefs) },
      ...paragraphs([legendOf(report, briefs)]),
      ...section("Covered by the theorem, yet not superlinear", ...paragraphs(slowRunsOf(report))),
      ...section("Warnings and errors", { kind: "list", items: remarksOf(report) }),
      ...(runs.length <= MOST_LISTED_RUNS
        ? section("Runs", { kind: "table", table: runTable(report, briefs) })
        : []),
      { kind: "heading", text: "To make this again" },
      { kind: "code", text: provenanceOf(report).join("\n") },
    ],
  };
}

export function gapsOf(report: StudyReport): string[] {
  const [made, all] = [report.runs.length, runCount(report)];
  return made < all
    ? [`Only ${count(made)} of the study's ${count(all)} runs have been made.`]
    : [];
}

/** Runs of which the same is said, by what is said. */
function gathered(runs: StudyRun[], say: (run: StudyRun) => (string | undefined)[]) {
  const groups = new Map<string, StudyRun[]>();
  for (const run of runs)
    for (const text of say(run))
      if (text) (groups.get(text) ?? groups.set(text, []).get(text)!).push(run);
  return [...groups];
}

function someOf(names: string[]): string {
  const distinct = [...new Set(names)];
  const rest = distinct.length - MOST_NAMED;
  return distinct.slice(0, MOST_NAMED).join("; ") + (rest > 0 ? `; and ${count(rest)} more` : "");
}

export function slowRunsOf(report: StudyReport): string[] {
  const settingOf = ({ index }: StudyRun) => report.settings[placeOf(report, index).setting];
  return gathered(report.runs, (run) => [
    run.status === "error" ? undefined : whyNotSuperlinear(run),
  ]).map(([reason, runs]) => {
    const labels = runs.map((run) => settingLabel(report, settingOf(run)));
    return `${counted(runs.length, "run")} (${someOf(labels)}). ${reason}`;
  });
}

export function remarksOf(report: StudyReport): string[] {
  const groups = gathered(report.runs, (run) =>
    run.status === "error" ? [run.error] : run.warnings,
  );
  const remarks = groups.slice(0, MOST_REMARKS).map(([text, runs]) => {
    const names = runs.map(({ index }) => report.problems[placeOf(report, index).problem]);
    return `${counted(runs.length, "run")} of ${someOf(names.map(problemLabel))}: ${text}`;
  });
  const rest = groups.length - MOST_REMARKS;
  return rest > 0 ? [...remarks, `The CSV and JSON formats have ${count(rest)} more.`] : remarks;
}

/** The release, the command, the study itself, and each problem's hash, with its seed. */
export function provenanceOf(report: StudyReport): string[] {
  const { name, study, problems, command } = report;
  const keys = Object.entries(study).map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
  const hashes = problems.flatMap(({ name: own, recipe, record, dataFiles = [] }, k) => {
    const isFirst = recipe && problems[k - 1]?.name !== own;
    return [
      ...(isFirst ? [recipeCommand(recipe).replace(/\d+$/, "SEED")] : []),
      `${record?.sha256 ?? "not read"}  ${recipe ? `seed ${recipe.seed}` : own}`,
      ...dataFiles.map((file) => `${file.sha256}  ${file.name}`),
    ];
  });
  return [
    ...[`With ${releaseName(report)}:`, command, ""],
    ...[`${name}:`, "{", ...keys.join(",\n").split("\n"), "}", ""],
    ...["The SHA-256 of each problem:", ...hashes],
  ];
}
