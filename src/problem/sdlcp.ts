import { EntryList } from "./entry-list.ts";
import { Packing } from "./point.ts";
import type { Problem } from "./problem.ts";

export const SDLCP_FORMAT = "SDLCP";

/** Everything is dense: a factorisation takes about n⁶ / 3 operations. */
export const LARGEST_SDLCP_ORDER = 40;

/**
 * The semidefinite linear complementarity problem (13)–(15): X, Y ⪰ 0 with XY = 0 and
 * ⟨Aᵢ, X⟩ + ⟨Bᵢ, Y⟩ = qᵢ for i = 1, …, n(n + 1)/2. Matrices are packed, as in `Point`.
 */
export interface Sdlcp {
  order: number;
  A: Float64Array[];
  B: Float64Array[];
  q: Float64Array;
}

export function squarePacking(order: number): Packing {
  return new Packing([{ kind: "semidefinite", order }]);
}

/** The form in which the addon takes it: one block, with the Aᵢ and then the Bᵢ as constraints. */
export function asProblem({ order, A, B, q }: Sdlcp): Problem {
  const b = new Float64Array(2 * q.length);
  b.set(q);
  return problemOf(order, [[...A, ...B]], b);
}

/** (13) as linear constraints on diag(X, Y). */
export function asEquations({ order, A, B, q }: Sdlcp): Problem {
  return problemOf(order, [A, B], q);
}

function problemOf(order: number, matricesByBlock: Float64Array[][], b: Float64Array): Problem {
  const packing = squarePacking(order);
  const list = new EntryList();
  matricesByBlock.forEach((matrices, block) =>
    matrices.forEach((matrix, k) =>
      packing.forEach((index, _, row, column) => {
        if (matrix[index] !== 0) list.add(k + 1, block, row, column, matrix[index]);
      }),
    ),
  );
  return { blocks: matricesByBlock.flatMap(() => packing.blocks), b, entries: list.toEntries() };
}

/** The linear function ⟨M, ·⟩ as coefficients on a packed matrix. */
export function asCoefficients(packing: Packing, matrix: Float64Array): Float64Array {
  const coefficients = matrix.slice();
  packing.forEach((index, _, row, column) => (coefficients[index] *= row === column ? 1 : 2));
  return coefficients;
}
