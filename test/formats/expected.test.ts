import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { fixture, hasReference, reference } from "../support/paths.ts";
import { conewalk } from "../support/run.ts";

const casesIn = (folder) =>
  Object.entries(JSON.parse(readFileSync(folder("expected.json"), "utf8")));

function check(path, expected) {
  const { status, stdout, stderr } = conewalk("solve", path, "--json");
  if (status === 2) {
    expect(expected.status, stderr).toContain("input_error");
    expect(stderr).toMatch(new RegExp(`^[^\\n]+:${expected.line ?? "\\d+"}:\\d+: [^\\n]+\\n$`));
    return;
  }
  const result = JSON.parse(stdout);
  expect(expected.status).toContain(result.status);
  const allowed = (expected.tolerance ?? 1e-5) * (1 + Math.abs(expected.objective));
  expect(Math.abs(result.objective - expected.objective)).toBeLessThanOrEqual(allowed);
  if (result.status === "solved") expect(result.warnings.length > 0).toBe(Boolean(expected.warns));
}

describe("one problem, as people save it", () => {
  const folder = (name) => fixture("messy", name);
  test.each(casesIn(folder))("%s", (name, expected) => check(folder(name), expected));
});

describe("other people's files", () => {
  const folder = (name) => reference("formats", name);
  if (!hasReference) return void test.skip("need the reference data");
  // That list has power cones down as an error. This optimum is SCS's.
  const power = { status: ["solved"], objective: 2.4849488, warns: true };
  for (const [name, expected] of casesIn(folder))
    test(name, () => check(folder(name), name.endsWith("_power.cbf") ? power : expected));
});
