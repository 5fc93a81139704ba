// Scripts whose meaning is easily changed in silence.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { column, text } from "../../src/formats/mat/build.ts";
import { matFileBytes } from "../../src/formats/mat/write.ts";
import { fixture } from "../support/paths.ts";
import { lines } from "./octave/compare.ts";
import { rowsOf, solveModel, solveScript, valueAfter } from "./support.ts";

const inFolder = (name) => readFileSync(fixture(`dialects/${name}`), "utf8");

test.each(Object.entries(JSON.parse(inFolder("expected.json"))))("%s", async (name, expected) => {
  const found = await solveScript(inFolder(name)).catch(({ place }) => ({
    status: "input_error",
    place,
  }));
  expect(expected.status).toContain(found.status);
  if (found.status === "solved") expect(found.objective).toBeCloseTo(expected.objective, 5);
  else expect(found.place.line).toBe(expected.line ?? 1);
});

/** Each line sets x, and after `=>` has its rows, or part of the refusal. */
const LINES = lines(String.raw`
x = [1 0; 1 2 3] => cannot be stacked ¦ a = 2; x = [a 0; 1 a 3; 4 5 6] => cannot be stacked ¦ x = [1 2; 0] => cannot be stacked
x = [1 0; eye(3)] => cannot be stacked ¦ x = [[1 2] 0; eye(4)]; x = x(1, :) => [[1,2,0,0]] ¦ x = [0; eye(2)] => [[0,0],[1,0],[0,1]]
x = cell2mat({eye(2), 0}) => side by side ¦ x = 1:3; none = []; x(2) = none => the value is 0×0 ¦ x = {1, 2}; x{1:2} = 3 => picks 2 items
y = ss(-1, 1, 1, 0); y.InputName = 'u'; y.InputDelay = 0; x = y.a => [[-1]] ¦ y = ss(-1, 1, 1, 0); y.ts = 0.5; x = y.Ts => [[0.5]]
y = ss(-1, 1, 1, 0); y.E = 2; x = y.A => E is not supported ¦ y = ss(-1, 1, 1, 0); y.A = eye(2); x = y.A => do not fit
y = tf(1, [1 1], 'ioDelay', 2); x = y.Ts => ioDelay is not supported ¦ y = ss(-1, 1, 1, 0, 'Ts', 2); x = y.Ts => [[2]]
y = tf(1, [1 1], 0.1, 'Variable', 'z^-1'); x = y.Ts => Variable is not supported ¦ y = ss(-1, 1, 1, 0); x = size([y; y]) => concatenation
y = tf(1, [1 1]); y.Numerator = [3 4]; y.den{1}(2) = 5; [p, q] = tfdata(y, 'v'); x = [p q] => [[3,4,1,5]]
x = tf(1, [1 1]) * tf(1, [1 1], 0.1) => different periods ¦ y = 2 * tf(1, [1 1], 0.1); x = y.Ts => [[0.1]]
y = ss(-1, 1, 1, 0); x = size(y + y) => + is not supported for a system ¦ x = [isstruct(tf(1)), isa(tf(1), 'tf')] => [[0,1]]
a = 1; x = [exist('a'), exist('b'), exist('sdpvar'), exist('f'), exist('d.csv', 'file'), exist('a', 'file'), exist('f', 'var')] => [[1,0,2,2,2,0,0]]
a = rand(1, 2); rng(1); b = rand(1, 2); rng('default'); x = [a == rand(1, 2), a == b] => [[1,1,0,0]]
s = rng; a = randn; rng(s); x = a == randn => [[1]] ¦ randn('state', 3); a = randn; randn('state', 3); rand; x = a == randn => [[1]]
s = struct('a', {1, 2, 3}); x = [size(s), s(2).a, isstruct(s), iscell(s)] => [[1,3,2,1,0]]
x = readmatrix('thousands.txt') => may mark thousands or decimals ¦ x = readmatrix('decimals.txt') => [[1,2.5]] ¦ x = readmatrix('d.csv') => [[1,2.5]]
load saved; x = [size(plants), plants(2).A, size(names)] => [[1,2,7,2,2]] ¦ if NaN, end => true or false
y = ss(-1, 1, 1, 0); set(y, 'InputDelay', 1); x = y.A => set is not supported for a system ¦ x = 0; switch 97, case 'a', x = 1; end => [[0]]
x = [1 0 1] > 0; x(2) = 5; x = x + 0 => [[1,1,1]] ¦ x = []; x(1) = true; x(2) = 5 => [[1,5]] ¦ x = size(['ab'; 'cd']) => [[2,2]]`);

