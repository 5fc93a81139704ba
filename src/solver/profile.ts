import { addon } from "../native/addon.ts";
import type { Profile } from "../problem/result.ts";

export type Phase = Omit<Profile["phases"][number], "share">;

let presolveSeconds = 0;

export function chargedToPresolve<T>(work: () => T): T {
  const began = performance.now();
  try {
    return work();
  } finally {
    presolveSeconds += (performance.now() - began) / 1000;
  }
}

/** Where the time has gone on this thread since the last call. */
export function takePhases(): { presolve: number; phases: Phase[] } {
  const taken = { presolve: presolveSeconds, phases: addon().takeProfile() };
  presolveSeconds = 0;
  return taken;
}

/** With one more, under that name, for the rest of the time. */
export function filledTo(totalSeconds: number, phases: Phase[], name: string): Phase[] {
  const seconds = phases.reduce((rest, phase) => rest - phase.seconds, totalSeconds);
  return [...phases, { name, seconds: Math.max(0, seconds), flops: 0 }];
}

export function profileOf(phases: Phase[]): Profile {
  const productRate = addon().productRate();
  return {
    productRate,
    phases: phases.map((phase) => ({
      ...phase,
      share: phase.flops / phase.seconds / productRate || 0,
    })),
  };
}
