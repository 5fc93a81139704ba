import type { ChildProcess } from "node:child_process";
import { packagePath } from "../../src/package-root.ts";
import { startJob } from "../../src/worker/start.ts";
import type { JobInput, JobName, JobOutput } from "./worker/jobs.ts";
import type { Progress } from "./worker/solve.ts";

export interface Job<Output> {
  pid: number | undefined;
  /** Settles once the process is gone, so that the next one has the machine to itself. */
  done: Promise<Output>;
  /** Asks for an orderly stop, and kills the process if none has come within the grace. */
  stop(graceMilliseconds?: number): void;
}

/**
 * Reading, solving and drawing each happen in a process of their own. So the backend never blocks,
 * and a crash in native code costs one job.
 */
export class Jobs {
  private readonly children = new Set<ChildProcess>();

  start<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    onProgress?: (progress: Progress) => void,
  ): Job<JobOutput<Name>> {
    const { child, done, stop } = startJob<JobOutput<Name>, Progress>(name, input, {
      script: "out/host/worker.js",
      env: workerEnvironment(),
      stdio: ["ignore", "ignore", "pipe"],
      onProgress,
    });
    this.children.add(child);
    return {
      pid: child.pid,
      done: done.finally(() => this.children.delete(child)),
      stop(grace = 0) {
        stop();
        setTimeout(() => child.kill("SIGKILL"), grace).unref();
      },
    };
  }

  killAll(): void {
    for (const child of this.children) child.kill("SIGKILL");
  }
}

/** A desktop build carries the addon's libraries beside it, where Windows looks by itself. */
function workerEnvironment(): NodeJS.ProcessEnv {
  const name = process.platform === "darwin" ? "DYLD_LIBRARY_PATH" : "LD_LIBRARY_PATH";
  const folders = [packagePath("build/Release"), process.env[name]].filter(Boolean);
  return { ...process.env, [name]: folders.join(":") };
}
