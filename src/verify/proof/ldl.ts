import { Decimal } from "../../problem/decimal.ts";

/** M = L diag(D) Lᵀ exactly, with L unit lower triangular. Undefined unless M is symmetric and semidefinite. */
export function exactLdl(M: Decimal[][]): { L: Decimal[][]; D: Decimal[] } | undefined {
  if (
    M.some(
      (row, i) => row.length !== M.length || row.some((v, j) => j < i && v.minus(M[j][i]).sign),
    )
  )
    return undefined;
  const L = M.map((row, i) => row.map((_, j) => new Decimal(BigInt(i === j), 0)));
  const D: Decimal[] = [];
  for (let j = 0; j < M.length; j++) {
    const rest = (i: number) =>
      D.slice(0, j).reduce((sum, d, k) => sum.minus(L[i][k].times(L[j][k]).times(d)), M[i][j]);
    D[j] = rest(j);
    if (D[j].sign < 0) return undefined;
    for (let i = j + 1; i < M.length; i++) {
      if (D[j].sign > 0) L[i][j] = rest(i).dividedBy(D[j]);
      else if (rest(i).sign !== 0) return undefined;
    }
  }
  return { L, D };
}
