import { InputError } from "../problem/input-error.ts";
import { faultOf, type FromWorker, type Steering, type ToWorker } from "./messages.ts";

type Job<Progress> = (input: never, steering: Steering<Progress>) => Promise<unknown>;

/**
 * Makes this process do the one job that `startJob` sends. It runs on the main thread, whose stack
 * is large enough for LAPACK.
 */
export function serveJobs<Progress>(
  jobs: Record<string, Job<Progress>>,
  controller = new AbortController(),
): void {
  const send = (message: FromWorker<Progress>, then = () => {}) => process.send?.(message, then);
  const finish = (message: FromWorker<Progress>) => send(message, () => process.exit());
  const report = (progress: Progress) => void send({ progress });

  process.on("disconnect", () => process.exit());
  process.on("message", (message: ToWorker) => {
    if (message === "stop") return controller.abort();
    jobs[message.name](message.input as never, { signal: controller.signal, report }).then(
      (output) => finish({ output }),
      (error: unknown) =>
        finish({ fault: faultOf(error), isInputError: error instanceof InputError }),
    );
  });
}
