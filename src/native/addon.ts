import { BLOCK_KINDS } from "../cones/kinds.ts";
import { loadBuild } from "./builds.ts";
import { limbsOfData } from "../problem/exact.ts";
import type { Direction, Precision } from "../problem/options.ts";
import { limbsOf, type Point } from "../problem/point.ts";
import type { Block, Entries, Problem } from "../problem/problem.ts";
import type { ConicCalls, NativeTerms } from "./conic.ts";
import type { FactorCalls } from "./factor.ts";
import type { Splitting } from "./splitting.ts";
import type { Workspace } from "./workspace.ts";

/** An array, or up to four arrays whose sum is meant. */
type Numbers = Float64Array | Float64Array[];

/** The homogeneous model (4)–(7), the pair (1)–(2) with τ held at 1, or the SDLCP (13)–(15). */
export type Model = "homogeneous" | "fixed-tau" | "sdlcp";

/** Each block's kind, order and exponent in turn, since objects cross into the addon slowly. */
type NativeBlocks = Float64Array;

export function nativeBlocks(blocks: readonly Block[]): NativeBlocks {
  const triples = new Float64Array(3 * blocks.length);
  for (let k = 0; k < blocks.length; k++) {
    triples[3 * k] = BLOCK_KINDS.indexOf(blocks[k].kind);
    triples[3 * k + 1] = blocks[k].order;
    triples[3 * k + 2] = blocks[k].exponent ?? 0;
  }
  return triples;
}

interface NativeProblem extends Omit<Entries, "value"> {
  blocks: NativeBlocks;
  m: number;
  b: Numbers;
  value: Numbers;
}

export function nativeProblem(problem: Problem, precision: Precision = "double"): NativeProblem {
  const { blocks, b, entries } = problem;
  const limbs = precision !== "double" && limbsOfData(problem);
  return { ...entries, blocks: nativeBlocks(blocks), m: b.length, b, ...limbs };
}

type NativePoint = Record<"X" | "y" | "Y", Float64Array[]>;

export function nativePoint(point: Point): NativePoint {
  const part = (name: keyof NativePoint) => limbsOf(point).map((limb) => limb[name]);
  return { X: part("X"), y: part("y"), Y: part("Y") };
}

/** Vector k has the entries from starts[k] up to starts[k + 1]. */
interface SparseVectors {
  starts: Int32Array;
  keys: Int32Array;
  values: Float64Array;
}

/** P = Σ weights[k] vₖ vₖᵀ, for independent vectors that are laid out as in `SparseVectors`. */
export type SquareRoot = Record<keyof SparseVectors | "weights", Float64Array>;

/** Vector `index` is the sum of coefficients[k] times vector indices[k], which ascend and are independent. */
export interface Dependency {
  index: number;
  indices: Float64Array;
  coefficients: Float64Array;
}

/** The first `own` rows are in no later clique. The others are in its parent, which is −1 at a root. */
export interface Clique {
  rows: Float64Array;
  own: number;
  parent: number;
}

/** Each entry that the data have in the block lies within a clique. Children precede their parents. */
export interface CliqueTree {
  block: number;
  cliques: Clique[];
  /** A factorisation that takes more than this would make the whole block the quicker. */
  flopsToSpare: number;
}

export interface Residuals {
  /** The limbs of ⟨C, X⟩ and of bᵀy, and their difference. */
  cost: Float64Array;
  gain: Float64Array;
  gap: number;
  /** ‖A(X) − τb‖ */
  primalResidual: number;
  /** ‖τC − Aᵀy − Y‖ */
  dualResidual: number;
  /** ⟨X, Y⟩ */
  complementarity: number;
  /** The norms of the terms that were summed, which rounding errors are proportional to. */
  primalTerms: number;
  dualTerms: number;
  gapTerms: number;
}

/** Rows are counted through all blocks. A coefficient is an entry of some Aᵢ, and not of C. */
export interface Survey {
  /** For each row: the first of those that entries join it to, or −1 if it has no entry. */
  leaders: Int32Array;
  hasDiagonal: Int32Array;
  /** The coefficients that it stores, and the largest that meets it. */
  rowTerms: Int32Array;
  rowSizes: Float64Array;
  /** For each matrix, C first: its largest entry, and its inner product with the identity. */
  matrixSizes: Float64Array;
  traces: Float64Array;
  /** For each block: how many Aᵢ touch it, with how many entries, and their largest (1 + |bᵢ|) / (1 + ‖Aᵢ‖). */
  slices: Int32Array;
  entries: Int32Array;
  demands: Float64Array;
  /** The size of the least coefficient, and the largest norm of any matrix's part in one block. */
  least: number;
  largestNorm: number;
}

