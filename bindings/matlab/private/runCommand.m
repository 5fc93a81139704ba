function answer = runCommand(problem, flags, fid)
%RUNCOMMAND Saves the problem, runs "conewalk solve" on it, and loads the solution.

  persistent lastSaid
  folder = tempname;
  if ispc, mkdir(folder); else, shell(['mkdir -m 700 ', quoted(folder)]); end
  [given, found, complaints] = deal(fullfile(folder, 'problem.mat'), ...
    fullfile(folder, 'solution.mat'), fullfile(folder, 'errors.txt'));
  cleanup = onCleanup(@() removeFolder(folder, {given, found, complaints}));
  save(given, '-v6', '-struct', 'problem');

  words = cellfun(@quoted, [command(), {'solve', given, '--solution', found}, flags], ...
    'UniformOutput', false);
  line = [environment(), strjoin(words, ' '), ' 2>', quoted(complaints)];
  if fid == 1
    status = shell(line);
  else
    [status, printed] = shell(line);
    if fid ~= 0, fprintf(fid, '%s', printed); end
  end

  said = strtrim(strrep(fileread(complaints), [given, ': '], ''));
  if status == 130, error('conewalk:interrupted', 'Conewalk was interrupted.'); end
  if any(status == [126, 127, 9009])
    error('conewalk:missing', '%s', ['The conewalk command is missing (', said, '). Install it ', ...
      'with "npm pack" in a clone of Conewalk and then "npm install --global" on that tarball. ', ...
      'Or run "npm start" in the clone once, and call setenv(''CONEWALK'', path) with the path ', ...
      'of its bin/conewalk.js.']);
  end
  if ~exist(found, 'file'), error('conewalk:failed', '%s', ['Conewalk gave no answer: ', said]); end
  % A loop of watched solves gives the window's address once.
  if ~isempty(said) && ~strcmp(said, lastSaid), fprintf('%s\n', said); end
  lastSaid = said;
  answer = load(found);
end

% MATLAB starts the user's own shell, which may be csh or fish. The line reaches sh through the
% environment, by words that every shell reads alike.
function varargout = shell(line)
  if ~ispc
    setenv('CONEWALK_LINE', line);
    forget = onCleanup(@() setenv('CONEWALK_LINE', ''));
    line = '/bin/sh -c ''eval "$CONEWALK_LINE"''';
  end
  [varargout{1:max(nargout, 1)}] = system(line);
end

function words = command()
  named = getenv('CONEWALK');
  if isempty(named), named = 'conewalk'; end
  words = {named};
  if ~isempty(regexp(named, '\.js$', 'once')) && exist(named, 'file'), words = {'node', named}; end
end

% MATLAB puts older system libraries on the path, with which Node may not start.
function prefix = environment()
  prefix = '';
  if ispc, prefix = 'call '; end
  if ispc || exist('OCTAVE_VERSION', 'builtin'), return; end
  folders = strsplit(getenv('LD_LIBRARY_PATH'), ':');
  kept = folders(~strncmp(folders, matlabroot, numel(matlabroot)));
  prefix = ['LD_LIBRARY_PATH=', quoted(strjoin(kept, ':')), ' '];
end

% So that the shell takes the word as text.
function word = quoted(word)
  if ~ispc
    word = ['''', strrep(word, '''', '''\'''''), ''''];
  elseif any(ismember(word, ['"%^', char([10, 13])]))
    error('conewalk:input', '%s', ['Windows cannot pass this on as text: ', word]);
  else
    word = ['"', word, '"'];
  end
end

% Octave's delete would read brackets in a path as a pattern.
function removeFolder(folder, files)
  for k = find(cellfun(@(file) exist(file, 'file') > 0, files))
    if exist('OCTAVE_VERSION', 'builtin'), unlink(files{k}); else, delete(files{k}); end
  end
  [~] = rmdir(folder);
end
