/** Keeps text from a file from acting as terminal commands. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");
}

export function printLine(text = ""): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printError(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

/** Ctrl-C aborts the signal, so that a run can stop in good order. */
export function interruption(alsoOnSigterm = false): AbortSignal {
  const controller = new AbortController();
  process.on("SIGINT", () => controller.abort());
  if (alsoOnSigterm) process.on("SIGTERM", () => controller.abort());
  return controller.signal;
}
