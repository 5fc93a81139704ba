// Each open window leaves its address in a file that only its user can read.
import { spawn } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { homeFolder } from "../home.ts";
import { packagePath } from "../package-root.ts";
import { isAlive } from "../process-alive.ts";

export interface WindowAddress {
  /** With the token. */
  url: string;
  /** Whether a browser finds the window there, which is not so of the desktop app. */
  hasPage: boolean;
}

const START_MILLISECONDS = 20_000;

function addressFolder(): string {
  const folder = resolve(homeFolder(), "windows");
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return folder;
}

/** Returns the way to withdraw it. With a read-only home, the window cannot be found. */
export function publishWindow(address: WindowAddress): () => void {
  try {
    const path = join(addressFolder(), `${process.pid}.json`);
    rmSync(path, { force: true });
    writeFileSync(path, JSON.stringify(address), { mode: 0o600, flag: "wx" });
    return () => rmSync(path, { force: true });
  } catch {
    return () => {};
  }
}

/** The newest window that is open. If there is none, this starts one, which outlives the caller. */
export async function findOrStartWindow(): Promise<WindowAddress> {
  const lock = join(addressFolder(), "starting");
  let starter: ReturnType<typeof startWindow> | undefined;
  try {
    for (
      const began = Date.now();
      Date.now() - began < 2 * START_MILLISECONDS;
      await setTimeout(25)
    ) {
      // Under the lock, so that programs that run side by side share one window.
      const isMine = !starter && !newestWindow() && takeLock(lock);
      const found = newestWindow();
      if (isMine && found) rmSync(lock, { force: true });
      if (found) return found;
      if (isMine) starter = startWindow();
      if (starter && starter.exitCode !== null) break;
    }
  } finally {
    if (starter) rmSync(lock, { force: true });
  }
  throw new Error('no window could be started; "conewalk ui" says why');
}

function newestWindow(): WindowAddress | undefined {
  const folder = addressFolder();
  const open = readdirSync(folder).flatMap((name) => {
    const [path, pid] = [join(folder, name), parseInt(name)];
    try {
      const { uid, mtimeMs } = statSync(path);
      if (!(pid > 0) || uid !== (process.getuid?.() ?? uid)) return [];
      if (isAlive(pid))
        return { address: JSON.parse(readFileSync(path, "utf8")) as WindowAddress, mtimeMs };
      // Another user may have that port by now.
      rmSync(path);
    } catch {
      // It is being written or withdrawn.
    }
    return [];
  });
  return open.sort((a, b) => a.mtimeMs - b.mtimeMs).at(-1)?.address;
}

function takeLock(path: string): boolean {
  const since = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
  if (Date.now() - since > START_MILLISECONDS) rmSync(path, { force: true });
  try {
    writeFileSync(path, "", { flag: "wx" });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}

function startWindow() {
  const child = spawn(process.execPath, [packagePath("bin/conewalk.js"), "ui", "--until-idle"], {
    ...{ detached: true, stdio: "ignore", windowsHide: true, cwd: packagePath() },
    env: { ...process.env, CONEWALK_HOME: resolve(homeFolder()) },
  });
  child.on("error", () => {}).unref();
  return child;
}