/** A vector for each row, whose keys are the matrices that have an entry in it. */
export interface RowLists extends SparseVectors {
  /** The index of each of those entries in the problem. */
  entries: Int32Array;
  /** Each row's entry in C, whether or not that is listed. */
  constants: Float64Array;
}

export interface Folding {
  /** For each block, 1 if it is a real form. */
  isFolded: Int32Array;
  /** For each entry of such a block: its folded place, its sign there, and its earlier copy or −1. */
  row: Int32Array;
  column: Int32Array;
  sign: Int32Array;
  twin: Int32Array;
}

export interface NativeSetup {
  problem: NativeProblem;
  model: Model;
  direction: Direction;
  /** τ is 1 unless given, and κ is ⟨X, Y⟩ / nτ. */
  start: NativePoint & { tau?: number; kappa?: number };
  /** The `given…Residual` measures weigh rᵢ by its constraint's unit, and sᵢⱼ by both rows' units. */
  constraintUnits: Float64Array;
  rowUnits: Float64Array;
}

/** How the Newton system will be factored, which its pattern settles. */
export interface Analysis {
  isSparse: boolean;
  /** Of one factorisation. */
  flops: number;
  /** How many the system stores, and what else it takes. */
  numbers: number;
  indexBytes: number;
}

/** By columns, and not empty. A complex entry is two numbers. */
export interface DataMatrix {
  rows: number;
  columns: number;
  isComplex: boolean;
  numbers: Float64Array;
}

/** A routine of LAPACK and its job: V or N for eigenvectors or none, A or S for square or thin factors. */
export type Decomposition =
  /** The values ascending, and the vectors. */
  | ["hermitian", "V" | "N"]
  /** The values and the vectors. Of a pencil (A, B), the numerators, the vectors and the denominators. */
  | ["eigen" | "pencil", "V" | "N"]
  /** The values descending, U and Vᴴ. */
  | ["singular", "A" | "S" | "N"]
  /** Q, a matrix whose upper triangle is R, and the order of the columns. */
  | ["qr" | "pivoted qr", "A" | "S"]
  /** U and T of a complex matrix. */
  | ["schur", ""]
  /** A matrix whose upper triangle is R, and the first pivot that is not positive, or 0. */
  | ["cholesky", ""]
  /** A \ B, L and U in one matrix, and the row that each was swapped with. */
  | ["solve", ""];

