% Pole placement in a region
% Puts the poles of A + B K left of -decay, inside a disc, and within a cone
% about the negative real axis, which bounds the damping from below.
A = [0 1 0; 0 0 1; 2 -1 1];
B = [0; 0; 1];
decay = 1; radius = 5; theta = pi/4;

cvx_begin sdp
  variable Q(3,3) symmetric
  variable Y(1,3)
  M = A*Q + B*Y;
  Q > 0
  M + M' + 2*decay*Q < 0
  [-radius*Q, M; M', -radius*Q] < 0
  [sin(theta)*(M + M'), cos(theta)*(M - M')
   cos(theta)*(M' - M), sin(theta)*(M + M')] < 0
cvx_end

K = Y / Q;
poles = eig(A + B*K);
