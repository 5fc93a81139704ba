import { describe, expect, test } from "vitest";
import { hasReference, reference } from "../support/paths.ts";
import { solvePath } from "../support/run.ts";

const solveNamed = async (name, options) =>
  (await solvePath(reference("sdplib", `${name}.dat-s`), options)).result;

describe.skipIf(!hasReference)("SDPLIB", () => {
  const optima = {
    arch0: 0.566517,
    control1: 17.78463,
    control4: 19.79423,
    "gpp124-1": -7.3431,
    mcp100: 226.1574,
    "mcp250-1": 317.2643,
    theta1: 23,
    truss7: -900.001,
  };
  const cases = Object.keys(optima).flatMap((name) =>
    ["hkm", "nt"].map((direction) => [name, direction]),
  );

  test.each(cases)(
    "%s reaches its published optimum in double with %s",
    async (name, direction) => {
      const result = await solveNamed(name, { direction });
      expect(result).toMatchObject({ status: "solved", precision: "double", warnings: [] });
      expect(Math.abs(result.objective / optima[name] - 1)).toBeLessThan(1e-5);
    },
  );

  test.each([
    ["infp1", "primal_infeasible"],
    ["infd1", "dual_infeasible"],
  ])("%s is %s", async (name, status) => {
    expect(await solveNamed(name)).toMatchObject({ status, objective: null });
  });

  test.each(["hinf1", "hinf7", "hinf11"])(
    "%s warns that its objective may be far off",
    async (name) => {
      const result = await solveNamed(name);
      expect(Math.max(...result.dimacs.map(Math.abs))).toBeLessThanOrEqual(1e-7);
      expect(result.warnings.join()).toMatch(/far off/);
    },
  );

  // Its optimum is attained, far out, and rounding decides whether a run gets there.
  test("hinf5 either warns or has the true optimum", async () => {
    const { dimacs, warnings, objective } = await solveNamed("hinf5");
    expect(Math.max(...dimacs.map(Math.abs))).toBeLessThanOrEqual(1e-7);
    if (warnings.length === 0) expect(objective).toBeCloseTo(330.1037, 3);
    else expect(warnings.join()).toMatch(/far off/);
  });

  test("hinf7 shows its true infimum at a tolerance of 1e-18", async () => {
    expect((await solveNamed("hinf7", { tolerance: 1e-18 })).objective).toBeCloseTo(154.9047, 4);
  });
});

test.skipIf(!hasReference)("a chain of five faces is filled in, with no second try", async () => {
  const { result } = await solvePath(reference("applications/quantum/npa_bff_3.dat-s.gz"));
  expect(result.status).toBe("solved");
  expect(result.presolve.join().match(/forced to zero/g)).toHaveLength(5);
  // With its faces kept, the problem gives this value too.
  expect(result.objective).toBeCloseTo(-0.8801655, 6);
  expect(result.warnings.join()).toMatch(/may not be attained/);
});
