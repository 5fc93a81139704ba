// Seeded lines that call every built-in function and operator, and index, assign and concatenate.
import { LANGUAGE } from "../../../src/script/dialects/all.ts";
import { uniformSequence } from "../../../src/script/random.ts";
import { literal } from "../support.ts";
import { lines, words } from "./compare.ts";

const uniform = uniformSequence(7);
const drawn = (rows, columns) =>
  literal(
    Array.from({ length: rows }, () =>
      Array.from({ length: columns }, () => Math.round(4000 * uniform() - 2000) / 1000),
    ),
  );

const VALUES = {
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
    p: `reshape(${drawn(1, 3)}, 1, 1, 3)`,
    S: "[4 1 -1; 1 3 0.5; -1 0.5 2]",
    k: "[3 1 2]",
    K: "[1 2; 3 1]",
  },
  ...{
    M: "[1 0 1; 0 1 1; 0 0 1] > 0",
    m: "[1 0 1] > 0",
    g: "[0.3 NaN -2.5]",
    f: "[Inf -1 -Inf]",
    z: "0.5 - 2i",
  },
  ...{ E: "zeros(0, 3)", e: "zeros(1, 0)", F: "zeros(3, 0)", t: "'a b'", U: "['abc'; 'def']" },
  ...{
    C: "{1, 'ab', [1 2]}",
    L: "{'a'; 'b '}",
    s: "struct('a', 1, 'b', 'c')",
    R: "struct('a', {1, 2, 3}, 'b', 5)",
  },
};
export const DATA = Object.entries(VALUES)
  .map(([name, value]) => `${name} = ${value};`)
  .join(" ");

const OPERANDS = [...Object.keys(VALUES), ...words("[] {} '' 0 1 2 3 -1 0.3 true")];
const FURTHER = words("A r c [] 0 1 2 3 'all'");
const INDICES = words(
  ": 1 2 4 0 1.5 end end+1 [] e k k' K m M true false 2:end [1,1] end:-1:1 ':'",
);
const OPERATORS = words(String.raw`+ - * / \ ^ .* ./ .\ .^ < <= == ~= & | && || :`);

/** These give no value, or none that is fixed, or are CVX's. Other tests have them. */
export const NOT_DATA = words(`
  rand randn randi unidrnd normrnd unifrnd randperm rng tic toc clear clearvars global exist load readmatrix
  csvread disp display fprintf printf warning error assert sym`);
/** Octave 7 lacks these. */
export const ONLY_IN_MATLAB = words("contains string c2dm");

export const FUNCTIONS = LANGUAGE.dialects
  .filter(({ name }) => ["MATLAB", "control"].includes(name))
  .flatMap(({ functions }) => Object.keys(functions))
  .concat(words("abs sqrt log norm vecnorm"))
  .filter((name) => ![...NOT_DATA, ...ONLY_IN_MATLAB].includes(name));

/** Their results are not unique, so that only the lines written out below compare them. */
const NOT_UNIQUE = words("null orth qr tf2ss");
/** Their eigenvalues come in an order that rounding decides. */
const UNORDERED = words("eig roots");
const WITH_OUTPUTS = words(
  "size max min sort find meshgrid ind2sub deal chol unique ismember union intersect setdiff",
);

const product = (...lists) =>
  lists.reduce((sofar, list) => sofar.flatMap((head) => list.map((item) => [...head, item])), [[]]);

/** By topic. `share` is that of the lines with several operands. */
export function seededCases(share) {
  const some = (list, part = 1) => list.filter(() => uniform() < share * part);
  const singles = product(OPERANDS);
  const pairs = product(OPERANDS, OPERANDS);
  const triples = product(OPERANDS, [...FURTHER, "k", "t"], FURTHER);
  const places = [
    ...product(INDICES),
    ...product(INDICES, INDICES),
    ...product(INDICES, INDICES, words(": 1 2 end")),
  ];
  const callsOf = (name) => {
    const [fewest, most] = LANGUAGE.functions.get(name);
    const calls = [[], ...some(singles, 5), ...some(pairs), ...some(triples, 0.2)]
      .filter(({ length }) => length >= fewest && length <= most)
      .map((list) => `${name}(${list.join(", ")})`);
    if (UNORDERED.includes(name)) return calls.map((call) => `sort(abs(${call}))`);
    return WITH_OUTPUTS.includes(name)
      ? [...calls, ...calls.map((call) => `[~, x] = ${call}`)]
      : calls;
  };
  const arrays = words("A W r c N p M z E e t U C s R");
  const likelihood = ({ length }) => [1, 0.4, 0.05][length - 1];
  const placed = (part) =>
    [...arrays, "[]", "{}"].flatMap((array) =>
      places
        .filter((place) => uniform() < share * part * likelihood(place))
        .map((place) => [array, place.join(", ")]),
    );
  const assigned = words("7 r c A W N [] e true z t C {5} s");
  return {
    functions: FUNCTIONS.filter((name) => !NOT_UNIQUE.includes(name)).flatMap(callsOf),
    operators: [
      ...OPERATORS.flatMap((operator) => some(pairs).map(([a, b]) => `(${a}) ${operator} (${b})`)),
      ...OPERANDS.flatMap((a) => [`-(${a})`, `+(${a})`, `~(${a})`, `(${a})'`, `(${a}).'`]),
      ...OPERANDS.flatMap((a) => [
        `x = 0; if ${a}, x = 1; end`,
        `x = {}; for v = ${a}, x{end + 1} = v; end`,
      ]),
    ],
    indexing: placed(2).flatMap(([array, place]) => [
      `v = ${array}; x = v(${place})`,
      ...(array === "C" ? [`{C{${place}}}`] : array === "R" ? [`{R(${place}).a}`] : []),
    ]),
    assignment: assigned
      .flatMap((value) =>
        placed(0.5).map(([array, place]) => `x = ${array}; x(${place}) = ${value}`),
      )
      .concat(
        placed(0.5).flatMap(([array, place]) =>
          ["{_}", "(_).a", "(_).new"].map(
            (form) => `x = ${array}; x${form.replace("_", place)} = r`,
          ),
        ),
      ),
    concatenation: [
      ...some(pairs).flatMap(([a, b]) => [
        `[${a}, ${b}]`,
        `[${a}; ${b}]`,
        `cat(3, ${a}, ${b})`,
        `{${a}, ${b}}`,
        `{${a}; ${b}}`,
      ]),
      ...some(
        product(
          pairs,
          pairs.filter(() => uniform() < 0.01),
        ),
      ).map(([upper, lower]) => `[${upper.join(", ")}; ${lower.join(", ")}]`),
    ],
  };
}

