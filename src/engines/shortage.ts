import { InputError } from "../problem/input-error.ts";

export class Shortage extends InputError {}

/** The refusal of a run that would not fit in memory. */
export function shortage(bytes: number, available: number, where = "", advice = ""): InputError {
  const [needed, had] = [bytes, available].map((size) => Number((size / 1e9).toPrecision(3)));
  return new Shortage(
    `this run needs about ${needed} GB of memory${where}, but the limit is ${had} GB${advice}`,
  );
}
