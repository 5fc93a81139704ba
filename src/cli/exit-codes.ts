import { isDefinite, type Status } from "../problem/result.ts";

export const EXIT = { answered: 0, failed: 1, badInput: 2, unanswered: 3, interrupted: 130 };

export function exitCodeOf(status: Status): number {
  if (status === "cancelled") return EXIT.interrupted;
  return isDefinite(status) ? EXIT.answered : EXIT.unanswered;
}
