import { degree } from "../../../cones/kinds.ts";
import { addon, nativeBlocks } from "../../../native/addon.ts";
import { openWorkspace, readPoint } from "../../../native/open-workspace.ts";
import { isBreakdown, type Workspace } from "../../../native/workspace.ts";
import { type FeasibilityKind, withoutB, withoutC } from "../../../problem/feasibility.ts";
import { products } from "../../../problem/operators.ts";
import type { Precision } from "../../../problem/options.ts";
import {
  dot,
  fromLimbs,
  limbsOf,
  Packing,
  type Point,
  scaleInPlace,
  zeroPoint,
} from "../../../problem/point.ts";
import { type Problem } from "../../../problem/problem.ts";
import type { Journal } from "../../journal.ts";
import { Mehrotra } from "../methods/mehrotra.ts";
import { ResidualScaling } from "../state.ts";

/** Has neither field when the search was cut short. */
export interface StartSearch {
  start?: Point;
  /** Shows that there is no such start: X for C = 0, and y for b = 0. */
  recession?: { point: Point; residual: number };
}

/** A full step then keeps at least half of the matrix, which makes it safely positive definite. */
const SAFE_BOUND = 2;
/** The search gives up once μ, which starts at 1, is this small. */
const SMALLEST_MU = 1e-10;
const MOST_ITERATIONS = 60;

/**
 * The auxiliary run of Remark 2.2, on the pair with b = 0 and C = 0. For a problem with C = 0 it
 * seeks Y = −Aᵀy ≻ 0, and for one with b = 0 it seeks X ≻ 0 with A(X) = 0. Either that side has an
 * interior, or the other side converges to a nonzero solution, which is a direction of recession.
 */
export async function findFeasibleStart(
  problem: Problem,
  kind: FeasibilityKind,
  precision: Precision,
  journal: Journal,
): Promise<StartSearch> {
  const pair = withoutB(withoutC(problem));
  const packing = new Packing(problem.blocks);
  const start = { ...zeroPoint(problem), X: packing.identity(1), Y: packing.identity(1) };
  // Equal step lengths lead to the solution of greatest rank.
  const method = new Mehrotra(true);
  const scaling = new ResidualScaling({ original: pair, problem: pair });
  const workspace = openWorkspace({
    problem: pair,
    model: "fixed-tau",
    direction: "hkm",
    precision,
    start,
  });
  const [wanted, opposite] =
    kind === "C = 0" ? (["dual", "primal"] as const) : (["primal", "dual"] as const);
  try {
    let { report } = method.begin();
    for (let k = 0, reached, previous; k < MOST_ITERATIONS; k++) {
      const state = scaling.assess(workspace.measure(), 0);
      journal.record({ ...scaling.rowOf(state, previous, report), precision }, () =>
        readPoint(workspace),
      );
      if (reached === wanted) return { start: onCentralPath(problem, kind, readPoint(workspace)) };
      if (reached || state.mu < SMALLEST_MU) break;
      if (await journal.interruption()) return {};
      workspace.factor();
      reached = stepToFeasibility(workspace, [wanted, opposite]);
      report = reached
        ? { alpha: 1, shortfall: 0 }
        : method.stepFromFactors(workspace, state).report;
      previous = state;
    }
    return recessionOf(workspace, kind);
  } catch (error) {
    if (!isBreakdown(error)) throw error;
    return recessionOf(workspace, kind);
  } finally {
    workspace.dispose();
  }
}

type Side = "primal" | "dual";

/** Takes the full predictor step on the first side where that is safe. */
function stepToFeasibility(workspace: Workspace, sides: Side[]): Side | undefined {
  workspace.findStep({
    target: 0,
    primalShare: 1,
    dualShare: 1,
    secondOrder: false,
    allowedError: 0,
  });
  const bounds = workspace.stepBounds(SAFE_BOUND, 0.05);
  const side = sides.find((name) => bounds[name] >= SAFE_BOUND);
  if (!side || workspace.move(side === "primal" ? 0 : 1, side === "dual" ? 0 : 1)) return side;
  // A refused move overwrites the factors.
  workspace.factor();
  return undefined;
}

function recessionOf(workspace: Workspace, kind: FeasibilityKind): StartSearch {
  const { primalResidual, dualResidual, traceX, traceY } = workspace.measure();
  const residual = kind === "C = 0" ? primalResidual / traceX : dualResidual / traceY;
  return { recession: { point: readPoint(workspace), residual } };
}

/**
 * Remark 4.2: with X₀Y₀ = μ₀I and τ₀κ₀ = μ₀ the start lies exactly on the central path. Every
 * solution has the same inner product with the feasible matrix, and that gives μ₀ its size.
 */
export function onCentralPath(
  problem: Problem,
  kind: FeasibilityKind,
  found: Point,
): Point | undefined {
  const product = kind === "C = 0" ? -dot(problem.b, found.y) : products(problem, found.X).cost;
  const natural = product > 0 ? product / degree(problem.blocks) : 1;
  const shrink = 2 ** -Math.max(0, Math.round(Math.log2(natural)));
  const inverse = addon().invert(
    nativeBlocks(problem.blocks),
    kind === "C = 0" ? found.Y : found.X,
  );
  if (!inverse) return undefined;
  scaleInPlace(inverse, natural);
  return fromLimbs(
    limbsOf(found).map(({ X, y, Y }, limb) => {
      const partner = limb === 0 ? inverse : new Float64Array(inverse.length);
      return kind === "C = 0"
        ? { X: partner, y: scaleInPlace(y, shrink), Y: scaleInPlace(Y, shrink) }
        : { X: scaleInPlace(X, shrink), y: y.fill(0), Y: partner };
    }),
  );
}
