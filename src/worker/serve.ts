import { writeSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { addon } from "../native/addon.ts";
import { InputError } from "../problem/input-error.ts";
import { decodeFrame, encodeFrame } from "./frames.ts";
import { failureOf, type FromWorker, PROTOCOL, type Steering, type ToWorker } from "./messages.ts";

type Jobs = Record<string, (input: never, steering: Steering<unknown>) => Promise<unknown>>;

/** A process that holds more than this after a job exits, which is the one sure way to give memory back. */
const MOST_IDLE_BYTES = 300e6;

/**
 * Does the jobs that come on standard input, one at a time, until the input ends. They run on the
 * main thread, whose stack is large enough for LAPACK.
 */
export async function serveJobs(jobs: Jobs): Promise<never> {
  // Ctrl-C reaches the whole process group, but what follows from it is the caller's to decide.
  process.on("SIGINT", () => {});
  addon().reserveHeap();
  tuneCompiler();
  for (;;) {
    const end = await doJob(jobs);
    if (!end) continue;
    const isLast =
      process.memoryUsage.rss() > MOST_IDLE_BYTES || ("fault" in end && !end.isInputError);
    try {
      send({ ...end, isLast });
    } catch (error) {
      send({ ...failureOf(error), isInputError: false, isLast });
    }
    if (isLast) process.exit();
  }
}

/**
 * Node 20's V8 has no middle tier. It interprets short loops, and then optimises them after they have
 * ended, on a core that the addon needs. So it is told to compile at once, and to optimise later.
 */
function tuneCompiler(): void {
  if (!process.versions.v8.startsWith("11.3.")) return;
  for (const flag of ["always-sparkplug", "no-lazy-feedback-allocation", "interrupt-budget=300000"])
    setFlagsFromString(`--${flag}`);
}

const STEERING = {
  signal: {
    get aborted() {
      return addon().isStopAsked();
    },
  },
  report: (progress: unknown) => send({ progress }),
  awaitCaller() {
    if (addon().isStopAsked()) return undefined;
    return (decodeFrame(addon().nextFrame()) as { reply?: unknown } | undefined)?.reply;
  },
};

/** Undefined for a frame that was meant for the job before. */
async function doJob(jobs: Jobs) {
  try {
    const request = decodeFrame(addon().nextFrame()) as ToWorker | undefined;
    if (request === undefined || "goOn" in request) return undefined;
    const { protocol, job, input } = request;
    if (protocol !== PROTOCOL)
      throw new InputError(`this Conewalk speaks protocol ${PROTOCOL}, not ${protocol}; update it`);
    if (!Object.hasOwn(jobs, job)) throw new InputError(`there is no job ${job}`);
    addon().forgetStop();
    return { output: (await jobs[job](input as never, STEERING)) ?? null };
  } catch (error) {
    return failureOf(error);
  }
}

/** At once, since the event loop may not turn for minutes. */
function send(message: FromWorker<unknown>): void {
  for (const piece of encodeFrame(message))
    for (let done = 0; done < piece.length;)
      try {
        done += writeSync(1, piece, done);
      } catch (error) {
        // Anything but a full pipe means that the caller has gone.
        if ((error as NodeJS.ErrnoException).code !== "EAGAIN") process.exit();
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 0.2);
      }
}