/** Their operands are special, or their results not unique. */
export const WRITTEN_OUT = lines(String.raw`
sort(abs(eig(A))) ¦ eig(S) ¦ sort(abs(eig(Z))) ¦ eig(Z + Z') ¦ sort(abs(eig(A, B))) ¦ eig(A + A', S)
[V, D] = eig(A); x = [norm(A*V - V*D), vecnorm(V)] ¦ [V, D] = eig(A + A', S); x = V'*S*V
real(Z) ¦ cross(r, c') ¦ svd(W) ¦ svd(Z) ¦ [U, D, V] = svd(W); x = [abs(U), D] ¦ [U, D, V] = svd(T, 'econ'); x = U*D*V'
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
strcat('a ', 'b') ¦ strcat({'a '}, 'b') ¦ strjoin({'a', 'b'}, ', ') ¦ upper('aB') ¦ lower('aB') ¦ strtrim(' a ') ¦ strfind('abab', 'b')
[strcmp('a', 'a'), strcmp('a', 'A'), strcmpi('a', 'A'), strcmp('b', {'a', 'b'})]
[a, b, u, v] = ssdata(c2d(ss(A, T, W, eye(2)), 0.1)); x = [a b; u v] ¦ sort(abs(pole(ss(A, c, r, 0))))
[a, b, u, v] = ssdata(c2d(ss(A, c, r, 1), 0.1, 'tustin')); x = u*inv(2*eye(3) - a)*b + v
[p, q] = tfdata(c2d(tf([1 2], [1 3 5]), 0.1), 'v'); x = [polyval(p, 2), q] ¦ [p, q] = ss2tf(A, c, r, 1); x = [p q]
s = tf('s'); [p, q] = tfdata(2*(s + 1)/(s^2 + 3) - 1, 'v'); x = polyval(p, 2)/polyval(q, 2)
[a, b, u, v] = tf2ss([1 2 3], [2 3 5]); x = u*inv(2*eye(2) - a)*b + v
hilb(3) ¦ acosh(k) ¦ angle(Z) ¦ factorial(k) ¦ lyap(A, S) ¦ lyap(A, B, S) ¦ dlyap(A/4, S) ¦ ctrb(A, T) ¦ obsv(A, W) ¦ sylvester(A, B, S)
y = ss(A, T, W, eye(2)); [a, b, u, v] = ssdata(y(2, :)); x = [a b; u v] ¦ size(ss(A, T, B, 0)) ¦ [~, x] = size(ss(A, T, B, 0))
y = ss(A, T, W, 0); y.a = B; y.D = K; [a, b, u, v] = ssdata(y(1, end)); x = [a b; u v] ¦ y = ss(A, c, r, 0, 0.1); x = y.ts
y = tf([1 2], [1 3 5]); y.num = {[2 1]}; [p, q] = tfdata(y, 'v'); x = polyval(p, 2)/polyval(q, 2) ¦ sort(abs(eig(ss(A, c, r, 0))))
x = R; x(5).a = 1 ¦ x = R; x(2) = [] ¦ [R.a] ¦ x = s; x.b(2) = 'z' ¦ x = struct(); x.a.b(2).c{3} = 1 ¦ x = C; x{3}(4) = 1 ¦ isfield(R, {'a', 'z'})
struct('a', {{1, 2}}, 'b', {5}) ¦ struct('a', {}) ¦ arrayfun(@(v) v.a, R) ¦ arrayfun(@(v) v, C, 'UniformOutput', false) ¦ U(:, end:-1:1)`);
