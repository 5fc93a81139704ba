import { availableParallelism } from "node:os";
import { packagePath } from "../package-root.ts";
import { CANCELLATION, encodeFrame } from "./frames.ts";
import { PROTOCOL, type ToWorker } from "./messages.ts";
import { Worker, type WorkerSetup } from "./worker.ts";

const IDLE_MILLISECONDS = 60_000;

/** Its methods do nothing once the job has ended, when its process may be doing another. */
export interface Job<Output> {
  pid: number | undefined;
  done: Promise<Output>;
  /** Answers a job that is waiting for its caller. */
  goOn(reply?: unknown): void;
  /** Asks for an orderly stop. */
  cancel(): void;
  kill(): void;
}

/** Gives each job a process to itself, and keeps idle ones for the next. */
export class Pool {
  private readonly idle = new Map<Worker, NodeJS.Timeout>();
  private readonly busy = new Set<Worker>();

  constructor(private readonly setup: WorkerSetup) {}

  /** If `onProgress` throws, the process is killed, and `done` rejects with that error. */
  start<Output, Progress>(
    job: string,
    input: unknown,
    onProgress: (progress: Progress) => void = () => {},
  ): Job<Output> {
    const request = encodeFrame({ protocol: PROTOCOL, job, input } satisfies ToWorker);
    const worker = this.take();
    let current: Worker | undefined = worker;
    const send = (frame: Uint8Array[]) =>
      frame.forEach((piece) => current?.child.stdin.write(piece));
    const done = worker.listen(onProgress).finally(() => {
      current = undefined;
      this.putBack(worker);
    });
    send(request);
    return {
      pid: worker.child.pid,
      done: done as Promise<Output>,
      goOn: (reply) => send(encodeFrame({ goOn: true, reply } satisfies ToWorker)),
      cancel: () => send([CANCELLATION]),
      kill: () => current?.kill(),
    };
  }

  killAll(): void {
    for (const worker of [...this.idle.keys(), ...this.busy]) worker.kill();
  }

  private take(): Worker {
    const worker =
      [...this.idle.keys()].findLast(({ isAlive }) => isAlive) ?? new Worker(this.setup);
    clearTimeout(this.idle.get(worker));
    this.idle.delete(worker);
    this.busy.add(worker);
    return worker;
  }

  private putBack(worker: Worker): void {
    const retire = () => {
      this.idle.delete(worker);
      worker.kill();
    };
    this.busy.delete(worker);
    if (!worker.isAlive || this.idle.size >= availableParallelism()) retire();
    else this.idle.set(worker, setTimeout(retire, IDLE_MILLISECONDS).unref());
  }
}

/** Each worker is `conewalk serve`, which also builds the addon if an installation left that undone. */
export function servePool(): Pool {
  return new Pool({ args: [packagePath("bin/conewalk.js"), "serve"], isHeard: true });
}
