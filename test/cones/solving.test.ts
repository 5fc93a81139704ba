import { describe, expect, test } from "vitest";
import { convert } from "../../src/formats/convert.ts";
import { Decimal } from "../../src/problem/decimal.ts";
import { completeOptions } from "../../src/problem/check-options.ts";
import { DIRECTIONS, needsCones } from "../../src/problem/options.ts";
import { run } from "../../src/run/answer.ts";
import { conicRecipe, poseConic } from "../../src/run/conic-file.ts";
import { converted, randomNumbers, read, solved } from "../formats/support.ts";

const sparse = (dense) => {
  const entries = dense.flatMap((row, i) => row.flatMap((v, j) => (v ? [[i, j, v]] : [])));
  const part = (Type, k) => Type.from(entries, (entry) => entry[k]);
  return { rows: part(Int32Array, 0), columns: part(Int32Array, 1), values: part(Float64Array, 2) };
};

/** Each row is [b, …a], for b + aᵀx in the cones. */
function posed({ c, rows = [], cones = {}, P }, asCones) {
  const A = sparse(rows.map(([, ...a]) => a.map((v) => -v)));
  const arrays = { c: Float64Array.from(c), b: Float64Array.from(rows, ([b]) => b), A, cones };
  return poseConic(conicRecipe.parse({ ...arrays, P: P && (P.rows ? P : sparse(P)) }), asCones);
}

async function solve(arrays, given = {}) {
  const options = completeOptions(given);
  const file = posed(arrays, needsCones(options));
  const { result, point } = await run(file, options);
  const { x, y } = file.statement.solutionVariables(point, result.certificateError !== null);
  return { ...result, x: [...x.real], y: [...y.real] };
}

const errorOf = (text, truth) =>
  Math.abs(Decimal.parse(text).minus(Decimal.parse(truth)).toNumber());
const near = (values, digits = 4) => values.map((value) => expect.closeTo(value, digits));

// prettier-ignore
const CASES = {
  // z ≥ exp 1
  exponential: [{ c: [1], rows: [[1, 0], [1, 0], [0, 1]], cones: { exponential: 1 } }, "2.718281828459045235360287471352662497757247093699959574966"],
  // w ≥ exp(−1 − 1)
  dualExponential: [{ c: [1], rows: [[-1, 0], [1, 0], [0, 1]], cones: { dualExponential: 1 } }, "0.135335283236612691893999494972484403407631545909575881468"],
  // z ≤ 4^¼
  power: [{ c: [-1], rows: [[4, 0], [1, 0], [0, 1]], cones: { power: [0.25] } }, "-1.414213562373095048801688724209698078569671875376948073176"],
  // z ≤ (1 / ¼)^¼ (¾ / ¾)^¾
  dualPower: [{ c: [-1], rows: [[1, 0], [0.75, 0], [0, 1]], cones: { dualPower: [0.25] } }, "-1.414213562373095048801688724209698078569671875376948073176"],
  // 3x² / 2 − x
  quadratic: [{ c: [-1], P: [[3]] }, "-0.166666666666666666666666666666666666666666666666666666666"],
};

describe.each(Object.entries(CASES))("%s", (_, [arrays, optimum]) => {
  test.each([1e-9, 1e-24, 1e-45])("reaches %s", async (tolerance) => {
    const result = await solve(arrays, { tolerance });
    expect(result).toMatchObject({ status: "solved", warnings: [] });
    expect(errorOf(result.objectiveText, optimum)).toBeLessThan(100 * tolerance);
  });

  test.each(DIRECTIONS)("is solved with %s beside a matrix", async (direction) => {
    const identity = [1, 0, 0, 1].map((b) => [b, b / 100]);
    const cones = { ...arrays.cones, semidefinite: [2] };
    const rows = [...identity, ...(arrays.rows ?? [])];
    const result = await solve({ ...arrays, rows, cones }, { direction });
    expect(result).toMatchObject({ status: "solved", objective: expect.closeTo(+optimum, 6) });
  });

  test("keeps its optimum in CBF", async () => {
    const { result } = await solved(converted(posed(arrays), "cbf"));
    expect(result.objective).toBeCloseTo(+optimum, 6);
  });
});

