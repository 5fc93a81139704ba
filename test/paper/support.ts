import { readFileSync } from "node:fs";
import fc from "fast-check";
import { parseStart } from "../../src/formats/save-solution.ts";
import { generate } from "../../src/generate/generate.ts";
import { completeRecipe } from "../../src/generate/recipe.ts";
import { inputAt, open } from "../../src/open.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import { PAPER_CONVENTION } from "../../src/problem/convention.ts";
import { run } from "../../src/run/answer.ts";
import { fixture } from "../support/paths.ts";

export const paperPath = (name) => fixture("paper", `${name}.dat-s`);
export const openPaper = (name) => open(inputAt(paperPath(name)));

export function givenStart(name, file) {
  const path = fixture("paper", `${name}.start.sol`);
  return parseStart(path, readFileSync(path), file);
}

export const fileOf = (problem) => ({
  format: "test",
  problem,
  convention: PAPER_CONVENTION,
  warnings: [],
});
export const generated = (recipe) => fileOf(generate(completeRecipe(recipe)));

export async function superlinear(file, options = {}, controls = {}) {
  return (await run(file, completeOptions({ method: "superlinear", ...options }), controls)).result;
}

/** Small recipes that every kind allows. */
export const recipes = (kinds) =>
  fc.record({
    kind: fc.constantFrom(...kinds),
    zero: fc.constantFrom("C", "b"),
    order: fc.integer({ min: 5, max: 8 }),
    constraints: fc.integer({ min: 3, max: 9 }),
    seed: fc.nat(1e6),
  });

export const relativeError = (value, truth) => Math.abs(value / truth - 1);
export const leastRatio = ({ iterations }) =>
  Math.min(...iterations.slice(1).map((row) => row.muRatio));
export const findings = ({ theorem }) =>
  Object.fromEntries(theorem.hypotheses.map((h) => [h.id, h.status]));
