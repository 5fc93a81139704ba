import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { uniformSequence } from "../../src/script/random.ts";
import { addon, nativeBlocks, nativeProblem } from "../../src/native/addon.ts";
import { openWorkspace } from "../../src/native/open-workspace.ts";
import { semidefinite, toProblem } from "../support/problems.ts";

const problem = toProblem({
  blocks: [semidefinite(2)],
  C: [Matrix.diag([1, 2])],
  A: [[Matrix.eye(2)]],
  b: [1],
});
const identity = () => Float64Array.of(1, 0, 1);
const start = { X: identity(), y: Float64Array.of(0), Y: identity() };
const open = (changes = {}) =>
  openWorkspace({
    problem,
    start,
    model: "homogeneous",
    direction: "hkm",
    precision: "double",
    ...changes,
  });
const withEntries = (changes) => ({
  problem: { ...problem, entries: { ...problem.entries, ...changes } },
});
const request = { target: 0, primalShare: 1, dualShare: 1, secondOrder: false, allowedError: 0 };

test.each([
  [withEntries({ column: Int32Array.of(0, 2, 0, 1) }), /outside the upper triangle/],
  [withEntries({ row: Int32Array.of(-1, 1, 0, 1) }), /outside the upper triangle/],
  [withEntries({ block: Int32Array.of(0, 0, 0, 1) }), /block that does not exist/],
  [withEntries({ matrix: Int32Array.of(0, 0, 1, 2) }), /matrix that does not exist/],
  [withEntries({ matrix: Int32Array.of(1, 1, 0, 0) }), /out of order/],
  [withEntries({ row: Int32Array.of(0) }), /differ in length/],
  [withEntries({ row: [0, 1, 0, 1] }), /Int32Array/],
  [withEntries({ value: Float64Array.of(1, NaN, 1, 1) }), /finite/],
  [{ start: { ...start, X: Float64Array.of(1) } }, /of length 3/],
  [{ start: { ...start, X: Float64Array.of(1, 2, 1) } }, /not positive definite/],
  [{ direction: "sideways" }, /direction must be one of/],
  [{ model: "sdlcp" }, /SDLCP/],
])("a wrong set-up is an exception (%#)", (changes, message) => {
  expect(() => open(changes)).toThrow(message);
});

test("phases out of order, bad arguments and use after disposal are exceptions", () => {
  const workspace = open();
  expect(() => workspace.findStep(request)).toThrow(/factor must be called first/);
  expect(() => workspace.restore()).toThrow(/no iterate/);
  workspace.factor();
  expect(() => workspace.move(0.5, 0.5)).toThrow(/findStep must be called first/);
  expect(() => workspace.findStep({ ...request, target: NaN })).toThrow(RangeError);
  expect(() => workspace.findStep()).toThrow(TypeError);
  expect(() => workspace.factor.call({})).toThrow();
  workspace.dispose();
  expect(() => workspace.measure()).toThrow(/disposed/);
});

test.skipIf(process.platform !== "linux")("a failed allocation is an exception", () => {
  // AHO's Schur matrix is dense, and here would take 200 TB.
  const b = new Float64Array(5e6);
  expect(() =>
    open({ problem: { ...problem, b }, start: { ...start, y: b }, direction: "aho" }).factor(),
  ).toThrow(/out of memory/);
});

test("eigenvalues, violation and inverse match their closed forms", () => {
  const blocks = [semidefinite(2), { kind: "diagonal", order: 2 }];
  const close = (...values) => values.map((value) => expect.closeTo(value, 13));
  expect([...addon().eigenvalues(nativeBlocks(blocks), Float64Array.of(2, 1, 2, 5, 4))]).toEqual(
    close(1, 3, 4, 5),
  );
  expect([...addon().invert(nativeBlocks(blocks), Float64Array.of(2, 1, 2, 5, 4))]).toEqual(
    close(2 / 3, -1 / 3, 2 / 3, 0.2, 0.25),
  );
  expect(addon().coneViolation(nativeBlocks(blocks), Float64Array.of(1, 3, 1, 5, -1))).toBeCloseTo(
    2,
    13,
  );
  expect(addon().invert(nativeBlocks(blocks), Float64Array.of(1, 3, 1, 5, 4))).toBeNull();
  expect(() => addon().eigenvalues(nativeBlocks(blocks), Float64Array.of(1))).toThrow(
    /of length 5/,
  );
});

test.each(["double", "quad-double"])(
  "residuals in %s match those worked out by hand",
  (precision) => {
    const point = {
      X: [Float64Array.of(3, 1, 2)],
      y: [Float64Array.of(-1)],
      Y: [Float64Array.of(2, 2, 2)],
    };
    expect(addon().residuals(nativeProblem(problem), point, 1, precision)).toMatchObject({
      ...{
        cost: Float64Array.of(7, 0, 0, 0),
        primalResidual: 4,
        dualResidual: 3,
        complementarity: 14,
      },
    });
    expect(addon().residuals(nativeProblem(problem), point, 0, precision)).toMatchObject({
      ...{ primalResidual: 5, dualResidual: Math.sqrt(10) },
    });
    expect(() => addon().residuals(nativeProblem(problem), { ...point, y: point.X }, 1)).toThrow(
      /of length 1/,
    );
  },
);

test.each([4, 60, 900])("a planted dependency among vectors of %i entries is found", (length) => {
  const count = Math.min(length - 1, 150);
  const random = uniformSequence(length);
  const rows = Array.from({ length: count - 1 }, () => Array.from({ length }, random));
  rows.push(rows[0].map((value, k) => 2 * value - 3 * rows[1][k]));
  const vectors = {
    starts: Int32Array.from({ length: count + 1 }, (_, k) => k * length),
    keys: Int32Array.from({ length: count * length }, (_, e) => 7 * (e % length)),
    values: Float64Array.from(rows.flat()),
  };
  const [{ index, indices, coefficients }, ...others] = addon().dependencies(vectors);
  expect(others).toEqual([]);
  expect([index, ...indices].sort((a, b) => a - b)).toEqual([0, 1, count - 1]);
  rows[index].forEach((value, k) =>
    expect(
      coefficients[0] * rows[indices[0]][k] + coefficients[1] * rows[indices[1]][k],
    ).toBeCloseTo(value, 10),
  );
  expect(() => addon().dependencies({ ...vectors, starts: Int32Array.of(0, 1e6) })).toThrow(
    /starts/,
  );
  expect(() => addon().dependencies({ ...vectors, keys: vectors.keys.map(() => -1) })).toThrow(
    /keys/,
  );
});
