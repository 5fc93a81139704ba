import { describe, expect, test } from "vitest";
import { parseStart, readPoint } from "../../src/formats/save-solution.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import { DIRECTIONS } from "../../src/problem/options.ts";
import { run } from "../../src/run/answer.ts";
import { resolver } from "../../src/solver/solve.ts";
import { check } from "../../src/verify/check.ts";
import { plantedProgram } from "../formats/planted.ts";
import { solved } from "../formats/support.ts";

const HEAD = "VER|3|OBJSENSE|MIN";
/** The distance from (1, 1) to the origin, and the least t with 2 t · 3 ≥ 1² + 2². */
const DISTANCE = `${HEAD}|VAR|1 1|F 1|CON|3 1|Q 3|OBJACOORD|1|0 1|ACOORD|1|0 0 1|BCOORD|2|1 1|2 1`;
const PARABOLA = `${HEAD}|VAR|1 1|F 1|CON|4 1|QR 4|OBJACOORD|1|0 1|ACOORD|1|0 0 1|BCOORD|3|1 3|2 1|3 2`;
const KNOWN = [
  { text: DISTANCE, digits: "1.41421356237309504880168872420969807", value: Math.SQRT2 },
  { text: PARABOLA, digits: "0.83333333333333333333333333333333333", value: 5 / 6 },
];
const MIXED = plantedProgram(
  {
    variables: [
      ["Q", 4],
      ["F", 2],
      ["QR", 12],
      ["L+", 2],
    ],
    rows: [
      ["QR", 3],
      ["L=", 8],
      ["Q", 11],
    ],
    psdRows: [2],
  },
  1,
  3,
);

describe.each(KNOWN)("the optimum $value", ({ text, digits, value }) => {
  test.each(["mehrotra", "superlinear"])("is found to 30 digits by %s", async (method) => {
    const { result, text: solution } = await solved(text, { method, tolerance: 1e-32 });
    expect(result.status).toBe("solved");
    const [mantissa] = solution.split(/[e\n]/);
    expect(mantissa.replace(".", "").slice(0, 30)).toBe(
      digits.replace(/^0?\.|\./, "").slice(0, 30),
    );
  });

  test("is enclosed by --verify", async () => {
    const { lower, upper, primalStrictlyFeasible } = (await solved(text, { verify: true })).result
      .proof;
    expect([lower <= value, value <= upper, upper - lower < 1e-5, primalStrictlyFeasible]).toEqual([
      true,
      true,
      true,
      true,
    ]);
  });
});

test.each(DIRECTIONS)(
  "the paper's method keeps its band and its neighbourhood under %s",
  async (direction) => {
    const { result } = await solved(MIXED.text, { method: "superlinear", direction });
    expect([result.status, result.objective]).toEqual(["solved", expect.closeTo(MIXED.optimum, 4)]);
    for (const { alpha, alpha1, alpha2, centrality, muRatio } of result.iterations.slice(1)) {
      expect(centrality).toBeLessThanOrEqual(0.25);
      expect(muRatio / (1 - alpha)).toBeCloseTo(1, 2);
      if (direction !== "aho") expect(alpha1).toBeLessThanOrEqual(alpha2);
    }
  },
);

test.each([2, 5, 500])(
  "the point after at most %d iterations is a start",
  async (maxIterations) => {
    const { file, text } = await solved(MIXED.text, { maxIterations, tolerance: 1e-4 });
    const initial = parseStart("start.sol", Buffer.from(text), file);
    const { result } = await run(file, completeOptions(), { initial });
    expect(result).toMatchObject({
      status: "solved",
      start: "given",
      objective: expect.closeTo(MIXED.optimum, 4),
    });
  },
);

async function checked(file, text) {
  const given = readPoint("given.sol", Buffer.from(text), file, "check");
  return check({ ...file, ...given, tolerance: 1e-7, resolve: resolver(completeOptions(), {}) });
}

test("check passes a solution, and proves bounds from it", async () => {
  const { file, text } = await solved(MIXED.text, { tolerance: 1e-8 });
  const { status, proof } = await checked(file, text);
  expect(status).toBe("solved");
  expect(proof.lower).toBeLessThanOrEqual(MIXED.optimum + 1e-12);
  expect(proof.upper).toBeGreaterThanOrEqual(MIXED.optimum - 1e-12);
  expect(proof.upper - proof.lower).toBeLessThan(1e-4);
});

test("check measures how far a point is outside a cone, and proves nothing false from it", async () => {
  const { file } = await solved(DISTANCE);
  const outside =
    "1.4|1 1 1 1 1.4|1 1 2 2 1|1 1 3 3 1|2 1 1 1 1|2 1 2 2 -0.7|2 1 3 3 -0.7|".replaceAll(
      "|",
      "\n",
    );
  const { status, dimacs, proof } = await checked(file, outside);
  expect([status, dimacs[3]]).toEqual(["inaccurate", expect.closeTo((Math.SQRT2 - 1.4) / 2, 12)]);
  expect([proof.solutionStrictlyFeasible, proof.upper >= Math.SQRT2]).toEqual([null, true]);
});

test("an infeasible cone is proven so", async () => {
  // 1 ≥ ‖(x, 2)‖
  const { result } = await solved(
    `${HEAD}|VAR|1 1|F 1|CON|3 1|Q 3|OBJACOORD|1|0 1|ACOORD|1|1 0 1|BCOORD|2|0 1|2 2`,
    { verify: true },
  );
  expect([result.status, result.proof.primalInfeasible]).toEqual(["primal_infeasible", true]);
});

test.each([
  // 0 ≥ ‖(x − 1, y − 2)‖, and 2 · 0 · y ≥ (x − 3)² with y ≥ 0
  [
    `VAR|2 1|F 2|CON|3 1|Q 3|OBJACOORD|2|0 1|1 1|ACOORD|2|1 0 1|2 1 1|BCOORD|2|1 -1|2 -2`,
    /into equalities/,
  ],
  [
    `VAR|2 1|F 2|CON|3 1|QR 3|OBJACOORD|2|0 1|1 1|ACOORD|2|1 1 1|2 0 1|BCOORD|1|2 -3`,
    /into equalities/,
  ],
  // t = 0 in a cone of variables, beside x ≥ 3
  [
    `VAR|5 2|QR 3|L+ 2|CON|2 1|L= 2|OBJACOORD|2|3 1|1 1|ACOORD|4|0 0 1|1 3 1|1 4 -1|1 2 1|BCOORD|1|1 -3`,
    /forced to zero/,
  ],
])("a cone without an interior is reduced to its face (%#)", async (body, note) => {
  const { result } = await solved(`${HEAD}|${body}`);
  expect([result.status, result.objective]).toEqual(["solved", expect.closeTo(3, 5)]);
  expect(result.presolve.join()).toMatch(note);
});

test("a rotated cone whose two heads are in far different units is balanced", async () => {
  // 2 · 1e-9 t · 1e9 ≥ 2²
  const { result } = await solved(
    `${HEAD}|VAR|1 1|F 1|CON|3 1|QR 3|OBJACOORD|1|0 1|ACOORD|1|0 0 1e-9|BCOORD|2|1 1e9|2 2`,
  );
  expect(result).toMatchObject({
    status: "solved",
    precision: "double",
    objective: expect.closeTo(2, 5),
    warnings: [],
  });
});

test.each(KNOWN)("the sdlcp form finds $value through matrices", async ({ text, value }) => {
  const { result } = await solved(text, { form: "sdlcp" });
  expect([result.status, result.objective]).toEqual(["solved", expect.closeTo(value, 5)]);
});
