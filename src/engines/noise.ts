import { read } from "../presolve/reading.ts";
import type { Posed } from "../problem/posed.ts";
import { findNoise } from "../verify/noise/noise.ts";
import { chargedToPresolve } from "./profile.ts";

/** The problem with certain noise read as zero, if it `mayChange`. What is left in it counts as suspect. */
export function withoutNoise({ problem: given, convention }: Posed, mayChange: boolean) {
  return chargedToPresolve(() => {
    const noise = findNoise(given, convention.primal);
    const reading = { noise: mayChange ? "certain" : "kept", dropsLooseBounds: false } as const;
    const { problem, notes, suspects } = read(given, reading, noise, []);
    return { problem, notes, noise: { ...noise, suspect: suspects } };
  });
}
