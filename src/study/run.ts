import { availableParallelism } from "node:os";
import { InputError } from "../problem/input-error.ts";
import type { FinishedRun } from "../report/report.ts";
import { placeOf, type StudyRun } from "../report/study/record.ts";
import type { Request } from "../run/request.ts";
import { errorOf, faultOf } from "../worker/messages.ts";
import type { Job, Pool } from "../worker/pool.ts";
import type { StudyEvent } from "./job.ts";
import type { Study } from "./study.ts";

export interface StudyControls {
  /** Its workers must have the job `studyPart`. */
  pool: Pool;
  /** How many runs go on at once. By default, as many as there are cores for. */
  jobs?: number;
  /** Gives up the runs that are under way. */
  signal?: AbortSignal;
  /** Called again for a run of a timed study, once it has been repeated. */
  onRun?: (run: StudyRun) => void;
  /** Answers for the caller's own step rules. */
  choose?: (event: StudyEvent & { type: "choose" }) => unknown;
  /** Decides when each part of the work starts, for a host that has other runs to make. */
  inTurn?: (work: () => Promise<void>) => Promise<void>;
}

/** Some runs of one problem, which one worker makes after one reading. */
interface Part {
  problem: number;
  runs: number[];
}

/** Each worker gets about so many parts at least, so that all end at about the same time. */
const PARTS_EACH = 8;

/** Makes the runs that the study lacks, and those that failed. */
export async function completeStudy(study: Study, controls: StudyControls): Promise<void> {
  const { settings, problems } = study.plan;
  const { rule } =
    settings.find((each) => each.rule !== undefined && !study.rules.has(each.rule)) ?? {};
  if (rule !== undefined)
    throw new InputError(
      `the rule ${rule} is a function of the program that made this study, and only that can run it`,
    );
  const isTimed = study.plan.study.timed === true;
  const wanted = problems.map((_, problem) =>
    study.indicesOf(problem).filter((run) => (study.runs.get(run)?.status ?? "error") === "error"),
  );
  const total = wanted.flat().length;
  const threads = settings.reduce((most, { options }) => Math.max(most, options.threads ?? 1), 1);
  const room = controls.jobs ?? Math.floor(availableParallelism() / threads);
  const jobs = isTimed ? 1 : Math.max(1, Math.min(total, room));
  const length = jobs > 1 ? Math.ceil(total / jobs / PARTS_EACH) : total;
  const parts = wanted.flatMap((runs, problem) =>
    Array.from({ length: runs.length && Math.ceil(runs.length / length) }, (_, k) => ({
      problem,
      runs: runs.slice(k * length, (k + 1) * length),
    })),
  );
  // A process may have died for want of the memory that the others held.
  const crashed = await new Round(study, controls, parts, jobs).run();
  await new Round(study, controls, crashed, 1).run();
}

class Round {
  private readonly crashed: Part[] = [];
  private readonly underWay = new Set<Job<unknown>>();
  private isStopped = false;

  constructor(
    private readonly study: Study,
    private readonly controls: StudyControls,
    private readonly parts: Part[],
    private readonly jobs: number,
  ) {}

  /** Gives the runs that deserve another try, alone. */
  async run(): Promise<Part[]> {
    const { signal, inTurn = (work) => work() } = this.controls;
    const abort = () => {
      this.isStopped = true;
      for (const job of this.underWay) job.kill();
    };
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    const work = async () => {
      for (let part; !this.isStopped && (part = this.parts.shift());) {
        const next = part;
        await inTurn(() => this.make(next));
      }
    };
    try {
      await Promise.all(Array.from({ length: this.jobs }, work));
    } finally {
      abort();
      signal?.removeEventListener("abort", abort);
    }
    return this.crashed;
  }

  private async make(part: Part): Promise<void> {
    const { study } = this;
    if (this.isStopped) return;
    const [left, finished] = [new Set(part.runs), new Map<number, FinishedRun>()];
    let callersFault: { error: unknown } | undefined;
    const callBack = (call: () => unknown) => {
      try {
        return call();
      } catch (error) {
        callersFault = { error };
        throw error;
      }
    };
    const tell = (run: StudyRun) => {
      left.delete(run.index);
      callBack(() => this.controls.onRun?.(run));
    };
    const hear = (event: StudyEvent) => {
      if (event.type === "choose") job.goOn(callBack(() => this.controls.choose?.(event)));
      if (event.record) study.noteProblem(part.problem, event.record);
      if (event.type === "finished") finished.set(event.trial, event.run);
      if ("times" in event)
        tell(study.finish(part.runs[event.trial], finished.get(event.trial)!, event.times));
      if (event.type !== "failed") return;
      for (const run of event.trial === undefined ? [...left] : [part.runs[event.trial]])
        tell(study.fail(run, errorOf(event.fault).message));
    };
    const job = this.controls.pool.start("studyPart", this.requestOf(part), hear);
    this.underWay.add(job);
    try {
      await job.done;
    } catch (error) {
      if (callersFault) throw callersFault.error;
      const [culprit, ...others] = left;
      if (this.isStopped || left.size === 0) return;
      if (others.length > 0) this.parts.unshift({ ...part, runs: others });
      if (this.jobs > 1) this.crashed.push({ ...part, runs: [culprit] });
      else tell(study.fail(culprit, faultOf(error).reason));
    } finally {
      this.underWay.delete(job);
    }
  }

  private requestOf({ problem, runs }: Part): Request {
    const { plan } = this.study;
    const share = Math.max(1, Math.floor(availableParallelism() / this.jobs));
    const trials = runs.map((run) => {
      const { options, rule } = plan.settings[placeOf(plan, run).setting];
      return { options, rule, threads: this.jobs > 1 ? share : null };
    });
    return { tasks: [{ problem: plan.sources[problem], trials }], compares: plan.study.timed };
  }
}
