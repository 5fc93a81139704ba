import fc from "fast-check";
import { expect, test } from "vitest";
import { uniformSequence } from "../../src/script/random.ts";
import { observeConvergence } from "../../src/engines/interior/paper/convergence.ts";
import { generated, openPaper, superlinear } from "./support.ts";

const DIRECTIONS = ["hkm", "nt", "dual-hkm", "aho"];

/** μₖ₊₁ = c μₖ^q down to 1e-40, with c off by up to that many decades in each step. */
function sequence(order, scatter, seed) {
  const uniform = uniformSequence(seed);
  const rows = [{ muRatio: null }];
  for (let mu = 1; mu > 1e-40; mu *= rows.at(-1).muRatio)
    rows.push({ muRatio: 0.03 * 10 ** (scatter * (2 * uniform() - 1)) * mu ** (order - 1) });
  return rows;
}

test.each([1, 1.25, 1.5, 2, 3])("a sequence of order %d is found to have it", (order) => {
  expect(observeConvergence(sequence(order, 0, 1))).toMatchObject({
    order: expect.closeTo(order, 9),
    uncertainty: expect.closeTo(0, 9),
    superlinear: order > 1,
  });
});

test.each([1, 1.5, 2])(
  "with scatter, the interval mostly holds the order %d, and the verdict is never the opposite",
  (order) => {
    const found = Array.from({ length: 200 }, (_, k) =>
      observeConvergence(sequence(order, 0.3, k + 1)),
    );
    const covered = found.filter((one) => Math.abs(one.order - order) <= one.uncertainty);
    expect(covered.length).toBeGreaterThan(0.7 * found.length);
    for (const { description } of found)
      expect(description).not.toMatch(order > 1 ? /^Not superlinear/ : /^Superlinear/);
  },
);

test.each(DIRECTIONS)("the steps that hand over to %s are not counted", async (direction) => {
  const file = await openPaper("face");
  const at = async (tolerance) =>
    (await superlinear(file, { method: "auto", direction, tolerance })).convergence;
  const [short, long] = [await at(1e-14), await at(1e-45)];
  expect(short.description).not.toMatch(/^Not superlinear/);
  expect(short.order ?? 0).toBeLessThan(2.5);
  expect(long.superlinear).toBe(true);
  expect(Math.abs(long.order - 1.75)).toBeLessThan(0.25 + 2 * long.uncertainty + 0.05);
});

test("a strictly complementary run of the paper's method is never called not superlinear", async () => {
  const draws = fc.record({
    recipe: fc.record({
      ...{ kind: fc.constantFrom("face", "point"), zero: fc.constantFrom("C", "b") },
      ...{ order: fc.integer({ min: 4, max: 6 }), seed: fc.nat(1e6) },
    }),
    direction: fc.constantFrom(...DIRECTIONS),
  });
  const isFair = async ({ recipe, direction }) => {
    const { convergence } = await superlinear(generated(recipe), { direction, tolerance: 1e-14 });
    expect(convergence.description).not.toMatch(/^Not superlinear/);
  };
  await fc.assert(fc.asyncProperty(draws, isFair), { numRuns: 60 });
});
