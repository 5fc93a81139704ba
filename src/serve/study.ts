import { type GivenControls, runGiven } from "../study/given.ts";
import type { Steering } from "../worker/messages.ts";
import { servePool } from "../worker/pool.ts";

export interface StudyInput extends Pick<GivenControls, "journal" | "fresh" | "folder" | "jobs"> {
  study: unknown;
  sources: Record<string, string>;
}

/** A whole study, in further processes, which end with this one or with the job. */
export async function study(
  { study, sources, ...controls }: StudyInput,
  { report, awaitCaller }: Steering<object>,
) {
  const pool = servePool();
  try {
    return await runGiven(study, {
      ...{ ...controls, pool, sources: new Map(Object.entries(sources)) },
      choose: (asked) => (report(asked), awaitCaller()),
      onRun: (_, done, total) => report({ done, total }),
    });
  } finally {
    pool.killAll();
  }
}
