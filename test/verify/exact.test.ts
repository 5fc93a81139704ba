import { expect, test } from "vitest";
import { completeOptions } from "../../src/problem/check-options.ts";
import { Decimal } from "../../src/problem/decimal.ts";
import { written } from "../../src/problem/exact.ts";
import { run } from "../../src/run/answer.ts";
import { definiteness } from "../../src/verify/proof/definite.ts";
import { Equations } from "../../src/verify/proof/equations.ts";
import { roundOutward } from "../../src/verify/proof/numbers.ts";
import { prove } from "../../src/verify/proof/prove.ts";
import {
  complementaryPair,
  given,
  openPlanted,
  planted,
  plantedRay,
  slackOf,
  tenths,
} from "./planted.ts";
import {
  add,
  atMost,
  classify,
  combine,
  div,
  identity,
  mul,
  neg,
  q,
  range,
  square,
  sub,
  text,
} from "./rational.ts";

const LAST_DIGITS = [8, 13, 15, 16, 17, 20, 45];
const decimal = (value) => Decimal.parse(text(value));
const triangle = (M) => M.map((row, i) => row.slice(0, i + 1).map(decimal));
const shifted = (M, shift) => combine([q(1), shift], [M, identity(M.length)]);

function expectEnclosed({ lower, upper }, optimum) {
  if (lower !== null) expect(atMost(q(lower), optimum)).toBe(true);
  if (upper !== null) expect(atMost(optimum, q(upper))).toBe(true);
}

test.each(range(24))("the bounds enclose the exact optimum of random problem %i", async (seed) => {
  const data = planted(seed);
  const tolerance = [1e-7, 1e-7, 1e-4, 1e-18][seed % 4];
  const options = completeOptions({ verify: true, tolerance });
  const { result, point } = await run(await openPlanted(data), options);
  const { lower, upper, primalStrictlyFeasible, solutionStrictlyFeasible } = result.proof;
  expect([lower, upper, primalStrictlyFeasible]).not.toContain(null);
  expectEnclosed(result.proof, data.optimum);
  expect(upper - lower).toBeLessThan(Math.max(100 * tolerance, 1e-11) * (1 + Math.abs(upper)));
  const y = written(point, "y").map(q);
  expect(solutionStrictlyFeasible).toBe(classify(slackOf(data, y)) === "definite" || null);
});

test.each(range(8))(
  "a point wrong in its last digits is told from a right one, %i",
  async (seed) => {
    const data = planted(seed);
    const judge = async (X, y) =>
      prove({ ...(await given(data, X, y)), kind: "solution", origin: "given" });
    const exact = await judge(data.X, data.y);
    expect(exact.upper - exact.lower).toBeLessThan(1e-15 * (1 + Math.abs(exact.upper)));
    expectEnclosed(exact, data.optimum);

    for (const digits of LAST_DIGITS) {
      const step = q(`1e-${digits}`);
      const moved = (by) => [add(data.y[0], by), ...data.y.slice(1)];
      expect(classify(slackOf(data, moved(step)))).toBeUndefined();
      const inside = await judge(data.X, moved(neg(step)));
      expect(inside.solutionStrictlyFeasible).toBe(true);
      expectEnclosed(inside, data.optimum);

      // This X keeps its trace, but has a negative eigenvalue.
      const X = shifted(data.X, neg(step));
      X[0][0] = add(X[0][0], mul(q(X.length), step));
      const outside = await judge(X, moved(step));
      expect(outside.solutionStrictlyFeasible).toBeNull();
      // Its face can be recognised, but it must not pass as it stands.
      expect(outside.statements.join()).not.toContain("by the given point itself");
      expectEnclosed(outside, data.optimum);
    }
  },
);

test.each(range(6))("a ray is believed only if the problem is infeasible, %i", async (seed) => {
  for (const digits of LAST_DIGITS)
    for (const sign of [-1, 1]) {
      const data = plantedRay(seed, q(`${sign}e-${digits}`));
      // The nudge makes the ray's gain look positive in both cases.
      const X = combine([q(1), q("-1e-5")], [data.X, data.C]);
      for (const ray of [data.X, X]) {
        const claim = { ...(await given(data, ray, data.y)), kind: "X-ray", origin: "given" };
        const { primalInfeasible } = await prove(claim);
        if (sign > 0) expect(primalInfeasible).toBeNull();
        else if (digits <= 20 || ray === data.X) expect(primalInfeasible).toBe(true);
      }
    }
});

test("a correction that only nearly reaches an infeasible point proves nothing", async () => {
  // k × X = −1e-60 has no solution X ≥ 0, but refinement may stop at one.
  for (const k of range(40)) {
    const data = { A: [[[q(`${k + 1}e-1`)]]], b: [q("-1e-60")], C: [[q(1)]] };
    const claim = await given(data, [[q("0.7000000000000000000000123")]], [q(0)]);
    const proof = await prove({ ...claim, kind: "solution", origin: "given" });
    expect(proof).toMatchObject({ lower: null, dualStrictlyFeasible: null });
  }
});

