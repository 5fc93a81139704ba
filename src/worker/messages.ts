import { InputError, type Place } from "../problem/input-error.ts";
import type { StopSignal } from "../problem/outcome.ts";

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

export const failureOf = (error: unknown) => ({
  fault: faultOf(error),
  isInputError: error instanceof InputError,
});

export function errorOf({ reason, file, place }: Fault, isInputError = true): Error {
  return isInputError ? new InputError(reason, file, place) : new Error(reason);
}

/** What a job is given beside its input. */
export interface Steering<Progress> {
  signal: StopSignal;
  report: (progress: Progress) => void;
  /** Blocks until the caller says to go on, or cancels. Gives the `reply` that it sent, if any. */
  awaitCaller: () => unknown;
}

export const PROTOCOL = 1;

export type ToWorker =
  { protocol: number; job: string; input: unknown } | { goOn: true; reply?: unknown };

/** After an end that `isLast`, the process exits. */
export type JobEnd = ({ output: unknown } | { fault: Fault; isInputError: boolean }) & {
  isLast: boolean;
};

export type FromWorker<Progress> = { progress: Progress } | JobEnd;
