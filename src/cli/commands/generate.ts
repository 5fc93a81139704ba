import { type Command, Option } from "commander";
import type { Target } from "../../formats/targets.ts";
import { completeRecipe, DRAWS, KINDS, MOST, type Recipe, ZEROS } from "../../generate/recipe.ts";
import { parseNumber } from "../solver-options.ts";
import { formatOption, NEW_FILE, writeProblem } from "../write-problem.ts";

const EXAMPLES = `
Kinds:
  interior                   a positive definite matrix is feasible
  face                       the greatest rank of a feasible matrix is --rank
  point                      one matrix is feasible, and its rank is --rank
  infeasible                 nothing is feasible, and a certificate exists
  no-strict-complementarity  like face, but the paper's Assumption 4.1 fails

Examples:
  conewalk generate face.dat-s --order 200 --constraints 400 --rank 50
  conewalk generate lmi.dat-s --kind point --zero b --seed 7 --draw generic`;

const DEGENERATE =
  "This draw is degenerate: its iterates are those of many other seeds. Add --draw generic.";

export function register(program: Command): void {
  const choice = (flags: string, help: string, choices: readonly string[]) =>
    new Option(flags, help).choices(choices);
  program
    .command("generate")
    .description("write a seeded feasibility problem of a chosen kind")
    .argument("<out>", NEW_FILE)
    .addOption(choice("--kind <name>", "what the feasible set is like", KINDS).default("face"))
    .addOption(choice("--zero <name>", "C for equations in X, b for an LMI", ZEROS).default("C"))
    .option("-n, --order <n>", `the order of the matrices, up to ${MOST.order}`, parseNumber, 10)
    .option(
      "-m, --constraints <m>",
      `equations, or the LMI's variables, up to ${MOST.constraints} (default: n)`,
      parseNumber,
    )
    .option("--rank <r>", "the rank of the solution (default: n/2, or 1 for point)", parseNumber)
    .option("--seed <number>", "the same seed gives the same file", parseNumber, 1)
    .addOption(choice("--draw <name>", "studies draw generic problems", DRAWS).default("classic"))
    .addOption(formatOption())
    .addHelpText("after", EXAMPLES)
    .action(generateFile);
}

function generateFile(path: string, flags: Partial<Recipe> & { format?: Target }): Promise<void> {
  const recipe = completeRecipe(flags);
  return writeProblem(path, flags.format, async (target) => {
    const { generatedFile, isDegenerate } = await import("../../generate/generate.ts");
    const { chunks, warnings } = generatedFile(recipe, target);
    return { chunks, warnings: [...warnings, ...(isDegenerate(recipe) ? [DEGENERATE] : [])] };
  });
}
