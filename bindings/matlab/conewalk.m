function [x, y, info] = conewalk(A, b, c, K, pars)
%CONEWALK Solve a conic program, with SeDuMi's arguments and results.
%   [x, y, info] = CONEWALK(A, b, c, K, pars) minimises real(c'*x) with A*x = b and x in the
%   cone K, and maximises real(b'*y) with c - A'*y in its dual. A may be given transposed.
%
%   K has the fields f, l, q, r, s, xcomplex, scomplex and ycomplex.
%
%   pars may have SeDuMi's fid, eps, bigeps and maxiter; watch, to draw the run in Conewalk's
%   window; and the options of "conewalk solve", such as direction, timeLimit and verify.
%
%   info has SeDuMi's iter, pinf, dinf, numerr, feasratio, r0, err, timing, wallsec and cpusec;
%   and Conewalk's status, verdict, warnings and, with verify, proof.
%
%   It runs the command that the environment variable CONEWALK names, or else conewalk.

  began = tic;
  if nargin < 2, error('conewalk:input', 'conewalk needs at least A, and b or c.'); end
  if nargin < 3, c = []; end
  if nargin < 4, K = []; end
  if nargin < 5, pars = []; end
  if nargin == 2 || isstruct(c)
    % A feasibility problem leaves out b or c.
    if nargin == 4, pars = K; end
    [K, c] = deal(c, 0);
    if numel(b) == max(size(A)), [b, c] = deal(0, b); end
  end
  if isempty(K), K = struct('l', max(size(A))); end
  pars = completePars(pars);

  problem = struct('At', double(A), 'b', double(b(:)), 'c', double(c(:)), 'K', plainCones(K));
  answer = runCommand(problem, flagsOf(pars), pars.fid);
  [x, y] = deal(answer.x, answer.y);
  info = infoOf(answer.info, pars, toc(began));

  % As in SeDuMi, a certificate gains exactly 1.
  if info.pinf, [x, y] = deal(zeros(size(x)), y / real(problem.b' * y)); end
  if info.dinf, [x, y] = deal(x / -real(problem.c' * x), zeros(size(y))); end
  if pars.fid == 0
    for k = 1:numel(info.warnings), warning('conewalk:doubt', '%s', info.warnings{k}); end
  end
end

function pars = completePars(given)
  pars = struct('fid', 1, 'eps', 1e-7, 'bigeps', 1e-3);
  if ~isstruct(given), return; end
  for name = fieldnames(given)'
    if ~isempty(given.(name{1})), pars.(name{1}) = given.(name{1}); end
  end
end

% Modelling tools keep notes of their own in K, some of which cannot be saved.
function plain = plainCones(K)
  plain = struct('f', 0);
  for name = {'f', 'l', 'q', 'r', 's', 'z', 'e', 'ep', 'ed', 'p', 'xcomplex', 'scomplex', 'ycomplex'}
    if isfield(K, name{1}) && isnumeric(K.(name{1}))
      plain.(name{1}) = full(double(K.(name{1})(:)));
    end
  end
end

function info = infoOf(found, pars, seconds)
  info = struct('iter', found.iterations, 'err', found.dimacs', 'r0', max(abs(found.dimacs)));
  info.pinf = double(strcmp(found.status, 'primal_infeasible'));
  info.dinf = double(strcmp(found.status, 'dual_infeasible'));
  % Tools ask for a smaller eps as a matter of course, and are content with less.
  isNear = strcmp(found.status, 'inaccurate') && info.r0 <= 1e-7;
  if info.pinf || info.dinf
    [info.numerr, info.feasratio] = deal(0, -1);
  elseif strcmp(found.status, 'solved') || isNear
    [info.numerr, info.feasratio] = deal(0, 1);
  else
    [info.numerr, info.feasratio] = deal(2 - (info.r0 <= pars.bigeps), 0);
  end
  info.timing = [max(seconds - found.seconds, 0), found.seconds, 0];
  [info.wallsec, info.cpusec] = deal(seconds, found.seconds);
  for name = {'status', 'verdict', 'warnings', 'proof', 'objectiveText', 'dualObjectiveText'}
    if isfield(found, name{1}), info.(name{1}) = found.(name{1}); end
  end
end
