import { InputError, type Place } from "../problem/input-error.ts";

/** An error as plain data, which can cross to another process. */
export interface Fault {
  reason: string;
  file?: string;
  place?: Place;
}

export function faultOf(error: unknown): Fault {
  if (error instanceof InputError)
    return { reason: error.reason, file: error.file, place: error.place };
  return { reason: error instanceof Error ? error.message : String(error) };
}

export function errorOf({ reason, file, place }: Fault): InputError {
  return new InputError(reason, file, place);
}

/** What a job is given beside its input. */
export interface Steering<Progress> {
  signal: AbortSignal;
  report: (progress: Progress) => void;
}

export type ToWorker = { name: string; input: unknown } | "stop";

export type FromWorker<Progress> =
  { progress: Progress } | { output: unknown } | { fault: Fault; isInputError: boolean };

/** A stop is also sent down a pipe of its own, which the addon hears while JavaScript is busy. */
export const STOP_DESCRIPTOR = 4;