/** Matrices are block-diagonal and packed, as in `Point`. The cones are those of X; see `dualBlocks`. */
interface Addon extends ConicCalls, FactorCalls {
  /** The units are those of `NativeSetup`. Hermitian blocks must be in real form. */
  Splitting: new (
    problem: NativeProblem,
    constraintUnits: Float64Array,
    rowUnits: Float64Array,
  ) => Splitting;
  /** While a distributed one lives, the other ranks must be in `serveWorkspace`. */
  Workspace: new (
    setup: NativeSetup,
    precision: Precision,
    analysis: Analysis,
    isDistributed?: boolean,
  ) => Workspace;
  joinCluster(handle: object): void;
  /** Rank 0 gives the bytes, and every rank gets them. */
  shareBytes(bytes?: Buffer): Buffer;
  /** Holds a share of the Schur matrix, until rank 0 disposes of its workspace. */
  serveWorkspace(setup: NativeSetup, analysis: Analysis): void;
  abortCluster(reason: string): void;
  /** It builds no pattern that would take more than `mostBytes`. */
  analyse(
    problem: NativeProblem,
    direction: Direction,
    precision: Precision,
    mostBytes: number,
  ): Analysis;
  /** Each block's eigenvalues in turn, ascending within a block. A quadratic cone has two. Further limbs follow. */
  eigenvalues(blocks: NativeBlocks, matrix: Numbers, precision?: Precision): Float64Array;
  /** max(0, −smallest eigenvalue), or ‖u‖ − t for a quadratic cone. Free blocks aside. */
  coneViolation(blocks: NativeBlocks, matrix: Numbers, precision?: Precision): number;
  /** Free blocks aside. */
  isDefinite(blocks: NativeBlocks, matrix: Numbers, precision: Precision): boolean;
  /** Null when the matrix is not positive definite. Free blocks come back as zeros. */
  invert(blocks: NativeBlocks, matrix: Float64Array): Float64Array | null;
  /** The nearest matrix in the cones. */
  project(blocks: NativeBlocks, matrix: Float64Array): Float64Array;
  /** Of a point (τ = 1) or a ray (τ = 0). */
  residuals(
    problem: NativeProblem,
    point: NativePoint,
    tau: 0 | 1,
    precision: Precision,
  ): Residuals;
  /**
   * Base-2 logarithms of the factors that equilibrate the problem: one for each matrix, C first;
   * one for each row; and half that of b. Null when it is better left alone.
   */
  balance(problem: NativeProblem, unitFree?: boolean): Float64Array | null;
  survey(problem: NativeProblem): Survey;
  rowLists(problem: NativeProblem, isWanted: Int32Array, listsCost: boolean): RowLists;
  fold(orders: Int32Array, entries: Entries): Folding;
  /**
   * As run/array-terms.ts, into room for every number. Gives how many terms there are, or −1 for an
   * index out of range. A number that is not finite is a TypeError.
   */
  gatherTerms(
    arrays: Record<"c" | "b" | "values" | "shares", Float64Array> &
      Record<"rows" | "columns" | "coordinates", Int32Array> &
      Record<"variables" | "length", number>,
    terms: NativeTerms,
  ): number;
  /** In a square picture of X with so many cells a side: 1 where C has an entry, and 2 more where some Aᵢ has. */
  reachedCells(problem: NativeProblem, size: number): Int32Array;
  /** Each entry's index in a packed matrix. */
  packedKeys(problem: NativeProblem): Int32Array;
  /** Each entry times its matrix's ρ, and its two rows' d or else its row's `onDiagonal`. */
  scaledValues(
    problem: NativeProblem,
    rho: Float64Array,
    d: Float64Array,
    onDiagonal: Float64Array,
  ): Float64Array;
  /** In place, by (matrix, block, row, column). */
  sortEntries(entries: Entries & { origin: Int32Array }): void;
  /**
   * The vectors that are, to rounding, combinations of the others. `repeatsFirst` quickly names
   * those that are ± an earlier one, which may itself be dependent.
   */
  dependencies(vectors: SparseVectors, repeatsFirst?: boolean): Dependency[];
  /** Of the matrix with these upper rows. Null unless it is positive semidefinite, but for rounding. */
  squareRoot(upper: SparseVectors): SquareRoot | null;
  /** For the semidefinite blocks that should be much quicker to solve by cliques than whole. */
  cliqueTrees(problem: NativeProblem, needsEigenvectors: boolean): CliqueTree[];
  /** Fills in the entries of a packed X that no clique covers, so that its determinant is greatest. */
  completeFromCliques(X: Float64Array, order: number, cliques: Clique[]): void;
  /**
   * `count` sets of weights for C and each Aᵢ, drawn at random among those whose sum is zero in the
   * free blocks. There are none if the equalities are dependent, or take more than `mostFlops` to solve.
   */
  sampleEqualities(problem: NativeProblem, count: number, mostFlops: number): Float64Array;
  decompose(...call: [...Decomposition, ...DataMatrix[]]): DataMatrix[];
  /** 0 means one thread for each core. */
  limitThreads(threads: number): void;
  /** Spares a short run most of its page faults. It changes malloc for the whole process. */
  reserveHeap(): void;
  /**
   * Between these two, long work throws an error with the code TIME_UP once the seconds have passed,
   * or CANCELLED once a stop has been asked for. `checkLimits` lets JavaScript's loops do the same.
   */
  watchLimits(seconds: number): void;
  ignoreLimits(): void;
  checkLimits(): void;
  /** From a second on, long work tells the listener its phase twice a second. It must not call back. */
  reportPhases(listener?: (phase: string) => void): void;
  /** Makes SIGINT, SIGTERM and SIGHUP ask for a stop, each if it has a listener already. */
  stopOnCtrlC(): void;
  /** Waits for a frame on standard input. An empty one asks for a stop, and the input's end ends the process. */
  nextFrame(): Buffer;
  isStopAsked(): boolean;
  /** Forgets a stop that was asked for before the latest frame. */
  forgetStop(): void;
  /** What each phase has cost on this thread since the last call. */
  takeProfile(): { name: string; seconds: number; flops: number }[];
  /** Measures the flops a second of a large matrix product. */
  productRate(): number;
}

let loaded: Addon | undefined;

export function addon(): Addon {
  return (loaded ??= load());
}

/** The addon has threads of its own. OpenBLAS's would start at once, and spin while they wait. */
function load(): Addon {
  const settings = ["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"].map((name) => ({
    name,
    setting: process.env[name],
  }));
  for (const { name } of settings) process.env[name] = "1";
  try {
    return loadBuild() as Addon;
  } finally {
    for (const { name, setting } of settings)
      if (setting === undefined) delete process.env[name];
      else process.env[name] = setting;
  }
}
