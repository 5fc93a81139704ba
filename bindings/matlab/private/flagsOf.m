function flags = flagsOf(pars)
%FLAGSOF The words of "conewalk solve" for pars. SeDuMi's other fields mean nothing here.

  % An eps of 0 asks SeDuMi for all that double precision gives.
  if ~isfield(pars, 'tolerance'), pars.tolerance = max(pars.eps, 1e-12); end
  if isfield(pars, 'maxiter') && ~isfield(pars, 'maxIterations') && isfinite(pars.maxiter)
    pars.maxIterations = pars.maxiter;
  end

  flags = {};
  for name = {'method', 'direction', 'tolerance', 'precision', 'start', 'step', 'beta1', ...
              'beta2', 'correctors', 'form', 'maxIterations', 'timeLimit', 'memoryLimit', ...
              'threads'}
    if ~isfield(pars, name{1}), continue; end
    value = pars.(name{1});
    if isnumeric(value), value = sprintf('%.17g', value); end
    flags{end + 1} = ['--', lower(regexprep(name{1}, '([A-Z])', '-$1')), '=', char(value)];
  end
  if isfield(pars, 'verify') && pars.verify, flags{end + 1} = '--verify'; end
  if isfield(pars, 'presolve') && ~pars.presolve, flags{end + 1} = '--no-presolve'; end
  if isfield(pars, 'watch')
    words = {'--no-watch', '--watch'};
    flags{end + 1} = words{1 + logical(pars.watch)};
  end
end
