import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Decimal } from "../../src/problem/decimal.ts";
import { fixture } from "../support/paths.ts";
import { relaxation } from "../support/polynomials.ts";
import { solvePath } from "../support/run.ts";
import { controlProblem } from "../support/systems.ts";
import { openModel, solveModel } from "./support.ts";

const DEFINITE = ["solved", "primal_infeasible", "dual_infeasible"];
const isNear = (value, truth, tolerance = 1e-5) =>
  Math.abs(value - truth) <= tolerance * (1 + Math.abs(truth));

describe.each(["hkm", "nt"])("with %s", (direction) => {
  const expected = JSON.parse(readFileSync(fixture("verdicts/expected.json"), "utf8"));
  test.each(Object.keys(expected))("%s gets a true verdict", async (name) => {
    const { status, objective, tolerance, orWarns } = expected[name];
    const { result } = await solvePath(fixture("verdicts", name), { direction });
    const isRight =
      status.includes(result.status) &&
      (objective === undefined || isNear(result.objective, objective, tolerance));
    const isWarned = !result.status.endsWith("infeasible") && result.warnings.length > 0;
    if (orWarns) expect(isRight || isWarned, result.verdict).toBe(true);
    else expect([isRight, result.warnings], result.verdict).toEqual([true, []]);
  });
});

test("when the problem without its faces has another optimum, the warning gives it", async () => {
  const { result } = await solvePath(fixture("verdicts/moment-two-bounds-order6.dat-s"));
  expect(result.warnings[0]).toMatch(/force to zero, the optimum is 0\. /);
});

test("an objective with no improving direction is not called unbounded", async () => {
  const result = await solveModel("variables x y\nminimize(x)\n[y x; x 1] >= 0");
  expect(result.status).toBe("ill_posed");
  expect(result.verdict).toMatch(/may be bounded or not/);
});

test.each([
  ["control problems in any units", controlProblem, 60],
  ["moment and sum-of-squares relaxations", relaxation, 100],
])(
  "%s get no wrong verdict and no unwarned wrong value",
  async (_, draw, quickCount) => {
    const count = Number(process.env.CONEWALK_DRAWS ?? quickCount);
    let definite = 0;
    for (let seed = 0; seed < count; seed++) {
      const { name, text, status, objective } = draw(seed);
      const result = await solveModel(text);
      if (!DEFINITE.includes(result.status)) continue;
      definite++;
      expect(result.status, `${name}, seed ${seed}`).toBe(status);
      if (objective !== undefined && result.warnings.length === 0)
        expect(isNear(result.objective, objective), `${name}, seed ${seed}`).toBe(true);
    }
    expect(definite / count).toBeGreaterThanOrEqual(0.98);
  },
  3_600_000,
);

describe("a Jordan block in a dense basis, whose Lyapunov functions no double can hold", () => {
  const jordan = (n, pole) =>
    `T = toeplitz(0.6 .^ (0:${n - 1}) + 0.1); A = T * (diag(ones(${n - 1}, 1), 1) + ${pole} * eye(${n})) / T
    variable P(${n},${n}) symmetric; P > 0`;

  test.each([
    [4, -1e-3, "A'*P + P*A"],
    [6, -2e-2, "A'*P + P*A"],
    [4, 0.999, "A'*P*A - P"],
  ])("of order %i with the pole %f is not called infeasible", async (n, pole, change) => {
    const { status } = await solveModel(`${jordan(n, pole)}; ${change} < 0`);
    expect(["solved", "inaccurate", "ill_posed"]).toContain(status);
  });

  test("is infeasible with an unstable pole", async () => {
    const { status } = await solveModel(`${jordan(4, 1e-3)}; A'*P + P*A < 0`);
    expect(status).toBe("primal_infeasible");
  });
});

test("a model's coefficients keep the digits that a double would round away", async () => {
  const { problem } = await openModel("variable x\n0.1 * x * 0.7 + 2^-70 * x >= 1");
  const truth = Decimal.of(0.1)
    .times(Decimal.of(0.7))
    .plus(Decimal.of(2 ** -70));
  expect(problem.exact.value(1).toString()).toBe(truth.negated().toString());
});

test.each([23, 93, 373])(
  "a norm of 1e6 or more in mixed units is solved, seed %i",
  async (seed) => {
    const { text, objective } = controlProblem(seed);
    const result = await solveModel(text);
    expect([result.status, isNear(result.objective, objective)]).toEqual(["solved", true]);
  },
);
