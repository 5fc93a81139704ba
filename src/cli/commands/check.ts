import type { Command } from "commander";
import { looksLikeCertificate } from "../../formats/certificate.ts";
import { readWithin } from "../../formats/deadline.ts";
import { readInputFile } from "../../formats/files.ts";
import { posedForSolution, readPoint } from "../../formats/save-solution.ts";
import { unpack } from "../../formats/unpack.ts";
import { inputAt, open } from "../../open.ts";
import { completeOptions } from "../../problem/check-options.ts";
import { InputError } from "../../problem/input-error.ts";
import { DEFAULT_OPTIONS } from "../../problem/options.ts";
import { SDLCP_FORMAT } from "../../problem/sdlcp.ts";
import { Limits } from "../../engines/limits.ts";
import { resolver } from "../../solver/solve.ts";
import { Stopwatch } from "../../engines/stopwatch.ts";
import { exitCodeOf } from "../exit-codes.ts";
import { parseNumber } from "../solver-options.ts";
import { judgementLines } from "../../report/terminal/summary.ts";
import { printLine } from "../terminal.ts";

const EXAMPLES = `
Examples:
  conewalk check theta1.dat-s theta1.sol
  conewalk check petersen.dat-s petersen.json
  conewalk check theta1.dat-s theta1.sol --tolerance 1e-6 --no-solve --json`;

interface Flags {
  tolerance: number;
  timeLimit?: number;
  solve: boolean;
  json?: boolean;
}

export function register(program: Command): void {
  program
    .command("check")
    .description("measure any solver's solution, and prove what follows from it")
    .argument("<problem>", "a problem in any format")
    .argument("<solution>", "a solution or a ray as a .sol file, or an exact certificate as .json")
    .option(
      "--tolerance <error>",
      "the largest error that passes",
      parseNumber,
      DEFAULT_OPTIONS.tolerance,
    )
    .option("--time-limit <seconds>", "give up the proof after this long", parseNumber)
    .option("--no-solve", "prove from the given point alone, without further solves")
    .option("--json", "print the result alone, as JSON")
    .addHelpText("after", EXAMPLES)
    .action(checkFile);
}

async function checkFile(problemPath: string, solutionPath: string, flags: Flags): Promise<void> {
  const options = completeOptions({ tolerance: flags.tolerance, timeLimit: flags.timeLimit });
  const clock = new Stopwatch();
  const opened = await readWithin(options.timeLimit, () => open(inputAt(problemPath)));
  if (opened.format === SDLCP_FORMAT)
    throw new InputError("this is a complementarity problem, and check is for SDPs", problemPath);
  const bytes = unpack(solutionPath, readInputFile(solutionPath));
  const posed = await posedForSolution(solutionPath, bytes, opened);
  const file = posed.withBlocksAsGiven?.() ?? posed;
  const limits = new Limits(options.timeLimit, undefined, clock);
  if (looksLikeCertificate(bytes) || /\.json$/i.test(solutionPath)) {
    const { checkCertificate } = await import("../../run/check-certificate.ts");
    const judged = await limits.watchOr(
      () => checkCertificate(file, solutionPath, bytes),
      ({ status, reason }) => ({
        status,
        verdict: `Not checked, because ${reason}.`,
        statements: [],
        warnings: [],
      }),
    );
    const lines = [
      judged.verdict,
      ...judged.statements,
      ...judged.warnings.map((text) => `Note: ${text}`),
    ];
    printLine(flags.json ? JSON.stringify(judged) : lines.join("\n"));
    process.exitCode = exitCodeOf(judged.status === "proven" ? "solved" : "inaccurate");
    return;
  }

  const [{ check }, { nothingProven }] = [
    await import("../../verify/check.ts"),
    await import("../../verify/proof/prove.ts"),
  ];
  const given = {
    ...{ problem: file.problem, convention: file.convention, tolerance: options.tolerance },
    ...readPoint(solutionPath, bytes, file, "check"),
    resolve: flags.solve ? resolver(options, {}, clock) : undefined,
  };
  const judged = await check(given, (proving) =>
    limits.watchOr(proving, ({ reason }) => nothingProven(reason)),
  );
  const warnings = file.warnings.concat(file.driver ? MODEL_AS_POSED : []);
  const complete = { ...judged, warnings };
  printLine(flags.json ? JSON.stringify(complete) : judgementLines(complete).join("\n"));
  process.exitCode = exitCodeOf(judged.status);
}

const MODEL_AS_POSED =
  "This is about the SDP of the model's first solve. With bisect, that is not the SDP of the best value.";
