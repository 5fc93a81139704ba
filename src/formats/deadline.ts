import { InputError } from "../problem/input-error.ts";

/** A limit shorter than this ends the run and not the reading, so that there is still a result. */
const LEAST_SECONDS = 1;

let limit: { seconds: number; end: number } | undefined;

/** Does the reading, and makes it fail if it outlasts a run's time limit. */
export async function readWithin<T>(seconds: number | null, read: () => Promise<T>): Promise<T> {
  if (seconds === null) return read();
  limit = { seconds, end: performance.now() + 1000 * Math.max(seconds, LEAST_SECONDS) };
  try {
    return await read();
  } finally {
    limit = undefined;
  }
}

/** For readers to call now and then. */
export function checkDeadline(file: string): void {
  if (limit && performance.now() > limit.end)
    throw new InputError(`reading it takes longer than the time limit of ${limit.seconds} s`, file);
}
