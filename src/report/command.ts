import { DEFAULT_OPTIONS, hasDirection, type Options } from "../problem/options.ts";
import type { Identity } from "./content/run-identity.ts";
import { inert } from "./content/words.ts";

/** A line for a POSIX shell: `compare` for runs that differ only in direction, else `solve`. */
export function repeatCommand(problem: string, runs: (Identity & { log?: string })[]): string {
  const directionsByFlags = new Map<string, string[]>();
  const commands: string[] = [];
  for (const { initial, rule, solver, ...options } of runs) {
    if (rule !== undefined || solver) continue;
    const flags = [...flagsOf(options), ...(initial ? ["--initial", quote(initial)] : [])].join(
      " ",
    );
    // Naming a direction would keep `auto` to interior point.
    if (
      !hasDirection(options) ||
      (options.method === "auto" &&
        runs.length === 1 &&
        options.direction === DEFAULT_OPTIONS.direction)
    ) {
      commands.push(`conewalk solve ${quote(problem)} ${flags}`.trim());
      continue;
    }
    directionsByFlags.set(flags, [...(directionsByFlags.get(flags) ?? []), options.direction]);
  }
  const logs = [...new Set(runs.flatMap(({ log }) => (log ? `--log ${quote(log)}` : [])))];
  for (const [flags, directions] of directionsByFlags) {
    const [verb, flag] =
      directions.length + logs.length > 1 ? ["compare", "--directions"] : ["solve", "--direction"];
    commands.push(
      [`conewalk ${verb}`, quote(problem), flag, directions.join(), flags, ...logs.splice(0)]
        .filter(Boolean)
        .join(" "),
    );
  }
  const rules = [...new Set(runs.flatMap(({ rule }) => rule ?? []))].map(inert).join(", ");
  const remark = rules && ` # Runs of a rule (${rules}) need the program that has it.`;
  return (commands.join("; ") + remark).trim();
}

function flagsOf(options: Options): string[] {
  return (Object.keys(DEFAULT_OPTIONS) as (keyof Options)[]).flatMap((name) => {
    const value = options[name];
    if (name === "direction" || value === "interior-point" || value === DEFAULT_OPTIONS[name])
      return [];
    const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (typeof value === "boolean") return [value ? `--${flag}` : `--no-${flag}`];
    return [`--${flag}`, String(value)];
  });
}

export function quote(path: string): string {
  const operand = path.startsWith("-") ? `./${path}` : path;
  return /^[\w./+-]+$/.test(operand) ? operand : `'${operand.replaceAll("'", `'\\''`)}'`;
}