const SAVED = {
  plants: {
    kind: "struct",
    dimensions: [1, 2],
    fields: new Map([["A", [column([3]), column([7])]]]),
  },
  names: { ...text("acbd"), dimensions: [2, 2] },
};
const FILES = {
  ...{
    "f.m": "function f",
    "d.csv": "1,000;2,500",
    "thousands.txt": "1,000\t2\n",
    "decimals.txt": "1,000\t2,5",
  },
  "saved.mat": Buffer.concat([...matFileBytes(SAVED)]),
};

test.each(LINES)("%s", (line) => {
  const [script, outcome] = line.split(" => ");
  if (outcome.startsWith("[")) expect(rowsOf(script, FILES)).toEqual(JSON.parse(outcome));
  else expect(() => valueAfter(script, FILES)).toThrow(outcome);
});

test.each([
  ["P = sdpvar(2, 2, 2); optimize(P >= 0, P(1))", "where YALMIP compares three dimensions"],
  ["X = sdpvar(2); optimize(abs(X) <= ones(2), X(1))", "where YALMIP makes a matrix inequality"],
  ["X = sdpvar(2, 2, 'full'); optimize(X >= 0, X(1))", "as in YALMIP it compares entry by entry"],
])("%s warns truly", async (script, phrase) => {
  expect((await solveScript(script)).warnings).toEqual([expect.stringContaining(phrase)]);
});

test.each([
  ["sdpvar x; optimize(x >= 2, x);\nK = round(value(x))", "K = 2\n"],
  ["cvx_begin\nvariable x; minimize(x); x >= 2;\ncvx_end\nK = round(x)", "K = 2\n"],
  ["A = 2\nvariable x; x >= A", ""],
])("the dialect of %j decides what it prints", async (script, output) => {
  expect((await solveModel(script)).output).toBe(output);
});

test("in a .m file, sym of data is not taken for the symmetric part", async () => {
  const script = "A = sym([1 2; 0 1]); P = sdpvar(2); optimize(P >= A);";
  await expect(solveScript(script)).rejects.toThrow("symbolic maths");
});

test("a list of constraints grows to its limit, within the limit on work", async () => {
  const script = (count) => `sdpvar x; G = x >= 2; F = [];
    for k = 1:${count}, F = [F, G]; end
    optimize(F(end), x); n = length(F);`;
  expect((await solveScript(script(100_000))).variables.n).toBe(100_000);
  await expect(solveScript(script(100_001))).rejects.toThrow("limit of 100,000 constraints");
});

describe("a conflict has no member to spare", () => {
  const polytope = (count) => `P = sdpvar(2); F = P >= eye(2);
    for k = 1:${count}
      A = [-1 k/${count}; 0 -2] + (k == 17)*1.5*eye(2);
      F = [F, A'*P + P*A <= -eye(2)];
    end
    optimize(F);`;

  test.each([31, 500])("among %i vertices", async (count) => {
    const { conflicts, verdict } = await solveScript(polytope(count));
    expect(conflicts.map(({ context }) => context)).toEqual(["", "k = 17"]);
    expect(verdict).toMatch(/lines 1 and 4 \(k = 17\) cannot hold together\.$/);
  });

  test("in each solve", async () => {
    const { solves } = await solveScript(`${polytope(31)} optimize(F(1:17));`);
    expect(solves.map(({ conflicts }) => conflicts?.length)).toEqual([2, undefined]);
  });

  test("where it takes a whole ring", async () => {
    const { conflicts } = await solveScript(`x = sdpvar(30, 1); F = [];
      for k = 1:30, F = [F, x(k) + 1 <= x(mod(k, 30) + 1), x(k) <= 1000]; end
      optimize(F);`);
    expect(conflicts.map(({ constraint }) => constraint)).toEqual(
      [...Array(30).keys()].map((k) => 2 * k),
    );
  });
});
