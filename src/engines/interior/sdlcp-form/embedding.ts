import { allows, isInequalities, isMatrix, kindOf } from "../../../cones/kinds.ts";
import { addon, nativeBlocks } from "../../../native/addon.ts";
import { openWorkspace, type WorkspaceSetup } from "../../../native/open-workspace.ts";
import type { Measures, Workspace } from "../../../native/workspace.ts";
import { InputError } from "../../../problem/input-error.ts";
import { products, slack } from "../../../problem/operators.ts";
import { dot, Packing, type Point, scaleInPlace } from "../../../problem/point.ts";
import { type Problem, totalOrder } from "../../../problem/problem.ts";
import {
  asCoefficients,
  asProblem,
  LARGEST_SDLCP_ORDER,
  type Sdlcp,
  squarePacking,
} from "../../../problem/sdlcp.ts";
import { checkAssumptions } from "./assumptions.ts";
import { nullSpace } from "./null-space.ts";

/** The homogeneous model as an SDLCP in X¹ = diag(X, τ) and Y¹ = diag(Y, κ): (25)–(27). */
export class Embedding {
  readonly packing: Packing;
  readonly n: number;
  /** Where each packed entry of X lies in X¹, and last where τ does. */
  private readonly places: number[] = [];
  private readonly C: Float64Array;
  private readonly A: Float64Array[];
  private readonly inverseGram: Float64Array | null;

  constructor(private readonly problem: Problem) {
    const { blocks, b } = problem;
    this.n = totalOrder(blocks);
    if (this.n >= LARGEST_SDLCP_ORDER)
      throw new InputError(
        `the sdlcp form is dense, and limited to n = ${LARGEST_SDLCP_ORDER - 1}; this problem has n = ${this.n}`,
      );
    const other = blocks.find((block) => !isMatrix(block) && !isInequalities(block));
    if (other)
      throw new InputError(
        `the sdlcp form cannot hold ${kindOf(other).title}${allows(other, "arrows") ? "; convert the problem to SDPA first" : ""}`,
      );
    this.packing = new Packing(blocks);
    const large = squarePacking(this.n + 1);
    this.packing.forEach((_, block, row, column) => {
      const first = totalOrder(blocks.slice(0, block));
      this.places.push(large.index(0, first + row, first + column));
    });
    this.places.push(large.length - 1);
    this.C = slack(
      problem,
      1,
      b.map(() => 0),
    );
    this.A = Array.from(b, (_, i) =>
      slack(
        problem,
        0,
        b.map((_, k) => (k === i ? -1 : 0)),
      ),
    );

    const gramPacking = squarePacking(Math.max(1, b.length));
    const gram = gramPacking.identity(1);
    if (b.length > 0)
      gramPacking.forEach(
        (index, _, i, j) => (gram[index] = this.packing.inner(this.A[i], this.A[j])),
      );
    this.inverseGram = addon().invert(nativeBlocks(gramPacking.blocks), gram);
  }

  /** The paper has C = 0. Otherwise (Y − τC, κ + ⟨C, X⟩) takes the place of (Y, κ) in (21). */
  sdlcp(): Sdlcp {
    const { packing, C, problem } = this;
    const length = squarePacking(this.n + 1).length;
    const equations: [A: Float64Array, B: Float64Array][] = this.A.map((A, i) => [
      this.embed(A, -problem.b[i]),
      new Float64Array(length),
    ]);
    for (let index = 0; index < length; index++)
      if (!this.places.includes(index))
        equations.push([
          new Float64Array(length).fill(0.5, index, index + 1),
          new Float64Array(length),
        ]);
    const rows = this.A.map((A, i) =>
      Float64Array.of(...asCoefficients(packing, A), -problem.b[i]),
    );
    for (const vector of nullSpace(rows, packing.length + 1)) {
      const [B, d] = [vector.subarray(0, -1), vector[packing.length]];
      equations.push([
        this.embed(
          C.map((value) => d * value),
          -packing.inner(B, C),
        ),
        this.embed(B, d),
      ]);
    }
    if (equations.length !== length || !this.inverseGram)
      throw new InputError(
        "the sdlcp form needs linearly independent constraints, as in Assumption 2.1(b)",
      );
    return {
      order: this.n + 1,
      A: equations.map(([A]) => A),
      B: equations.map(([, B]) => B),
      q: new Float64Array(length),
    };
  }

  embed(matrix: Float64Array, corner: number): Float64Array {
    const large = new Float64Array(squarePacking(this.n + 1).length);
    this.places.forEach((place, k) => (large[place] = k < matrix.length ? matrix[k] : corner));
    return large;
  }

