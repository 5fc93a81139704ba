import { readFileSync } from "node:fs";

/** Whether a process of this user's runs. With `birth`, it must be that one, and no heir to its id. */
export function isAlive(pid: number, birth?: string): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    if (!(pid > 0 && process.kill(pid, 0))) return false;
  } catch {
    return false;
  }
  const status = statusOf(pid);
  // A process that has died keeps its id until its parent has heard of that.
  return !status || (status.state !== "Z" && (birth ?? status.birth) === status.birth);
}

/** When this process started, where the system tells. */
export const ownBirth = () => statusOf(process.pid)?.birth;

function statusOf(pid: number) {
  try {
    const text = readFileSync(`/proc/${pid}/stat`, "latin1");
    const fields = text.slice(text.lastIndexOf(")") + 2).split(" ");
    return { state: fields[0], birth: fields[19] };
  } catch {
    return undefined;
  }
}
