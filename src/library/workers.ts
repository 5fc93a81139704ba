import { type Pool, servePool } from "../worker/pool.ts";

let pool: Pool | undefined;

export const workers = () => (pool ??= servePool());
