// Every function of data, against GNU Octave. A call must give Octave's value, or be refused.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Call } from "../../src/script/interpreter/call.ts";
import { callBuiltIn, TOPICS } from "../../src/script/built-ins/library.ts";
import { resetWork } from "../../src/modelling/limits.ts";
import { Mistake } from "../../src/modelling/mistake.ts";
import { uniformSequence } from "../../src/script/random.ts";
import { Unknowns } from "../../src/modelling/unknowns.ts";
import { im, re } from "../../src/modelling/arrays/scalar.ts";
import { row } from "../../src/modelling/arrays/array.ts";
import { InputError } from "../../src/problem/input-error.ts";
import { scratchFolder } from "../support/paths.ts";
import { literal, valueAfter } from "./support.ts";

const words = (text) => text.trim().split(/\s+/);
const lines = (text) => text.trim().split(/\n| ¦ /);

const uniform = uniformSequence(7);
const drawn = (rows, columns) =>
  literal(
    Array.from({ length: rows }, () =>
      Array.from({ length: columns }, () => Math.round(4000 * uniform() - 2000) / 1000),
    ),
  );

const DATA = {
  ...{
    A: drawn(3, 3),
    B: drawn(3, 3),
    W: drawn(2, 3),
    T: drawn(3, 2),
    r: drawn(1, 3),
    c: drawn(3, 1),
  },
  ...{ Z: `${drawn(3, 3)} + 1i*${drawn(3, 3)}`, N: `reshape(${drawn(1, 12)}, 2, 3, 2)` },
  ...{
    S: "[4 1 -1; 1 3 0.5; -1 0.5 2]",
    k: "[3 1 2]",
    M: "([1 0 1; 0 1 1; 0 0 1] > 0)",
    g: "[0.3 NaN -2.5]",
  },
};
const OPERANDS = [...Object.keys(DATA), "[]", "0", "1", "2", "3", "-1", "0.3"];
/** Of all pairs of operands. With CONEWALK_ALL_CALLS set, none is left out. */
const SHARE = process.env.CONEWALK_ALL_CALLS ? 1 : 0.1;
const FITTING_PAIRS = words("A,B r,k k,2 3,2 2,k").map((pair) => pair.split(","));
const THIRD_OPERANDS = words("A r c [] 1 2");

/** These give no value, or none that is fixed, or are CVX's. */
const NOT_DATA = words(`
  rand randn randi unidrnd normrnd unifrnd randperm tic toc clear clearvars global exist load readmatrix
  csvread disp display fprintf printf warning error assert sym`);

