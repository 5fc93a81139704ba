import { packagePath } from "../../src/package-root.ts";
import { Pool } from "../../src/worker/pool.ts";
import type { WindowEvent } from "./worker/execute.ts";
import type { JobInput, JobName, JobOutput } from "./worker/jobs.ts";

/** Reading, solving and drawing happen in other processes, so that a crash costs one job. */
export class Jobs extends Pool {
  constructor() {
    super({ args: [packagePath("out/host/worker.js")] });
  }

  do<Name extends JobName>(name: Name, input: JobInput<Name>, hear?: (event: WindowEvent) => void) {
    return this.start<JobOutput<Name>, WindowEvent>(name, input, hear);
  }
}
