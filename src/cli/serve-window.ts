import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { accessSync, constants, existsSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { readInputFile } from "../formats/files.ts";
import { packagePath } from "../package-root.ts";
import { InputError } from "../problem/input-error.ts";
import { printError, printLine } from "./terminal.ts";

/** What the bundle of app/server exports. The library never imports the app itself. */
export type StartServer = (setup: {
  files: string[];
  port: number;
  /** Called when a watched run arrives, and no page is there to show it. */
  onUnseen: () => void;
}) => Promise<{ url: string; idleSeconds: () => number; close: () => Promise<void> }>;

export interface WindowFlags {
  port?: number;
  open: boolean;
  untilIdle?: boolean;
}

const LONGEST_IDLE_SECONDS = 600;
/** How long a browser may take to show the page. */
const BROWSER_SECONDS = 30;

export async function serveWindow(files: string[], { port = 0, open, untilIdle }: WindowFlags) {
  for (const file of files) requireReadable(file);
  const bundle = packagePath("out/host/server.js");
  if (!existsSync(bundle)) throw new Error('the window has not been built; run "npm start"');
  const { startServer } = (await import(/* @vite-ignore */ pathToFileURL(bundle).href)) as {
    startServer: StartServer;
  };
  let shownAt = -Infinity;
  const show = () => {
    if (!open || process.uptime() < shownAt + BROWSER_SECONDS) return;
    shownAt = process.uptime();
    openBrowser(server.url);
  };
  const server = await startServer({ files, port, onUnseen: show }).catch(
    (error: NodeJS.ErrnoException) => {
      if (error.syscall !== "listen") throw error;
      const why = error.code === "EADDRINUSE" ? "is in use" : "may not be used";
      throw new InputError(`port ${port} ${why}; choose another with --port`);
    },
  );
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"])
    process.once(signal, () => void server.close());
  printLine(server.url);
  if (process.stderr.isTTY) printError("Conewalk's window is at that address. Ctrl-C closes it.");
  show();
  if (untilIdle)
    setInterval(
      () => server.idleSeconds() > LONGEST_IDLE_SECONDS && void server.close(),
      10_000,
    ).unref();
}

function requireReadable(path: string): void {
  try {
    accessSync(path, constants.R_OK);
  } catch {
    // This fails in its turn, with the usual message.
    readInputFile(path);
  }
}

function openBrowser(url: string): void {
  const { DISPLAY, WAYLAND_DISPLAY, BROWSER } = process.env;
  // With no display, xdg-open would take over the terminal with a text browser.
  if (process.platform === "linux" && !DISPLAY && !WAYLAND_DISPLAY && !BROWSER) return;
  const openers: Record<string, string> = { darwin: "open", win32: "explorer.exe" };
  spawn(openers[process.platform] ?? "xdg-open", [forwardingPage(url)], {
    stdio: "ignore",
    detached: true,
  })
    .on("error", () => printError("No browser could be started; open the address yourself."))
    .unref();
}

/**
 * Any user can read a browser's command line, so the token goes by a private file, for a short time.
 * It lies in plain sight in the home folder, since a confined browser can read nowhere else.
 */
function forwardingPage(url: string): string {
  const folder = isWritable(homedir()) ? homedir() : tmpdir();
  const path = join(folder, `conewalk-${randomUUID()}.html`);
  const page = `<!doctype html><meta http-equiv="refresh" content="0; url=${url}"><a href="${url}">Conewalk</a>`;
  writeFileSync(path, page, { mode: 0o600, flag: "wx" });
  const remove = () => rmSync(path, { force: true });
  setTimeout(remove, 1000 * BROWSER_SECONDS).unref();
  process.once("exit", remove);
  return path;
}

function isWritable(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
