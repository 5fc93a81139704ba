import { DEFAULT_OPTIONS, type Options } from "../problem/options.ts";
import { inert } from "./content/words.ts";

/** A line for a POSIX shell: `compare` for runs that differ only in direction, else `solve`. */
export function repeatCommand(
  problem: string,
  runs: (Options & { initial?: string; rule?: string })[],
): string {
  const directionsByFlags = new Map<string, string[]>();
  for (const { initial, rule, ...options } of runs) {
    if (rule !== undefined) continue;
    const flags = [...flagsOf(options), ...(initial ? ["--initial", quote(initial)] : [])].join(
      " ",
    );
    directionsByFlags.set(flags, [...(directionsByFlags.get(flags) ?? []), options.direction]);
  }
  const commands = [...directionsByFlags].map(([flags, directions]) => {
    const [verb, flag] =
      directions.length > 1 ? ["compare", "--directions"] : ["solve", "--direction"];
    return `conewalk ${verb} ${quote(problem)} ${flag} ${directions.join(",")} ${flags}`.trim();
  });
  const rules = [...new Set(runs.flatMap(({ rule }) => rule ?? []))].map(inert).join(", ");
  const remark = rules && ` # Runs of a rule (${rules}) need the program that has it.`;
  return (commands.join("; ") + remark).trim();
}

function flagsOf(options: Options): string[] {
  return (Object.keys(DEFAULT_OPTIONS) as (keyof Options)[]).flatMap((name) => {
    const value = options[name];
    if (name === "direction" || value === DEFAULT_OPTIONS[name]) return [];
    const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (typeof value === "boolean") return [value ? `--${flag}` : `--no-${flag}`];
    return [`--${flag}`, String(value)];
  });
}

export function quote(path: string): string {
  const operand = path.startsWith("-") ? `./${path}` : path;
  return /^[\w./+-]+$/.test(operand) ? operand : `'${operand.replaceAll("'", `'\\''`)}'`;
}