// prettier-ignore
test.each([
  ["exp x ≤ x", { c: [0], rows: [[0, 1], [1, 0], [0, 1]], cones: { exponential: 1 } }, "primal_infeasible"],
  ["−x with exp −x ≤ 1", { c: [-1], rows: [[0, -1], [1, 0], [1, 0]], cones: { exponential: 1 } }, "dual_infeasible"],
  ["√x ≥ x + 1", { c: [1], rows: [[0, 1], [1, 0], [1, 1]], cones: { power: [0.5] } }, "primal_infeasible"],
  ["x² with 1 ≤ x ≤ 0", { c: [0], P: [[2]], rows: [[-1, 1], [0, -1]], cones: { nonnegative: 2 } }, "primal_infeasible"],
  ["(x − y)² − x", { c: [-1, 0], P: [[2, -2], [-2, 2]] }, "dual_infeasible"],
])("%s has a certificate", async (_, arrays, status) => {
  const result = await solve(arrays);
  expect(result).toMatchObject({ status, warnings: [] });
  expect(result.certificateError).toBeLessThan(1e-7);
});

test("a logarithm that grows for ever is not called solved", async () => {
  // prettier-ignore
  const rows = [[0, 1, 0], [1, 0, 0], [0, 0, 1]];
  const { status } = await solve({ c: [-1, 0], rows, cones: { exponential: 1 } });
  expect(["ill_posed", "dual_infeasible"]).toContain(status);
});

test("a solution too large to find is not ruled out in silence", async () => {
  // exp x ≤ t, and x lies between two numbers.
  const between = (least, most) => {
    // prettier-ignore
    const rows = [[-least, 1, 0], [most, -1, 0], [0, 1, 0], [1, 0, 0], [0, 0, 1]];
    return solve({ c: [0, 1], rows, cones: { nonnegative: 2, exponential: 1 } });
  };
  expect((await between(100, 200)).warnings.join()).toMatch(/no solution smaller than/);
  expect(await between(10, 5)).toMatchObject({ status: "primal_infeasible", warnings: [] });
});

describe("a mean of many", () => {
  const weights = [1, 2, 3, 4, 5];
  const mean = weights.reduce((product, w) => product * (w / 15) ** (w / 15), 1);

  test.each([
    ["power", mean],
    ["dualPower", 1],
  ])("%s shares a budget by its weights", async (kind, best) => {
    const unit = (k) => [0, ...[0, 1, 2, 3, 4, 5].map((j) => Number(j === k))];
    const rows = [[1, -1, -1, -1, -1, -1, 0], ...[0, 1, 2, 3, 4, 5].map(unit)];
    const cones = { zero: 1, [kind]: [weights] };
    const { x, y } = await solve({ c: [0, 0, 0, 0, 0, -1], rows, cones }, { tolerance: 1e-10 });
    expect(x).toEqual(near([...weights.map((w) => w / 15), best]));
    expect(y).toEqual(near([best, ...weights.map(() => best), -1]));
  });

  test("bounds a norm, among the variables of a CBF file", async () => {
    const { result, variables } = await solved(
      "VER|3|POWCONES|1 3|3|1|1|1|OBJSENSE|MAX|VAR|5 1|@0:POW 5|CON|1 1|L= 1|OBJACOORD|2|3 3|4 4|" +
        "ACOORD|3|0 0 1|0 1 1|0 2 1|BCOORD|1|0 -3",
      { tolerance: 1e-10 },
    );
    expect(result.objective).toBeCloseTo(5, 8);
    expect([...variables.x.real]).toEqual(near([1, 1, 1, 0.6, 0.8]));
    expect([...variables.s.real]).toEqual(near([5 / 3, 5 / 3, 5 / 3, -3, -4]));
  });
});

