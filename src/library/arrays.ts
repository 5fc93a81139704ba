import { BLOCK_KINDS, diagonalLength, isComplex, isMatrix, kindOf } from "../cones/kinds.ts";
import { isList, readMatrix, vectorOf } from "../formats/matrix-data.ts";
import { EntryList } from "../problem/entry-list.ts";
import { InputError } from "../problem/input-error.ts";
import { LIMITS, requireWithin } from "../problem/limits.ts";
import type { Block, Problem } from "../problem/problem.ts";
import type { BlockArrays, ProblemArrays } from "./types.ts";

/** Callers need not have a type checker, so nothing is taken on trust. */
export function pairFromArrays(arrays: ProblemArrays): Problem {
  const b = vectorOf("b", arrays?.b);
  requireWithin("the length of b", b.length, LIMITS.constraints);
  const parts = "blocks" in arrays ? arrays.blocks : [arrays];
  if (!isList(parts) || parts.length === 0)
    throw new InputError("blocks must be a list of at least one block");
  const labelOf = (block: number, matrix: number) =>
    ("blocks" in arrays ? `blocks[${block}].` : "") + (matrix === 0 ? "C" : `A[${matrix - 1}]`);

  const list = new EntryList();
  const blocks = Array.from(parts, (part, k) => {
    if (!isList(part?.A) || part.A.length !== b.length)
      throw new InputError(
        `${labelOf(k, 1).slice(0, -3)} must be a list of ${b.length} matrices, one for each element of b`,
      );
    const block = blockOf(part, k);
    [part.C, ...part.A].forEach((data, matrix) =>
      readMatrix(labelOf(k, matrix), data, block, (i, j, value) =>
        list.add(matrix, k, i, j, value),
      ),
    );
    return block;
  });
  const entries = list.toEntries((k) => {
    throw new InputError(
      `${labelOf(list.block[k], list.matrix[k])} has the entry (${list.row[k]}, ${list.column[k]}) twice; give one triangle only`,
    );
  });
  return { blocks, b, entries };
}

/** Arrays hold real numbers, so a Hermitian block is given in its real form. */
const REAL_KINDS = BLOCK_KINDS.filter((kind) => !isComplex({ kind }));

function blockOf({ C, A, kind, order, exponent }: BlockArrays, k: number): Block {
  const full = [C, ...A].find(isList) as ArrayLike<unknown> | undefined;
  kind ??= typeof full?.[0] === "number" ? "diagonal" : "semidefinite";
  order ??= full?.length;
  if (!REAL_KINDS.includes(kind))
    throw new InputError(`the kind of block ${k} must be one of ${REAL_KINDS.join(", ")}`);
  if (order === undefined || !Number.isInteger(order) || order < 1)
    throw new InputError(
      `block ${k} needs an order of at least 1, or a matrix that is given in full`,
    );
  const {
    orders: [least, most],
    hasExponent,
  } = kindOf({ kind });
  // A quadratic cone of order 1 is posed as an inequality.
  if (order > most || (order < least && diagonalLength({ kind, order }) !== order))
    throw new InputError(
      `block ${k} is a ${kind} cone, which needs an order of ${least === most ? "" : "at least "}${least}`,
    );
  requireWithin(
    `the order of block ${k}`,
    order,
    isMatrix({ kind }) ? LIMITS.semidefiniteOrder : LIMITS.diagonalOrder,
  );
  if (!hasExponent && exponent === undefined) return { kind, order };
  if (!hasExponent || !(typeof exponent === "number" && exponent > 0 && exponent < 1))
    throw new InputError(
      `block ${k} ${hasExponent ? "needs an exponent between 0 and 1" : "takes no exponent"}`,
    );
  return { kind, order, exponent };
}
