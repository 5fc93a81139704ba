import { existsSync, rmSync, utimesSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { exclusively } from "../../scripts/lib/lock.js";
import { scratchFile } from "../support/paths.ts";

test("a build lock that is still being written is waited for", async () => {
  const [path, work] = [scratchFile("lock", ""), vi.fn()];
  const done = exclusively(path, work);
  await setTimeout(50);
  expect(existsSync(path)).toBe(true);
  expect(work).not.toHaveBeenCalled();
  rmSync(path);
  await done;
  expect(work).toHaveBeenCalledOnce();
});

test("one that was left empty long ago is taken over", async () => {
  const [path, work] = [scratchFile("lock", ""), vi.fn()];
  utimesSync(path, 0, 0);
  await exclusively(path, work);
  expect(work).toHaveBeenCalledOnce();
});
