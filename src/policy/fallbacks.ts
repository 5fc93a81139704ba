import type { Attempt, Budget, Next, Settings } from "./attempt.ts";
import { growthOf, isGrowing, isSolution, isUndermined } from "./belief.ts";
import { isAffordable, morePrecise } from "./budget.ts";
import { handOverLevel } from "./pace.ts";
import { CLOSING, COARSE, CONFIRMATION, LOST, REACH, ROUGHEST_RAY } from "./thresholds.ts";

type Fallback = (last: Attempt, budget: Budget, series: Attempt[]) => Next | false | undefined;

/**
 * In the order that they are tried. Each changes a setting that none changes back, so a series ends.
 * Holding τ at 1 is faster when it works, the homogeneous model always has a path, and digits are dear.
 */
export const FALLBACKS: Fallback[] = [
  enlargeBound,
  // No digits can mend an answer that is far off only on the way back from the simpler problem, or
  // that has run past the bounds that were left out, which makes its error infinite.
  (last, ...rest) =>
    !(last.error < (last.reduced.holds ? LOST : Infinity)) && simplifyLess(last, ...rest),
  confirm,
  changeMethod,
  homogenise,
  addDigits,
  simplifyLess,
  undoUnits,
];

/** Whether it stalled short of an answer, or of half of the further digits that it was run for. */
function fellShort({ stop, holds, kind, error, settings }: Attempt, { options }: Budget): boolean {
  const { aim, model, precision, presolve } = settings;
  const isShort = aim !== undefined && error > Math.sqrt(aim) * options.tolerance;
  const canConfirm = isShort && model === "fixed-tau" && precision !== "double";
  const isRoughRay = presolve === "unit-free" || error > ROUGHEST_RAY;
  return stop !== undefined && (!holds || (kind === "solution" ? canConfirm : isRoughRay));
}

/** Far from any solution, or heading for a ray, which the homogeneous model is made to find. */
const isLost = ({ reduced }: Attempt) => reduced.kind !== "solution" || !(reduced.error < LOST);

/** From the default start. A finish has no start of its own, so it gives way to long steps. */
function restart(series: Attempt[], event: string, changes: Partial<Settings>): Next {
  const last = series[series.length - 1];
  const base = (series.findLast(({ settings }) => settings.method !== "finish") ?? last).settings;
  const { precision } = last.settings;
  const settings: Settings = { ...base, precision, goesOn: false, aim: undefined, ...changes };
  // Data that presolve has rounded are unfit for more digits.
  const isUnfit = last.presolved.rounded && settings.precision !== "double";
  if (isUnfit && settings.presolve === "rounding") settings.presolve = "faces";
  return { settings, event };
}

/** The solutions may all lie beyond the bound that gave the paper its start. */
function enlargeBound(last: Attempt, budget: Budget, series: Attempt[]) {
  const { boundsLeft } = last.settings;
  if (boundsLeft === undefined || !fellShort(last, budget)) return;
  if (!isLost(last) && morePrecise(last.settings, budget)) return;
  return boundsLeft > 0
    ? restart(series, "restarted within a larger bound", { boundsLeft: boundsLeft - 1 })
    : restart(series, "restarted without the bound", { boundsLeft: undefined });
}

/** A wrong objective can have errors within the tolerance if it is small, or if the data made an attempt fail or find a ray. */
function confirm(last: Attempt, { options }: Budget, series: Attempt[]) {
  const { settings, stop, presolved, relativeGap } = last;
  const isRetry = (series.length > 1 || settings.question === "ray") && !presolved.reshaped;
  const isCoarse = relativeGap > COARSE.tolerances * options.tolerance && relativeGap < COARSE.zero;
  if (!(isRetry || isCoarse) || settings.method !== "long-steps") return;
  if (stop || settings.aim || options.tolerance < REACH.double) return;
  // Growth has a second opinion of its own, but a point outside the cones may be about to get in.
  if (!isSolution(last) || isUndermined(last) || (isGrowing(last) && growthOf(last) < Infinity))
    return;
  const event = "went on past the tolerance, to confirm the answer";
  return { settings: { ...settings, goesOn: true, aim: CONFIRMATION }, event };
}

