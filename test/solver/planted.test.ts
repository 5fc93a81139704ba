import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { uniformSequence } from "../../src/script/random.ts";
import { DIRECTIONS } from "../../src/problem/options.ts";
import { planted, solveProblem, toProblem } from "../support/problems.ts";

const seeds = fc.integer({ min: 1, max: 1e9 });
const statuses = fc.constantFrom("solved", "primal_infeasible", "dual_infeasible");

function expectPlanted(result, status, optimum, unit = 1) {
  expect(result.status).toBe(status);
  if (status === "solved")
    expect(Math.abs(result.objective / unit - optimum)).toBeLessThan(
      1e-5 * (1 + Math.abs(optimum)),
    );
  else expect(result.certificateError).toBeLessThan(1e-7);
}

test.each(DIRECTIONS)(
  "%s finds a planted solution or certificate with either method",
  (direction) =>
    fc.assert(
      fc.asyncProperty(
        seeds,
        statuses,
        fc.constantFrom("mehrotra", "superlinear"),
        async (seed, status, method) => {
          const dense = planted(seed, status);
          const { result } = await solveProblem(toProblem(dense), { direction, method });
          expectPlanted(result, status, dense.optimum);
          if (status === "solved") expect(result.warnings).toEqual([]);
        },
      ),
      { numRuns: 30 },
    ),
);

/** The same problem in other units and another order, with redundant constraints. */
function disguise({ blocks, C, A, b }, seed) {
  const uniform = uniformSequence(seed);
  const factor = () => 10 ** (16 * uniform() - 8);
  const shuffled = (length) =>
    Array.from({ length }, (_, i) => [uniform(), i])
      .sort()
      .map(([, i]) => i);
  const redundant = A[0].map((part, k) => Matrix.mul(A[1][k], 2).sub(part));
  [A, b] = [
    [...A, redundant, A[2]],
    [...b, 2 * b[1] - b[0], b[2]],
  ];

  const T = blocks.map(({ order }) =>
    Matrix.diag(Array.from({ length: order }, () => Math.sqrt(factor()))).subMatrixColumn(
      shuffled(order),
    ),
  );
  const blockOrder = shuffled(blocks.length);
  const transform = (parts, scale) =>
    blockOrder.map((k) => T[k].transpose().mmul(parts[k]).mmul(T[k]).mul(scale));
  const [costUnit, sizeUnit] = [factor(), factor()];
  const constraints = shuffled(A.length).map((i) => [i, factor()]);
  return {
    blocks: blockOrder.map((k) => blocks[k]),
    C: transform(C, costUnit),
    A: constraints.map(([i, scale]) => transform(A[i], scale)),
    b: constraints.map(([i, scale]) => b[i] * scale * sizeUnit),
    unit: costUnit * sizeUnit,
  };
}

test("units from 1e-8 to 1e8, order and redundancy change neither verdict nor optimum", () =>
  fc.assert(
    fc.asyncProperty(seeds, statuses, async (seed, status) => {
      const dense = planted(seed, status);
      const disguised = disguise(dense, seed + 1);
      const { result } = await solveProblem(toProblem(disguised));
      expectPlanted(result, status, dense.optimum, disguised.unit);
    }),
    { numRuns: Number(process.env.CONEWALK_RUNS ?? 90), endOnFailure: true },
  ));
