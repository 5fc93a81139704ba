import { addon } from "../native/addon.ts";
import type { Profile } from "../problem/result.ts";

/** Where the `totalSeconds` of the run that has just ended on this thread went. */
export function takeProfile(totalSeconds: number): Profile {
  const phases = addon().takeProfile();
  const seconds = phases.reduce((rest, phase) => rest - phase.seconds, totalSeconds);
  phases.push({ name: "Presolve, set-up, checks", seconds, flops: 0 });
  const productRate = addon().productRate();
  return {
    productRate,
    phases: phases.map((phase) => ({
      ...phase,
      share: phase.flops / phase.seconds / productRate || 0,
    })),
  };
}
