function [x, y, info] = sedumi(varargin)
%SEDUMI Conewalk, standing in for SeDuMi. See also CONEWALK.

  persistent hasSaid
  if isempty(hasSaid)
    hasSaid = true;
    here = fileparts(mfilename('fullpath'));
    fprintf('Conewalk is standing in for SeDuMi, since %s is on the path.\n', here);
    if exist('conewalk', 'file') ~= 2, addpath(fileparts(here)); end
  end
  [x, y, info] = conewalk(varargin{:});
end
