import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { LANGUAGE } from "../../src/script/dialects/all.ts";
import { open } from "../../src/open.ts";
import { InputError } from "../../src/problem/input-error.ts";
import { fixture } from "../support/paths.ts";
import { lyapunov, openModel, rowsOf, valueAfter } from "./support.ts";

/** Each line is a script that sets x, then `=>` and the rows that MATLAB's rules give. */
const SCRIPTS = String.raw`
x = [1 -2, 3 - 4, 5 -  1 +2] => [[1,-2,-1,4,2]]
a = [1 2]; x = [a' a' -a'] => [[1,1,-1],[2,2,-2]]
a = 5; x = [a (1) a(1) max(a -1, 0)] => [[5,1,5,4]]
x = [1 ... why¶ 2¶ % note¶ 3 4;¶] => [[1,2],[3,4]]
x = 1;¶%{¶x = 2;¶%}¶x = x + 1 => [[2]]
x = [-2^2, 2^-1, 2^3^2, 2^-1^2, 1./[2 4], 1d2, .5] => [[-4,0.5,64,0.25,0.5,0.25,100,0.5]]
x = [1 1; 0 1]^-1' => [[1,0],[-1,1]]
x = [numel(0:0.1:0.3), 5:-2:1, 1:0, 1:2+1] => [[4,5,3,1,1,2,3]]
A = [1 2; 3 4]; x = [A(end, :) A(end) A(2:end) A(A > 2)'] => [[3,4,4,3,2,4,3,4]]
x = []; x(end+1) = 1; x(2, 3) = 5 => [[1,0,0],[0,0,5]]
x = [1 2 3; 4 5 6]; x(:, 2) = []; x(1, :) = 0 => [[0,0],[4,6]]
x = 1:2; x(1) = 7; y = x; y(1) = 9; x(2) = 8; x = [x; y] => [[7,8],[9,2]]
A(:,:,1) = eye(2); A(:,:,2) = 2*ones(2); x = sum(A, 3) => [[3,2],[2,3]]
C = cell(1, 2); C{1} = 1; C{end} = [2 3]; C{2}(1) = 4; x = blkdiag(C{:}) => [[1,0,0],[0,4,3]]
s.A = 2; s.B{2} = 3; f = @(v) s.A*v; s.A = 0; x = f(s.B{2}) => [[6]]
[n, m] = size(ones(2, 3)); [~, k] = max([1 9 2]); x = [n m k] => [[2,3,2]]
x = 0; for i = 1:9, if i == 2, continue, elseif i > 4, break, else x = x + i; end, end => [[8]]
x = 1; while x < 9 x = 2*x; end => [[16]]
x = []; for v = [1 2; 3 4], x = [x; v']; end => [[1,3],[2,4]]
x = [eye(2) 0; 0 7] => [[1,0,0],[0,1,0],[0,0,7]]
x = [[2 0; 0 4] \ [2; 2], ([2 2] / [2 0; 0 4])'] => [[1,1],[0.5,0.5]]
x = [1; 1] \ [1; 3] => [[2]]
x = [1; 2] + [10 20] => [[11,21],[12,22]]
x = kron([1 2], diag(3, 1)) => [[0,3,0,6],[0,0,0,0]]
x = [mod(-1, 3) rem(-1, 3) round(-2.5) sum([]) min([3 1; 2 4]) max(2, [1 3])] => [[2,-1,-3,0,2,1,2,3]]
x = expm([0 1; -1 0] * pi/2) => [[0,1],[-1,0]]
x = [sqrtm([5 4; 4 5]), sqrtm([4 5; 0 9])] => [[2,1,2,1],[1,2,0,3]]
e = eig([0 1; -5 -2]); x = [max(real(e)), sort(imag(e))', abs(e(1))^2] => [[-1,-2,2,5]]
A = [1 200; -0.03 4]; [V, D] = eig(A); x = norm(A*V - V*D) => [[0]]
A = [0 0 0 0 0; 0 0 0 0 1; 0 0 0 1 0; 1 1 0 0 1; 1 0 1 0 1]; x = real(sum(eig(A))) => [[1]]
A = [0 1 0 0; 0 0 1 0; 0 0 0 1; 1 0 0 0]; [V, D] = eig(A); x = [norm(A*V - V*D), abs(eig(A))'] => [[0,1,1,1,1]]
x = sort(eig([0 1 0; 0 0 1; -6 -11 -6]))' => [[-3,-2,-1]]
A = [1 2 3; 4 5 6]; [U, S, V] = svd(A); x = [norm(U*S*V' - A), norm(A*null(A)), rank(A)] => [[0,0,2]]
A = [1 -2; 3 4]; x = [norm(A, 1) norm(A, inf) norm(A, 'fro')^2 norm([3 4]) det(A)] => [[6,7,30,5,10]]
x = [sort([1 3 2], 'Descend'), sort([1 3], 2, 'descend'), sum(eye(2), 'all')] => [[3,2,1,3,1,2]]
x = chol([4 2; 2 2]) => [[2,1],[0,1]]
x = [reshape(1:4, [], 2), repmat([1; 2], 1, 2), toeplitz([1 2])] => [[1,3,1,1,1,2],[2,4,2,2,2,1]]`;

