import { packagePath } from "../package-root.ts";
import { Pool } from "../worker/pool.ts";

let pool: Pool | undefined;

/** Each is `conewalk serve`, which also builds the addon if an installation left that undone. */
export function workers(): Pool {
  return (pool ??= new Pool({ args: [packagePath("bin/conewalk.js"), "serve"], isHeard: true }));
}
