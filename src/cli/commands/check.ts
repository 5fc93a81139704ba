import type { Command } from "commander";
import { readInputFile } from "../../formats/files.ts";
import { readPoint } from "../../formats/save-solution.ts";
import { inputAt, open } from "../../open.ts";
import { completeOptions } from "../../problem/check-options.ts";
import { InputError } from "../../problem/input-error.ts";
import { DEFAULT_OPTIONS } from "../../problem/options.ts";
import { SDLCP_FORMAT } from "../../problem/sdlcp.ts";
import { resolver } from "../../solver/solve.ts";
import { exitCodeOf } from "../exit-codes.ts";
import { parseNumber } from "../solver-options.ts";
import { judgementLines } from "../../report/terminal/summary.ts";
import { printLine } from "../terminal.ts";

const EXAMPLES = `
Examples:
  conewalk check theta1.dat-s theta1.sol
  conewalk check theta1.dat-s theta1.sol --tolerance 1e-6 --no-solve --json`;

interface Flags {
  tolerance: number;
  solve: boolean;
  json?: boolean;
}

export function register(program: Command): void {
  program
    .command("check")
    .description("measure any solver's solution, and prove what follows from it")
    .argument("<problem>", "a problem in any format")
    .argument("<solution>", "a solution or a certificate of infeasibility, as a .sol file")
    .option(
      "--tolerance <error>",
      "the largest error that passes",
      parseNumber,
      DEFAULT_OPTIONS.tolerance,
    )
    .option("--no-solve", "prove from the given point alone, without further solves")
    .option("--json", "print the result alone, as JSON")
    .addHelpText("after", EXAMPLES)
    .action(checkFile);
}

async function checkFile(problemPath: string, solutionPath: string, flags: Flags): Promise<void> {
  const options = completeOptions({ tolerance: flags.tolerance });
  const file = await open(inputAt(problemPath));
  if (file.format === SDLCP_FORMAT)
    throw new InputError("this is a complementarity problem, and check is for SDPs", problemPath);
  const { check } = await import("../../verify/check.ts");
  const judged = await check({
    ...{ problem: file.problem, convention: file.convention, tolerance: options.tolerance },
    ...readPoint(solutionPath, readInputFile(solutionPath), file, "check"),
    resolve: flags.solve ? resolver(options, {}) : undefined,
  });
  const warnings = file.warnings.concat(file.driver ? MODEL_AS_POSED : []);
  const complete = { ...judged, warnings };
  printLine(flags.json ? JSON.stringify(complete) : judgementLines(complete).join("\n"));
  process.exitCode = exitCodeOf(judged.status);
}

const MODEL_AS_POSED =
  "This is about the SDP of the model's first solve. With bisect, that is not the SDP of the best value.";
