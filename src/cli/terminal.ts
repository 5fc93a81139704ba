import { closeSync } from "node:fs";
import { InputError } from "../problem/input-error.ts";
import { liveTable } from "../report/terminal/iteration-table.ts";
import type { RunEvent } from "../run/request.ts";
import { EXIT } from "./exit-codes.ts";

/** Keeps text from a file from acting as terminal commands. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");
}

let showsProgress = false;

/** In a terminal, a line that the next output replaces. */
export function showProgress(text: string): void {
  if (!process.stderr.isTTY) return;
  process.stderr.write(`\r${text.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  showsProgress = true;
}

function clearProgress(): void {
  if (showsProgress) process.stderr.write("\r\x1b[K");
  showsProgress = false;
}

export function printLine(text = ""): void {
  clearProgress();
  process.stdout.write(`${printable(text)}\n`);
}

export function printError(text: string): void {
  clearProgress();
  process.stderr.write(`${printable(text)}\n`);
}

const showTable = liveTable(printLine);

export function showLive(event: RunEvent): void {
  if (event.type === "progress") showProgress(event.text);
  else showTable(event);
}

/** The message and the exit code for an error. One that names no file is put down to `culprit`. */
export function complain(error: unknown, culprit = "conewalk") {
  const text = error instanceof Error ? error.message : String(error);
  const isInputError = error instanceof InputError;
  return {
    message: isInputError && error.file ? text : `${culprit}: ${text}`,
    code: isInputError ? EXIT.badInput : EXIT.failed,
  };
}

/** Ctrl-C aborts the signal, so that a run can stop in good order. So may a kill or a hang-up. */
export function interruption(onAnySignal: boolean): AbortSignal {
  const controller = new AbortController();
  for (const name of onAnySignal ? ["SIGINT", "SIGTERM", "SIGHUP"] : ["SIGINT"])
    process.on(name, () => controller.abort());
  // At its exit, Node would abort on failing to restore a terminal that has gone.
  const letGo = () => process.once("exit", () => [0, 1, 2].forEach((stream) => closeSync(stream)));
  if (onAnySignal) process.once("SIGHUP", letGo);
  return controller.signal;
}

/** A closed pipe, a full disk or a lost terminal must not cost the files that are yet to be written. */
export function outliveOutput(): void {
  process.stderr.on("error", () => {});
  process.stdout
    .on("error", () => {})
    .once("error", ({ code, message }: NodeJS.ErrnoException) => {
      // Whoever was reading has gone, as after `| head`.
      if (code === "EPIPE" || code === "EIO") return;
      const why = code === "ENOSPC" ? "the disk is full" : message;
      printError(`conewalk: cannot write to standard output: ${why}`);
      process.once("exit", () => (process.exitCode = EXIT.badInput));
    });
}