/** These have their own lines below, because their operands are special or their results not unique. */
const WRITTEN_OUT = lines(String.raw`
sort(abs(eig(A))) ¦ eig(S) ¦ sort(abs(eig(Z))) ¦ eig(Z + Z') ¦ sort(abs(eig(A, B))) ¦ eig(A + A', S)
[V, D] = eig(A); x = [norm(A*V - V*D), vecnorm(V)] ¦ [V, D] = eig(A + A', S); x = V'*S*V
svd(W) ¦ svd(Z) ¦ [U, D, V] = svd(W); x = [abs(U), D] ¦ [U, D, V] = svd(T, 'econ'); x = U*D*V'
[Q, R] = qr(T); x = [Q R] ¦ [Q, R] = qr(T, 0); x = [Q; R] ¦ null(W)*null(W)' ¦ orth(T)*orth(T)'
chol(S) ¦ chol(A*A' + triu(B, 1)/9 + eye(3)) ¦ chol(S, 'lower') ¦ [R, p] = chol(S - 2*eye(3)); x = [p, R(:)']
sort(abs(roots([2 r 0]))) ¦ A \ B ¦ T \ c ¦ W / A ¦ Z \ c ¦ A^-2 ¦ S^0.3 ¦ 2^A ¦ Z^3 ¦ (-8)^(1/3) ¦ A.^B
mod([0.3 5.5 -0.3], 0.1) ¦ rem([0.3 5.5 -0.3], 0.1) ¦ logspace(-1, pi, 3) ¦ nchoosek(2:5, 2) ¦ 0:0.1:0.7 ¦ 1:-0.3:0
A(triu(M)) ¦ A(repmat(M(1, :), 3, 1)) ¦ A(M') ¦ A(reshape(M, 1, 9)) ¦ A([M(:, 2), M(:, 1)]) ¦ A(fliplr(M)) ¦ r(any(M))
N(:, :) ¦ N(2, :, :) ¦ A(:, end:-1:1) ¦ r([1 2; 3 1]) ¦ x = A; x(M) = 1:5 ¦ x = r; x(3, 5) = 1 ¦ x = N; x(:, 2, :) = []
[~, x] = sort(A, 2, 'descend') ¦ [~, x] = max(g) ¦ [~, x] = min(Z, [], 2) ¦ [i, j, v] = find(M.*A); x = [i j v]
[i, j] = ind2sub([2 3], k); x = [i j] ¦ sub2ind([2 3], [1 2], [3 1]) ¦ [u, v] = meshgrid(r, k); x = [u v]
[m, n] = size(N); x = [m n] ¦ full(sparse([1 2 1], [2 3 2], r, 3, 4)) ¦ permute(N, [3 1 2]) ¦ ipermute(N, [3 1 2])
cell2mat({A, c; W, [1; 2]}) ¦ size(cell(2, 3)) ¦ cell2mat(num2cell(A)) ¦ cellfun(@numel, {A, r}) ¦ arrayfun(@(v) v^2, W)
[u, x] = deal(1, r) ¦ feval(@max, r) ¦ s = struct('a', 1, 'b', r); x = [s.b, isfield(s, 'a'), numel(fieldnames(s))]
[isa(A, 'double'), isa(M, 'logical'), isa(A, 'cell')] ¦ norm(A) + norm(Z, 1) + norm(W, 'fro') + norm(r, 3) + norm(T, inf)
sprintf('%d|%5.2f|%-8s|%e|%g\n', 3, pi, 'ab', 1234.5, 1e-5) ¦ sprintf('%d, ', k) ¦ sprintf('%+05d %x %c %%', 42, 255, 65)
sprintf('%6.2f %6.2f\n', W) ¦ sprintf('%s', 'a\n') ¦ sprintf('%g ', [1e5 1e6 123456789 1e-4 Inf NaN]) ¦ sprintf('a%db', [])
num2str(pi) ¦ num2str(1234.56789) ¦ num2str(k) ¦ num2str(1e-7) ¦ num2str(pi, 8) ¦ num2str(2 - 3i) ¦ num2str(pi, '%10.2f')
int2str(2.5) ¦ mat2str(W) ¦ mat2str(M) ¦ mat2str(W, 2) ¦ char([72 105]) ¦ str2double('1e3') ¦ ['a' newline 'b']
strcat('a ', 'b') ¦ strjoin({'a', 'b'}, ', ') ¦ upper('aB') ¦ lower('aB') ¦ strtrim(' a ') ¦ strfind('abab', 'b')
[strcmp('a', 'a'), strcmp('a', 'A'), strcmpi('a', 'A'), strcmp('b', {'a', 'b'})]
[a, b, u, v] = ssdata(c2d(ss(A, T, W, eye(2)), 0.1)); x = [a b; u v] ¦ sort(abs(pole(ss(A, c, r, 0))))
[a, b, u, v] = ssdata(c2d(ss(A, c, r, 1), 0.1, 'tustin')); x = u*inv(2*eye(3) - a)*b + v
[p, q] = tfdata(c2d(tf([1 2], [1 3 5]), 0.1), 'v'); x = [polyval(p, 2), q] ¦ [p, q] = ss2tf(A, c, r, 1); x = [p q]
s = tf('s'); [p, q] = tfdata(2*(s + 1)/(s^2 + 3) - 1, 'v'); x = polyval(p, 2)/polyval(q, 2)
[a, b, u, v] = tf2ss([1 2 3], [2 3 5]); x = u*inv(2*eye(2) - a)*b + v
lyap(A, S) ¦ lyap(A, B, S) ¦ dlyap(A/4, S) ¦ ctrb(A, T) ¦ obsv(A, W) ¦ sylvester(A, B, S)`);
const SPECIAL = words(`
  permute ipermute sub2ind ind2sub eig svd qr null orth chol roots sparse cell cell2mat num2cell cellfun arrayfun deal feval struct isfield
  fieldnames isa sprintf num2str int2str mat2str char str2double newline strcat strjoin upper lower strtrim
  strfind strcmp strcmpi ss ssdata tf tfdata tf2ss ss2tf c2d pole lyap dlyap ctrb obsv sylvester`);

