import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { packagePath } from "../../src/package-root.ts";

const folder = mkdtempSync(join(tmpdir(), "conewalk-cache-"));
afterAll(() => rmSync(folder, { recursive: true }));
const bundle = join(folder, "bundle.cjs");

function run(cache) {
  const script = "require(process.argv[1]).runCached(process.argv[2], process.argv[3], true)";
  const args = ["-e", script, packagePath("bin/code-cache.js"), bundle, cache];
  const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  return (stdout + stderr).trim();
}

test("the cache is kept, and never outlives its bundle, even one of the same length", () => {
  const cache = join(folder, "cache");
  writeFileSync(bundle, 'console.log("old")');
  utimesSync(bundle, 1000, 1000);
  expect(run(cache)).toBe("old");
  const written = readFileSync(cache);

  // With its time put back, the change goes unseen, which shows that the cache is what runs.
  writeFileSync(bundle, 'console.log("new")');
  utimesSync(bundle, 1000, 1000);
  expect(run(cache)).toBe("old");
  utimesSync(bundle, 2000, 2000);
  expect(run(cache)).toBe("new");
  expect(readFileSync(cache)).not.toEqual(written);
});

test("a cache that is cut short, or has no folder, does no harm", () => {
  const cache = join(folder, "short");
  writeFileSync(bundle, 'console.log("fine")');
  run(cache);
  writeFileSync(cache, readFileSync(cache).subarray(0, 100));
  expect(run(cache)).toBe("fine");
  expect(run(join(folder, "missing/cache"))).toBe("fine");
  expect(existsSync(join(folder, "missing"))).toBe(false);
});
