import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { deserialize, serialize } from "node:v8";
import { packagePath } from "../package-root.ts";
import { InputError } from "../problem/input-error.ts";
import { addon, type NativeSetup } from "./addon.ts";
import { type Ranks, setRanks } from "./analysis.ts";
import { totalMemory } from "./resources.ts";

/** The optional module, from native/cluster/mpi. */
interface MpiModule {
  /** `memoryPerRank` is the least that any rank has, when those on a host share its memory. */
  start(
    hostBytes: number,
  ): Omit<Ranks, "announce"> & { rank: number; ranksOnHost: number; handle: object };
  finish(): void;
}

/**
 * Joins the job that `mpirun` has started. Rank 0 gets the number of threads that is its share of
 * the host, and goes on to solve. The others serve it until it exits, and get undefined.
 */
export function joinRanks(coresFor: (ranksOnHost: number) => number): number | undefined {
  // The addon comes first, since it decides how OpenBLAS starts.
  addon();
  const path = packagePath("build/cluster/Release/cluster.node");
  if (!existsSync(path))
    throw new InputError(
      "--distributed compiles against your MPI, so it needs Conewalk's npm package or a clone",
    );
  const mpi = createRequire(import.meta.url)(path) as MpiModule;
  const { rank, ranks, ranksOnHost, memoryPerRank, handle } = mpi.start(totalMemory());
  const threads = coresFor(ranksOnHost);
  addon().joinCluster(handle);
  if (rank === 0) {
    const announce = (setup: NativeSetup | null) => void addon().shareBytes(serialize(setup));
    setRanks({ ranks, memoryPerRank, announce });
    process.once("exit", () => (announce(null), mpi.finish()));
    return threads;
  }

  // What a signal means is for rank 0 to decide.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => {});
  addon().limitThreads(threads);
  try {
    for (let setup; (setup = deserialize(addon().shareBytes()) as NativeSetup | null);)
      addon().serveWorkspace(setup, addon().analyse(setup.problem, setup.direction, "double", 0));
  } catch (error) {
    addon().abortCluster(error instanceof Error ? error.message : String(error));
  }
  mpi.finish();
  return undefined;
}