test.each(SCRIPTS.trim().split("\n"))("%s", (line) => {
  const [script, rows] = line.replaceAll("¶", "\n").split(" => ");
  const near = JSON.parse(rows).map((row) => row.map((entry) => expect.closeTo(entry, 11)));
  expect(rowsOf(script)).toEqual(near);
});

/** A second line after the declarations, then `=>`, the column, and part of the message. */
const MISTAKES = String.raw`
A*P + P*A < 0 => 1 entry (1,2) differs
P*A*P < 0 => 4 Schur complement
g*P < 0 => 2 bisect g in
P + ones(3) > 0 => 3 2×2 and 3×3
P*ones(3) > 0 => 2 2×2 matrix cannot multiply a 3×3
P > eye(3) => 1 2×2, but the right side is 3×3
[P ones(3); A] > 0 => 2 2×2 and 3×3
P < g => 1 eye(2)
[P A] < 0 => 1 must be square
p > 0 => 1 did you mean P?
minimize(trce(P)) => 10 did you mean trace?
varible Q => 1 did you mean variable?
variable Q(2,2) symetric => 17 did you mean symmetric?
maximize(lambda_max(P)) => 1 lambda_max is convex
norm(P) >= 1 => 1 norm is convex
minimize(P) => 9 must be a scalar
inv(P) > 0 => 1 Schur complement
P = eye(2) => 1 an equality is ==
P > (A => 5 never closed
for i = 1:2, P > 0 => 1 matching end
P > 2A => 6 operator is missing
P > A(3, 1) => 5 past the end
P > A/0 => 1 NaN or Inf
A'*P + P*A => 1 no constraint
P > 0; bisect r in [0, 1] => 8 needs a direction
B = readmatrix('../B.csv') => 5 own folder
B = cumsum(A, 'reverse') => 5 does not support 'reverse'
B = sort(A, 'down') => 5 'ascend' or 'descend'
B = chol(A'*A, 'left') => 5 'lower' or 'upper'
load absent => 1 absent.mat
constructor(1) => 1 neither defined
for i = 1:2e6, end => 1 limit of 1,000,000 passes
while 1, end => 1 limit of 1,000,000 passes
B = zeros(1e5) => 5 limit is 4,000,000
B = ones(1500)^2 => 15 operations
variable Q(1000,1000) => 10 scalar unknowns
f = @(f) f(f); f(f) => 10 deeper than the limit of 100
minimize(log_det(P)) => 1 log_det is concave
K = lqr(A, [0; 1], eye(2), 1); K*P*K' < 1 => 5 lqr is not supported; it belongs to a control toolbox
P > gamma(3)*eye(2) => 5 gamma is not supported
syms s; P > s*eye(2) => 1 it is symbolic maths
system('ls'); P > eval('1') => 19 runs only the code in its own files`;

test.each(MISTAKES.trim().split("\n"))("refuses %s", async (line) => {
  const [, text, column, phrase] = /^(.*) => (\d+) (.*)$/.exec(line);
  const head = "A = [0 1; -2 -3]; variable P(2,2) symmetric; variable g\n";
  await expect(openModel(head + text)).rejects.toMatchObject({
    reason: expect.stringContaining(phrase),
    place: { line: 2, column: Number(column) },
  });
});

