import type { Command } from "commander";
import type { Options } from "../problem/options.ts";

/** What `solve` and `compare` take beyond the solver's own options. */
export interface RunFlags extends Partial<Options> {
  initial?: string;
  checkpoint?: string;
  solution?: string[];
  certificate?: string[];
  log?: string[];
  iterates?: string;
  report?: string[];
  summary?: string[];
  performanceProfile?: string[];
  profile?: boolean;
  json?: boolean;
  watch?: boolean;
  distributed?: boolean;
}

/** Each output may be asked for more than once. */
export const collect = (path: string, earlier: string[] = []) => [...earlier, path];

export const FIGURES_FLAG = [
  "--figures <folder>",
  "write each figure as .pdf, .svg and .tex, with its data as .csv",
] as const;

export function addRunFlags(command: Command): Command {
  return command
    .option("--initial <file>", "start from this point, in the layout of a .sol file")
    .option("--solution <file>", "write the solution, or the certificate of infeasibility", collect)
    .option("--iterates <file>", "write every iterate and its eigenvalues, as .mat")
    .option("--report <file>", "write .json, .csv, .html, .pdf or .tex; may be repeated", collect)
    .option("--profile", "give the time and the flop rate of each phase")
    .option("--summary <file>", "write a row for each run as .csv, .html, .pdf or .tex", collect);
}