/** Long steps hand over to the paper's method, and take over again where that is no faster. */
function changeMethod(last: Attempt, { options }: Budget, series: Attempt[]) {
  const { method, precision, handOverAt } = last.settings;
  if (last.stop !== "outpaced" || last.holds) return;
  const finish = { method: "finish", model: "homogeneous", goesOn: true } as const;
  if (method !== "finish") return restart(series, "handed over to the paper's method", finish);
  // The finish may have taken more digits than long steps need.
  const hasSpare = precision === "quad-double" && last.reduced.error > REACH["double-double"];
  return restart(series, "went back to long steps, since the ratio of μ did not fall", {
    ...{ goesOn: true, handOverAt: handOverLevel(options, handOverAt) },
    precision: hasSpare && options.precision === "auto" ? "double-double" : precision,
  });
}

/** Holding τ at 1 is to blame for a stall that came long before the digits were used up. */
function homogenise(last: Attempt, budget: Budget, series: Attempt[]) {
  const { model, precision } = last.settings;
  const isEarly = isLost(last) || (precision !== "double" && last.reduced.error > REACH[precision]);
  if (model !== "fixed-tau" || !fellShort(last, budget) || !isEarly) return;
  if (last.kind !== "solution" && !morePrecise(last.settings, budget)) return;
  // With both sides nearly feasible and the gap closing, it is rounding that stopped it.
  const isNear = last.residual < LOST && last.reduced.error < CLOSING;
  if (precision === "double" && isNear && addDigits(last, budget, series)) return;
  return restart(series, "restarted on the homogeneous model", { model: "homogeneous" });
}

/** Rounding may have stopped the attempt, or be all that admits its solution. */
function addDigits(last: Attempt, budget: Budget, series: Attempt[]) {
  const isHuge = last.holds && isUndermined(last, "arithmetic");
  const goesOn = !isHuge && !last.presolved.rounded;
  const digitsLeft = goesOn ? Math.log10(last.reduced.error / budget.options.tolerance) : Infinity;
  const precision =
    (isHuge || fellShort(last, budget)) && morePrecise(last.settings, budget, digitsLeft);
  if (!precision) return;
  const event = isHuge
    ? `restarted in ${precision}, since the solution was huge`
    : `switched to ${precision}`;
  if (!goesOn) return restart(series, event, { precision });
  return { settings: { ...last.settings, precision, goesOn }, event };
}

/** Gives up the boldest simplification that is left. */
function simplifyLess(last: Attempt, budget: Budget, series: Attempt[]) {
  const { settings, presolved, reduced, holds, holdsAsRead } = last;
  const simplifications: [inUse: boolean | undefined, instead: string, Partial<Settings>][] = [
    [settings.dropsLooseBounds, "the loose bounds", { dropsLooseBounds: false }],
    [holdsAsRead && !settings.question, "the data as written", { noise: "kept" }],
    [presolved.removedFaces && reduced.holds, "the faces kept", { presolve: "geometry" }],
    [presolved.reshaped, "the blocks whole", { presolve: "faces" }],
  ];
  const found = !holds && simplifications.find(([inUse]) => inUse);
  const next = found && restart(series, `restarted with ${found[1]}`, found[2]);
  return next && isAffordable(next.settings, budget, Infinity) && next;
}

/** The errors are large only in the units that were given, or on equations that were dropped. */
function undoUnits(
  { holdsAsRead, kind, error, reduced, settings }: Attempt,
  _: Budget,
  series: Attempt[],
) {
  const isSettled = holdsAsRead && (kind === "solution" || error <= ROUGHEST_RAY);
  if (isSettled || !reduced.holds || settings.precision === "double") return;
  if (settings.presolve === "unit-free" || settings.presolve === "none") return;
  // With τ at 1, a full step ends the residuals, which on the homogeneous model fall only with μ.
  const model = reduced.kind === "solution" ? "fixed-tau" : "homogeneous";
  const changes = { presolve: "unit-free", method: "long-steps", model } as const;
  return restart(series, "restarted in a scaling that undoes the units", changes);
}
