import type { BlockKind } from "../cones/kinds.ts";
import type { MatrixData } from "../formats/matrix-data.ts";
import type { Recipe } from "../generate/recipe.ts";
import type { Direction, Options } from "../problem/options.ts";
import type { Certificate, Iteration, Result } from "../problem/result.ts";
import type { StepChoice, StepFacts } from "../problem/rule.ts";
import type { StudyFile, StudyRun } from "../report/study/record.ts";

/** A scalar, a vector, the rows of a matrix, a list of blocks, or the two parts of a complex vector. */
export type Value = number | Value[] | { real: Value; imaginary: Value };

/** A solution under the names of its problem's format. */
export type Solution = Record<string, Value>;

/** The solution of a problem made from arrays. Any block but a semidefinite one is a vector. */
export interface PairSolution {
  X: (number[][] | number[])[];
  y: number[];
  Y: (number[][] | number[])[];
}

declare const solutionType: unique symbol;

/** A problem that was read and checked. It holds no native memory, and can be solved many times. */
export interface Problem<S = Solution> {
  readonly format: string;
  /** m, the number of constraints on X, as the solver poses the problem. */
  readonly constraints: number;
  readonly blocks: readonly { readonly kind: BlockKind; readonly order: number }[];
  /** Anything about the reading that could make an answer mislead. */
  readonly warnings: readonly string[];
  /** Exists only for the type checker. */
  readonly [solutionType]?: S;
}

export type { BlockKind };

/** One block's part of C and of each Aᵢ. */
export interface BlockArrays {
  /** By default, semidefinite for rows or entries, and diagonal for vectors. */
  kind?: BlockKind;
  /** Needed only when no matrix is given in full. */
  order?: number;
  /** α, for a power cone or its dual. */
  exponent?: number;
  C: MatrixData;
  A: readonly MatrixData[];
}

/** Minimise ⟨C, X⟩ with ⟨Aᵢ, X⟩ = bᵢ and X ⪰ 0, for one block or several. */
export type ProblemArrays = { b: ArrayLike<number> } & (
  BlockArrays | { blocks: readonly BlockArrays[] }
);

/** Lists have an item for each block: the rows of a matrix, or a vector. Eigenvalues ascend. */
export interface IterateArrays<Entry> {
  X: (Entry[][] | Entry[])[];
  Y: (Entry[][] | Entry[])[];
  y: Entry[];
  eigX: Entry[][];
  eigY: Entry[][];
}

/** (X, y, Y) / τ, with X and Y named as in the solution. */
export interface Iterate extends IterateArrays<number> {
  tau: number;
  kappa: number;
  /** With `allDigits`: the same in decimals, with every digit of the working precision. */
  digits?: IterateArrays<string>;
}

export type RuleFunction = (facts: StepFacts & { iterate: Iterate }) => StepChoice;

/** Chooses each predictor step of the paper's method. A plain function goes by its own name. */
export type Rule = RuleFunction | { name: string; choose: RuleFunction };

export interface SolveOptions extends Partial<Omit<Options, "step">> {
  step?: Options["step"] | Rule;
  /** As `onIteration`, with the iterate itself. */
  onIterate?: (iterate: Iterate, index: number, direction: Direction) => void;
  /** Whether iterates come with their `digits`. */
  allDigits?: boolean;
  /** Called with the start as row 0, and then after each iteration. The solver waits for it. */
  onIteration?: (row: Iteration, index: number, direction: Direction) => void;
  /** Ends the run within about a second, with the status `cancelled`. */
  signal?: AbortSignal;
  /** Whether the run is drawn in Conewalk's window. By default, what CONEWALK_WATCH says. */
  watch?: boolean;
  /** Whether the answer comes with an exact `certificate`. */
  certificate?: boolean;
}

export interface CompareOptions extends Omit<SolveOptions, "direction"> {
  /** By default, just `method`. */
  methods?: readonly Options["method"][];
  /** All four by default, unless `methods` are given. */
  directions?: readonly Direction[];
  /** Each is run in each direction. By default, just `step`. */
  steps?: readonly (Options["step"] | Rule)[];
}

export interface Answer<S = Solution> extends Result {
  /** The solution, the certificate of infeasibility, or else the best iterate. */
  solution: S;
  /** If it was asked for. As JSON, it is the file that `--certificate` writes. */
  certificate?: Certificate;
}

/** X, Y ⪰ 0 with XY = 0 and ⟨A[i], X⟩ + ⟨B[i], Y⟩ = q[i], for n(n + 1)/2 values of i. */
export interface SdlcpArrays {
  /** n. The length of q gives it too. */
  order?: number;
  A: readonly MatrixData[];
  B: readonly MatrixData[];
  q: ArrayLike<number>;
}

export interface SdlcpSolution {
  X: number[][];
  Y: number[][];
}

/** The options of `conewalk generate`, but that the draw is generic by default. */
export type GeneratorRecipe = Partial<Recipe>;

/** What a study's file holds. Here a `step` may be a `Rule` too. */
export type StudyDefinition = Omit<StudyFile, "formatVersion"> & { formatVersion?: 1 };

export interface StudyOptions {
  /** Called as each run ends, and again when a timed study has repeated it. */
  onRun?: (run: StudyRun, done: number, total: number) => void;
  /** Gives up the runs that are under way. */
  signal?: AbortSignal;
  /** How many runs go on at once. By default, one for each core. */
  jobs?: number;
  /** The file that keeps finished runs. By default a study's file has one beside it, and an object none. */
  journal?: string | false;
  /** Whether the runs in the journal are forgotten first. */
  fresh?: boolean;
  /** What an object's paths are relative to. By default, the working folder. */
  folder?: string;
}
