import { packagePath } from "../../src/package-root.ts";
import { Pool } from "../../src/worker/pool.ts";
import type { JobInput, JobName, JobOutput } from "./worker/jobs.ts";
import type { Progress } from "./worker/solve.ts";

export interface Job<Output> {
  pid: number | undefined;
  done: Promise<Output>;
  /** Asks for an orderly stop, and kills the process if none has come within the grace. */
  stop(graceMilliseconds?: number): void;
}

/**
 * Reading, solving and drawing happen in other processes. So the backend never blocks,
 * and a crash in native code costs one job.
 */
export class Jobs {
  private readonly pool = new Pool({
    args: [packagePath("out/host/worker.js")],
    env: workerEnvironment(),
  });

  start<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    onProgress?: (progress: Progress) => void,
  ): Job<JobOutput<Name>> {
    const job = this.pool.start<JobOutput<Name>, Progress>(name, input, onProgress);
    const stop = (grace = 0) => {
      job.cancel();
      setTimeout(() => job.kill(), grace).unref();
    };
    return { pid: job.pid, done: job.done, stop };
  }

  killAll(): void {
    this.pool.killAll();
  }
}

/** A desktop build carries the addon's libraries beside it, where Windows looks by itself. */
function workerEnvironment(): NodeJS.ProcessEnv {
  const name = process.platform === "darwin" ? "DYLD_LIBRARY_PATH" : "LD_LIBRARY_PATH";
  const folders = [packagePath("build/Release"), process.env[name]].filter(Boolean);
  return { [name]: folders.join(":") };
}
