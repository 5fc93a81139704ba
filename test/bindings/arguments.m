quiet = struct('fid', 0);

% The least eigenvalue, with A either way round.
C = [2 1; 1 2];
for A = {[1 0 0 1], sparse([1; 0; 0; 1])}
  [x, y, info] = conewalk(A{1}, 1, C(:), struct('s', 2), quiet);
  assert([x; y], [0.5; -0.5; -0.5; 0.5; 1], 1e-6);
  assert([info.pinf, info.dinf, info.numerr, info.feasratio], [0 0 0 1]);
end

H = [0, 3 + 4i; 3 - 4i, 0];
pars = struct('fid', 0, 'verify', true, 'direction', 'nt', 'timeLimit', 60);
[x, y, info] = conewalk([1 0 0 1], 1, H(:), struct('s', 2, 'scomplex', 1), pars);
assert([x; y], [0.5; -0.3 + 0.4i; -0.3 - 0.4i; 0.5; -5], 1e-6);
assert(info.proof.lower <= -5 && -5 <= info.proof.upper);

% A free variable and a quadratic cone: the least norm of (3, w) with w = 4.
A = [0 0 1 0; -1 0 0 1; 1 0 0 0];
assert(conewalk(A, [3 0 4], [0 1 0 0], struct('f', 1, 'q', 3), quiet), [4; 5; 3; 4], 1e-6);

[~, y, info] = conewalk([1 1], -2, struct('l', 2), quiet);
assert([y, info.pinf, info.dinf, info.feasratio], [-0.5 1 0 -1], 1e-9);
[x, ~, info] = conewalk([1 -1], 0, [-1 -1], [], quiet);
assert([x', info.pinf, info.dinf], [0.5 0.5 0 1], 1e-6);
[~, ~, info] = conewalk([1 0 0 1], 1, C(:), struct('s', 2), struct('fid', 0, 'maxiter', 1));
assert([info.iter, info.numerr], [1 2]);

fail('conewalk([1 0 1], 1, C(:), struct(''s'', 2), quiet)', 'K describes 4 components');
fail('conewalk(1, 1, 1, [], struct(''direction'', ''$(echo nt)''))', '\$\(echo nt\)');
setenv('CONEWALK', 'no such command');
fail('conewalk(1, 1, 1)', 'npm install');
