import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { fixture } from "../support/paths.ts";
import { solvePath } from "../support/run.ts";

async function check(path, { status, objective, tolerance = 1e-5, variables = {}, line }) {
  if (status.includes("input_error"))
    return expect(solvePath(path)).rejects.toMatchObject({
      name: "InputError",
      place: { line: line ?? expect.any(Number) },
    });
  const { result } = await solvePath(path);
  expect(status).toContain(result.status);
  expect(result.warnings).toEqual(
    path.endsWith("symmetry-by-equality.lmi") ? [expect.stringContaining("not symmetric")] : [],
  );
  if (objective !== undefined)
    expect(Math.abs(result.objective - objective)).toBeLessThan(
      tolerance * (1 + Math.abs(objective)),
    );
  for (const [name, value] of Object.entries(variables)) {
    const found = [result.variables[name]].flat(2);
    [value].flat(2).forEach((entry, k) => expect(Math.abs(found[k] - entry)).toBeLessThan(1e-3));
  }
  if (result.status === "solved" && objective === undefined)
    for (const { strict, margin } of result.constraints)
      if (strict) expect(margin).toBeGreaterThan(0);
  return result;
}

describe.each(["lmi", "lmi/textbook", "models"])("the models in %s", (folder) => {
  const expected = JSON.parse(readFileSync(fixture(folder, "expected.json"), "utf8"));
  test.each(Object.keys(expected))("%s", (name) => check(fixture(folder, name), expected[name]));
});

describe("the examples", () => {
  const optimum = (objective, variables = {}) => ({ objective, variables });
  const examples = {
    "lyapunov.lmi": [
      {},
      ({ P }) => {
        // The (1,1) entry of A'P + PA is −2 P₁₃.
        expect(P[0][2]).toBeGreaterThan(0);
      },
    ],
    "state-feedback.lmi": [
      {},
      ({ K: [[k1, k2, k3, k4]] }) => {
        // Hurwitz's criterion, on the characteristic polynomial of A + BK.
        const [a, b, c, d] = [k4 - k2, k3 - k1 - 11, 10 * k2, 10 * k1];
        expect(Math.min(a, b, c, d, a * b * c - c * c - a * a * d)).toBeGreaterThan(0);
      },
    ],
    "hinf-norm.lmi": [optimum(1 / (0.2 * Math.sqrt(0.99)))],
    "h2-norm.lmi": [optimum(1 / 12, { h2: Math.sqrt(1 / 12) })],
    "hinf-state-feedback.lmi": [optimum(1 / Math.sqrt(4 - Math.sqrt(13)))],
    "polytopic.lmi": [
      {},
      ({ P: [[a, b], [, c]] }) => {
        for (const k of [1, 2, 3.5])
          expect(4 * k * b * (c - b)).toBeGreaterThan((a - b - k * c) ** 2);
      },
    ],
    "pole-region.lmi": [
      {},
      (found) => {
        const real = (found.poles ?? found["real(poles)"]).flat();
        const imaginary = found["imag(poles)"]?.flat() ?? [0, 0, 0];
        expect(real[0] + real[1] + real[2]).toBeCloseTo(1 + found.K[0][2], 8);
        real.forEach((x, k) => {
          expect(x).toBeLessThan(-Math.max(1, Math.abs(imaginary[k])));
          expect(Math.hypot(x, imaginary[k])).toBeLessThan(5);
        });
      },
    ],
    "decay-rate.lmi": [optimum(1.5)],
    "max-cut.lmi": [optimum(12.5)],
    // Helstrom's bound.
    "cvx-state-discrimination.m": [optimum((1 + Math.SQRT1_2) / 2)],
    "lmi-lab-delay.m": [{}, ({ tmin }) => expect(tmin).toBeLessThan(0)],
    "yalmip-h2-sweep.m": [
      {},
      ({ costs: [costs] }) =>
        // The trace of the double integrator's Riccati solution, [k₂ √r; √r k₂√r] with k₂² = 2√r + 1.
        [0.01, 0.1, 1, 10, 100].forEach((r, k) =>
          expect(costs[k] / (Math.sqrt(2 * Math.sqrt(r) + 1) * (1 + Math.sqrt(r)))).toBeCloseTo(
            1,
            5,
          ),
        ),
    ],
  };

  test("are all tested", () => {
    expect(readdirSync(packagePath("examples/models")).sort()).toEqual(
      Object.keys(examples).sort(),
    );
  });

  test.each(Object.keys(examples))("%s", async (name) => {
    const [expected, checkVariables] = examples[name];
    const result = await check(packagePath("examples/models", name), {
      status: ["solved"],
      ...expected,
    });
    checkVariables?.(result.variables);
  });
});
