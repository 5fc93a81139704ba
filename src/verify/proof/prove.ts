import { nonsymmetricPart } from "../../cones/kinds.ts";
import { type Convention, fileObjective, inFileOrder } from "../../problem/convention.ts";
import { Decimal } from "../../problem/decimal.ts";
import { decimalText } from "../../problem/digits.ts";
import { feasibilityKind } from "../../problem/feasibility.ts";
import { products } from "../../problem/operators.ts";
import { dot, SIDES } from "../../problem/point.ts";
import { forEachPackedCopy, unfoldPoint, withRealForms } from "../../problem/real-form.ts";
import type { Proof } from "../../problem/result.ts";
import type { Ray } from "../rays.ts";
import { isTimeUp } from "./effort.ts";
import { findExactFeasible, findExactRay } from "./exact-points.ts";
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
  time: "the time limit came first",
  unwritten: "its equations are too dense to be solved in fractions, though they have a solution",
};

const IRRATIONAL = "it seems to have no interior, and its face does not seem to be rational";

/** Proves what it can of a solution or a ray, for the numbers as written. See docs/accuracy.md. */
export async function prove(given: Claim): Promise<Proof> {
  const claim = inRealForm(given);
  const obstacle = nonsymmetricPart(claim.problem.blocks);
  if (obstacle) return nothingProven(`proofs do not cover a problem with ${obstacle}`);
  if (claim.kind !== "solution")
    return proveInfeasible(claim, findRay(claim, sideOfRay(claim.kind)));
  const [X, y] = await findFeasible(claim, SIDES);
  return proveBounds(claim, { X, y });
}

/** Proofs are of real matrices. A Hermitian block's real form holds the very same numbers. */
function inRealForm(claim: Claim): Claim {
  const problem = withRealForms(claim.problem);
  if (problem === claim.problem) return claim;
  const point = unfoldPoint(claim.problem.blocks, problem.blocks, claim.point);
  const X = new Array<Decimal>(point.X.length).fill(Decimal.ZERO);
  forEachPackedCopy(claim.problem.blocks, problem.blocks, (from, to, sign, copies) => {
    X[to] = claim.exact.X[from].times(Decimal.of(sign / copies));
  });
  return { ...claim, problem, point, exact: { ...claim.exact, X } };
}

/** The same, by points or a ray in fractions, which are given too. */
export async function proveExactly(claim: Claim) {
  const points: Partial<Record<SideName, readonly Decimal[]>> = {};
  if (claim.kind !== "solution") {
    const name = sideOfRay(claim.kind);
    const finding = findExactRay(claim, name);
    points[name] = finding.witness?.centre;
    return { proof: proveInfeasible(claim, finding), points, isRay: true };
  }
  // The side in y is the shorter, and is kept if the time runs out on the other.
  const y = await findExactFeasible(claim, "y");
  const X = await findExactFeasible(claim, "X").catch((error: unknown): Finding => {
    if (!isTimeUp(error) || !y.witness) throw error;
    return { isStrict: false, obstacle: "time" };
  });
  const findings = { X, y };
  for (const name of SIDES) points[name] = findings[name].witness?.centre;
  return {
    proof: inFractions(claim, findings, proveBounds(claim, findings)),
    points,
    isRay: false,
  };
}

const sideOfRay = (ray: Ray): SideName => (ray === "X-ray" ? "X" : "y");

/** Fractions with more characters than this are left to the certificate. */
const LONGEST_FRACTION = 40;

/** The bounds as fractions, and what they say of the optimum itself. */
function inFractions(claim: Claim, findings: Record<SideName, Finding>, proof: Proof): Proof {
  const { convention, problem } = claim;
  const [lower, upper] = (["lower", "upper"] as const).map((end) => {
    const direction = end === "upper" ? 1 : -1;
    const side = direction === convention.sign ? "X" : "y";
    const { witness, isStrict, isOnOptimalFace, isIrrational } = findings[side];
    if (!witness) return { exact: null, sentences: [proof.unproven[end] ?? ""] };
    const exact = fileBound(convention, witness.value, direction).toFraction();
    const text = isOnOptimalFace && exact.length <= LONGEST_FRACTION ? exact : proof[`${end}Text`];
    const bound = feasibilityKind(problem)
      ? ""
      : `, and the optimum is at ${direction > 0 ? "most" : "least"} ${text}`;
    const sentences = [
      `Proven: ${problemName(claim, side)} is ${isStrict ? "strictly " : ""}feasible${bound}.`,
    ];
    if (isIrrational && bound)
      sentences.push(
        `The ${end} bound is not attained, since the face of those optima does not seem to be rational.`,
      );
    return { exact, sentences };
  });
  const isExact = lower.exact !== null && lower.exact === upper.exact && !feasibilityKind(problem);
  const value =
    (lower.exact ?? "").length <= LONGEST_FRACTION
      ? lower.exact
      : "the fraction in the certificate";
  const { lower: noLower, upper: noUpper } = proof.unproven;
  return {
    ...{
      ...proof,
      lowerExact: lower.exact,
      upperExact: upper.exact,
      solutionStrictlyFeasible: null,
    },
    unproven: { ...(noLower && { lower: noLower }), ...(noUpper && { upper: noUpper }) },
    statements: isExact
      ? [`Proven: the optimum is exactly ${value}.`]
      : [...lower.sentences, ...upper.sentences],
  };
}

/** For a proof that was cut short. */
export function nothingProven(why: string): Proof {
  return { ...NOTHING, statements: [`Nothing was proven, because ${why}.`], unproven: {} };
}

function problemName({ convention }: Claim, side: SideName): string {
  return side === convention.primal ? "the problem" : "the dual problem";
}

function proveInfeasible(claim: Claim, { witness, obstacle }: Finding): Proof {
  const refuted = claim.kind === "X-ray" ? "y" : "X";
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

function proveBounds(claim: Claim, findings: Record<SideName, Finding>): Proof {
  const { convention, origin } = claim;
  const proof: Proof = { ...NOTHING, statements: [], unproven: {} };
  for (const side of inFileOrder<SideName>(convention, "X", "y")) {
    const { witness, isStrict, obstacle, isIrrational } = findings[side];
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
      const why = witness
        ? "its objective overflows"
        : isIrrational
          ? IRRATIONAL
          : REASONS[obstacle ?? "cones"];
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
