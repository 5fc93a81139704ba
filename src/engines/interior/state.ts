import type { Measures } from "../../native/workspace.ts";
import type { Presolved } from "../../presolve/presolve.ts";
import type { Precision } from "../../problem/options.ts";
import type { Side } from "../../problem/point.ts";
import { errorScales } from "../../problem/problem.ts";
import type { StepReport } from "../../problem/result.ts";
import type { Ray } from "../../verify/rays.ts";
import { guardScales } from "../guard.ts";

/** An iterate's measures, with the errors that they imply for (X, y, Y) / τ. */
export interface State extends Measures {
  tolerance: number;
  /** That of the step that led to it, once it has its row. A later attempt may only have read it. */
  precision?: Precision;
  /** DIMACS errors 1 and 3, and the larger of 5 and 6: each the worse of the two scales'. */
  primalError: number;
  dualError: number;
  gapError: number;
  worstError: number;
  /** Their denominators. */
  residualScale: number;
  dualScale: number;
  gapScale: number;
  /** How nearly X proves that no y is feasible, and (y, Y) that no X is. */
  primalRayError: number;
  dualRayError: number;
}

/** Measures an iterate's errors both in the presolved problem and in the one that was given. */
export class ResidualScaling {
  readonly scales: { b: number; C: number };
  /** What one unit of the presolved problem's objective is worth. */
  readonly objectiveUnit: number;
  /** For `openWorkspace`. They make `scales` the right denominators for the given residuals too. */
  readonly units: { constraintUnits?: Float64Array; rowUnits?: Float64Array } = {};
  /** What the objective's errors are relative to, where it is near zero. */
  readonly typicalObjective: number;
  /** Of `scales` over the given problem's own, where no `units` make up for that. */
  private readonly excess = { b: 1, C: 1 };
  private readonly gapFloor: number;

  constructor({ original, problem, units }: Pick<Presolved, "original" | "problem" | "units">) {
    const given = errorScales(original);
    this.objectiveUnit = units?.objective ?? 1;
    const { b, C, typicalObjective, gapFloor } = guardScales(problem, this.objectiveUnit);
    [this.scales, this.typicalObjective, this.gapFloor] = [{ b, C }, typicalObjective, gapFloor];
    if (!units) {
      this.scales = { b: Math.min(given.b, b), C: Math.min(given.C, C) };
      this.excess = { b: this.scales.b / given.b, C: this.scales.C / given.C };
      return;
    }
    this.units = {
      constraintUnits: units.constraints.map((unit) => (unit * b) / given.b),
      rowUnits: units.rows.map((unit) => unit * Math.sqrt(C / given.C)),
    };
  }

  assess(measures: Measures, tolerance: number): State {
    const { tau, primalValue, dualValue } = measures;
    const residualScale = tau * this.scales.b;
    const gapScale = tau * this.gapFloor + Math.abs(primalValue) + Math.abs(dualValue);
    const givenScale = residualScale + (measures.givenGradient ?? 0);
    const primalError = Math.max(
      measures.primalResidual / (this.units.constraintUnits ? residualScale : givenScale),
      measures.givenPrimalResidual / givenScale,
    );
    const dualError =
      Math.max(measures.dualResidual, measures.givenDualResidual) / tau / this.scales.C;
    const gapError = gapOf(measures) / gapScale;
    return {
      ...{ ...measures, tolerance, residualScale, gapScale, primalError, dualError, gapError },
      dualScale: tau * this.scales.C,
      worstError: Math.max(primalError, dualError, gapError),
      primalRayError: primalValue < 0 ? measures.primalRayResidual / -primalValue : Infinity,
      dualRayError: dualValue > 0 ? measures.dualRayResidual / dualValue : Infinity,
    };
  }

  /** What the journal shows of an iterate. */
  rowOf(state: State, previous: State | undefined, report: StepReport) {
    const [unit, { mu, tau, kappa }] = [this.objectiveUnit, state];
    const { primal, dual, gap } = this.givenErrors(state);
    return {
      ...{ mu: mu * unit, muRatio: previous ? mu / previous.mu || 0 : null, ...report },
      ...{ tau, kappa: kappa * unit },
      objective: (state.primalValue * unit) / tau,
      dualObjective: (state.dualValue * unit) / tau,
      ...{ primalResidual: primal, dualResidual: dual, gap },
    };
  }

  /** The three errors in the given problem alone. */
  givenErrors(measures: Measures): { primal: number; dual: number; gap: number } {
    const { tau, primalValue, dualValue } = measures;
    return {
      primal:
        measures.givenPrimalResidual /
        ((tau * this.scales.b) / this.excess.b + (measures.givenGradient ?? 0)),
      dual: (this.excess.C * measures.givenDualResidual) / tau / this.scales.C,
      gap:
        gapOf(measures) / (tau / this.objectiveUnit + Math.abs(primalValue) + Math.abs(dualValue)),
    };
  }
}

/** The ray that the iterate is, to within that error. */
export function rayKind(state: State, largestError: number): Ray | undefined {
  if (!(Math.min(state.primalRayError, state.dualRayError) <= largestError)) return undefined;
  return state.primalRayError <= state.dualRayError ? "X-ray" : "y-ray";
}

export function traceOf(state: Measures, side: Side): number {
  return (side === "X" ? state.traceX : state.traceY) / state.tau;
}

export function sizeOf(state: Measures, side: Side): number {
  return traceOf(state, side) + (side === "y" ? state.multiplierNorm / state.tau : 0);
}

/** A problem with equalities alone starts at a size of 0. */
export function growthSince(first: Measures, state: Measures, side: Side): number {
  return sizeOf(state, side) / (sizeOf(first, side) || 1);
}

/** The gain of the iterate, taken as a ray, over its size. */
export function gainShare(state: Measures, ray: Ray): number {
  const { primalValue, dualValue, traceX, traceY, multiplierNorm } = state;
  return ray === "X-ray" ? -primalValue / traceX : dualValue / (traceY + multiplierNorm);
}

function gapOf({ valueGap, complementarity, tau }: Measures): number {
  return Math.max(Math.abs(valueGap), complementarity / tau);
}
