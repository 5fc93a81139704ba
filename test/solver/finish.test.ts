import { Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { generate } from "../../src/generate/generate.ts";
import { completeRecipe } from "../../src/generate/recipe.ts";
import { Decimal } from "../../src/problem/decimal.ts";
import { supportedText } from "../../src/problem/digits.ts";
import { DIRECTIONS } from "../../src/problem/options.ts";
import { iterationFigure } from "../../src/report/figures/iteration-figures.ts";
import { summaryLines } from "../../src/report/terminal/summary.ts";
import { lyapunov, solveModel } from "../model/support.ts";
import { hasReference, reference } from "../support/paths.ts";
import { planted, semidefinite, solveProblem, toProblem } from "../support/problems.ts";
import { solvePath } from "../support/run.ts";

const ROOT_OF_5 = "2.2360679774997896964091736687312762354406183596115257242708972454";
const difference = (a, b) => Decimal.parse(a).minus(Decimal.parse(b)).toNumber();
const events = ({ iterations }) => iterations.flatMap((row) => row.event ?? []).join("; ");

/** The Lovász number of a cycle of five, which is √5, as a minimum of its negative. */
function pentagon() {
  const edge = (i) => {
    const E = Matrix.zeros(5, 5);
    return [E.set(i, (i + 1) % 5, 1).set((i + 1) % 5, i, 1)];
  };
  const A = [[Matrix.eye(5)], ...[0, 1, 2, 3, 4].map(edge)];
  const C = [Matrix.ones(5, 5).neg()];
  return toProblem({ blocks: [semidefinite(5)], C, A, b: [1, 0, 0, 0, 0, 0] });
}

describe("the finish", () => {
  test.each(DIRECTIONS)("%s gives 45 digits of √5, and proves them", async (direction) => {
    const { result } = await solveProblem(pentagon(), {
      direction,
      tolerance: 1e-45,
      verify: true,
    });
    expect(result).toMatchObject({ status: "solved", method: "superlinear", warnings: [] });
    expect(result.iterations.length).toBeLessThan(25);
    for (const text of [result.objectiveText, result.dualObjectiveText]) {
      const places = text.split(".")[1].length;
      expect(places).toBeGreaterThan(42);
      expect(Math.abs(difference(text, `-${ROOT_OF_5}`))).toBeLessThan(2 * 10 ** -places);
    }
    const { lowerText, upperText } = result.proof;
    expect(difference(lowerText, `-${ROOT_OF_5}`)).toBeLessThan(0);
    expect(difference(upperText, `-${ROOT_OF_5}`)).toBeGreaterThan(0);
    expect(difference(upperText, lowerText)).toBeLessThan(1e-42);
  });

  test("the summary and the charts show it, and claim no theorem", async () => {
    const { result } = await solveProblem(pentagon(), { tolerance: 1e-30 });
    const summary = summaryLines(result).join("\n");
    expect(summary).toContain(ROOT_OF_5.slice(0, 28));
    expect(summary).toMatch(/does not cover optimisation problems[^]*observed/);
    const figure = iterationFigure("mu", [{ ...result, style: 0, options: {} }], "iteration");
    const marks = figure.events.map(({ label }) => label).join(", ");
    expect(marks).toBe("Algorithm 4.1, double-double, quad-double");
  });

  test("planted problems end in far fewer iterations than long steps take", async () => {
    for (let seed = 1; seed <= 12; seed++) {
      const problem = toProblem(planted(seed, "solved"));
      const [auto, plain] = await Promise.all(
        ["auto", "mehrotra"].map((method) => solveProblem(problem, { method, tolerance: 1e-26 })),
      );
      expect(auto.result.status).toBe("solved");
      expect(
        Math.abs(difference(auto.result.objectiveText, plain.result.objectiveText)),
      ).toBeLessThan(1e-22);
      expect(auto.result.iterations.length).toBeLessThan(plain.result.iterations.length);
    }
  });

  test("without strict complementarity, long steps take over again", async () => {
    const recipe = completeRecipe({ kind: "no-strict-complementarity", order: 8, constraints: 12 });
    const [auto, plain] = await Promise.all(
      ["auto", "mehrotra"].map((method) =>
        solveProblem(generate(recipe), { method, tolerance: 1e-30 }),
      ),
    );
    expect(auto.result).toMatchObject({ status: "solved", method: "mehrotra" });
    expect(events(auto.result)).toMatch(/handed over.*went back/);
    expect(auto.result.iterations.length).toBeLessThan(1.25 * plain.result.iterations.length);
  });

  test("an ordinary tolerance takes none, and gets the digits that it supports", async () => {
    const { result } = await solveProblem(pentagon());
    expect(events(result)).toBe("");
    expect(result.objectiveText).toMatch(/^-2\.2360(7|68|680|6798)$/);
  });

  test.skipIf(!hasReference).each(["theta1", "truss1", "truss4", "control1", "control2", "mcp100"])(
    "%s reaches 1e-45 within 40 iterations",
    async (name) => {
      const { result } = await solvePath(reference(`sdplib/${name}.dat-s`), { tolerance: 1e-45 });
      expect(result).toMatchObject({ status: "solved", warnings: [] });
      expect(result.iterations.length - 1).toBeLessThanOrEqual(40);
      expect(result.iterations.at(-1).muRatio).toBeLessThan(1e-6);
    },
  );

  test("a model's variables have their digits too, unless the script has changed them", async () => {
    const model =
      "cvx_begin sdp\nvariables t u\nminimize(t)\n[t, 5; 5, 5*t] >= 0\nu == t\ncvx_end\nu = 1";
    const { variablesText } = await solveModel(model, { tolerance: 1e-30 });
    expect(Object.keys(variablesText)).toEqual(["t"]);
    expect(Math.abs(difference(variablesText.t, ROOT_OF_5))).toBeLessThan(1e-28);
  });
});

test.each([
  ["22.99999999996", 3e-9, "23.00000000"],
  ["-0.00123456", 2e-7, "-0.001235"],
  ["1e-40", 1e-30, "0"],
  ["123456789", 400, "1.23457e8"],
  ["-4.25e-12", 5e-14, "-4.2e-12"],
])("%s, to within %s, reads %s", (value, uncertainty, text) => {
  expect(supportedText(Decimal.parse(value), uncertainty)).toBe(text);
});

describe("the paper's start, within a bound", () => {
  const fromStart = { start: "feasible", tolerance: 1e-11 };

  test("a Lyapunov inequality is covered by the theorem", async () => {
    const result = await solveModel(lyapunov("[-1 2 0; 0 -2 1; 0 0 -3]"), fromStart);
    expect(result).toMatchObject({ status: "solved", start: "feasible", warnings: [] });
    expect(result).toMatchObject({
      theorem: { status: "covered" },
      convergence: { superlinear: true },
    });
    expect(result.presolve.join()).toMatch(/Added a bound/);
    for (const { margin } of result.constraints) expect(margin).toBeGreaterThan(0);
  });

  test("equations in X take a bound too", async () => {
    const A = [
      [
        new Matrix([
          [1, 0],
          [0, -1],
        ]),
      ],
      [
        new Matrix([
          [0, 1],
          [1, 0],
        ]),
      ],
    ];
    const problem = toProblem({ blocks: [semidefinite(2)], C: [Matrix.zeros(2, 2)], A, b: [3, 4] });
    const { result, point } = await solveProblem(problem, fromStart);
    expect(result).toMatchObject({
      status: "solved",
      start: "feasible",
      theorem: { status: "covered" },
    });
    expect(point.X[0] - point.X[2]).toBeCloseTo(3, 8);
    expect(point.X[1]).toBeCloseTo(2, 8);
  });

  test("the bound grows until a solution fits", async () => {
    const result = await solveModel(lyapunov("[-0.01 1; 0 -0.01]"), {
      ...fromStart,
      presolve: false,
    });
    expect(result).toMatchObject({ status: "solved", start: "feasible" });
    expect(events(result)).toMatch(/larger bound/);
  });

  test("infeasibility within a bound proves nothing", async () => {
    const slow = "[-1e-3 1 0; 0 -1e-3 1; 0 0 -1e-3]";
    expect((await solveModel(lyapunov(slow), { start: "feasible" })).status).toBe("solved");
    const unstable = await solveModel(lyapunov("[-1 1; 0 0.5]"), { start: "feasible" });
    expect(unstable).toMatchObject({ status: "primal_infeasible", start: "default" });
    expect(events(unstable)).toMatch(/without the bound/);
  });
});
