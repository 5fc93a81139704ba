// What a caller keeps of its runs, to have reports of them written later.
import { basename } from "node:path";
import { summarise } from "../report/problem-summary.ts";
import type { FinishedRun, ProblemRecord } from "../report/report.ts";
import type { Opened } from "../run/open-recipe.ts";

export interface Kept {
  problem: ProblemRecord;
  run: Omit<FinishedRun, "result">;
}

export function keep({ name, file }: Opened, { id, input, options }: FinishedRun): Kept {
  const { format, warnings } = file;
  const problem = {
    name: basename(name),
    sha256: input.sha256,
    format,
    ...summarise(file),
    warnings,
  };
  return { problem, run: { id, input, options } };
}
