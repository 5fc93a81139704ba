import { addon } from "../../native/addon.ts";

/** Operations on short numbers. So many take a few milliseconds. */
const BETWEEN_CHECKS = 5000;

let left = BETWEEN_CHECKS;

/** Counts work in JavaScript, and throws now and then if the time is up or the run is cancelled. */
export function spend(operations: number): void {
  if ((left -= operations) > 0) return;
  left = BETWEEN_CHECKS;
  addon().checkLimits();
}

export function isTimeUp(error: unknown): boolean {
  return error instanceof Error && "code" in error && error.code === "TIME_UP";
}
