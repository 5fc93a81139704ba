// Lines of YALMIP that set x to numbers. `o` holds quiet settings.
import { lines, words } from "./octave/compare.ts";

/** The pattern of a variable shows in the point of a box that is best for uneven weights. */
const shapeOf = (operands) =>
  `X = sdpvar(${operands}); v = [real(X(:)); imag(X(:))]; w = sin((1:numel(v)).^2); optimize(-1 <= v <= 2, w*v, o); x = value(X)`;

const VARIABLES = lines(`
1 ¦ 3 ¦ 2, 2 ¦ 2, 3 ¦ 3, 1 ¦ 2, 2, 'full' ¦ 2, 2, 'f' ¦ 3, 3, 'sym' ¦ 3, 3, 'diagonal' ¦ 3, 3, 'toeplitz' ¦ 3, 3, 'hankel' ¦ 3, 3, 'rhankel'
3, 3, 'skew' ¦ 2, 2, 'hermitian' ¦ 2, 2, 'hermitian', 'complex' ¦ 2, 2, 'symmetric', 'complex' ¦ 2, 3, 'full', 'complex' ¦ 1, 1, 'full', 'complex'
3, 3, 'hankel', 'complex' ¦ 2, 2, 'rhankel', 'complex' ¦ 3, 3, 'skew', 'complex' ¦ 2, 2, 'toeplitz', 'complex' ¦ 2, 2, 'full', 'real'
2, 2, 2 ¦ 2, 3, 2 ¦ 2, 2, 2, 'full' ¦ 2, 3, 'symmetric' ¦ 2, 3, 'toeplitz' ¦ 2, 3, 'hankel' ¦ 2, 3, 'diagonal' ¦ 2, 2, 'complex' ¦ 2, 2, 'h' ¦ 3, 3, 's'`);

const ASSIGNED =
  "X = sdpvar(2, 3); S = sdpvar(3); v = sdpvar(3, 1); H = sdpvar(2, 2, 'hermitian', 'complex'); assign(X, [1 -2 3; 4 5 -7]); assign(S, [4 1 0; 1 3 -1; 0 -1 2]); assign(v, [3 1 2]); assign(H, [2 1i; -1i 3]);";

const EXPRESSIONS = lines(String.raw`
X ¦ H ¦ H.' ¦ H' ¦ real(H) ¦ imag(H) ¦ conj(H) ¦ X(:) ¦ X(end, [1 3]) ¦ X(X(1) ~= 0) ¦ S + 1 ¦ 2 - X ¦ X/2 ¦ X/[2 0 0; 1 1 0; 0 0 4] ¦ [2 0; 1 1] \ X ¦ X.*[1 2 3; 4 5 6] ¦ X./[1 2 3; 4 5 6]
X + [1 2 3] ¦ v + v' ¦ [X; v'] ¦ [S v; v' 0] ¦ cat(3, S, 2*S) ¦ trace(S) ¦ trace(X) ¦ sum(X) ¦ sum(X, 2) ¦ mean(X) ¦ cumsum(v) ¦ cumsum(X, 2) ¦ diff(v) ¦ diff(X, 1, 2) ¦ dot(v, [1 2 3]')
diag(S) ¦ diag(v) ¦ diag(X) ¦ diag(S, 1) ¦ triu(S) ¦ tril(S, -1) ¦ blkdiag(S, v) ¦ kron([1 2], X) ¦ kron(v, eye(2)) ¦ repmat(v, 1, 2) ¦ reshape(X, 3, []) ¦ toeplitz(v) ¦ hankel(v)
fliplr(X) ¦ flipud(X) ¦ rot90(X) ¦ circshift(v, 1) ¦ vec(X) ¦ cross(v, [1; 0; 2]) ¦ conv(v, [1; 2]) ¦ abs(X) ¦ max(v) ¦ max(X) ¦ max(X, [], 2) ¦ max(X, 2) ¦ min(X) ¦ min(v, [2; 2; 2])
norm(v) ¦ norm(v, 1) ¦ norm(v, inf) ¦ norm(X) ¦ norm(X, 1) ¦ norm(X, inf) ¦ norm(X, 'fro') ¦ norm(X, 'nuclear') ¦ norm(X, '*') ¦ norm(H) ¦ lambda_max(S) ¦ lambda_min(S)
sqrt(v) ¦ v.^2 ¦ v'*v ¦ v'*[2 1 0; 1 2 0; 0 0 1]*v ¦ log(v) ¦ geomean(v) ¦ geomean(S) ¦ geomean(X(:, 1)') ¦ logdet(S)
exp(v) ¦ 2.^v ¦ v.^4 ¦ v.^1.5 ¦ cpower(v, 3) ¦ logsumexp(v) ¦ entropy(v) ¦ kullbackleibler(v, [2; 1; 1]) ¦ norm(v, 3)`);

