import { isMatrix } from "../../cones/kinds.ts";
import { Decimal } from "../../problem/decimal.ts";
import { written } from "../../problem/exact.ts";
import { feasibilityKind, isHomogeneous, withoutB, withoutC } from "../../problem/feasibility.ts";
import type { Point } from "../../problem/point.ts";
import { errorScales, type Problem } from "../../problem/problem.ts";
import { valueAt } from "./affine.ts";
import { isTimeUp } from "./effort.ts";
import { Face, facesNear, type Obstacle, type Witness } from "./face.ts";
import { facesAt } from "./kernels.ts";
import { diagonalOf, type Side, type SideName, sideOf } from "./side.ts";
import { tighten } from "./tighten.ts";

// Where to look for a witness. Nothing here needs to be right for a proof to hold.

/** A solver, which is not trusted. Undefined when there is no time for it, or when an optional solve would be dear. */
export type Resolve = (
  problem: Problem,
  tolerance: number,
  isOptional?: boolean,
) => Promise<Resolved | undefined>;

export interface Resolved {
  point: Point;
  isRay: boolean;
  error: number;
}

/** What is to be proven. */
export interface Subject {
  problem: Problem;
  point: Point;
  /** The point's numbers as they are written. */
  exact: Record<SideName, Decimal[]>;
  /** The accuracy that was asked for, which the bounds should come near. */
  tolerance: number;
  resolve?: Resolve;
}

export interface Finding {
  /** The best that was found, and where. */
  witness?: Witness & { source: "given" | "zero" | "resolved" };
  isStrict: boolean;
  /** Whether the given point itself meets the inequalities strictly. Asked only of y. */
  isGivenInside?: boolean;
  /** Whether a face was met in whose kernel no fractions could be recognised. */
  isIrrational?: boolean;
  /** Whether the witness lies on the face of the optima. */
  isOnOptimalFace?: boolean;
  /** Why the last attempt failed. */
  obstacle?: Obstacle | "interior" | "unsolved" | "gain" | "unwritten" | "time";
}

const TIGHTENINGS = 3;
/** What each precision can reach, for the solves that show a face. */
const ACCURACIES = [1e-10, 1e-20, 1e-45];
/** A bound that is this many tolerances from the given point's objective is worth improving. */
const LOOSE = 100;
/** About what a ray's errors are. */
const RAY_ACCURACY = 1e-12;

export function findRay({ problem, exact }: Subject, name: SideName): Finding {
  const side = sideOf(problem, name, 0);
  let obstacle: Finding["obstacle"];
  for (const face of guessFaces(side, new Face(side), exact[name], RAY_ACCURACY)) {
    if (face === "irrational") continue;
    const found = face.witnessNear(exact[name]);
    if (typeof found !== "string" && found.value.sign === (name === "X" ? -1 : 1))
      return { witness: { ...found, source: "given" }, isStrict: found.isStrict };
    obstacle ??= typeof found === "string" ? found : "gain";
  }
  return { isStrict: false, obstacle };
}

/** Each side's own point is tried before anything dearer, so that a time limit spares what is cheap. */
export async function findFeasible(subject: Subject, names: SideName[]): Promise<Finding[]> {
  const isFine = subject.point.tails !== undefined;
  const searches = names.map(
    (name) => new Search(subject, { ...sideOf(subject.problem, name, 1), isFine }),
  );
  const open = new Set(searches);
  try {
    for (const search of searches) search.tryGiven();
    for (const search of searches) {
      await search.goFurther();
      open.delete(search);
    }
  } catch (error) {
    if (!isTimeUp(error) || searches.every(({ finding }) => !finding.witness)) throw error;
    for (const { finding } of open)
      Object.assign(finding, { obstacle: "time", isIrrational: false });
  }
  return searches.map(({ finding }) => finding);
}

/** With b = 0 or C = 0, zero is feasible for one side and the question is about the other. */
export function isAside(problem: Problem, name: SideName): boolean {
  return feasibilityKind(problem) === (name === "X" ? "b = 0" : "C = 0");
}

/** The faces that a point may be meant to lie on, the cheapest to try first. */
function* guessFaces(side: Side, whole: Face, point: Decimal[], accuracy: number) {
  yield whole;
  yield* facesNear(side, point);
  yield* facesAt(side, point, accuracy);
}

function hasZeroMatrixRow({ packing }: Side, X: Decimal[]): boolean {
  return packing.blocks.some(
    ({ kind, order }, block) =>
      isMatrix({ kind }) &&
      order > 1 &&
      Array.from({ length: order }, (_, i) => X[packing.index(block, i, i)].sign).includes(0),
  );
}

class Search {
  readonly finding: Finding = { isStrict: false };
  private readonly whole: Face;
  private readonly given: Decimal[];

  constructor(
    private readonly subject: Subject,
    private readonly side: Side,
  ) {
    this.whole = new Face(side);
    this.given = subject.exact[side.name];
  }

  tryGiven(): void {
    const { finding, whole, given, side, subject } = this;
    this.attempt(whole, given, "given");
    if (side.name === "y")
      finding.isGivenInside = side.equations.length > 0 ? whole.isInside(given) : finding.isStrict;
    if (isAside(subject.problem, side.name) || isHomogeneous(subject.problem))
      this.attempt(whole, new Array<Decimal>(given.length).fill(Decimal.ZERO), "zero");
  }