test("a decimal is the sum of its limbs, to 63 digits", () => {
  for (const text of [
    "0.1",
    "-123456.789012345",
    "7",
    "1e-22",
    "9007199254740991e-15",
    "1.2345678901234567891e-40",
  ]) {
    const value = Decimal.parse(text);
    const limbs = value.split(4);
    const rest = limbs.reduce((left, limb) => left.minus(Decimal.of(limb)), value);
    expect(limbs[0]).toBe(Number(text));
    expect(Math.abs(rest.toNumber() / limbs[0])).toBeLessThan(1e-63);
  }
});

test("small matrices are classified exactly, at any scale", () => {
  for (const seed of range(30)) {
    const next = tenths(seed);
    const n = 2 + (seed % 5);
    const scale = range(n).map((i) => q(`1e${(((seed + i) % 5) - 2) * (seed % 2 ? 4 : 70)}`));
    for (const shift of [0, 1e-3, -1e-3, 1e-16, -1e-16, 1e-30, -1e-30]) {
      const M = shifted(complementaryPair(n, n - 1, next)[0], q(shift));
      const scaled = square(n, (i, j) => mul(M[i][j], mul(scale[i], scale[j])));
      expect(definiteness(triangle(scaled))).toBe(classify(M));
    }
  }
});

test("rounding never makes a large singular matrix definite", () => {
  for (const seed of range(12)) {
    const next = tenths(seed);
    const n = 42;
    const weights = square(n, () => add(next(), q(2.1)));
    const laplacian = square(n, (i, j) => neg(weights[Math.min(i, j)][Math.max(i, j)]));
    laplacian.forEach((row, i) => (row[i] = row.reduce(sub, row[i])));
    expect(definiteness(triangle(shifted(laplacian, q("-1e-25"))))).toBeUndefined();
    expect(definiteness(triangle(shifted(laplacian, q("1e-9"))))).toBe("definite");
    const finely = (shift) => definiteness(triangle(shifted(laplacian, q(shift))), true);
    expect(["1e-55", "0", "-1e-55", "-1e-140"].map(finely)).toEqual(["definite", ...Array(3)]);
  }
});

const equation = (constant, ...coefficients) => ({
  constant: Decimal.parse(constant),
  terms: coefficients.map((value, index) => ({ index, coefficient: Decimal.parse(value) })),
});

test("the box holds the exact solution of equations, however nearly dependent", () => {
  for (const digits of range(20)) {
    const gap = q(`3e-${digits}`);
    const equations = [equation("-1", "1", "1"), equation("-2", "1", text(add(q(1), gap)))];
    const box = new Equations(equations).enclose([Decimal.ZERO, Decimal.ZERO]);
    if (digits < 7) expect(box).toBeDefined();
    const second = div(q(1), gap);
    for (const [k, value] of box ? [sub(q(1), second), second].entries() : []) {
      const error = sub(value, q(box.centre[k]));
      expect([error, neg(error)].every((e) => atMost(e, q(box.radius)))).toBe(true);
    }
  }
});

test("dependent equations are enclosed only if they agree to the last digit", () => {
  const enclose = (constant) =>
    new Equations([equation("-0.1", "0.3", "0.7"), equation(constant, "0.9", "2.1")]).enclose([
      Decimal.ZERO,
      Decimal.ZERO,
    ]);
  expect(enclose("-0.3")).toBeDefined();
  expect(enclose("-0.300000000000000000000000000001")).toBeUndefined();
});

test("bounds are rounded outward, as doubles and as text", () => {
  const both = (value) => [-1, 1].map((direction) => roundOutward(Decimal.parse(value), direction));
  expect(both("0.5")).toEqual([0.5, 0.5]);
  // The double 0.1 is above a tenth, and its text is below itself.
  expect(both("0.1")[0]).toBeLessThan(0.1);
  expect(both(String(Decimal.of(0.1)))[1]).toBeGreaterThan(0.1);
  expect(both("1e-400")).toEqual([0, Number.MIN_VALUE]);
  expect(both("1e400")[1]).toBeNull();
});

test("fractions add, multiply and round exactly", () => {
  const [third, seventh] = ["1/3", "-2/14"].map((text) => Decimal.parse(text));
  const sum = third.plus(seventh).plus(Decimal.parse("0.5e1"));
  expect([sum.toFraction(), sum.times(third).dividedBy(seventh).toFraction()]).toEqual([
    "109/21",
    "-109/9",
  ]);
  expect([-1, 0, 1].map((way) => seventh.rounded(-3, way).toNumber())).toEqual([
    -0.143, -0.143, -0.142,
  ]);
  expect([third.toNumber(), third.toString(4)]).toEqual([1 / 3, "3.333e-1"]);
});
