import { existsSync } from "node:fs";
import { basename, format, parse } from "node:path";
import { checkWritable, identityOf, OVERWRITES_INPUT, stemOf } from "../formats/files.ts";
import { InputError } from "../problem/input-error.ts";
import { REPORT_FORMATS } from "../report/report.ts";
import { openRecipe } from "../run/open-recipe.ts";
import type { RunFlags } from "./run-flags.ts";

const NAME = "{name}";

// Loaded only when asked for, which keeps start-up short.
export const reports = () => import("../report/save.ts");
export const summaries = () => import("../report/batch.ts");

/** Names each problem's files, and refuses any that would overwrite something else. */
export async function planFiles(paths: string[], flags: RunFlags) {
  const { summary = [], performanceProfile = [] } = flags;
  const shared = [...summary, ...performanceProfile];
  const files = paths.map((path) => {
    const named = (patterns: string | string[] = []) =>
      [patterns].flat().map((pattern) => (paths.length > 1 ? nameFor(path, pattern) : pattern));
    const [solution, report, checkpoints] = [flags.solution, flags.report, flags.checkpoint].map(
      named,
    );
    const initial = named(flags.initial)
      .map((name) => ({ name }))
      .at(0);
    const written = [...solution, ...report, ...checkpoints, ...shared];
    return { path, solution, report, checkpoint: checkpoints.at(0), initial, written };
  });
  const written = [
    ...files.flatMap((file) => file.written.slice(0, -shared.length || undefined)),
    ...shared,
  ];
  const outputs = new Outputs(written);
  outputs.protect(paths);
  // An earlier problem's output must spare the data of a later script.
  if (written.some(existsSync))
    for (const path of paths.slice(1).filter((later) => /\.(m|lmi)$/i.test(later))) {
      const opened = await openRecipe({ file: { name: path, path } }).catch(() => undefined);
      outputs.protect(opened?.input?.paths ?? []);
    }
  outputs.refuseInputs(written);
  // A solution may replace the start that it improves on.
  const [starts, solutions] = [new Outputs([]), new Set(files.flatMap(({ solution }) => solution))];
  starts.protect(files.flatMap(({ initial }) => initial?.name ?? []));
  starts.refuseInputs(written.filter((path) => !solutions.has(path)));

  for (const path of flags.report ?? []) (await reports()).formatOf(path, REPORT_FORMATS);
  for (const [k, path] of shared.entries()) {
    const { SUMMARY_FORMATS, PROFILE_FORMATS } = await summaries();
    (await reports()).checkDestination(
      path,
      k < summary.length ? SUMMARY_FORMATS : PROFILE_FORMATS,
    );
  }
  return { files, outputs };
}

function nameFor(path: string, pattern: string): string {
  if (pattern.includes(NAME)) return pattern.replaceAll(NAME, () => stemOf(basename(path)));
  throw new InputError(
    `with several problems, this name needs ${NAME} for each one's name`,
    pattern,
  );
}

/** Keeps a command's outputs from replacing its inputs or one another, under whatever name. */
export class Outputs {
  private readonly inputs = new Set<string | undefined>();
  private readonly outputs = new Set<string | undefined>();

  constructor(paths: string[]) {
    for (const path of paths) {
      const identity = identityOf(path);
      if (identity && this.outputs.has(identity))
        throw new InputError("two outputs would clash, since both have this name", path);
      this.outputs.add(identity);
    }
  }

  protect(paths: Iterable<string>): void {
    for (const path of paths) this.inputs.add(identityOf(path));
    this.inputs.delete(undefined);
  }

  refuseInputs(paths: string[]): void {
    const input = paths.find((path) => this.inputs.has(identityOf(path)));
    if (input) throw new InputError(OVERWRITES_INPUT, input);
  }

  /** Lets a command fail before its work rather than after it. */
  check(paths: string[], inputs: Iterable<string> = []): void {
    this.protect(inputs);
    this.refuseInputs(paths);
    paths.forEach(checkWritable);
  }

  /** A script may load a file only after its solve. The answer then goes beside that file. */
  async write(path: string, save: (path: string) => Promise<void>): Promise<void> {
    if (!this.inputs.has(identityOf(path))) return save(path);
    const { dir, name, ext } = parse(path);
    let free = path;
    for (let k = 2; existsSync(free) || this.outputs.has(identityOf(free)); k++)
      free = format({ dir, name: `${name}-${k}`, ext });
    await save(free);
    throw new InputError(`this is an input, which is never overwritten; ${free} was written`, path);
  }
}
