import { describe, expect, test } from "vitest";
import { openWorkspace, readPoint } from "../../src/native/open-workspace.ts";
import { foldPoint, unfoldPoint, withRealForms } from "../../src/problem/real-form.ts";
import {
  complexNumbers,
  feasibleAtIdentity,
  hermitian,
  identity,
  outer,
  unevenStart,
} from "../support/hermitian.ts";

// With Hermitian blocks alone, the real form takes the very same steps at half the μ.

const range = (length, make) => Array.from({ length }, (_, k) => make(k));
const unit = (k) => (i, j) => [Number(i === k && j === k), 0];
const PROBLEMS = {
  "dense data": ({ matrix }) =>
    feasibleAtIdentity(
      [hermitian(5), hermitian(13)],
      range(9, () => [matrix(5), matrix(13)]),
    ),
  "rank-one constraints of both signs, among others": ({ matrix, vector }) => {
    const measurement = (k) => {
      const A = outer(vector(12).map((z, i) => (i === k ? [0, 0] : z)));
      return [(i, j) => A(i, j).map((part) => (k % 3 ? part : -part))];
    };
    const others = [[identity], [matrix(12, (i, j) => i + 3 === j)]];
    return feasibleAtIdentity(
      [hermitian(12)],
      [[matrix(12)], others[0], ...range(55, measurement), others[1]],
    );
  },
  "sparse constraints": ({ matrix }) =>
    feasibleAtIdentity(
      [hermitian(36)],
      [[matrix(36)], ...range(30, (k) => [unit(k)]), [matrix(36, (i, j) => i === 2 && j > 30)]],
    ),
  "a sparse Y": ({ matrix }) =>
    feasibleAtIdentity(
      [hermitian(70)],
      [[matrix(70, (i, j) => i + 1 === j)], ...range(70, (k) => [unit(k)])],
    ),
  "a sparse Newton system": ({ matrix }) =>
    feasibleAtIdentity(
      range(70, () => hermitian(3)),
      [
        range(70, () => matrix(3)),
        ...range(280, (k) => range(70, (block) => Math.abs(block - (k >> 2)) < 2 && matrix(3))),
      ],
    ),
};

function iterate(setup) {
  const workspace = openWorkspace({ ...setup, model: "fixed-tau" });
  try {
    const { mu, traceY, primalResidual } = workspace.measure();
    const exactly = { primalShare: 1, dualShare: 1, allowedError: 0 };
    const centrality = workspace.centrality();
    workspace.factor();
    workspace.findStep({ ...exactly, target: 0, secondOrder: false });
    const deviation = workspace.deviation();
    // With so much error allowed, nothing is refined, and a wrong Schur matrix shows.
    workspace.findStep({ ...exactly, allowedError: 1e30, target: 0.3 * mu, secondOrder: true });
    const bounds = workspace.stepBounds(100, 1e-9);
    const alpha = 0.5 * Math.min(1, bounds.primal, bounds.dual);
    workspace.findCorrection({ primal: 0.05, dual: 0.05, low: 0.95 * mu, high: 1.05 * mu });
    workspace.addCorrection(0.1, 0.1);
    expect(workspace.move(1 - alpha, 1 - alpha)).toBe(true);
    return {
      mu,
      traceY,
      primalResidual,
      centrality,
      deviation,
      bounds,
      point: readPoint(workspace),
    };
  } finally {
    workspace.dispose();
  }
}

describe.each([
  ...Object.keys(PROBLEMS).flatMap((name) =>
    ["hkm", "nt"].map((direction) => [name, direction, "double"]),
  ),
  ["dense data", "dual-hkm", "double"],
  ["dense data", "aho", "double"],
  ["dense data", "hkm", "double-double"],
  ["dense data", "nt", "quad-double"],
])("%s, by %s in %s", (name, direction, precision) => {
  test("step as their real form does", () => {
    const random = complexNumbers(7);
    const problem = PROBLEMS[name](random);
    const [real, start] = [withRealForms(problem), unevenStart(problem, random.uniform)];
    const own = iterate({ problem, start, direction, precision });
    const twice = iterate({
      problem: real,
      start: unfoldPoint(problem.blocks, real.blocks, start),
      direction,
      precision,
    });

    const near = (value, digits = 9) =>
      expect.closeTo(value, digits - Math.log10(1 + Math.abs(value)));
    expect(own).toMatchObject({
      ...{ mu: near(2 * twice.mu), traceY: near(twice.traceY / 2) },
      ...{
        primalResidual: near(twice.primalResidual),
        centrality: near(twice.centrality / Math.SQRT2),
      },
      bounds: { primal: near(twice.bounds.primal, 6), dual: near(twice.bounds.dual, 6) },
      deviation: {
        delta: near(twice.deviation.delta / Math.SQRT2),
        quartic: twice.deviation.quartic.map((value) => near(value / 2)),
      },
    });
    const folded = foldPoint(problem.blocks, real.blocks, twice.point);
    for (const part of ["X", "y", "Y"]) {
      const differences = own.point[part].map((value, k) => Math.abs(value - folded[part][k]));
      expect(Math.max(...differences)).toBeLessThan(1e-6);
    }
  });
});
