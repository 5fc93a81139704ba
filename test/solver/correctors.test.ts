import { expect, test } from "vitest";
import { maxCut, theta } from "../../bench/families.ts";
import { openWorkspace } from "../../src/native/open-workspace.ts";
import { defaultStart } from "../../src/engines/interior/default-start.ts";
import { Mehrotra } from "../../src/engines/interior/methods/mehrotra.ts";
import { ResidualScaling } from "../../src/engines/interior/state.ts";
import { sphereMoments } from "../support/polynomials.ts";
import { withLinearRows } from "../support/problems.ts";

const PROBLEMS = [
  ["linear rows", withLinearRows(theta(200, 30))],
  ["equalities", sphereMoments([1, -2, 0.5, 3, 1])],
];

function workspaceOf(problem, direction, model = "fixed-tau") {
  const start = defaultStart({ problem });
  return openWorkspace({ problem, direction, model, precision: "double", start });
}

/** Solves with corrections priced at `cost`. */
function run(problem, direction, cost) {
  const workspace = workspaceOf(problem, direction);
  Object.defineProperty(workspace, "correctionCost", { value: () => cost });
  const scaling = new ResidualScaling({ original: problem, problem });
  for (let iterations = 0; iterations < 60; iterations++) {
    const state = scaling.assess(workspace.measure(), 1e-7);
    if (state.worstError < 1e-7) return { iterations, value: state.primalValue };
    new Mehrotra(false).iterate(workspace, state);
  }
  throw new Error("no solution");
}

test.each(["hkm", "nt", "dual-hkm"])(
  "with %s, they reach the same optimum in fewer steps",
  (direction) => {
    let saved = 0;
    for (const problem of [withLinearRows(theta(200, 30)), theta(150, 25), maxCut(40)]) {
      const [corrected, plain] = [0, Infinity].map((cost) => run(problem, direction, cost));
      expect(corrected.value).toBeCloseTo(plain.value, 5);
      saved += plain.iterations - corrected.iterations;
    }
    expect(saved).toBeGreaterThan(0);
  },
);

test.each(PROBLEMS)(
  "with %s, a corrected step removes its share of the residuals",
  (_, problem) => {
    const workspace = workspaceOf(problem, "hkm");
    const before = workspace.measure();
    const allowed = { allowedError: 0 };
    const shares = { primalShare: 1, dualShare: 1, secondOrder: false };
    workspace.factor();
    workspace.findStep({ ...shares, ...allowed, target: 0.5 * before.mu });
    const plainMu = workspace.muAfter(0.1, 0.1);
    workspace.findCorrection({ primal: 0.5, dual: 0.5, low: before.mu, high: 1.2 * before.mu });
    workspace.addCorrection(1, 0.5);
    workspace.refineStep(allowed);
    expect(workspace.move(0.9, 0.9)).toBe(true);
    const after = workspace.measure();
    expect(after.mu).toBeGreaterThan(1.001 * plainMu);
    for (const name of ["primalResidual", "dualResidual"])
      expect(Math.abs(after[name] - 0.9 * before[name])).toBeLessThan(1e-10 * (1 + before[name]));
  },
);

test("they are priced by the factorisation that they share, and the homogeneous model has none", () => {
  const cost = (problem, model) => {
    const workspace = workspaceOf(problem, "aho", model);
    workspace.factor();
    return workspace.correctionCost();
  };
  expect(cost(theta(700, 40))).toBeLessThan(0.2 * cost(theta(50, 40)));
  expect(cost(theta(50, 40), "homogeneous")).toBe(Infinity);
});
