function [x, y, info] = sedumi(varargin)
%SEDUMI Conewalk, standing in for SeDuMi. See also CONEWALK.

  persistent hasSaid
  if isempty(hasSaid)
    hasSaid = true;
    here = fileparts(mfilename('fullpath'));
    fprintf('Conewalk is standing in for SeDuMi, since %s is on the path.\n', here);
    if exist('conewalk', 'file') ~= 2, addpath(fileparts(here)); end
  end
  try
    [x, y, info] = conewalk(varargin{:});
  catch failure
    callers = dbstack;
    if ~any(strcmp({callers.name}, 'callsedumi')), rethrow(failure); end
    % YALMIP would hide the error, add bounds of 1e6 and solve that other problem instead.
    fprintf('%s\n', failure.message);
    [x, y, info] = noAnswer(varargin{2:3}, failure.message);
  end
end

function [x, y, info] = noAnswer(b, c, reason)
  [x, y] = deal(NaN(numel(c), 1), NaN(numel(b), 1));
  info = struct('iter', 0, 'pinf', 0, 'dinf', 0, 'numerr', 2, 'feasratio', 0, 'verdict', reason);
end