const ANSWERS = words("dual(F(1)) check(F) length(F)");
/** Constraints, and the objective. */
const MODELS = lines(`
X = sdpvar(2); F = [X >= [1 2; 2 1], X(1) <= 9]; h = trace([2 1; 1 3]*X)
X = sdpvar(2); F = [trace(X) == 1, X >= 0]; h = trace([2 1; 1 3]*X)
X = sdpvar(2); F = [eye(2) <= X <= 3*eye(2), X(1) <= 9]; h = trace([2 1; 1 -3]*X)
X = sdpvar(2); F = [X == [1 2; 2 5], X(1) <= 9]; h = [1 2 3 4]*X(:)
X = sdpvar(3); F = [X == [1 2 3; 2 5 6; 3 6 7], X(1) <= 9]; h = (1:9).^2*X(:)
X = sdpvar(2); F = [X >= 1, X(1) <= 9]; h = trace([2 1; 1 3]*X)
X = sdpvar(2, 2, 'full'); F = [X >= [1 2; 3 4], X(1) <= 9]; h = [1 2 3 4]*X(:)
X = sdpvar(2, 3); F = [X <= [1 2 3; 4 5 6], X(1) >= -9]; h = -(1:6)*X(:)
X = sdpvar(2, 3); F = [X == [1 2 3; 4 5 6], X(1) >= -9]; h = (1:6)*X(:)
X = sdpvar(2, 3); F = [[1 2 3; 4 5 6] == X, X(1) >= -9]; h = (1:6)*X(:)
X = sdpvar(1, 3); F = [X >= [1 2 3], X(1) <= 9]; h = X*[1; 2; 3]
X = sdpvar(2, 1); F = [[X; 1] >= [1; 2; 0], X(1) <= 9]; h = [1 2]*X
X = sdpvar(2, 1); F = [[X; 1] == [1; 2; 1], X(1) <= 9]; h = [1 2]*X
X = sdpvar(1); F = [0 <= X <= 5, X <= 9]; h = -2*X
X = sdpvar(2, 1); F = [5 >= X >= [1; 2], X(1) <= 9]; h = [1 -2]*X
X = sdpvar(3, 1); F = [cone(X), X(2:3) == [3; 4]]; h = 2*X(1)
X = sdpvar(1, 3); F = [cone(X(2:3) - [3 4], X(1)), X(2:3) == 0]; h = X(1)
X = sdpvar(3, 1); F = [cone(X), X(1) <= 9]; h = [2 0.5 -1]*X
X = sdpvar(3, 2, 'full'); F = [cone(X), X(2:3, :) == [3 5; 4 12]]; h = X(1, :)*[1; 2]
X = sdpvar(1); F = [cone([3; 4], X), X <= 9]; h = X
X = sdpvar(2, 1); F = [cone([X(2) + 3i; 1], X(1)), X(2) == 1]; h = X(1)
X = sdpvar(2, 1); F = [norm(X - [3; 4]) <= 1, X(1) <= 9]; h = X(1)
X = sdpvar(2, 2, 'hermitian', 'complex'); F = [X >= [1 1i; -1i 2], real(X(1)) <= 9]; h = real(trace([2 1-1i; 1+1i 3]*X))
X = sdpvar(1, 1, 'full', 'complex'); F = [X == 1 + 2i, real(X) <= 9]; h = real(X) + 3*imag(X)`);

