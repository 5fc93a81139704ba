import type { ProblemFile } from "../src/formats/problem-file.ts";
import { generate } from "../src/generate/generate.ts";
import { completeRecipe } from "../src/generate/recipe.ts";
import { completeOptions } from "../src/problem/check-options.ts";
import { PAPER_CONVENTION } from "../src/problem/convention.ts";
import { DIRECTIONS, type Options } from "../src/problem/options.ts";
import type { Result } from "../src/problem/result.ts";
import { run } from "../src/run/answer.ts";
import { printHead, printRow } from "./tables.ts";

const LARGE = { order: 200, constraints: 400 };
const SMALL_ORDERS = [10, 20, 40, 60, 80, 120];
const REPEATS = 3;

const COLUMNS: [string, Partial<Options>][] = [
  ["`superlinear`, feasible start", { method: "superlinear", start: "feasible" }],
  ["`superlinear`, default start", { method: "superlinear", start: "default" }],
  ["`mehrotra`", { method: "mehrotra" }],
];

/** Prints the tables of docs/method.md. */
export async function benchmarkMethods(): Promise<void> {
  const large = faceProblem(LARGE.order, LARGE.constraints);
  // The first run loads the addon.
  await measure(faceProblem(10, 20), {});

  console.log(`Iterations and time with n = ${LARGE.order} and m = ${LARGE.constraints}\n`);
  printHead(["Direction", ...COLUMNS.map(([title]) => title)]);
  for (const direction of DIRECTIONS) {
    const cells = [];
    for (const [, options] of COLUMNS)
      cells.push(describe(await measure(large, { ...options, direction })));
    printRow([`\`${direction}\``, ...cells]);
  }

  console.log(`\nWith m = 2n and \`hkm\`, the best of ${REPEATS}\n`);
  printHead(["n", "`superlinear`", "`mehrotra`", "`auto` takes"]);
  for (const order of SMALL_ORDERS) {
    const file = faceProblem(order, 2 * order);
    const cells = [];
    for (const method of ["superlinear", "mehrotra"] as const)
      cells.push(describe(await measure(file, { method }, REPEATS)));
    const { method } = await measure(file, { maxIterations: 0 });
    printRow([String(order), ...cells, `\`${method}\``]);
  }
}

function faceProblem(order: number, constraints: number): ProblemFile {
  const problem = generate(completeRecipe({ kind: "face", order, constraints, seed: 1 }));
  return { format: "generated", problem, convention: PAPER_CONVENTION, warnings: [] };
}

async function measure(file: ProblemFile, options: Partial<Options>, repeats = 1): Promise<Result> {
  const results = [];
  for (let k = 0; k < repeats; k++)
    results.push((await run(file, completeOptions(options))).result);
  return results.reduce((best, result) => (result.seconds < best.seconds ? result : best));
}

/** The auxiliary run's iterations come first, and its time is included. */
function describe({ status, precision, iterations, auxiliary, seconds }: Result): string {
  const counts = [auxiliary?.iterations, iterations].flatMap((rows) =>
    rows ? rows.length - 1 : [],
  );
  const remarks = [status, precision].filter((word) => word !== "solved" && word !== "double");
  return [`${counts.join(" + ")} in ${Number(seconds.toPrecision(2))} s`, ...remarks].join(", ");
}
