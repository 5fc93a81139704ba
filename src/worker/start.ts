import { type ChildProcess, fork, type ForkOptions, type IOType } from "node:child_process";
import type { Duplex } from "node:stream";
import { packagePath } from "../package-root.ts";
import { errorOf, type FromWorker, STOP_DESCRIPTOR, type ToWorker } from "./messages.ts";

export interface Worker<Output> {
  child: ChildProcess;
  /** Settles once the process is gone, and with it all its native memory. */
  done: Promise<Output>;
  /** Asks for an orderly stop. */
  stop: () => void;
}

interface Setup<Progress> extends Pick<ForkOptions, "env"> {
  /** Standard input, output and error. */
  stdio: [IOType, IOType, IOType];
  /** A bundle in the package, which calls `serveJobs`. */
  script: string;
  onProgress?: (progress: Progress) => void;
}

/** Does a job in a process of its own, so that the caller never blocks, and outlives a crash. */
export function startJob<Output, Progress>(
  name: string,
  input: unknown,
  { script, onProgress, stdio, env }: Setup<Progress>,
): Worker<Output> {
  const child = fork(packagePath(script), {
    serialization: "advanced",
    execArgv: [],
    env,
    stdio: [...stdio, "ipc", "pipe"],
  });
  const stopPipe = (child.stdio[STOP_DESCRIPTOR] as Duplex).on("error", () => {}).resume();
  // A failure to send means that the process has ended, which "close" reports.
  const send = (message: ToWorker) => void child.send(message, () => {});
  send({ name, input });

  let last: FromWorker<Progress> | undefined;
  let complaints = "";
  child.stderr?.on("data", (chunk) => (complaints = (complaints + String(chunk)).slice(-4000)));
  child.on("message", (message: FromWorker<Progress>) =>
    "progress" in message ? onProgress?.(message.progress) : (last = message),
  );
  const done = new Promise<Output>((resolve, reject) => {
    child.on("error", reject).on("close", (code, signal) => {
      if (last && "output" in last) resolve(last.output as Output);
      else if (last && "fault" in last)
        reject(last.isInputError ? errorOf(last.fault) : new Error(last.fault.reason));
      else reject(new Error(causeOfDeath(code, signal, complaints)));
    });
  });
  const stop = () => {
    send("stop");
    stopPipe.write("\n");
  };
  return { child, done, stop };
}

function causeOfDeath(code: number | null, signal: string | null, complaints: string): string {
  if (/out of memory|bad_alloc/i.test(complaints)) return "the solver ran out of memory";
  if (signal === "SIGKILL")
    return "the solver's process was killed, as happens when memory runs out";
  const [detail = ""] = /^\w*Error.*/m.exec(complaints) ?? [];
  return `the solver's process crashed (${signal ?? `exit code ${code}`}) ${detail}`.trim();
}
