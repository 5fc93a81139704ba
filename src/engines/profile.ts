import { addon } from "../native/addon.ts";
import type { Profile } from "../problem/result.ts";

export type Phase = Omit<Profile["phases"][number], "share">;

/** Seconds that a comparison charges to no run, and the phases of the rest. */
let spent = { presolve: 0, checks: 0, phases: [] as Phase[] };

export function chargedToPresolve<T>(work: () => T): T {
  const began = performance.now();
  try {
    return work();
  } finally {
    spent.presolve += (performance.now() - began) / 1000;
  }
}

/** For solves that no row shows. One that is not `onTheClock` comes after the run's time is taken. */
export async function chargedToChecks<T>(work: () => Promise<T>, onTheClock = true): Promise<T> {
  const [before, began] = [takePhases(), performance.now()];
  try {
    return await work();
  } finally {
    takePhases();
    spent = before;
    if (onTheClock) spent.checks += (performance.now() - began) / 1000;
  }
}

/** Where the time has gone on this thread since the last call. */
export function takePhases(): typeof spent {
  const phases = addon()
    .takeProfile()
    .map(({ name, seconds, flops }, k) => {
      const earlier = spent.phases.at(k) ?? { seconds: 0, flops: 0 };
      return { name, seconds: seconds + earlier.seconds, flops: flops + earlier.flops };
    });
  const taken = { ...spent, phases };
  spent = { presolve: 0, checks: 0, phases: [] };
  return taken;
}

/** Interior point's phases come first, and programs may count on finding them in every run. */
const ALWAYS_LISTED = 7;

/** The phases to list, with one more, under that name, for the rest of the time. */
export function filledTo(totalSeconds: number, phases: Phase[], name: string): Phase[] {
  const seconds = phases.reduce((rest, phase) => rest - phase.seconds, totalSeconds);
  const listed = phases.filter((phase, k) => k < ALWAYS_LISTED || phase.seconds > 0);
  return [...listed, { name, seconds: Math.max(0, seconds), flops: 0 }];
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