/** What Octave 7 lacks, or has otherwise than MATLAB's documentation, with MATLAB's value. */
const AS_IN_MATLAB = lines(String.raw`
[1 2] \ 2 => [0; 1]
sprintf('%d', 1.5) => '1.500000e+00'
[any([0 NaN]), all([1 NaN])] => [false true]
diff([1 2 4; 3 5 9], 2) => [1 2]
cov([1 2 3], [1 3 5]) => [1 2; 2 4]
round(1234.567, 2) => 1234.57
[contains('abc', 'bc'), string(12) + "a" == "12a"] => [true true]
[a, b] = c2dm(0, 1, 1, 0, 0.5); x = [a b] => [1 0.5]
[a, b, u, v] = tf2ss([1 2], [1 3 5]); x = [a b; u v] => [-3 -5 1; 1 0 0; 1 2 0]`);
const ONLY_IN_MATLAB = words("contains string c2dm");
/** Calls that MATLAB refuses, or for which Octave departs from MATLAB's documentation. */
const DEPARTURES = [
  // Among several sizes, each must be a scalar.
  /^(zeros|ones|[iI]nf|NaN|nan|true|false)\(([kM], |.*, [kM]\b)|^reshape\(.*, k, /,
  // Here [] stands for an operand that is not given.
  /^(size|rank|linspace|repmat)\(.*, \[\]/,
  // MATLAB keeps the empty dimension.
  /^(sum|mean|prod|any|all|dot)\(\[\], /,
  // MATLAB goes on along the next dimension, gives a row, and takes two arrays as two variables.
  /^diff\(\w, [23]\)|^cross\((c, [^c]|[^c], c)|^cov\([A-Za-z], [A-Za-z]/,
  // A singular value that equals the tolerance counts as zero.
  /^pinv\(-?([\d.]+), \1\)/,
  // MATLAB passes over NaN in any and max, counts it as true in all, and otherwise passes it on.
  /^(any|all|angle|conv)\(g|^polyval\(-?[\d.]+, g|^(max|min)\((Z, g|g, Z)/,
];

const GENERAL = Object.entries(TOPICS.MATLAB).filter(
  ([name]) => ![...NOT_DATA, ...SPECIAL, ...ONLY_IN_MATLAB].includes(name),
);

function generalCalls() {
  const pairs = OPERANDS.flatMap((a) => OPERANDS.map((b) => [a, b])).filter(
    () => uniform() < SHARE,
  );
  const triples = pairs
    .filter(() => uniform() < 0.05)
    .flatMap((pair) => THIRD_OPERANDS.map((c) => [...pair, c]));
  const lists = [[], ...OPERANDS.map((a) => [a]), ...FITTING_PAIRS, ...pairs, ...triples];
  return GENERAL.flatMap(([name, [fewest, most]]) =>
    lists
      .filter(({ length }) => length >= fewest && length <= most)
      .map((list) => `${name}(${list.join(", ")})`),
  );
}

const asScript = (call) => (/(^|[ ,])x\]? = /.test(call) ? `${call};` : `x = ${call};`);
const dataFor = (call) =>
  Object.entries(DATA)
    .filter(([name]) => new RegExp(`\\b${name}\\b`).test(call))
    .map(([name, value]) => `${name} = ${value};`)
    .join("");

/** Undefined for a refusal. */
function attempt(call, compute) {
  try {
    const value = compute();
    const { dims, items, logical } =
      value.kind === "text" ? row([...Buffer.from(value.text)]) : value;
    return { dims, numbers: [...items.map(re), ...items.map(im)], logical: Boolean(logical) };
  } catch (error) {
    if (error instanceof InputError || error instanceof Mistake) return undefined;
    throw new Error(`${call} crashed`, { cause: error });
  }
}

const ours = (call) => attempt(call, () => valueAfter(dataFor(call) + asScript(call)));

const VALUES = new Map(OPERANDS.map((name) => [name, valueAfter(`${dataFor(name)} x = ${name};`)]));

/** The same without a script for each call, which would take too long. */
function called(call) {
  const [name, ...operands] = call.split(/[(), ]+/).filter(Boolean);
  const around = { unknowns: new Unknowns() };
  const asked = new Call(
    name,
    operands.map((operand) => VALUES.get(operand)),
    { outputs: 1 },
    around,
  );
  resetWork();
  return attempt(call, () => callBuiltIn(TOPICS.MATLAB[name], asked).next().value[0]);
}

function octaves(calls) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "calls.txt"), calls.map(asScript).join("\n"));
  const program = `pkg load control; pkg load signal; warning off; ${dataFor(Object.keys(DATA).join())}
    for call = strsplit(fileread('calls.txt'), "\\n")
      try
        eval(call{1}); y = full(double(x));
        printf('%d|%s|%s\\n', islogical(x), sprintf('%d ', size(y)), sprintf('%.17g ', real(y), imag(y)));
      catch
        printf('\\n');
      end
    end`;
  const printed = execFileSync("octave-cli", ["--norc", "--quiet", "--eval", program], {
    cwd: folder,
    maxBuffer: 2 ** 28,
    stdio: "pipe",
  });
  const numbers = (text) =>
    (text.match(/\S+/g) ?? []).map((word) => Number(word.replace("Inf", "Infinity")));
  return String(printed)
    .split("\n")
    .map((line) => {
      const [logical, dims, values] = line.split("|");
      return line
        ? { dims: numbers(dims), numbers: numbers(values), logical: logical === "1" }
        : undefined;
    });
}

function agree(a, b) {
  const isNear = (x, y) =>
    x === y || Math.abs(x - y) <= 1e-10 * (1 + Math.abs(y)) || (Number.isNaN(x) && Number.isNaN(y));
  const isShaped = `${a.dims}` === `${b.dims}` && a.logical === b.logical;
  return (
    (isShaped || a.numbers.length + b.numbers.length === 0) &&
    a.numbers.every((x, k) => isNear(x, b.numbers[k]))
  );
}

test("each function gives Octave's value for seeded operands, or refuses them", () => {
  const answered = generalCalls()
    .filter((call) => !DEPARTURES.some((pattern) => pattern.test(call)))
    .map((call) => [call, called(call)])
    .filter(([, value]) => value);
  const theirs = octaves(answered.map(([call]) => call));
  const compared = answered
    .map(([call, value], k) => [call, value, theirs[k]])
    .filter(([, , other]) => other);
  expect(compared.filter(([, a, b]) => !agree(a, b)).map(([call]) => call)).toEqual([]);
  expect(compared.length).toBeGreaterThan(9000 * SHARE);
  const covered = new Set(compared.map(([call]) => call.split("(")[0]));
  expect(GENERAL.map(([name]) => name).filter((name) => !covered.has(name))).toEqual([]);
});

test("decompositions, indexing, text and systems give Octave's values", () => {
  const theirs = octaves(WRITTEN_OUT);
  const differing = WRITTEN_OUT.filter(
    (call, k) => !(ours(call) && theirs[k] && agree(ours(call), theirs[k])),
  );
  expect(differing).toEqual([]);
  const mentioned = new Set(WRITTEN_OUT.join().match(/\w+/g));
  expect(SPECIAL.filter((name) => !mentioned.has(name))).toEqual([]);
});

test.each(AS_IN_MATLAB)("as in MATLAB, %s", (line) => {
  const [call, value] = line.split(" => ");
  expect(agree(ours(call), ours(value))).toBe(true);
});
