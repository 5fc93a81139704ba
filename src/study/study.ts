import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { type Repeats, retimed } from "../problem/result.ts";
import { RELEASE } from "../release.ts";
import { quote } from "../report/command.ts";
import type { FileHash, FinishedRun, ProblemRecord } from "../report/report.ts";
import {
  type Layout,
  placeOf,
  runCount,
  type RunEnd,
  type StudyReport,
  type StudyRun,
} from "../report/study/record.ts";
import { hashOf } from "../run/open-recipe.ts";
import type { FileRecipe } from "../run/request.ts";
import type { Journal } from "./journal.ts";
import type { Plan } from "./plan.ts";

/** What the journal has of a run. */
interface Kept {
  end: RunEnd;
  dataFiles: FileHash[];
}

/** A plan with the runs that have been made of it. */
export class Study {
  readonly runs = new Map<number, StudyRun>();
  /** For each problem, what stands for its content. */
  private readonly identities: string[] = [];

  private constructor(
    readonly plan: Plan,
    public journal: Journal,
    /** The text of each step rule that is at hand, by its name. */
    readonly rules: Map<string, string>,
  ) {}

  /** With each run that the journal has of this release, and of the problems as they now are. */
  static async open(
    plan: Plan,
    journal: Journal,
    rules = new Map<string, string>(),
  ): Promise<Study> {
    const study = new Study(plan, journal, rules);
    for (const [problem, source] of plan.sources.entries()) {
      const file = "file" in source ? source.file : undefined;
      study.identities[problem] = file ? await hashOfFile(file.path) : JSON.stringify(source);
      plan.problems[problem].record = journal.get(study.keyOf(problem));
      for (const index of study.indicesOf(problem)) {
        const kept = journal.get<Kept>(study.keyOf(problem, index));
        if (kept && (await isCurrent(kept, file))) study.add(index, kept);
      }
    }
    return study;
  }

  get layout(): Layout {
    const { name, study, problems, factors, settings } = this.plan;
    return { name, study, problems, factors, settings };
  }

  get size(): number {
    return runCount(this.plan);
  }

  indicesOf(problem: number): number[] {
    const { settings } = this.plan;
    return settings.map((_, setting) => problem * settings.length + setting);
  }

  /** A file may have changed since the study was opened, so runs are kept under what was read. */
  noteProblem(problem: number, record: ProblemRecord): void {
    if ("file" in this.plan.sources[problem]) this.identities[problem] = record.sha256;
    this.plan.problems[problem].record = record;
    if (!this.journal.get(this.keyOf(problem))) this.journal.put(this.keyOf(problem), record);
  }

  finish(index: number, { id, input, result }: FinishedRun, times: Repeats): StudyRun {
    const end = { ...retimed(result, this.plan.study.timed ? times : null), id };
    const kept = { end, dataFiles: input.dataFiles };
    this.journal.put(this.keyOf(placeOf(this.plan, index).problem, index), kept);
    return this.add(index, kept);
  }

  /** It is not kept, and so is tried again the next time. */
  fail(index: number, error: string): StudyRun {
    this.journal.put(this.keyOf(placeOf(this.plan, index).problem, index), null);
    return this.add(index, { end: { status: "error", error }, dataFiles: [] });
  }

  report(): StudyReport {
    return {
      ...{ formatVersion: 1, ...RELEASE, command: `conewalk study ${quote(this.plan.name)}` },
      ...this.layout,
      runs: [...this.runs.values()].sort((a, b) => a.index - b.index),
    };
  }

  private add(index: number, { end, dataFiles }: Kept): StudyRun {
    const { problems, settings, factors } = this.plan;
    const place = placeOf(this.plan, index);
    const [problem, { levels }] = [problems[place.problem], settings[place.setting]];
    if (dataFiles.length > 0) problem.dataFiles = dataFiles;
    const varied = Object.fromEntries(
      factors.map((factor, k) => [factor.name, factor.levels[levels[k]].value]),
    );
    const run = { index, problem: problem.name, seed: problem.recipe?.seed, varied, ...end };
    this.runs.set(index, run);
    return run;
  }

  /** Of a problem, or of one of its runs. It does not depend on their places in the study. */
  private keyOf(problem: number, index?: number): string {
    const { settings, study } = this.plan;
    const { options, rule } =
      index === undefined ? {} : settings[placeOf(this.plan, index).setting];
    const question = options && [options, rule, rule && this.rules.get(rule), study.timed === true];
    return hashOf([JSON.stringify([RELEASE, this.identities[problem], question])]).slice(0, 32);
  }
}

async function isCurrent({ dataFiles }: Kept, file?: FileRecipe): Promise<boolean> {
  for (const { name, sha256 } of dataFiles)
    if ((await hashOfFile(siblingOf(file, name))) !== sha256) return false;
  return true;
}

function siblingOf(file: FileRecipe | undefined, name: string): string | undefined {
  const given = new Map(file?.siblings).get(name);
  if (typeof given === "string") return given;
  return file?.path && join(file.folder ?? dirname(file.path), basename(name));
}

const hashes = new Map<string, string>();

/** Empty for a file that cannot be read, whose runs will say why. A form asks again at each edit. */
async function hashOfFile(path = ""): Promise<string> {
  try {
    const { ino, size, mtimeMs, ctimeMs } = await stat(path);
    const stamp = String([path, ino, size, mtimeMs, ctimeMs]);
    if (hashes.has(stamp)) return hashes.get(stamp)!;
    const hash = createHash("sha256");
    for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
    return hashes.set(stamp, hash.digest("hex")).get(stamp)!;
  } catch {
    return "";
  }
}
