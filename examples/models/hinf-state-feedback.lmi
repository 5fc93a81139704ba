% H∞ state feedback
% Finds u = K x that least amplifies a disturbance w into z = [x; u], for two
% coupled tanks. As A is symmetric, the best gain is known in closed form:
% 1 / sqrt(min(eig(A^2 + B*B'))).
A = [-2 1; 1 -1];
B = [1; 0];
E = eye(2);
C = [eye(2); 0 0];
D = [0; 0; 1];

cvx_begin sdp
  variable Q(2,2) symmetric
  variable Y(1,2)
  variable gain
  minimize(gain)
  Q > 0
  [A*Q + Q*A' + B*Y + Y'*B', E,            (C*Q + D*Y)'
   E',                       -gain*eye(2), 0
   C*Q + D*Y,                0,            -gain*eye(3)] < 0
cvx_end

K = Y / Q;
