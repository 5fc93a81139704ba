import { availableParallelism, cpus } from "node:os";
import { joinRanks } from "../native/cluster.ts";
import { InputError } from "../problem/input-error.ts";
import type { Options } from "../problem/options.ts";

/** Rank 0 gets the options to solve with. The others have done their part when this returns. */
export function distribute(options: Options): Options | undefined {
  const threads = joinRanks(
    (ranksOnHost) =>
      options.threads ??
      Math.max(1, Math.min(availableParallelism(), Math.floor(cpus().length / ranksOnHost))),
  );
  if (!threads) return undefined;
  const { direction, precision, form } = options;
  const unsupported =
    (direction === "aho" && "--direction aho") ||
    (precision.includes("-") && `--precision ${precision}`) ||
    (form === "sdlcp" && "--form sdlcp");
  if (unsupported) throw new InputError(`${unsupported} is not supported with --distributed`);
  return { ...options, threads };
}
