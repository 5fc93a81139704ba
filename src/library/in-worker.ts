import type { Iteration } from "../problem/result.ts";
import { startJob } from "../worker/start.ts";
import { GO_ON, type JobInput, type JobOutput, type Jobs, STOP } from "./messages.ts";

interface Controls {
  signal?: AbortSignal;
  onRow?: (row: Iteration) => void;
}

/** Does one of the library's jobs. The worker waits for `onRow`, and ends if that throws. */
export async function inWorker<Name extends keyof Jobs>(
  name: Name,
  input: JobInput<Name>,
  { signal, onRow }: Controls = {},
): Promise<JobOutput<Name>> {
  let callbackError: Error | undefined;
  const { child, done, stop } = startJob<JobOutput<Name>, Iteration>(name, input, {
    script: "out/library/worker.js",
    stdio: ["pipe", "ignore", "inherit"],
    onProgress(row) {
      try {
        onRow?.(row);
        child.stdin?.write(Uint8Array.of(signal?.aborted ? STOP : GO_ON));
      } catch (error) {
        callbackError = error instanceof Error ? error : new Error(String(error));
        child.kill("SIGKILL");
      }
    },
  });
  // A byte can be refused only by a worker that has ended, which `done` reports.
  child.stdin?.on("error", () => {});
  if (signal?.aborted) stop();
  signal?.addEventListener("abort", stop);
  try {
    return await done;
  } catch (error) {
    throw callbackError ?? error;
  } finally {
    signal?.removeEventListener("abort", stop);
  }
}
