% State feedback
% Balances an inverted pendulum on a cart with u = K x. The product K*Q is not
% linear, so it gets the name Y, and K is recovered after the solve.
A = [0 1  0 0
     0 0 -1 0
     0 0  0 1
     0 0 11 0];
B = [0; 1; 0; -1];
[n, m] = size(B);

cvx_begin sdp
  variable Q(n,n) symmetric
  variable Y(m,n)
  Q > 0
  A*Q + Q*A' + B*Y + Y'*B' < 0
cvx_end

K = Y / Q;
slowest = max(real(eig(A + B*K)));
