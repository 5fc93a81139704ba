import { Decimal } from "../../problem/decimal.ts";
import { written } from "../../problem/exact.ts";
import { feasibilityKind, isHomogeneous, withoutB, withoutC } from "../../problem/feasibility.ts";
import type { Point } from "../../problem/point.ts";
import { errorScales, type Problem } from "../../problem/problem.ts";
import { valueAt } from "./affine.ts";
import { Face, facesNear, type Obstacle, type Witness } from "./face.ts";
import { asPrinted } from "./numbers.ts";
import { diagonalOf, type Side, type SideName, sideOf } from "./side.ts";
import { tighten } from "./tighten.ts";

// Where to look for a witness. Nothing here needs to be right for a proof to hold.

/** A solver, which is not trusted. Undefined when there is no time for it. */
export type Resolve = (
  problem: Problem,
  tolerance: number,
) => Promise<{ point: Point; isRay: boolean } | undefined>;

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
  /** Why the last attempt failed. */
  obstacle?: Obstacle | "interior" | "unsolved" | "gain";
}

const TIGHTENINGS = 3;
/** The shares of an inner point to mix into one on the boundary. */
const BLENDS = [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2];

export function findRay({ problem, exact }: Subject, name: SideName): Finding {
  const side = sideOf(problem, name, 0);
  let obstacle: Finding["obstacle"];
  const faces = function* () {
    yield new Face(side);
    yield* facesNear(side, exact[name]);
  };
  for (const face of faces()) {
    const found = face.witnessNear(exact[name]);
    if (typeof found !== "string" && found.value.sign === (name === "X" ? -1 : 1))
      return { witness: { ...found, source: "given" }, isStrict: found.isStrict };
    obstacle ??= typeof found === "string" ? found : "gain";
  }
  return { isStrict: false, obstacle };
}

export function findFeasible(subject: Subject, name: SideName): Promise<Finding> {
  const isFine = subject.point.tails !== undefined;
  return new Search(subject, { ...sideOf(subject.problem, name, 1), isFine }).run();
}

class Search {
  private readonly finding: Finding = { isStrict: false };
  private readonly whole: Face;
  private readonly given: Decimal[];

  constructor(
    private readonly subject: Subject,
    private readonly side: Side,
  ) {
    this.whole = new Face(side);
    this.given = subject.exact[side.name];
  }

  async run(): Promise<Finding> {
    const { finding, whole, given, side, subject } = this;
    this.attempt(whole, given, "given");
    if (side.name === "y")
      finding.isGivenInside = side.equations.length > 0 ? whole.isInside(given) : finding.isStrict;
    // With b = 0 or C = 0, zero is feasible for one side and the question is about the other.
    const kind = feasibilityKind(subject.problem);
    const isAside = kind === (side.name === "X" ? "b = 0" : "C = 0");
    if (isAside || isHomogeneous(subject.problem))
      this.attempt(whole, new Array<Decimal>(given.length).fill(Decimal.ZERO), "zero");
    if (isAside || finding.obstacle === "size") return finding;
    if (!finding.isStrict && finding.obstacle !== "equations") await this.tryTightened();
    if (finding.witness) return finding;

    const { obstacle } = finding;
    if (!(await this.tryBlends()))
      for (const face of facesNear(side, given)) if (this.attempt(face, given, "given")) break;
    return { ...finding, obstacle };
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

  /** Without an objective, a solver ends well inside the feasible set, which shows its face. */
  private async tryBlends(): Promise<boolean> {
    const { problem, resolve } = this.subject;
    const { side, given } = this;
    const answer = await resolve?.((side.name === "X" ? withoutC : withoutB)(problem), 1e-10);
    if (!answer || answer.isRay) return false;
    const inner = written(answer.point, side.name);
    const blend = (share: Decimal) => given.map((v, k) => v.plus(share.times(inner[k].minus(v))));
    for (const face of [this.whole, ...facesNear(side, inner)])
      if (this.attempt(face, inner, "resolved")) {
        BLENDS.some((share) => this.attempt(face, blend(asPrinted(share)), "resolved"));
        return true;
      }
    return false;
  }
}