describe("a quadratic objective", () => {
  test.each([3, 8])("of rank %i gives the planted optimum and multipliers", async (rank) => {
    const next = randomNumbers(rank);
    const F = Array.from({ length: 8 }, () => Array.from({ length: rank }, next));
    const P = F.map((u) => F.map((v) => u.reduce((sum, value, k) => sum + value * v[k], 0)));
    const x = F.map((_, k) => (k < 3 ? k + 1 : 0));
    const y = x.map((value) => Number(value === 0));
    const c = P.map((row, k) => y[k] - row.reduce((sum, value, j) => sum + value * x[j], 0));
    const rows = x.map((_, k) => [0, ...x.map((_, j) => Number(j === k))]);
    const result = await solve({ c, P, rows, cones: { nonnegative: 8 } }, { tolerance: 1e-10 });
    expect(result).toMatchObject({ status: "solved", x: near(x, 6), y: near(y, 6) });
  });

  test("may be large, sparse and singular", async () => {
    // A chain of springs that is pulled apart at its ends, and not held anywhere.
    const n = 3000;
    const springs = Array.from({ length: n - 1 }, (_, k) => [k, k + 1]);
    const P = {
      rows: Int32Array.from(springs.flatMap(([i, j]) => [i, j, i, j])),
      columns: Int32Array.from(springs.flatMap(([i, j]) => [i, j, j, i])),
      values: Float64Array.from(springs.flatMap(() => [1, 1, -1, -1])),
    };
    const c = Array.from({ length: n }, (_, k) => (k === 0 ? 1 : k === n - 1 ? -1 : 0));
    expect(posed({ c, P }).problem.entries.value.length).toBeLessThan(4 * n);
    const { status, objective } = await solve({ c, P });
    expect([status, objective]).toEqual(["solved", expect.closeTo(-(n - 1) / 2, 3)]);
  });

  test("keeps a variable that is in small units", async () => {
    // prettier-ignore
    const { x } = await solve({ c: [-3, -3e-9], P: [[2, 1e-9], [1e-9, 2e-18]] }, { tolerance: 1e-10 });
    expect([x[0], x[1] / 1e9]).toEqual(near([1, 1]));
  });

  test("of large data needs no more than double", async () => {
    // The residuals are variables, as CVXPY states least squares, and so b is zero.
    const next = randomNumbers(5);
    const [seen, slopes] = [1e7, 1e4].map((size) =>
      Array.from({ length: 40 }, () => size * next()),
    );
    const unit = (k, value) => seen.map((_, j) => (j === k ? value : 0));
    const rows = seen.map((value, k) => [value, -slopes[k], ...unit(k, -1)]);
    const P = [[], ...seen.map((_, k) => [0, ...unit(k, 2)])];
    const arrays = { c: [0, ...unit(0, 0)], P, rows, cones: { zero: 40 } };
    const { status, x } = await solve(arrays, { tolerance: 1e-9, precision: "double" });
    const dot = (u, v) => u.reduce((sum, value, k) => sum + value * v[k], 0);
    expect([status, x[0]]).toEqual([
      "solved",
      expect.closeTo(dot(seen, slopes) / dot(slopes, slopes), 5),
    ]);
  });

  test("is proven, and taken by the paper's method, as cones", async () => {
    const options = { verify: true, method: "superlinear" };
    const { method, proof, warnings } = await solve(CASES.quadratic[0], options);
    expect([method, warnings]).toEqual(["superlinear", []]);
    expect([proof.lower < -1 / 6, proof.upper > -1 / 6]).toEqual([true, true]);
    expect(proof.upper - proof.lower).toBeLessThan(1e-5);
  });

  test.each(["sdpa", "sedumi"])("keeps its optimum in %s", async (target) => {
    const { result } = await solved(converted(posed(CASES.quadratic[0]), target));
    expect(Math.abs(result.objective)).toBeCloseTo(1 / 6, 6);
  });

  // prettier-ignore
  test.each([
    [[[1, 2], [2, 1]], /not positive semidefinite/],
    [[[1, 0], [0, -1]], /not positive semidefinite/],
    [[[2, 1], [0, 2]], /\(0, 1\) differs from \(1, 0\); give both triangles/],
    [[[1, 0, 1]], /\(0, 2\) lies outside P/],
  ])("%j is refused", (P, message) => expect(() => posed({ c: [0, 0], P })).toThrow(message));
});

describe.each(["exponential", "power"])("what cannot take %s cones", (kind) => {
  const [arrays] = CASES[kind];
  const named = new RegExp(`${kind} cones`);

  test.each([{ method: "superlinear" }, { form: "sdlcp" }])("%j says so", (options) =>
    expect(solve(arrays, options)).rejects.toThrow(named),
  );

  test("a proof says so, and claims nothing", async () => {
    const { status, proof } = await solve(arrays, { verify: true });
    expect([status, proof.lower, proof.upper]).toEqual(["solved", null, null]);
    expect(proof.statements.join()).toMatch(named);
  });

  test.each(["sdpa", "sedumi"])("%s says so", async (target) => {
    const file = await read(converted(posed(arrays), "cbf"));
    expect(() => convert(file, target)).toThrow(named);
  });
});
