import type { Command } from "commander";
import { completeOptions } from "../../problem/check-options.ts";
import { keptToInterior } from "../../problem/options.ts";
import { isWatchAsked } from "../../watch/messages.ts";
import { addRunFlags, collect, type RunFlags } from "../run-flags.ts";
import { runFiles } from "../run-files.ts";
import { addSolverOptions } from "../solver-options.ts";
import { summaryLines } from "../../report/terminal/summary.ts";
import { printLine, showLive } from "../terminal.ts";

const EXAMPLES = `
Examples:
  conewalk solve theta1.dat-s
  conewalk solve theta1.dat-s --direction nt --solution theta1.sol --report theta1.pdf
  conewalk solve petersen.dat-s --certificate petersen.json
  conewalk solve face.dat-s --method superlinear --tolerance 1e-9 --json
  conewalk solve *.dat-s --summary all.csv --solution '{name}.sol'`;

export function register(program: Command): void {
  const command = program
    .command("solve")
    .description("solve a problem, with a live iteration table")
    .argument("<files...>", "the problem, or several");
  addRunFlags(addSolverOptions(command))
    .option("--json", "print the result alone, as JSON")
    .option("--certificate <file>", "write an exact certificate, as .json", collect)
    .option("--checkpoint <file>", "save the run here as it goes, and resume from it")
    .option("--distributed", "under mpirun: share the Schur matrix among the ranks")
    .option("--watch", "draw the run in the window, starting one if none is open", isWatchAsked())
    .option("--no-watch", "do not, whatever CONEWALK_WATCH says")
    .addHelpText("after", EXAMPLES)
    .action(solveFiles);
}

async function solveFiles(paths: string[], flags: RunFlags, command: Command): Promise<void> {
  const namesDirection = command.getOptionValueSource("direction") !== "default";
  const asked = completeOptions(namesDirection ? keptToInterior(flags) : flags);
  const options = flags.distributed ? (await import("../distributed.ts")).distribute(asked) : asked;
  if (!options) return;
  return runFiles(paths, [options], flags, {
    show: (event) => flags.json || showLive(event),
    conclude: ([{ result }]) =>
      printLine(flags.json ? JSON.stringify(result) : ["", ...summaryLines(result)].join("\n")),
  });
}
