% YALMIP: the price of cheap control
% A script may solve in a loop. This one finds the best H2 state feedback for five weights on the input.
A = [0 1; 0 0];  B = [0; 1];
weights = logspace(-2, 2, 5);

for k = 1:numel(weights)
  X = sdpvar(2, 2);
  Y = sdpvar(1, 2);
  Z = sdpvar(1, 1);
  F = [A*X + X*A' + B*Y + Y'*B' + eye(2) <= 0, [Z Y; Y' X] >= 0];
  sol = optimize(F, trace(X) + weights(k)*Z);
  K = value(Y) / value(X);
  costs(k) = value(trace(X) + weights(k)*Z);
  fprintf('weight %6g: cost %7.4f, K = %s\n', weights(k), costs(k), mat2str(K, 3));
end
