import type { Command } from "commander";
import { readInputFile, refuseInputs } from "../../formats/files.ts";
import { InputError } from "../../problem/input-error.ts";
import { reports } from "../outputs.ts";
import { collect, FIGURES_FLAG } from "../run-flags.ts";

const EXAMPLES = `
Examples:
  conewalk report theta1.json theta1.pdf theta1.tex
  conewalk report claim-report.json --figures figures`;

export function register(program: Command): void {
  program
    .command("report")
    .description("write a saved JSON report in other formats, without running anything")
    .argument("<saved>", "the JSON report of a run, a comparison or a study")
    .argument("[out...]", "each ends in .json, .csv, .html, .pdf or .tex")
    .option("--report <file>", "the same as naming it above", collect)
    .option(...FIGURES_FLAG)
    .addHelpText("after", EXAMPLES)
    .action(renderSaved);
}

async function renderSaved(
  saved: string,
  named: string[],
  { figures, report: flagged = [] }: { figures?: string; report?: string[] },
) {
  const paths = [...named, ...flagged];
  if (paths.length === 0 && !figures)
    throw new InputError("name a file to write, or give --figures");
  const { checkDestination, saveReport, saveReportFigures } = await reports();
  refuseInputs(paths, [saved]);
  for (const path of paths) checkDestination(path);
  const report = (await import("../../report/read.ts")).readSavedReport(
    saved,
    readInputFile(saved),
  );
  for (const path of paths) await saveReport(path, report);
  if (figures) await saveReportFigures(figures, report);
}
