% LMI Lab: stable for every delay
% A Lyapunov-Krasovskii functional shows that dx/dt = A x(t) + Ad x(t - h) is stable, whatever h is.
A = [-2 0; 0 -0.9];  Ad = [-1 0; -1 -0.5];

setlmis([]);
P = lmivar(1, [2 1]);
Q = lmivar(1, [2 1]);
lmiterm([1 1 1 P], 1, A, 's');
lmiterm([1 1 1 Q], 1, 1);
lmiterm([1 1 2 P], 1, Ad);
lmiterm([1 2 2 Q], -1, 1);
lmiterm([-2 1 1 P], 1, 1);
lmis = getlmis;

[tmin, x] = feasp(lmis);
if tmin < 0
  disp('Stable for every delay.');
end
