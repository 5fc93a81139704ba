import { DEFAULT_OPTIONS, hasDirection, type Options } from "../problem/options.ts";
import type { Keeper } from "../problem/outcome.ts";
import type { Result } from "../problem/result.ts";
import type { Checkpoint } from "../engines/interior/checkpoint.ts";
import type { Saved } from "../engines/journal.ts";

/** Warnings about what the user asked for, and the run did not heed. */
export function ignoredOptions(
  options: Options,
  { iterations, solves = [], method }: Result,
  hasStart: boolean,
  keeper?: Keeper,
): string[] {
  const chosen = (...names: (keyof Options)[]) =>
    names.filter((name) => options[name] !== DEFAULT_OPTIONS[name]);
  const rows = [iterations, ...solves.map((solve) => solve.iterations ?? [])].flat();
  const tookPaperSteps = method === "superlinear" || rows.some((row) => "centrality" in row);
  const saved = keeper?.saved as
    (Saved & Partial<Checkpoint> & { presolves?: boolean }) | undefined;
  const hasPresolved = saved?.presolves ?? saved?.recipe?.[0] !== "none";
  const isOtherMethod =
    options.method === "superlinear"
      ? method !== "superlinear"
      : options.method !== "auto" &&
        options.method !== method &&
        !(hasDirection(options) && hasDirection({ method }));
  const causes: [ignored: (string | false)[] | false | undefined, why: string][] = [
    [
      !tookPaperSteps && chosen("step", "beta1", "beta2", "correctors"),
      "the superlinear method did not run",
    ],
    [!hasDirection(options) && chosen("direction", "start"), `the ${method} method has none`],
    [hasStart && !saved && chosen("start"), "a start was given"],
    [keeper && options.form === "sdlcp" && ["checkpoint"], "the sdlcp form saves nothing"],
    [
      saved && [
        ...[hasStart && "initial", ...chosen("start")],
        options.precision !== "auto" &&
          options.precision !== (saved.precision ?? "double") &&
          "precision",
        !hasStart && options.presolve !== hasPresolved && "presolve",
        isOtherMethod && "method",
      ],
      "the run went on from its checkpoint, as that was made",
    ],
  ];
  return causes.flatMap(([ignored, why]) => {
    const names = (ignored || []).filter((name) => name !== false);
    if (names.length === 0) return [];
    const list = new Intl.ListFormat("en-GB").format(names);
    return `The option${names.length > 1 ? "s" : ""} ${list} had no effect, since ${why}.`;
  });
}
