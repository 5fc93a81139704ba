import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readMatFile } from "../../src/formats/mat/read.ts";
import { generate, generatedInput, isDegenerate } from "../../src/generate/generate.ts";
import { completeRecipe, KINDS } from "../../src/generate/recipe.ts";
import { addon, nativeBlocks } from "../../src/native/addon.ts";
import { inputAt, open } from "../../src/open.ts";
import { dependentConstraints } from "../../src/presolve/dependent-constraints.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import { feasibilityKind } from "../../src/problem/feasibility.ts";
import { Packing, zeroPoint } from "../../src/problem/point.ts";
import { run } from "../../src/run/answer.ts";
import { fileOf, findings, generated, superlinear } from "../paper/support.ts";
import { scratchFolder } from "../support/paths.ts";
import { conewalk } from "../support/run.ts";

const PRECISE = { tolerance: 1e-24, precision: "quad-double", presolve: false };

/** The limit of the central path has the greatest rank of all solutions. */
async function solveFrom(file, zero, initial) {
  const { result, point } = await run(
    file,
    completeOptions({ method: "superlinear", ...PRECISE }),
    { initial },
  );
  expect(result.status).toBe("solved");
  const [unknown, partner] = zero === "C" ? [point.X, point.Y] : [point.Y, point.X];
  const [rank, dualRank] = [unknown, partner].map(
    (M) =>
      addon()
        .eigenvalues(nativeBlocks(file.problem.blocks), M)
        .filter((value) => value > 1e-7).length,
  );
  return { result, unknown, rank, dualRank };
}

/** How far apart the solutions lie that two different starts lead to. */
async function spread(file, zero) {
  const initial = zeroPoint(file.problem);
  new Packing(file.problem.blocks).forEach((index, _, i, j) => {
    initial.X[index] = initial.Y[index] = 1 / (1 + i + j) + Number(i === j);
  });
  const [one, other] = [await solveFrom(file, zero), await solveFrom(file, zero, initial)];
  return (
    Math.hypot(...one.unknown.map((value, k) => value - other.unknown[k])) /
    Math.hypot(...one.unknown)
  );
}

const DRAWN = [
  { seed: 1, draw: "classic" },
  { seed: 2, draw: "classic" },
  { seed: 3, draw: "generic" },
];

describe.each(["C", "b"].flatMap((zero) => DRAWN.map((drawn) => ({ zero, ...drawn }))))(
  "with $zero = 0 and the $draw seed $seed",
  ({ zero, seed, draw }) => {
    const make = (kind, rank) =>
      generated({ kind, zero, seed, draw, rank, order: 7, constraints: 8 });

    test("interior has a positive definite solution", async () => {
      const { result, rank } = await solveFrom(make("interior"), zero);
      expect([rank, result.theorem.status]).toEqual([7, "covered"]);
    });

    test("face has many solutions, of the given rank", async () => {
      const { result, rank, dualRank } = await solveFrom(make("face", 4), zero);
      expect([rank, dualRank, result.theorem.status]).toEqual([4, 3, "covered"]);
      expect(await spread(make("face", 4), zero)).toBeGreaterThan(1e-6);
    });

    test("point has one solution, of the given rank", async () => {
      const { result, rank, dualRank } = await solveFrom(make("point", 3), zero);
      expect([rank, dualRank, result.theorem.status]).toEqual([3, 4, "covered"]);
      expect(await spread(make("point", 3), zero)).toBeLessThan(1e-10);
    });

    test("infeasible has a certificate", async () => {
      const result = await superlinear(make("infeasible"));
      expect(result.status).toBe(zero === "C" ? "primal_infeasible" : "dual_infeasible");
      expect(result.start).toBe("feasible");
    });

    test("no-strict-complementarity leaves one row to neither side", async () => {
      const { result, rank, dualRank } = await solveFrom(
        make("no-strict-complementarity", 3),
        zero,
      );
      expect([rank, dualRank, result.convergence.superlinear]).toEqual([3, 3, false]);
      expect(findings(result)).toMatchObject({ "2.1a": "holds", "2.1b": "holds", "4.1": "fails" });
    });
  },
);

