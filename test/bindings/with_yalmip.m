warning('off', 'all');
addpath(genpath(getenv('YALMIP')));
settings = sdpsettings('verbose', 0);

% The least P solves the Lyapunov equation.
A = [-1 0; 1 -2];
P = sdpvar(2);
F = [A'*P + P*A + eye(2) <= 0, P >= 0];
assert(optimize(F, trace(P), settings).problem, 0);
assert(value(P), [7 1; 1 3] / 12, 1e-6);
assert(dual(F(1)), [6 2; 2 4] / 12, 1e-5);

assert(optimize([P >= eye(2), A'*P + P*A >= 0], [], settings).problem, 1);

H = [0, 3 + 4i; 3 - 4i, 0];
X = sdpvar(2, 2, 'hermitian', 'complex');
assert(optimize([X >= 0, trace(X) == 1], real(trace(H*X)), settings).problem, 0);
assert(value(X), [0.5, -0.3 - 0.4i; -0.3 + 0.4i, 0.5], 1e-6);

% The least value is at x^2 = 3/2. YALMIP's search for symmetries hangs Octave 7, with any solver.
settings.sos.congruence = 0;
x = sdpvar(1);
bound = sdpvar(1);
assert(solvesos(sos(x^4 - 3*x^2 + 1 - bound), -bound, settings, bound).problem, 0);
assert(value(bound), -1.25, 1e-6);

% A solve that is cancelled is not tried again with bounds, and a missing command is explained.
for failure = {getenv('INTERRUPTED'), 'no such command'; 'interrupted', 'npm install'}
  setenv('CONEWALK', failure{1});
  printed = evalc('sol = optimize([x 1; 1 x] >= 0, -x, settings);');
  assert(numel(strfind(printed, failure{2})), 1);
  assert([sol.problem, value(x)], [4, NaN]);
end
