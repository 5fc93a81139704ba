import { type Command, InvalidArgumentError, Option } from "commander";
import { completeOptions } from "../../problem/check-options.ts";
import { type Direction, DIRECTIONS } from "../../problem/options.ts";
import { addRunFlags, collect, type RunFlags } from "../run-flags.ts";
import { runFiles } from "../run-files.ts";
import { addSolverOptions } from "../solver-options.ts";

const EXAMPLES = `
Examples:
  conewalk compare theta1.dat-s
  conewalk compare face.dat-s --directions hkm,nt,dual-hkm,aho --report face.pdf
  conewalk compare *.dat-s --summary all.csv --performance-profile profile.svg`;

export function register(program: Command): void {
  const directions = new Option("--directions <names>", `any of ${DIRECTIONS.join(", ")}`)
    .argParser(parseDirections)
    .default(["hkm", "nt"], "hkm,nt");
  const command = program
    .command("compare")
    .description("run several search directions from the same start, side by side")
    .argument("<files...>", "the problem, or several")
    .addOption(directions);
  addRunFlags(addSolverOptions(command, ["direction"]))
    .option(
      "--performance-profile <file>",
      "write the performance profile as .svg or .csv",
      collect,
    )
    .option("--json", "print the JSON report alone")
    .addHelpText("after", EXAMPLES)
    .action(compareFiles);
}

function parseDirections(text: string): Direction[] {
  const directions = text.split(",").map((name) => {
    const direction = DIRECTIONS.find((known) => known === name.trim().toLowerCase());
    if (!direction) throw new InvalidArgumentError(`Choose from ${DIRECTIONS.join(", ")}.`);
    return direction;
  });
  return [...new Set(directions)];
}

async function compareFiles(paths: string[], flags: RunFlags & { directions: Direction[] }) {
  const optionSets = flags.directions.map((direction) => completeOptions({ ...flags, direction }));
  const { comparisonPresenter } = await import("../presenters.ts");
  await runFiles(paths, optionSets, { ...flags, compares: true }, comparisonPresenter(flags));
}
