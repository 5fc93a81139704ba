import { spawn } from "node:child_process";
import { accessSync, constants, existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { readInputFile } from "../formats/files.ts";
import { packagePath } from "../package-root.ts";
import { InputError } from "../problem/input-error.ts";
import { printError, printLine } from "./terminal.ts";

/** What the bundle of app/server exports. The library never imports the app itself. */
export type StartServer = (setup: {
  files: string[];
  port: number;
}) => Promise<{ url: string; close: () => Promise<void> }>;

export async function serveWindow(files: string[], port: number, inBrowser: boolean) {
  for (const file of files) requireReadable(file);
  const bundle = packagePath("out/host/server.js");
  if (!existsSync(bundle)) throw new Error('the window has not been built; run "npm start"');
  const { startServer } = (await import(/* @vite-ignore */ pathToFileURL(bundle).href)) as {
    startServer: StartServer;
  };
  const server = await startServer({ files, port }).catch((error: NodeJS.ErrnoException) => {
    if (error.syscall !== "listen") throw error;
    const why = error.code === "EADDRINUSE" ? "is in use" : "may not be used";
    throw new InputError(`port ${port} ${why}; choose another with --port`);
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"])
    process.once(signal, () => void server.close());
  printLine(server.url);
  if (process.stderr.isTTY) printError("Conewalk's window is at that address. Ctrl-C closes it.");
  if (inBrowser) openBrowser(server.url);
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
  spawn(openers[process.platform] ?? "xdg-open", [url], { stdio: "ignore", detached: true })
    .on("error", () => printError("No browser could be started; open the address yourself."))
    .unref();
}
