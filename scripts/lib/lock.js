import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

/** A new lock is empty for a moment, and ranks that start together do see that. */
const WRITING_MILLISECONDS = 3000;

/**
 * Does `work` while no other process does, as when a script starts several first runs at once.
 * @param {string} path
 * @param {() => Promise<void>} work
 */
export async function exclusively(path, work) {
  for (let tries = 0; !acquire(path); tries++) {
    if (tries === 1) console.error(`Waiting for another Conewalk to finish building (${path})…`);
    await setTimeout(500);
  }
  // A failed build ends the process.
  const release = () => rmSync(path, { force: true });
  process.once("exit", release);
  await work();
  process.off("exit", release);
  release();
}

/** A lock that a dead process left is removed for the next try. @param {string} path */
function acquire(path) {
  try {
    writeFileSync(path, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
  }
  try {
    const owner = Number(readFileSync(path, "utf8"));
    // In a container, a new process often has the number of an old one.
    if (owner > 0 && owner !== process.pid) process.kill(owner, 0);
    else if (owner > 0 || Date.now() - statSync(path).mtimeMs > WRITING_MILLISECONDS)
      rmSync(path, { force: true });
  } catch (error) {
    if (codeOf(error) === "ESRCH") rmSync(path, { force: true });
  }
  return false;
}

/** @param {unknown} error */
function codeOf(error) {
  return /** @type {NodeJS.ErrnoException} */ (error).code;
}
