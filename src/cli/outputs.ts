// Keeps a command's outputs from replacing its inputs or one another, under whatever name.
import { existsSync } from "node:fs";
import { basename, format, parse } from "node:path";
import { identityOf, refuseInputs, stemOf } from "../formats/files.ts";
import { InputError } from "../problem/input-error.ts";
import { REPORT_FORMATS } from "../report/report.ts";
import { openRecipe } from "../run/open-recipe.ts";
import { hasModelName } from "../script/recognise.ts";
import type { RunFlags } from "./run-flags.ts";

// Loaded only when asked for, which keeps start-up short.
export const reports = () => import("../report/save.ts");
export const summaries = () => import("../report/batch.ts");

/** Names each problem's own files, and refuses before any work those that cannot be written. */
export async function planFiles(paths: string[], flags: RunFlags, directions: string[]) {
  const {
    summary = [],
    performanceProfile = [],
    report = [],
    solution = [],
    certificate = [],
  } = flags;
  const files = paths.map((path) => {
    const named = (pattern: string) => (paths.length > 1 ? nameFor(path, pattern) : pattern);
    const [start, checkpoint] = [flags.initial, flags.checkpoint].map((it) => it && named(it));
    const own = {
      solution: solution.map(named),
      report: report.map(named),
      certificate: certificate.map(named),
      checkpoint,
      log: (flags.log ?? []).map(named),
      iterates: iterateNames(flags.iterates && named(flags.iterates), directions),
    };
    const others = [
      ...own.report,
      ...own.certificate,
      ...own.iterates,
      ...(checkpoint ? [checkpoint] : []),
    ];
    // A solution may replace the start that it improves on.
    refuseInputs([...others, ...summary, ...performanceProfile], start ? [start] : []);
    const initial = start ? { name: start } : undefined;
    return { ...own, path, initial, written: [...own.solution, ...others] };
  });
  const written = [...files.flatMap((file) => file.written), ...summary, ...performanceProfile];
  refuseTwins(written);
  refuseInputs(written, [...paths, ...files.flatMap(({ log }) => log)]);
  // An earlier problem's output must spare the data of a later script.
  for (const path of written.some(existsSync) ? paths.slice(1).filter(hasModelName) : []) {
    const opened = await openRecipe({ file: { name: path, path } }, flags).catch(() => undefined);
    refuseInputs(written, opened?.input?.paths ?? []);
  }
  for (const path of report) (await reports()).formatOf(path, REPORT_FORMATS);
  for (const path of summary)
    (await reports()).checkDestination(path, (await summaries()).SUMMARY_FORMATS);
  for (const path of performanceProfile)
    (await reports()).checkDestination(path, (await summaries()).PROFILE_FORMATS);
  return files;
}

/** One for each direction. */
function iterateNames(pattern: string | undefined, directions: string[]): string[] {
  if (!pattern) return [];
  if (!/\.mat$/i.test(pattern)) throw new InputError("the name must end in .mat", pattern);
  if (directions.length > 1 && !pattern.includes("{direction}"))
    throw new InputError("with several runs, this name needs {direction} for each one's", pattern);
  return directions.map((direction) => pattern.replaceAll("{direction}", direction));
}

export function refuseTwins(written: string[]): void {
  const identities = written.map(identityOf);
  const twin = written.find((_, k) => identities[k] && identities.indexOf(identities[k]) < k);
  if (twin) throw new InputError("two outputs would clash, since both have this name", twin);
}

function nameFor(path: string, pattern: string): string {
  if (pattern.includes("{name}")) return pattern.replaceAll("{name}", () => stemOf(basename(path)));
  throw new InputError(
    "with several problems, this name needs {name} for each one's name",
    pattern,
  );
}

/** A script may load a file only after its solve. What would replace that then goes beside it. */
export async function writeSparing(
  inputs: string[],
  path: string,
  save: (path: string) => unknown,
) {
  if (!existsSync(path) || !inputs.map(identityOf).includes(identityOf(path) ?? ""))
    return void (await save(path));
  const { dir, name, ext } = parse(path);
  let free = path;
  for (let k = 2; existsSync(free); k++) free = format({ dir, name: `${name}-${k}`, ext });
  await save(free);
  throw new InputError(`this is an input, which is never overwritten; ${free} was written`, path);
}