test("deep nesting is refused", async () => {
  for (const text of [`${"(".repeat(50_000)}1${")".repeat(50_000)}`, "1" + "+1".repeat(50_000)])
    await expect(openModel(`variable g\ng > ${text}`)).rejects.toThrow("limit of 250");
});

test("a damaged model gives a problem or an input error", async () => {
  const lines = [SCRIPTS, MISTAKES].flatMap((table) => table.trim().split("\n"));
  const scripts = lines.filter((line) => !/limit|operations|while/.test(line));
  const damage = fc.tuple(fc.nat(80), fc.nat(3), fc.constantFrom("", ..."()[]{}':;,0P-\n", "[]"));
  const property = fc.asyncProperty(
    fc.constantFrom(...scripts),
    damage,
    async (line, [at, cut, put]) => {
      const script = line.split(" => ")[0].replaceAll("¶", "\n");
      const k = at % script.length;
      const text = `${lyapunov("-eye(2)")}\n${script.slice(0, k)}${put}${script.slice(k + cut)}`;
      await openModel(text).catch((error) => expect(error).toBeInstanceOf(InputError));
    },
  );
  await fc.assert(property, { numRuns: 1500 });
});

describe("files", () => {
  const model = `% Stabilité\n${lyapunov("[0 1\n-2 -3]")}\n`;
  test.each(
    Object.entries({
      "UTF-16": Buffer.from(`\ufeff${model}`, "utf16le"),
      "Latin-1 with CR": Buffer.from(model.replaceAll("\n", "\r"), "latin1"),
      "typeset signs": Buffer.from(
        model.replaceAll("-", "−").replace("'", "’").replaceAll(" ", "\u00a0"),
      ),
      gzip: gzipSync(model),
    }),
  )("a model saved as %s is known by its content", async (_, bytes) => {
    const { problem } = await open({ name: "model.txt", bytes });
    expect(problem).toEqual((await openModel(model)).problem);
  });

  test("an SDPA file is one whatever its extension", async () => {
    expect((await openModel("1\n1\n1\n1\n1 1 1 1 1\n")).driver).toBeUndefined();
  });

  test.each([
    "1.5,2\n3,-4\n",
    "\ufeffa;b\r\n1,5;2\r\n3;−4\r\n",
    "1.5\t2\n\n3\t-4",
    " 1.5  2\n 3 -4",
  ])("readmatrix reads %j", (table) =>
    expect(rowsOf("x = readmatrix('A.csv')", { "A.csv": table }).flat()).toEqual([1.5, 2, 3, -4]),
  );

  test("a gap in a table is refused by its line", () => {
    expect(() => rowsOf("x = readmatrix('A.csv')", { "A.csv": "1,2\n,4" })).toThrow(
      "A.csv, line 2",
    );
  });

  test("load reads a file that SciPy saved", () => {
    const files = { "plant.mat": readFileSync(fixture("lmi/plant.mat")) };
    const script = "load plant.mat\ns = load('plant', 'B'); x = [A s.B]";
    expect(rowsOf(script, files).flat()).toEqual([0, 1, 0, -2, -3, 1]);
  });
});

test("every function answers odd operands with a value or an input error", () => {
  const operands =
    "[] 0 -1 2 0.5 NaN Inf 1i 'a' {1} [1,2] A P g ones(2,2,2) zeros(0,2) ones(2,3)".split(" ");
  const lists = fc.sample(
    fc.array(fc.constantFrom(...operands), { minLength: 2, maxLength: 3 }),
    25,
  );
  const head = "A = [0 1; -2 -3]; variable P(2,2) symmetric; variable g\n";
  const faults = [];
  for (const name of LANGUAGE.functions.keys())
    for (const list of /read|load/.test(name) ? [] : [...operands, ...lists])
      try {
        const { items = [] } = valueAfter(`${head}x = ${name}(${list});`);
        if (items.includes(undefined)) faults.push(`${name}(${list}) has a hole`);
      } catch (error) {
        if (!(error instanceof InputError)) faults.push(`${name}(${list}): ${error.message}`);
      }
  expect(faults).toEqual([]);
});
