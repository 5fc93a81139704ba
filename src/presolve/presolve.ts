import { addon } from "../native/addon.ts";
import { hasB, hasC } from "../problem/feasibility.ts";
import type { Point } from "../problem/point.ts";
import type { Problem } from "../problem/problem.ts";
import { makeArrows } from "./arrows.ts";
import { splitIntoCliques } from "./cliques.ts";
import {
  type Contradiction,
  dropDependentConstraints,
  dropDependentEqualities,
} from "./dependent-constraints.ts";
import { equilibrate } from "./equilibrate.ts";
import { removeVanishingRows, removeZeroDiagonals } from "./faces.ts";
import { dropImpliedRows } from "./implied-rows.ts";
import { mergeOppositeRows } from "./opposite-rows.ts";
import { recogniseHermitianBlocks, writeRealForms, writeReducibleAsReal } from "./real-forms.ts";
import type { Recovery, Reduction, Units } from "./reduction.ts";
import { rotateFaces } from "./rotate-faces.ts";
import { splitBlocks } from "./split-blocks.ts";

/**
 * Each level does more than the one before. `geometry` keeps the feasible sets' interiors and
 * faces as they are, so that the paper's assumptions mean the same. `faces` removes faces.
 * `rounding` may round the data, or the way back, to double. `none` does nothing.
 */
export type PresolveLevel = "none" | "geometry" | "faces" | "rounding";

export interface Presolved {
  original: Problem;
  problem: Problem;
  /** What makes it again from the original. */
  recipe: [PresolveLevel, Settings];
  notes: string[];
  /** Present when the problem was equilibrated. */
  units?: Units;
  /** Whether the data were rounded, which makes them unfit for extended precision. */
  rounded: boolean;
  /** Whether a block was cut down or split, which saves time but can cost digits. */
  reshaped?: boolean;
  /** Whether `restore` has faces to fill in, which can fail. */
  removedFaces: boolean;
  /** Whether a bound on the size was added, so that a ray of `problem` proves nothing. */
  isBounded?: boolean;
  /** A certificate for `problem`, when presolve alone has found one. */
  contradiction?: Contradiction;
  /** Takes a point of `problem` back to the original, reusing its arrays. */
  restore(point: Point, recovery: Recovery): Point;
}

/** One removed face can reveal another. */
const MOST_ROUNDS = 20;

interface Settings {
  acceptContradiction?: boolean;
  /** Whether the result may have Hermitian blocks. Otherwise they are written in real form. */
  complex?: boolean;
  keepDependent?: boolean;
  matricesOnly?: boolean;
  /** NT takes far longer over a large block, so more are split for it. */
  isForNt?: boolean;
  /** The quicker search for dependence. Checkpoints from before it dropped other rows. */
  repeatsFirst?: boolean;
  unitFree?: boolean;
}

export function presolve(
  original: Problem,
  level: PresolveLevel,
  settings: Settings = {},
): Presolved {
  const { acceptContradiction = true, keepDependent, matricesOnly, unitFree = false } = settings;
  const steps: Reduction[] = [];
  const current = () => steps.at(-1)?.problem ?? original;
  const finish = (findings: Partial<Presolved>): Presolved => ({
    original,
    recipe: [level, settings],
    problem: current(),
    notes: [...steps, findings.contradiction].flatMap((step) => step?.note ?? []),
    units: steps.reduce<Units | undefined>(
      (units, step) => (step.units ? step.units(units) : units),
      undefined,
    ),
    rounded: false,
    removedFaces: false,
    restore: (point, recovery) =>
      steps.reduceRight((reduced, step) => step.undo(reduced, recovery), point),
    ...findings,
  });
  const tryStep = (reduce: (problem: Problem) => Reduction | undefined): boolean => {
    addon().checkLimits();
    const step = reduce(current());
    return step !== undefined && steps.push(step) > 0;
  };
  if (!settings.complex) tryStep(writeRealForms);
  if (matricesOnly) tryStep(makeArrows);
  if (level === "none") return finish({});

  // Where zero is optimal on one side, that side's faces are no obstacle, and removing them would
  // only make the other side's answer harder to recover.
  const faceSteps = [
    ...(hasC(original) ? [removeZeroDiagonals] : []),
    ...(hasB(original) ? [removeVanishingRows] : []),
  ];
  let removedFaces = false;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    tryStep(splitBlocks);
    if (level === "geometry") break;
    if (faceSteps.some(tryStep)) removedFaces = true;
    else if (!tryStep(mergeOppositeRows)) break;
  }

  // Dependence is judged on balanced data.
  tryStep((problem) => equilibrate(problem, unitFree));
  for (const drop of keepDependent ? [] : [dropDependentEqualities, dropDependentConstraints]) {
    const step = drop(current(), settings.repeatsFirst);
    if (step && !("ray" in step)) steps.push(step);
    else if (step && acceptContradiction) return finish({ contradiction: step });
  }

  if (level !== "rounding") return finish({ removedFaces });
  tryStep(writeReducibleAsReal);
  const rounded = hasB(original) && tryStep(rotateFaces);
  const split = (problem: Problem) => splitIntoCliques(problem, settings.isForNt);
  const reshaped = [dropImpliedRows, split].filter(tryStep).length > 0;
  if (settings.complex) tryStep(recogniseHermitianBlocks);
  return finish({ rounded, reshaped, removedFaces });
}
