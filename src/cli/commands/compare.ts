import { type Command, InvalidArgumentError, Option } from "commander";
import { completeOptions } from "../../problem/check-options.ts";
import { InputError } from "../../problem/input-error.ts";
import {
  comparisons,
  type Direction,
  DIRECTIONS,
  type MethodChoice,
  METHODS,
} from "../../problem/options.ts";
import { addRunFlags, collect, type RunFlags } from "../run-flags.ts";
import { runFiles } from "../run-files.ts";
import { addSolverOptions } from "../solver-options.ts";

const EXAMPLES = `
Examples:
  conewalk compare theta1.dat-s
  conewalk compare face.dat-s --directions hkm,nt,dual-hkm,aho --report face.pdf
  conewalk compare maxG11.dat-s --methods interior-point,low-rank
  conewalk compare theta1.dat-s --log csdp.log --log sdpa.log --report theta1.pdf
  conewalk compare *.dat-s --summary all.csv --performance-profile profile.svg`;

export function register(program: Command): void {
  const directions = new Option("--directions <names>", `any of ${DIRECTIONS.join(", ")}`)
    .argParser(listOf(DIRECTIONS))
    .default(["hkm", "nt"], "hkm,nt");
  const command = program
    .command("compare")
    .description("run several search directions or methods, side by side")
    .argument("<files...>", "the problem, or several")
    .addOption(directions)
    .addOption(
      new Option("--methods <names>", `any of ${METHODS.join(", ")}`)
        .argParser(listOf(METHODS))
        .conflicts("method"),
    );
  addRunFlags(addSolverOptions(command, ["direction"]))
    .option(
      "--performance-profile <file>",
      "write the performance profile as .svg or .csv",
      collect,
    )
    .option("--log <file>", "show another solver's log beside the runs; may be repeated", collect)
    .option("--json", "print the JSON report alone")
    .addHelpText("after", EXAMPLES)
    .action(compareFiles);
}

const listOf =
  <Name extends string>(known: readonly Name[]) =>
  (text: string): Name[] => {
    const names = text.split(",").map((given) => {
      const name = known.find((each) => each === given.trim().toLowerCase());
      if (!name) throw new InvalidArgumentError(`Choose from ${known.join(", ")}.`);
      return name;
    });
    return [...new Set(names)];
  };

type Flags = RunFlags & { directions: Direction[]; methods?: MethodChoice[] };

async function compareFiles(paths: string[], flags: Flags, command: Command) {
  const { methods } = flags;
  if (methods && paths.length > 1)
    throw new InputError(
      "--methods compares on one file; for several, run a study that varies the method",
    );
  const isNamed = !methods || command.getOptionValueSource("directions") !== "default";
  const optionSets = comparisons(flags, methods, isNamed ? flags.directions : undefined).map(
    completeOptions,
  );
  const { comparisonPresenter } = await import("../presenters.ts");
  await runFiles(
    paths,
    optionSets,
    { ...flags, compares: true },
    comparisonPresenter(flags, optionSets),
  );
}
