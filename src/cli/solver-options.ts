import { type Command, InvalidArgumentError, Option } from "commander";
import {
  DEFAULT_OPTIONS,
  DIRECTIONS,
  FORMS,
  METHODS,
  type Options,
  PRECISIONS,
  STARTS,
  STEP_RULES,
} from "../problem/options.ts";

export function parseNumber(text: string): number {
  const value = text.trim() === "" ? NaN : Number(text);
  if (!Number.isFinite(value)) throw new InvalidArgumentError("It must be a number.");
  return value;
}

/** A number of bytes, or of units such as MB, G or GiB. */
function parseBytes(text: string): number {
  const [, digits, prefix, binary] = /^(.*?)\s*(?:([kmgt])(i)?)?b?$/i.exec(text.trim()) ?? [];
  const power = prefix ? 1 + "kmgt".indexOf(prefix.toLowerCase()) : 0;
  const bytes = Number(digits || NaN) * (binary ? 1024 : 1000) ** power;
  if (!(bytes >= 1e6)) throw new InvalidArgumentError("It must be a size such as 500MB or 8GB.");
  return Math.round(bytes);
}

/** Adds a flag for each of `Options`, under the same name; `completeOptions` checks their values. */
export function addSolverOptions(command: Command, except: (keyof Options)[] = []): Command {
  const choice = (flags: string, help: string, choices: readonly string[]) =>
    new Option(flags, help).choices(choices);
  const number = (flags: string, help: string) => new Option(flags, help).argParser(parseNumber);
  const flags: Record<keyof Options, Option> = {
    method: choice("--method <name>", "superlinear is the paper's Algorithm 4.1", METHODS),
    direction: choice("--direction <name>", "the search direction", DIRECTIONS),
    tolerance: number("--tolerance <error>", "the largest DIMACS error that counts as solved"),
    precision: choice("--precision <name>", "auto adds digits when double stalls", PRECISIONS),
    verify: new Option("--verify", "prove the answer, rounding errors included"),
    presolve: new Option("--no-presolve", "iterate on the problem as given"),
    start: choice("--start <name>", "feasible is the paper's start", STARTS),
    step: choice("--step <rule>", "the predictor step of superlinear", STEP_RULES),
    beta1: number("--beta1 <width>", "the narrow neighbourhood of superlinear"),
    beta2: number("--beta2 <width>", "the wide neighbourhood of superlinear"),
    correctors: number("--correctors <count>", "corrector steps in each iteration of superlinear"),
    form: choice("--form <name>", "sdlcp runs Algorithm 4.2 on the paper's embedding", FORMS),
    maxIterations: number("--max-iterations <count>", "stop after this many iterations"),
    timeLimit: number("--time-limit <seconds>", "stop after this long"),
    memoryLimit: new Option(
      "--memory-limit <size>",
      "plan for this much memory, such as 8GB",
    ).argParser(parseBytes),
    threads: number("--threads <count>", "use at most this many threads"),
  };
  for (const [name, flag] of Object.entries(flags) as [keyof Options, Option][]) {
    const preset = DEFAULT_OPTIONS[name];
    if (preset !== null && typeof preset !== "boolean") flag.default(preset);
    if (!except.includes(name)) command.addOption(flag);
  }
  return command;
}