test("every recipe that is accepted gives m independent constraints in whole numbers", () => {
  const any = fc.record(
    {
      kind: fc.constantFrom(...KINDS),
      zero: fc.constantFrom("C", "b"),
      order: fc.integer({ min: 4, max: 6 }),
      constraints: fc.integer({ min: 2, max: 15 }),
      rank: fc.integer({ min: 1, max: 5 }),
      seed: fc.nat(),
      draw: fc.constantFrom("classic", "generic"),
    },
    { requiredKeys: ["kind", "zero", "order", "seed", "draw"] },
  );
  fc.assert(
    fc.property(any, (given) => {
      let recipe;
      try {
        recipe = completeRecipe(given);
      } catch (error) {
        fc.pre(error.name !== "InputError");
      }
      const problem = generate(recipe);
      expect(problem.b.length).toBe(recipe.constraints);
      expect(feasibilityKind(problem)).toBe(`${recipe.zero} = 0`);
      expect(dependentConstraints(problem)).toEqual([]);
      expect([...problem.b, ...problem.entries.value].every(Number.isSafeInteger)).toBe(true);
    }),
    { numRuns: 400 },
  );
});

test("a problem with n = 200 and m = 400 is solved by the paper's method", async () => {
  const problem = generate(completeRecipe({ order: 200, constraints: 400 }));
  expect(await superlinear(fileOf(problem))).toMatchObject({ status: "solved", start: "feasible" });
});

test("the command writes the same file for the same seed", () => {
  const folder = scratchFolder();
  const [first, again, other] = ["5", "5", "6"].map((seed, k) => {
    const path = join(folder, `${k}.dat-s`);
    expect(conewalk("generate", path, "--zero", "b", "--seed", seed)).toMatchObject({
      status: 0,
      stderr: "",
    });
    return readFileSync(path, "utf8");
  });
  expect(again).toBe(first);
  expect(other).not.toBe(first);
  const result = JSON.parse(conewalk("solve", join(folder, "0.dat-s"), "--json").stdout);
  expect(result).toMatchObject({ status: "solved", theorem: { status: "covered" } });
});

test.each([
  [{ order: 1e9 }, /order must be a whole number from 4 to 2000/],
  [{ order: 5, constraints: 11 }, /from 3 to 10, but is 11/],
  [{ order: 5, rank: 5 }, /rank, for order 5, must be a whole number from 1 to 4/],
  [{ kind: "interior", rank: 2 }, /no rank to choose/],
  [{ kind: "point", rank: 4, constraints: 10 }, /from 11 to 45/],
  [{ seed: 0.5 }, /seed must be a whole number/],
])("the recipe %j is refused", (recipe, message) => {
  expect(() => completeRecipe(recipe)).toThrow(message);
});

test("a refused recipe exits with 2 and writes nothing", () => {
  const path = join(scratchFolder(), "huge.dat-s");
  expect(conewalk("generate", path, "-n", "100000").status).toBe(2);
  expect(existsSync(path)).toBe(false);
});

test("classic seeds give the problems that they always gave", () => {
  const hash = createHash("sha256");
  for (const kind of KINDS)
    for (const zero of ["C", "b"]) {
      const recipe = completeRecipe({ kind, zero, order: 8, constraints: 10, seed: 10 });
      hash.update(
        generatedInput(recipe)
          .bytes.toString()
          .replace(/^\*.*\n/, ""),
      );
    }
  expect(hash.digest("hex")).toBe(
    "04b034e744cf890ba7766215ebb2c6fa4d72ede0dcf62af6a3fd154aa0fed992",
  );
});

test.each(
  ["face", "point"].flatMap((kind) => [
    [kind, "C"],
    [kind, "b"],
  ]),
)(
  "generic draws of the kind %s with %s = 0 each take their own path, and degenerate ones share theirs",
  async (kind, zero) => {
    const recipes = (draw) =>
      Array.from({ length: 24 }, (_, k) =>
        completeRecipe({ kind, zero, draw, order: 8, constraints: 10, seed: k + 1 }),
      );
    const paths = async (some) => {
      const found = new Set();
      for (const recipe of some) {
        const { iterations } = await superlinear(generated(recipe), { maxIterations: 3 });
        found.add(iterations.map(({ muRatio }) => muRatio?.toPrecision(6)).join());
      }
      return found.size;
    };
    expect(await paths(recipes("generic"))).toBe(24);
    // One path for each of the three weights.
    expect(await paths(recipes("classic").filter(isDegenerate))).toBeLessThanOrEqual(3);
  },
);

test.each(["dat-s", "dat", "cbf", "mat"])(
  "a generated .%s file opens, with its recipe in it",
  async (ending) => {
    const path = join(scratchFolder(), `p.${ending}`);
    const { stderr } = conewalk("generate", path, "-n", "8", "-m", "10", "--seed", "24");
    expect(stderr).toMatch(/degenerate.*--draw generic/);
    expect((await open(inputAt(path))).problem.b.length).toBeGreaterThan(0);
    const bytes = readFileSync(path);
    const text =
      ending === "mat" ? (await readMatFile(path, bytes)).get("origin").text : String(bytes);
    expect(text).toContain("--kind face --zero C -n 8 -m 10 --rank 4 --draw classic --seed 24");
  },
);