  async goFurther(): Promise<void> {
    const { finding, whole, given, side, subject } = this;
    if (isAside(subject.problem, side.name) || finding.obstacle === "size") return;
    // A matrix's rows that are exactly zero show a face, which a margin would hide from presolve and not remove.
    const hasZeroRow = side.name === "X" && hasZeroMatrixRow(side, given);
    if (!finding.isStrict && finding.obstacle !== "equations" && !hasZeroRow)
      await this.tryTightened();
    if (finding.witness && this.isTight(finding.witness) && (finding.isStrict || !hasZeroRow))
      return;

    const { obstacle } = finding;
    await this.tryInsideFace();
    for (const face of finding.witness ? [] : this.facesFor(given, subject.tolerance))
      if (face !== whole && this.attempt(face, given, "given")) break;
    finding.obstacle = obstacle;
  }

  private attempt(face: Face, point: Decimal[], source: "given" | "zero" | "resolved"): boolean {
    const { finding, side } = this;
    const found = face.witnessNear(point);
    if (typeof found === "string") {
      finding.obstacle = found;
      return false;
    }
    finding.isStrict ||= found.isStrict;
    const better = side.name === "X" ? -1 : 1;
    if (!finding.witness || found.value.minus(finding.witness.value).sign === better)
      finding.witness = { ...found, source };
    return true;
  }

  /** A margin of εI costs the objective about ε times the trace of the other side's matrix. */
  private async tryTightened(): Promise<void> {
    const { problem, point, tolerance, resolve } = this.subject;
    const { name, packing, objective } = this.side;
    const share = Math.min(Math.max(10 * tolerance, point.tails ? 1e-48 : 1e-12), 1e-6);
    const budget = share * (1 + Math.abs(valueAt(objective, this.given).toNumber()));
    const other = name === "X" ? point.Y : point.X;
    const trace = diagonalOf(packing).reduce((sum, k) => sum + Math.abs(other[k]), 0);
    const scale = errorScales(problem)[name === "X" ? "b" : "C"];
    let epsilon = Math.min(budget / trace, 1e-4 * scale);
    let wasInfeasible = false;
    for (let count = 0; count < TIGHTENINGS && epsilon > 0; count++) {
      const tightened = tighten(problem, name, Decimal.parse(epsilon.toExponential(1)));
      const accuracy = Math.min(share / 10, (0.01 * epsilon) / scale) / 100 ** count;
      const answer = await resolve?.(tightened.problem, Math.max(accuracy, 1e-54));
      if (!answer) return void (this.finding.obstacle = "unsolved");
      if (answer.isRay) {
        this.finding.obstacle = "interior";
        if (wasInfeasible) return;
        wasInfeasible = true;
      } else this.attempt(this.whole, tightened.restore(written(answer.point, name)), "resolved");
      if (this.finding.isStrict) return;
      epsilon *= answer.isRay ? 1e-5 : 30;
    }
  }

  private isTight({ value }: Witness): boolean {
    const reached = valueAt(this.side.objective, this.given);
    const loss = (this.side.name === "X" ? 1 : -1) * value.minus(reached).toNumber();
    return loss <= LOOSE * this.subject.tolerance * (1 + Math.abs(reached.toNumber()));
  }

  /** Without an objective, a solver ends well inside the feasible set, which shows its face. */
  private async tryInsideFace(): Promise<void> {
    const { side, subject } = this;
    const aimless = (side.name === "X" ? withoutC : withoutB)(subject.problem);
    for (const tolerance of ACCURACIES) {
      const answer = await subject.resolve?.(aimless, tolerance, tolerance < ACCURACIES[0]);
      if (!answer || answer.isRay) return;
      const inner = written(answer.point, side.name);
      for (const face of this.facesFor(inner, Math.max(answer.error, tolerance))) {
        if (!this.attempt(face, inner, "resolved")) continue;
        if (this.tryBlends(face, this.given, inner)) return;
        const optimum = await accurateOptimum(subject);
        if (optimum) this.tryBlends(face, written(optimum.point, side.name), inner);
        return;
      }
    }
  }

  private *facesFor(point: Decimal[], accuracy: number): Generator<Face> {
    for (const face of guessFaces(this.side, this.whole, point, accuracy))
      if (face === "irrational") this.finding.isIrrational = true;
      else yield face;
  }

  /** Mixes ever more of an inner point into an optimal one, and says whether a tight bound came of it. */
  private tryBlends(face: Face, optimal: Decimal[], inner: Decimal[]): boolean {
    const [best, worse] = [optimal, inner].map((v) => valueAt(this.side.objective, v).toNumber());
    const affordable = (this.subject.tolerance * (1 + Math.abs(best))) / Math.abs(worse - best);
    const first = Math.floor(Math.log10(Math.max(affordable, 1e-60)));
    for (let place = first; place < 0; place += Math.ceil((1 + place - first) / 3)) {
      const share = new Decimal(1n, place);
      const blend = optimal.map((v, k) => v.plus(share.times(inner[k].minus(v))));
      if (this.attempt(face, blend, "resolved")) break;
    }
    return this.isTight(this.finding.witness!);
  }
}

const optima = new WeakMap<Resolve, Promise<Resolved | undefined>>();

/** The solution with as many digits as are affordable. Each proof has its own solver, so both sides share this. */
export function accurateOptimum(subject: Subject): Promise<Resolved | undefined> {
  const solving = async () => {
    for (const tolerance of ACCURACIES.slice(1).reverse()) {
      const answer = await subject.resolve?.(subject.problem, tolerance, true);
      if (answer)
        return answer.isRay ? undefined : { ...answer, error: Math.max(answer.error, tolerance) };
    }
    return undefined;
  };
  const { resolve } = subject;
  if (!resolve) return Promise.resolve(undefined);
  return optima.get(resolve) ?? optima.set(resolve, solving()).get(resolve)!;
}
