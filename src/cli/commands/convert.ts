import type { Command } from "commander";
import { refuseInputs } from "../../formats/files.ts";
import type { Target } from "../../formats/targets.ts";
import { InputError } from "../../problem/input-error.ts";
import { SDLCP_FORMAT } from "../../problem/sdlcp.ts";
import { openRecipe } from "../../run/open-recipe.ts";
import { formatOption, NEW_FILE, writeProblem } from "../write-problem.ts";

const EXAMPLES = `
Examples:
  conewalk convert theta1.dat-s theta1.mat
  conewalk convert filter.mat filter.cbf.gz
  conewalk convert riccati.lmi riccati.txt --format sdpa`;

export function register(program: Command): void {
  program
    .command("convert")
    .description("write a problem in another format")
    .argument("<in>", "a problem in any format, or a model")
    .argument("<out>", NEW_FILE)
    .addOption(formatOption())
    .addHelpText("after", EXAMPLES)
    .action(convertFile);
}

function convertFile(from: string, to: string, flags: { format?: Target }): Promise<void> {
  return writeProblem(to, flags.format, async (target) => {
    const { file, input } = await openRecipe({ file: { name: from, path: from } });
    refuseInputs([to], [from, ...input!.paths]);
    if (file.format === SDLCP_FORMAT)
      throw new InputError(
        "this is an SDLCP, which no format for semidefinite programs can hold",
        from,
      );
    const { chunks, warnings } = (await import("../../formats/convert.ts")).convert(file, target);
    return { chunks, warnings: [...file.warnings, ...warnings] };
  });
}
