% CVX: telling quantum states apart
% Hermitian variables give the measurement that best tells two qubits apart, and a dual variable its proof.
psi = [1; 0];  phi = [1; 1i] / sqrt(2);

cvx_begin sdp
  variable M(2,2) hermitian
  variable N(2,2) hermitian
  dual variable Y
  maximize(real(psi'*M*psi + phi'*N*phi) / 2)
  M >= 0;
  N >= 0;
  M + N == eye(2) : Y;
cvx_end

fprintf('The guess is right with probability %.4f.\n', cvx_optval);