const SOLVED =
  "sdpvar a b; F = [(a >= 1):'low', b >= 2, (a + b <= 9):'sum']; s = optimize(F, a + 3*b, o);";
const BATCH = "sdpvar a b; X = sdpvar(2, 2, 'full'); F = X >= a*[1 2; 3 4]; h = sum(X(:));";

const OTHERS = lines(String.raw`
${SOLVED} x = [s.problem, double(a), value([a b])] ¦ ${SOLVED} x = dual(F) ¦ ${SOLVED} x = dual(F('low')) ¦ ${SOLVED} x = checkset(F([3 1]))
${SOLVED} x = check(F(end)) ¦ ${SOLVED} x = [size(F), length(F), isempty(F), length(F + (a >= 0)), length([F; a >= 0]), length(F & (b >= 0))]
${SOLVED} x = numel(F) ¦ ${SOLVED} x = length(F + F(1)) ¦ ${SOLVED} x = length(F - F(1)) ¦ ${SOLVED} F(2) = []; x = length(F) ¦ ${SOLVED} x = value(F(3)) ¦ ${SOLVED} G = F(2):'new'; x = check(F('new'))
${SOLVED} x = dual([F(1), a == b]) ¦ ${SOLVED} x = dual(a >= 7) ¦ ${SOLVED} x = value(sdpvar(1, 2)) ¦ ${SOLVED} x = cell2mat(value({a, b})) ¦ ${SOLVED} x = value([1 2])
${SOLVED} x = [isa(a, 'sdpvar'), isnumeric(a), isreal(a), isa(F, 'lmi'), isstruct(s), size(a)] ¦ ${SOLVED} optimize(b >= 4, b, o); x = value([a b])
${SOLVED} x = min(strfind(s.info, 'Successfully solved')) ¦ x = [strfind(yalmiperror(0), 'Success'), strfind(yalmiperror(1), 'Infeasible'), strfind(yalmiperror(2), 'Unbounded')]
sdpvar a; s = solvesdp([a >= 1, a <= 0], a, o); x = s.problem ¦ sdpvar a; s = optimize([a 1; 1 a] >= 0, -a, o); x = s.problem ¦ sdpvar a; optimize([], (a - 2)^2, o); x = value(a)
sdpvar a; optimize([a >= 1, a <= 0], a, o); x = value(a) ¦ sdpvar a; optimize([1 <= a, a <= 1, 2 >= 1], [], o); x = value(a) ¦ sdpvar a; optimize([a > 1, a <= 2], -a, o); x = value(a)
sdpvar a; optimize(set(a >= 1), a, o); x = value(a) ¦ yalmip('clear'); sdpvar a P(2,2); x = [size(a), size(P), issymmetric(P)] ¦ x = size(sdpvar(0, 3)) ¦ x = size(sdpvar)
q = sdpsettings('solver', 'sedumi', 'verbose', 0); x = q.verbose ¦ q = sdpsettings(o, 'verbose', 2); x = q.verbose ¦ q = sdpsettings(o, 'solver', 'sdpa'); x = [q.verbose, strcmp(q.solver, 'sdpa')]
C = sdpvar([2 3], [2 1]); x = [size(C), size(C{1}), size(C{2}), issymmetric(C{1})] ¦ C = sdpvar([2 3]); x = [size(C), size(C{2})] ¦ C = sdpvar([2 3], 1); x = size(C{2})
sdpvar t; M = blkvar; M(1,1) = t; M(1,2) = [3 4]; M(2,2) = eye(2); optimize(sdpvar(M) >= 0, t, o); x = value(t)
sdpvar t; assign(t, 2); M = blkvar; M(1,1) = t*eye(2); M(2,1) = [3 4]; M(3,3) = 5; M(2,2) = 0; x = value(sdpvar(M))
sdpvar t; assign(t, 2); M = blkvar; M(1,1) = t*eye(2); M(1,2) = [1 2; 3 4]; M(2,2) = 1; x = value(sdpvar(M))
sdpvar t; assign(t, 2); M = blkvar; M(1,1) = t; M(1,2) = 3; x = value(sdpvar(M))
X = sdpvar(2); assign(X, [1 2; 3 4]); x = value(X) ¦ X = sdpvar(2); assign(X, 3); x = value(X) ¦ X = sdpvar(2); assign(X, [1 2 3]); x = value(X)
sdpvar a b; assign(2*a + 1, 5); x = value([a b]) ¦ sdpvar a b; assign([a + b, a - b], [3 1]); x = value([a b]) ¦ z = sdpvar(1, 2, 'full', 'complex'); assign(z, [1+2i 3]); x = value(z)
P = sdpvar(2); optimize(P <= [2 1; 1 3], -logdet(P), o); x = value(P) ¦ P = sdpvar(2); optimize([P >= 0, trace([2 0; 0 1]*P) <= 4], -geomean(P), o); x = value(P)
v = sdpvar(2, 1); optimize([1 2]*v <= 4, -geomean(v), o); x = value(v)
P = sdpvar(2, 2, 2); optimize([P >= 0, P(1,1,:) == 1, P(2,2,:) == 1], P(1,2,1) + P(1,2,2), o); x = value(P)
X = sdpvar(2); optimize(abs(X) <= [3 1; 1 3], -X(1,2), o); x = value(X(1,2))
X = sdpvar(2, 2, 'full'); optimize(abs(X) <= [3 1; 1 3], -X(1,2), o); x = value(X(1,2))
r = sdpvar(1, 3); optimize([cone(r), r(2:3) == [3 4]], r(1), o); x = value(r)
${BATCH} P = optimizer(F, h, o, a, X); x = P(2) ¦ ${BATCH} P = optimizer(F, h, o, a, X); x = P([1 2]) ¦ ${BATCH} P = optimizer(F, h, o, a, X(1, :)); x = P{[1 2 3]}
${BATCH} P = optimizer(F, h, o, a, X); x = P([1; 2]) ¦ ${BATCH} P = optimizer(F, h, o, a, {X, X(1, :)'}); y = P([1 2]); x = [y{:}] ¦ ${BATCH} P = optimizer(F, h, o, a, {X}); x = P(3)
${BATCH} P = optimizer(F, h, o, a, X); P(2); x = value([a X(1)]) ¦ ${BATCH} assign(X, 7); P = optimizer(F, h, o, a, X); P(2); x = value(X)
${BATCH} P = optimizer([F, X <= b], h, o, {a, b}, X(4)); [y, x] = P({[1 3], [9 9]}); x = [x y] ¦ ${BATCH} P = optimizer([F, X <= b], h, o, [a; b], h); x = P([1 2; 9 9])
${BATCH} P = optimizer([F, X <= b], h, o, {a, b}, X(4)); x = P(2, 9) ¦ ${BATCH} P = optimizer([F, X <= b], h, o, [a; b], h); x = P([1 9])
${BATCH} P = optimizer(a*X(1) >= 1, X(1), o, a, X(1)); x = P(2)`);

export const YALMIP_CASES = [
  ...VARIABLES.map(shapeOf),
  ...EXPRESSIONS.map((expression) => `${ASSIGNED} x = value(${expression})`),
  ...MODELS.flatMap((model) => [
    ...ANSWERS.map((answer) => `${model}; optimize(F, h, o); x = ${answer}`),
    `${model}; optimize(F, h, o); [~, x] = check(F)`,
  ]),
  ...OTHERS,
];
