import { type Convention, fileObjective, inFileOrder } from "../../problem/convention.ts";
import { Decimal } from "../../problem/decimal.ts";
import { decimalText } from "../../problem/digits.ts";
import { feasibilityKind } from "../../problem/feasibility.ts";
import { products } from "../../problem/operators.ts";
import { dot } from "../../problem/point.ts";
import type { Proof } from "../../problem/result.ts";
import type { Ray } from "../rays.ts";
import { magnitude, roundOutward } from "./numbers.ts";
import { findFeasible, type Finding, findRay, type Subject } from "./search.ts";
import type { SideName } from "./side.ts";

export interface Claim extends Subject {
  convention: Convention;
  kind: "solution" | Ray;
  /** How the statements speak of the point. */
  origin: "returned" | "given";
}

const NOTHING = {
  lower: null,
  upper: null,
  lowerText: null,
  upperText: null,
  primalStrictlyFeasible: null,
  dualStrictlyFeasible: null,
  primalInfeasible: null,
  dualInfeasible: null,
  solutionStrictlyFeasible: null,
};

const REASONS: Record<NonNullable<Finding["obstacle"]>, string> = {
  equations: "its equations are too nearly dependent to be sure of an exact solution",
  cones: "no point that was tried could be shown to meet its inequalities exactly",
  interior: "it seems to have no feasible point with a margin wide enough to absorb rounding",
  unsolved: "the point could not be shown to be inside the cones, and no other was computed",
  size: "it has too many equations for the memory limit",
  gain: "the objective does not clearly improve along it",
};

/** Proves what it can of a solution or a ray, for the numbers as written. See docs/accuracy.md. */
export async function prove(claim: Claim): Promise<Proof> {
  return claim.kind === "solution" ? proveBounds(claim) : proveInfeasible(claim);
}

/** For a proof that was cut short. */
export function nothingProven(why: string): Proof {
  return { ...NOTHING, statements: [`Nothing was proven, because ${why}.`], unproven: {} };
}

function problemName({ convention }: Claim, side: SideName): string {
  return side === convention.primal ? "the problem" : "the dual problem";
}

function proveInfeasible(claim: Claim): Proof {
  const [side, refuted] = claim.kind === "X-ray" ? (["X", "y"] as const) : (["y", "X"] as const);
  const { witness, obstacle } = findRay(claim, side);
  const fact = `${problemName(claim, refuted)} is infeasible`;
  if (!witness) {
    const why =
      obstacle === "cones" ? "no exact one was found near it" : REASONS[obstacle ?? "cones"];
    const reason = `Not proven: that ${fact}. The certificate is approximate, and ${why}.`;
    return { ...NOTHING, statements: [reason], unproven: { infeasibility: reason } };
  }
  const by = witness.isUnmoved
    ? `the ${claim.origin} certificate itself`
    : `an exact certificate made from the ${claim.origin} one`;
  return {
    ...NOTHING,
    [refuted === claim.convention.primal ? "primalInfeasible" : "dualInfeasible"]: true,
    statements: [`Proven: ${fact}, by ${by}.`],
    unproven: {},
  };
}

async function proveBounds(claim: Claim): Promise<Proof> {
  const { convention, origin } = claim;
  const findings = { X: await findFeasible(claim, "X"), y: await findFeasible(claim, "y") };
  const proof: Proof = { ...NOTHING, statements: [], unproven: {} };
  for (const side of inFileOrder<SideName>(convention, "X", "y")) {
    const { witness, isStrict, obstacle } = findings[side];
    const name = problemName(claim, side);
    const isPrimal = side === convention.primal;
    // Any feasible X bounds the minimum of (1) from above, and any feasible y from below.
    const direction = (side === "X") === convention.sign > 0 ? 1 : -1;
    const end = direction > 0 ? "upper" : "lower";
    const bound = witness && fileBound(convention, witness.value, direction);
    const rounded = (proof[end] = bound ? roundOutward(bound, direction) : null);
    if (bound && rounded !== null)
      proof[`${end}Text`] = boundText(bound, rounded, direction, claim.tolerance);
    proof[isPrimal ? "primalStrictlyFeasible" : "dualStrictlyFeasible"] = isStrict || null;
    if (!witness || proof[end] === null) {
      const any = feasibilityKind(claim.problem) ? "" : `any ${end} bound, or `;
      const why = witness ? "its objective overflows" : REASONS[obstacle ?? "cones"];
      proof.unproven[end] = `Not proven: ${any}that ${name} is feasible, since ${why}.`;
      continue;
    }
    const by = {
      given: witness.isUnmoved ? `the ${origin} point itself` : `the ${origin} point, corrected`,
      zero: "the zero point",
      resolved: "a point from a further solve",
    }[witness.source];
    proof.statements.push(
      `Proven: ${name} is ${isStrict ? "strictly " : ""}feasible, and the optimum is at ${direction > 0 ? "most" : "least"} ${proof[`${end}Text`]}, by ${by}.`,
    );
    if (isPrimal && !isStrict)
      proof.unproven.strictness = "Not proven: that the inequalities can all be met strictly.";
  }

  const own = `the ${origin} ${convention.primal === "y" ? "solution" : "dual solution"} itself meets its inequalities strictly`;
  if (findings.y.isGivenInside) {
    proof.solutionStrictlyFeasible = true;
    proof.statements.push(`Proven: ${own}.`);
  } else if (convention.primal === "y") proof.unproven.solution = `Not proven: that ${own}.`;
  proof.statements.push(...refutations(claim, proof), ...Object.values(proof.unproven));
  return proof;
}

/** Small errors can go with a wrong objective, which the bounds then expose. */
function refutations(claim: Claim, { lower, upper }: Proof): string[] {
  const { problem, point, convention, tolerance, origin } = claim;
  const objective = fileObjective(
    convention,
    convention.primal === "X" ? products(problem, point.X).cost : dot(problem.b, point.y),
  );
  const excess = Math.max((lower ?? -Infinity) - objective, objective - (upper ?? Infinity));
  return excess > Math.max(100 * tolerance, 1e-9) * (1 + Math.abs(objective))
    ? [
        `The ${origin} point's objective is not the optimum: it lies ${excess.toExponential(1)} outside the proven range.`,
      ]
    : [];
}

function fileBound({ sign, constant }: Convention, value: Decimal, direction: 1 | -1) {
  // The file's constant was rounded to a double.
  const doubt = Number.isSafeInteger(constant)
    ? Decimal.ZERO
    : magnitude(Decimal.of(constant)).times(Decimal.of(direction * Number.EPSILON));
  const signed = sign > 0 ? value : value.negated();
  return signed.plus(Decimal.of(constant)).plus(doubt);
}

/** As the double is printed, or three places past the tolerance where that says more. */
function boundText(bound: Decimal, rounded: number, direction: 1 | -1, tolerance: number): string {
  if (tolerance > 1e-14) return String(rounded);
  const place = Math.floor(Math.log10(tolerance * (1 + Math.abs(rounded)))) - 3;
  return decimalText(bound.rounded(place, direction));
}
