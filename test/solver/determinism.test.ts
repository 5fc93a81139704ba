import { readFileSync } from "node:fs";
import os from "node:os";
import { syncBuiltinESMExports } from "node:module";
import { expect, test, vi } from "vitest";
import { fixture, hasReference, reference } from "../support/paths.ts";
import { conewalk, solvePath } from "../support/run.ts";

const FIXTURES = ["hard", "verdicts", "pitfalls", "lmi", "lmi/textbook", "models"].flatMap(
  (folder) =>
    Object.entries(JSON.parse(readFileSync(fixture(folder, "expected.json"), "utf8")))
      .filter(([, { status }]) => !status.includes("input_error"))
      .map(([name]) => `${folder}/${name}`),
);

/** All of a result but its times, on a machine with that speed of the clock and free memory. */
async function stepsOn({ speed, free }, path, options) {
  const now = performance.now.bind(performance);
  vi.spyOn(performance, "now").mockImplementation(() => speed * now());
  vi.spyOn(os, "freemem").mockReturnValue(free);
  syncBuiltinESMExports();
  try {
    const { result } = await solvePath(path, options);
    return JSON.stringify(result, (key, value) => (key === "seconds" ? undefined : value));
  } finally {
    vi.restoreAllMocks();
    syncBuiltinESMExports();
  }
}

async function expectSameSteps(path, options) {
  const idle = await stepsOn({ speed: 1, free: 1e12 }, path, options);
  expect(await stepsOn({ speed: 20, free: 1e4 }, path, options)).toBe(idle);
}

test.each(FIXTURES)("%s takes the same steps on a busy machine", (name) =>
  expectSameSteps(fixture(name)),
);

test("so does a proof", () =>
  expectSameSteps(fixture("hard/dependent-consistent.dat-s"), { verify: true }));

test.skipIf(!hasReference)("so does a run that stalls and takes more digits", () =>
  expectSameSteps(reference("sdplib/hinf1.dat-s"), { direction: "dual-hkm", tolerance: 1e-11 }),
);

test("the memory limit is recorded, and a run that needs more is refused", () => {
  const solve = (...flags) =>
    conewalk("solve", fixture("hard/dependent-consistent.dat-s"), "--json", ...flags);
  expect(JSON.parse(solve("--memory-limit", "2GB").stdout).memoryLimit).toBe(2e9);
  expect(JSON.parse(solve().stdout).memoryLimit).toBe(
    Math.min(os.totalmem(), process.constrainedMemory() || Infinity),
  );
  expect(solve("--memory-limit", "2MB")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/but the limit is/),
  });
  expect(solve("--memory-limit", "plenty").stderr).toMatch(/--memory-limit/);
});
