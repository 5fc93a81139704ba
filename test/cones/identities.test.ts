import { describe, expect, test } from "vitest";
import { BLOCK_KINDS, degree, dualBlocks, kindOf } from "../../src/cones/kinds.ts";
import { addon, nativeBlocks } from "../../src/native/addon.ts";
import { openWorkspace, readPoint } from "../../src/native/open-workspace.ts";
import { EntryList } from "../../src/problem/entry-list.ts";
import { products } from "../../src/problem/operators.ts";
import { Packing } from "../../src/problem/point.ts";
import { uniformSequence } from "../../src/script/random.ts";
import { SAMPLES } from "./samples.ts";

const plus = (u, factor, v) => u.map((value, k) => value + factor * v[k]);
const distance = (u, v) => Math.hypot(...plus(u, -1, v));

test("every kind that is a cone has samples", () => {
  expect(Object.keys(SAMPLES)).toEqual(BLOCK_KINDS);
  for (const kind of BLOCK_KINDS)
    expect(SAMPLES[kind].sizes.length > 0).toBe(kindOf({ kind }).degree({ order: 3 }) > 0);
});

describe.each(
  Object.entries(SAMPLES).flatMap(([kind, { sizes }]) => sizes.map((size) => ({ kind, ...size }))),
)("%j", (block) => {
  const [own, dual] = [[block], dualBlocks([block])].map(nativeBlocks);
  const packing = new Packing([block]);
  const uniform = uniformSequence(1);
  const random = () => new Float64Array(packing.length).map(() => 2 * uniform() - 1);
  const inside = (cone) => plus(addon().project(cone, random()), 1, packing.identity(0.3));
  const violation = (cone, x) => addon().coneViolation(cone, x);

  test("the start is central", () => {
    const e = packing.identity(1);
    expect(distance(addon().invert(dual, e), e)).toBeLessThan(1e-14);
    for (const cone of [own, dual]) expect(addon().isDefinite(cone, e, "double")).toBe(true);
  });

  test("the barrier is homogeneous of its degree, and its gradient is that of differences", () => {
    const F = (x) => SAMPLES[block.kind].barrier(x, block);
    for (let trial = 0; trial < 10; trial++) {
      const [x, v] = [inside(own), random()];
      const inverse = addon().invert(own, x);
      expect(F(x) - F(plus(x, 2, x))).toBeCloseTo(degree([block]) * Math.log(3), 10);
      expect(packing.inner(inverse, x)).toBeCloseTo(degree([block]), 10);
      const slope = (F(plus(x, 1e-6, v)) - F(plus(x, -1e-6, v))) / 2e-6;
      expect(slope).toBeCloseTo(-packing.inner(inverse, v), 6);
      expect(addon().isDefinite(dual, inverse, "double")).toBe(true);
    }
  });

  // These three conditions make it the nearest point, and the two cones each other's duals.
  test("a projection and the dual's split any point at a right angle", () => {
    for (let trial = 0; trial < 300; trial++) {
      const v = random().map((value) => (trial % 3 ? value : value ** 9 * Math.round(uniform())));
      const [near, far] = [addon().project(own, v), addon().project(dual, plus(v, -2, v))];
      const size = Math.hypot(...v);
      expect(distance(plus(near, -1, far), v)).toBeLessThanOrEqual(1e-13 * size);
      expect(violation(own, near) + violation(dual, far)).toBeLessThanOrEqual(1e-7 * size);
      expect(Math.abs(packing.inner(near, far))).toBeLessThanOrEqual(1e-7 * size ** 2);
    }
  });

  test.each(["double", "double-double", "quad-double"])(
    "in %s the violation is on the scale of the distance",
    (precision) => {
      for (let trial = 0; trial < 10; trial++) {
        const v = random();
        const gap = distance(v, addon().project(own, v));
        const found = addon().coneViolation(own, v, precision);
        expect(addon().isDefinite(own, v, precision)).toBe(gap < 1e-12);
        expect(found).toBeGreaterThanOrEqual(gap / 3 - 1e-12);
        expect(found).toBeLessThanOrEqual(10 * gap);
      }
    },
  );

  /** How far from the central path a step of about that size ends, which set out on it. */
  function drift(Y, V, size, secondOrder, precision) {
    const list = new EntryList();
    packing.forEach((index, _, i, j) =>
      [Y, V].forEach((matrix, k) => list.addAsIs(k, 0, i, j, matrix[index])),
    );
    const problem = { blocks: [block], b: new Float64Array(1), entries: list.toEntries() };
    const start = { X: addon().invert(dual, Y), y: new Float64Array(1), Y };
    problem.b[0] = products(problem, start.X).AX[0] + size;
    const setup = { problem, start, precision, model: "fixed-tau", direction: "nt" };
    const workspace = openWorkspace(setup);
    workspace.factor();
    const request = { target: 1, primalShare: 1, dualShare: 1, allowedError: 0 };
    for (const flag of new Set([false, secondOrder]))
      workspace.findStep({ ...request, secondOrder: flag });
    expect(workspace.move(0, 0)).toBe(true);
    const end = readPoint(workspace);
    workspace.dispose();
    return distance(end.X, addon().invert(dual, end.Y));
  }

  test.each(["double", "double-double", "quad-double"])(
    "in %s a step is right to the second derivative, and its corrector to the third",
    (precision) => {
      const [Y, V] = [inside(dual), random()];
      for (const [secondOrder, order] of [
        [false, 2],
        [true, 3],
      ]) {
        const [long, short] = [2e-3, 1e-3].map((t) => drift(Y, V, t, secondOrder, precision));
        expect(Math.log2(long / short)).toBeCloseTo(order, 1);
      }
    },
  );
});
