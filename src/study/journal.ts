// Each run of a study as it ends, a line of JSON each, so that a killed study loses none.
import { appendFileSync, createReadStream, existsSync, mkdirSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { checkWritable } from "../formats/files.ts";
import { homeFolder } from "../home.ts";
import { InputError } from "../problem/input-error.ts";
import { hashOf } from "../run/open-recipe.ts";

const HEAD = '{"conewalk":"runs of a study","formatVersion":1}';

/** Beside the study, or in Conewalk's own folder if nothing can be written there. */
export function journalPathOf(study: string): string {
  const beside = `${study.replace(/\.json$/i, "")}.runs.jsonl`;
  try {
    checkWritable(beside);
    return beside;
  } catch {
    return join(homeFolder(), "studies", `${hashOf([resolve(study)]).slice(0, 16)}.runs.jsonl`);
  }
}

/** Values by key. The last line of a key counts, and a line that was cut short does not. */
export class Journal {
  /** Why a value could not be written, if one could not. It is still held in memory. */
  failure?: string;
  private readonly values = new Map<string, unknown>();
  private isBegun = false;

  /** Without a path, it lasts as long as this object. */
  constructor(public path?: string) {}

  static async open(path: string): Promise<Journal> {
    const journal = new Journal(path);
    if (!existsSync(path)) return journal;
    checkWritable(path);
    let isFirst = true;
    for await (const line of createInterface({ input: createReadStream(path) })) {
      if (isFirst && line !== HEAD)
        throw new InputError("this does not hold a study's runs, and is left as it is", path);
      if (!isFirst) journal.takeLine(line);
      isFirst = false;
    }
    journal.isBegun = !isFirst;
    return journal;
  }

  get<Value>(key: string): Value | undefined {
    return (this.values.get(key) ?? undefined) as Value | undefined;
  }

  put(key: string, value: object | null): void {
    if (value === null && !this.values.get(key)) return;
    this.values.set(key, value);
    if (!this.path) return;
    try {
      const isNew = !this.isBegun || !existsSync(this.path);
      if (isNew) mkdirSync(dirname(this.path), { recursive: true });
      // Each line brings its own start, whatever state the one before was left in.
      appendFileSync(this.path, `${isNew ? HEAD : ""}\n${JSON.stringify([key, value])}`);
      this.isBegun = true;
    } catch (error) {
      this.failure ??= `Runs cannot be kept in ${this.path}: ${(error as Error).message}`;
    }
  }

  /** Adds all that it holds to another, which it then gives. */
  copyTo(other: Journal): Journal {
    for (const [key, value] of this.values) if (!other.get(key)) other.put(key, value as object);
    return other;
  }

  clear(): void {
    this.values.clear();
    if (this.path) rmSync(this.path, { force: true });
  }

  private takeLine(line: string): void {
    try {
      const [key, value] = JSON.parse(line) as [string, unknown];
      this.values.set(key, value);
    } catch {
      // The run that was being written is made again.
    }
  }
}
