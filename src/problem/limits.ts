import { InputError } from "./input-error.ts";

/** Input past these is refused before anything is allocated for it. */
export const LIMITS = {
  fileBytes: 2 ** 30,
  /** Text that is not plain ASCII becomes one string, which can be no longer than this. */
  decodedBytes: 500_000_000,
  /** What gzip, or the compression inside a MAT-file, may unpack to. */
  unpackedBytes: 2 ** 30,
  /** The order of the Schur matrix, which at this limit would take 8 TB. */
  constraints: 1_000_000,
  blocks: 1_000_000,
  /** The order of a semidefinite block; LAPACK's 32-bit workspace sizes end a little above it. */
  semidefiniteOrder: 20_000,
  /** The same in a sparse SDPA file, which the low-rank method can solve without forming a block. */
  factoredOrder: 10_000_000,
  diagonalOrder: 100_000_000,
  /** What the rows and columns of a problem may take, if most of them are empty. */
  hollowBytes: 1e9,
  /** The cones of one list in a CBF or MAT-file. */
  cones: 5_000_000,
  /** The scalars in all the variables, or all the constraints, of such a file. */
  coordinates: 2_000_000_000,
  /** The nonzeros of such a file, and of its export to SDPA. */
  entries: 100_000_000,
  /** The characters of one number. */
  numberLength: 2000,
  /** Cells and structs inside one another. */
  matNesting: 32,
  matArrays: 2_000_000,
  matNumbers: 2 ** 28,
};

export function requireWithin(what: string, value: number, limit: number, file?: string): void {
  if (value > limit) throw new InputError(`${what} is ${value}; the limit is ${limit}`, file);
}

/** Of a solution and the work on it: for each row, and for each entry of a matrix. */
const BYTES = { row: 100, entry: 24 };

/** A few bytes can declare blocks that take gigabytes. Each nonzero fills at most two rows. */
export function requireFilled(
  parts: readonly { order: number; isMatrix: boolean }[],
  nonzeros: number,
  refusal: (reason: string) => InputError,
): void {
  let [rows, bytes] = [0, 0];
  for (const { order, isMatrix } of parts) {
    rows += order;
    bytes += BYTES.row * order + (isMatrix ? BYTES.entry * order ** 2 : 0);
  }
  if (bytes <= LIMITS.hollowBytes || rows <= 4 * nonzeros) return;
  throw refusal(
    `the problem declares ${rows} rows, which would take ${Number((bytes / 1e9).toPrecision(2))} GB, but has only ${nonzeros} nonzeros; ` +
      `the limit for one that is mostly empty is ${LIMITS.hollowBytes / 1e9} GB, so check its sizes`,
  );
}

/** How many files the window opens at once, and which of a folder's. */
export const MOST_FILES = 500;
export const FOLDER_CONTENT = /^[^.].*\.(dat-s|dat|sdpa|cbf|mat|lmi|m|csv|tsv)(\.gz)?$/i;
