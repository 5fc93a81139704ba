import { Decimal } from "../../problem/decimal.ts";
import { written } from "../../problem/exact.ts";
import { valueAt } from "./affine.ts";
import { Face, type Witness } from "./face.ts";
import { facesAt } from "./kernels.ts";
import {
  accurateOptimum,
  findFeasible,
  type Finding,
  findRay,
  isAside,
  type Subject,
} from "./search.ts";
import { type SideName, sideOf } from "./side.ts";

// Witnesses that can be written down, in as few digits as will do.

/** Places below a point's largest number. */
const DIGITS = [1, 2, 4, 6, 9, 12, 15, 18, 22, 27, 33, 40, 50, 64];
/** A bound gives up about ten tolerances to get inside the cones, so the search aims that much higher. */
const MARGIN = 10;

/** On the face of the optima if that is rational, and otherwise within the tolerance of it. */
export async function findExactFeasible(subject: Subject, name: SideName): Promise<Finding> {
  const side = { ...sideOf(subject.problem, name, 1), isFine: true };
  if (isAside(subject.problem, name)) {
    const zero = new Face(side).witnessNear(subject.exact[name].map(() => Decimal.ZERO));
    if (typeof zero !== "string")
      return { witness: { ...zero, source: "zero" }, isStrict: zero.isStrict };
  }

  const optimum = await accurateOptimum(subject);
  const point = optimum ? written(optimum.point, name) : [];
  let isIrrational = false;
  for (const face of optimum ? facesAt(side, point, optimum.error) : []) {
    isIrrational ||= face === "irrational";
    const best = face !== "irrational" && face.exactWitnessNear(point);
    if (!best || typeof best === "string") continue;
    // The objective is constant on the face of the optima, and on no larger one.
    const simplest = shortened(best.face, point, ({ value }) => value.minus(best.value).sign === 0);
    if (simplest)
      return {
        witness: { ...simplest, source: "resolved" },
        isStrict: simplest.isStrict,
        isOnOptimalFace: true,
      };
  }

  // A point that is nearer the boundary than it need be takes more digits to write down.
  const [accurate, given] = [point, subject.exact[name]].map(
    (v) => v.length && valueAt(side.objective, v).toNumber(),
  );
  const isOff = Math.abs(accurate - given) > subject.tolerance * (1 + Math.abs(given));
  const start =
    optimum && isOff ? { point: optimum.point, exact: { ...subject.exact, [name]: point } } : {};
  const aimed = { ...subject, ...start, tolerance: subject.tolerance / MARGIN };
  const [finding] = await findFeasible(aimed, [name]);
  const allowed = aimed.tolerance * (1 + Math.abs(finding.witness?.value.toNumber() ?? 0));
  const exact = writtenDown(
    finding,
    (near, { value }) => Math.abs(value.minus(near.value).toNumber()) <= allowed,
  );
  return { ...exact, isIrrational: exact.witness ? isIrrational : finding.isIrrational };
}

export function findExactRay(subject: Subject, name: SideName): Finding {
  return writtenDown(findRay(subject, name), (near, { value }) => value.sign === near.value.sign);
}

function writtenDown(
  finding: Finding,
  isAsGood: (near: Witness, exact: Witness) => boolean,
): Finding {
  const { witness: near } = finding;
  if (!near) return finding;
  const short = shortened(near.face, near.centre, (exact) => isAsGood(near, exact));
  const exact = short ?? (near.isAtCentre ? near : undefined);
  if (!exact) return { isStrict: false, obstacle: "unwritten" };
  return { ...finding, witness: { ...exact, source: "resolved" }, isStrict: exact.isStrict };
}

function shortened(face: Face, point: readonly Decimal[], isAsGood: (found: Witness) => boolean) {
  const largest = point.reduce((most, value) => Math.max(most, Math.abs(value.toNumber())), 0);
  const top = Math.ceil(Math.log10(Math.min(largest, Number.MAX_VALUE) || 1));
  for (const digits of DIGITS) {
    const found = face.exactWitnessNear(
      point.map((value) => (value.sign ? value.rounded(top - digits) : Decimal.ZERO)),
    );
    if (found === "equations") break;
    if (typeof found !== "string" && isAsGood(found)) return found;
  }
  return undefined;
}
