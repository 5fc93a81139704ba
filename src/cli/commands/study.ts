import { type Command, InvalidArgumentError } from "commander";
import { collect, FIGURES_FLAG } from "../run-flags.ts";
import type { StudyFlags } from "../run-study.ts";

const EXAMPLES = `
A study is a JSON file:
  { "problems": ["theta1.dat-s", { "generate": { "kind": "face" }, "seeds": { "from": 1, "to": 50 } }],
    "options": { "method": "superlinear", "tolerance": 1e-30 },
    "vary": { "direction": ["hkm", "nt"], "step": ["safe", "longest"] } }

Examples:
  conewalk study claim.json --report claim.pdf --report claim.csv
  conewalk study claim.json --figures figures`;

export function register(program: Command): void {
  program
    .command("study")
    .description("run many problems under many settings, from one file")
    .argument("<study>", "the study, or its JSON report")
    .option("--report <file>", "write .json, .csv, .html, .pdf or .tex; may be repeated", collect)
    .option(...FIGURES_FLAG)
    .option("--jobs <count>", "how many runs go on at once (default: one for each core)", parseJobs)
    .option("--journal <file>", "keep finished runs here (default: STUDY.runs.jsonl)")
    .option("--no-journal", "keep them nowhere, so that nothing can be resumed")
    .option("--fresh", "forget the finished runs, and make them all again")
    .option("--json", "print the JSON report alone")
    .addHelpText("after", EXAMPLES)
    .action(async (path: string, flags: StudyFlags) =>
      (await import("../run-study.ts")).runStudyFile(path, flags),
    );
}

function parseJobs(text: string): number {
  if (/^[1-9]\d{0,3}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number from 1 to 9999.");
}
