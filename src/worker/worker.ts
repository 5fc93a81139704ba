import { spawn } from "node:child_process";
import type { Socket } from "node:net";
import { frameReader } from "./frames.ts";
import { errorOf, type FromWorker, type JobEnd } from "./messages.ts";

export interface WorkerSetup {
  /** For Node: a script that calls `serveJobs`, and its arguments. */
  args: string[];
  env?: NodeJS.ProcessEnv;
  /** Whether its standard error is passed on. */
  isHeard?: boolean;
}

interface Listener {
  onProgress(progress: never): void;
  resolve(output: unknown): void;
  reject(error: Error): void;
}

/** A process that does one job at a time, so that the caller never blocks, and outlives a crash. */
export class Worker {
  isAlive = true;
  readonly child;
  private listener?: Listener;
  private lastEnd?: JobEnd;
  private complaints = "";

  constructor({ args, env, isHeard }: WorkerSetup) {
    const child = (this.child = spawn(process.execPath, args, {
      env: { ...process.env, ...env, ELECTRON_RUN_AS_NODE: "1" },
      windowsHide: true,
    }));
    const read = frameReader((message) => this.hear(message as FromWorker<never>));
    child.on("error", (error) => this.die(error));
    child.on("exit", () => (this.isAlive = false));
    child.on("close", (code, signal) =>
      this.die(new Error(causeOfDeath(code, signal, this.complaints))),
    );
    // A failure to send means that the process has ended, which "close" reports.
    child.stdin.on("error", () => {});
    child.stdout.on("data", (chunk: Buffer) => {
      try {
        read(chunk);
      } catch (error) {
        this.kill(error as Error);
      }
    });
    child.stderr.on("data", (chunk: Buffer) => {
      this.complaints = (this.complaints + String(chunk)).slice(-4000);
      if (isHeard) process.stderr.write(chunk);
    });
  }

  /** Awaits the job that is sent next. If the process exits after it, this settles only then. */
  listen(onProgress: Listener["onProgress"]): Promise<unknown> {
    this.complaints = "";
    this.keepParentAlive(true);
    return new Promise((resolve, reject) => (this.listener = { onProgress, resolve, reject }));
  }

  /** The job, if there is one, rejects with `cause`. */
  kill(cause?: Error): void {
    this.isAlive = false;
    this.child.kill("SIGKILL");
    if (cause) this.die(cause);
  }

  private hear(message: FromWorker<never>): void {
    if ("progress" in message) this.listener?.onProgress(message.progress);
    else if (message.isLast) this.lastEnd = message;
    else this.settle(message);
  }

  private die(cause: Error): void {
    this.isAlive = false;
    this.settle(this.lastEnd ?? cause);
  }

  private settle(end: JobEnd | Error): void {
    const { listener } = this;
    this.listener = undefined;
    this.keepParentAlive(false);
    if (end instanceof Error) listener?.reject(end);
    else if ("output" in end) listener?.resolve(end.output);
    else listener?.reject(errorOf(end.fault, end.isInputError));
  }

  private keepParentAlive(isBusy: boolean): void {
    const { child } = this;
    for (const handle of [child, ...(child.stdio as unknown as Socket[])])
      handle?.[isBusy ? "ref" : "unref"]();
  }
}

function causeOfDeath(code: number | null, signal: string | null, complaints: string): string {
  if (/out of memory|bad_alloc/i.test(complaints)) return "the solver ran out of memory";
  if (signal === "SIGKILL")
    return "the solver's process was killed, as happens when memory runs out";
  const [detail = ""] = /^\w*Error.*/m.exec(complaints) ?? [];
  return `the solver's process crashed (${signal ?? `exit code ${code}`}) ${detail}`.trim();
}