  /** The SDLCP has no y, so this takes the one that best fits Aᵀy + Y = τC. */
  extract(large: Point): Point & { tau: number; kappa: number } {
    const [X, Y] = [large.X, large.Y].map((matrix) =>
      Float64Array.from(this.places, (place) => matrix[place]),
    );
    const [tau, kappa] = [X[X.length - 1], Y[Y.length - 1]];
    const wanted = this.C.map((value, k) => tau * value - Y[k]);
    const fit = this.A.map((A) => this.packing.inner(A, wanted));
    const gramPacking = squarePacking(fit.length);
    const entry = (i: number, j: number) =>
      this.inverseGram?.[gramPacking.symmetricIndex(0, i, j)] ?? 0;
    const y = Float64Array.from(fit, (_, i) =>
      fit.reduce((sum, value, j) => sum + entry(i, j) * value, 0),
    );
    return { X: X.slice(0, -1), y, Y: Y.slice(0, -1), tau, kappa };
  }
}

/** A workspace that looks like the homogeneous model's, and solves (36)–(37) underneath. */
export function openEmbedding(setup: WorkspaceSetup): Workspace {
  const { problem, start, direction, precision } = setup;
  const embedding = new Embedding(problem);
  const sdlcp = embedding.sdlcp();
  checkAssumptions(sdlcp);
  const { tau = 1, kappa = embedding.packing.inner(start.X, start.Y) / embedding.n / tau } = start;
  const inner = openWorkspace({
    ...{ problem: asProblem(sdlcp), model: "sdlcp", direction, precision },
    start: {
      X: embedding.embed(start.X, tau),
      y: new Float64Array(2 * sdlcp.q.length),
      Y: embedding.embed(start.Y, kappa),
    },
  });
  const current = () => embedding.extract(inner.read(false)[0]);

  return {
    measure: () => measureInSdp(setup, current(), inner.measure().mu),
    read(overTau) {
      const { X, y, Y, tau } = current();
      for (const part of [X, y, Y]) scaleInPlace(part, overTau ? 1 / tau : 1);
      return [{ X, y, Y }];
    },
    centrality: () => inner.centrality(),
    factor: () => inner.factor(),
    findStep: (request) => inner.findStep(request),
    correctionCost: () => inner.correctionCost(),
    findCorrection: (request) => inner.findCorrection(request),
    addCorrection: (primal, dual) => inner.addCorrection(primal, dual),
    refineStep: (allowed) => inner.refineStep(allowed),
    stepBounds: (cap, accuracy) => inner.stepBounds(cap, accuracy),
    muAfter: (primal, dual) => inner.muAfter(primal, dual),
    deviation: () => inner.deviation(),
    move: (primal, dual) => inner.move(primal, dual),
    keep: () => inner.keep(),
    restore: () => inner.restore(),
    rest: () => inner.rest(),
    dispose: () => inner.dispose(),
  };
}

function measureInSdp(
  { problem, constraintUnits, rowUnits }: WorkspaceSetup,
  { X, y, Y, tau, kappa }: ReturnType<Embedding["extract"]>,
  mu: number,
): Measures {
  const packing = new Packing(problem.blocks);
  const { cost, AX } = products(problem, X);
  const primalNorm = (t: number, units?: Float64Array) =>
    Math.hypot(...AX.map((value, i) => (value - t * problem.b[i]) * (units?.[i] ?? 1)));
  const dualNorm = (t: number, units?: Float64Array) => {
    const s = slack(problem, t, y).map((value, k) => value - Y[k]);
    if (units)
      packing.forEach((index, block, i, j) => {
        const first = totalOrder(problem.blocks.slice(0, block));
        s[index] *= units[first + i] * units[first + j];
      });
    return Math.sqrt(packing.inner(s, s));
  };
  const trace = (matrix: Float64Array) => dot(matrix, packing.identity(1));
  return {
    ...{ mu, tau, kappa, complementarity: packing.inner(X, Y), traceX: trace(X), traceY: trace(Y) },
    ...{ primalValue: cost, dualValue: dot(problem.b, y), valueGap: cost - dot(problem.b, y) },
    ...{
      primalResidual: primalNorm(tau),
      givenPrimalResidual: primalNorm(tau, constraintUnits),
      primalRayResidual: primalNorm(0),
    },
    ...{
      dualResidual: dualNorm(tau),
      givenDualResidual: dualNorm(tau, rowUnits),
      dualRayResidual: dualNorm(0),
    },
    freeNorm: 0,
    multiplierNorm: Math.hypot(...y),
  };
}
