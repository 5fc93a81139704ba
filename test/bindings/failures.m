% Calls as YALMIP does, which takes an error as a reason to solve another problem.
1;
function [x, y, info] = callsedumi()
  [x, y, info] = sedumi([1 1], 1, [1 2], struct('l', 2), struct('fid', 0));
end

assert(callsedumi(), [1; 0], 1e-6);
for failure = {getenv('INTERRUPTED'), 'no such command'; 'interrupted', 'npm install'}
  setenv('CONEWALK', failure{1});
  assert(strfind(evalc('[x, y, info] = callsedumi();'), failure{2}) > 0);
  assert([x; y; info.numerr], [NaN; NaN; NaN; 2]);
  fail('sedumi(1, 1, 1)', failure{2});
end
