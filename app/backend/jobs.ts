import { packagePath } from "../../src/package-root.ts";
import { Pool } from "../../src/worker/pool.ts";
import type { WindowEvent } from "./worker/execute.ts";
import type { JobInput, JobName, JobOutput } from "./worker/jobs.ts";

/** A desktop build carries the addon's libraries beside it, where Windows looks by itself. */
const LIBRARY_PATH = process.platform === "darwin" ? "DYLD_LIBRARY_PATH" : "LD_LIBRARY_PATH";

/** Reading, solving and drawing happen in other processes, so that a crash costs one job. */
export class Jobs extends Pool {
  constructor() {
    const folders = [packagePath("build/Release"), process.env[LIBRARY_PATH]].filter(Boolean);
    super({
      args: [packagePath("out/host/worker.js")],
      env: { [LIBRARY_PATH]: folders.join(":") },
    });
  }

  do<Name extends JobName>(name: Name, input: JobInput<Name>, hear?: (event: WindowEvent) => void) {
    return this.start<JobOutput<Name>, WindowEvent>(name, input, hear);
  }
}
