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

/** Ctrl-C aborts the signal, so that a run can stop in good order. */
export function interruption(alsoOnSigterm = false): AbortSignal {
  const controller = new AbortController();
  process.on("SIGINT", () => controller.abort());
  if (alsoOnSigterm) process.on("SIGTERM", () => controller.abort());
  return controller.signal;
}
