import { diagonal } from "./diagonal.ts";
import { dualExponential, exponential } from "./exponential.ts";
import { free } from "./free.ts";
import { hermitian } from "./hermitian.ts";
import type { Kind, ReductionName, Size } from "./kind.ts";
import { dualPower, power } from "./power.ts";
import { quadratic, rotated } from "./quadratic.ts";
import { semidefinite } from "./semidefinite.ts";
import { squares } from "./squares.ts";

// The one table of the kinds of block. Code outside this folder and `formats` asks it about a
// block, and never tests the kind itself.

/** In the order of `Block::Kind` in native/problem/block.h. */
const TABLE = {
  semidefinite,
  diagonal,
  free,
  quadratic,
  rotated,
  exponential,
  "dual-exponential": dualExponential,
  power,
  "dual-power": dualPower,
  squares,
  hermitian,
};

export type BlockKind = keyof typeof TABLE;
export const BLOCK_KINDS = Object.keys(TABLE) as BlockKind[];

/** Any block but a matrix is a vector, which is stored as a diagonal. */
export interface Block extends Size {
  readonly kind: BlockKind;
}

type OfKind = Pick<Block, "kind">;

export function kindOf({ kind }: OfKind): Kind<BlockKind> {
  return TABLE[kind];
}

export const isMatrix = (block: OfKind) => kindOf(block).shape === "matrix";
export const isComplex = (block: OfKind) => kindOf(block).isComplex === true;
export const isScalars = (block: OfKind) => kindOf(block).shape === "scalars";
/** Whether its Y is zero, so that its rows are equalities on y. */
export const isFree = (block: OfKind) => kindOf(block).dual === "zero";
export const isSquares = (block: OfKind) => kindOf(block).isObjective === true;
export const allows = (block: OfKind, reduction: ReductionName) =>
  kindOf(block).reductions.includes(reduction);

export const diagonalLength = (block: Block) => kindOf(block).diagonalLength(block);
export const eigenvalueCount = (block: Block) => kindOf(block).eigenvalueCount(block);

/** Whether each of its rows is a linear inequality. */
export function isInequalities(block: Block): boolean {
  return (isScalars(block) || block.order === 1) && diagonalLength(block) === block.order;
}

/** Whether its eigenvalues are those of a cone, and so say something of its rank. */
export function hasSpectrum(block: Block): boolean {
  return diagonalLength(block) > 0;
}

/** What keeps the paper's method and the proofs from these blocks, if anything does. */
export function nonsymmetricPart(blocks: readonly OfKind[]): string | undefined {
  const found = blocks.find((block) => !kindOf(block).isSymmetric);
  return found && kindOf(found).title;
}

/** The n of μ = ⟨X, Y⟩ / n. */
export function degree(blocks: readonly Block[]): number {
  return blocks.reduce((sum, block) => sum + kindOf(block).degree(block), 0);
}

/** The blocks whose cones Y lies in. A free one stays, and its Y must be zero besides. */
export function dualBlocks(blocks: readonly Block[]): Block[] {
  return blocks.map((block) => {
    const { dual } = kindOf(block);
    return dual === block.kind || dual === "zero" ? block : { ...block, kind: dual };
  });
}
