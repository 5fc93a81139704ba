import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { saveSolution } from "../../src/formats/save-solution.ts";
import { DIRECTIONS } from "../../src/problem/options.ts";
import { fixture, hasReference, reference, scratchFolder } from "../support/paths.ts";
import { solvePath } from "../support/run.ts";
import {
  givenStart,
  leastRatio,
  openPaper,
  paperPath,
  relativeError,
  superlinear,
} from "./support.ts";

const expected = JSON.parse(readFileSync(fixture("paper/expected.json"), "utf8"));
const runs = Object.entries(expected).flatMap(([name, { status, runs }]) =>
  runs.map((run) => ({ name, status, ...run })),
);

describe.each([
  { floor: 1e-6, options: {} },
  { floor: 1e-30, options: { tolerance: 1e-30 } },
])("down to μ = $floor", ({ floor, options }) => {
  test.each(runs)("$name follows the reference with $direction and $step", async (run) => {
    const { name, direction, step } = run;
    const file = await openPaper(name);
    const initial = givenStart(name, file);
    const result = await superlinear(
      file,
      { ...options, direction, step, presolve: false },
      { initial },
    );
    expect(result).toMatchObject({ status: run.status, start: "given", warnings: [] });
    const rows = run.iterations.filter((row) => row.mu > floor);
    expect(result.iterations.length).toBeGreaterThan(rows.length);
    rows.forEach((row, k) => {
      for (const key of ["muRatio", "alpha1", "alpha2"])
        expect(
          relativeError(result.iterations[k + 1][key], row[key]),
          `${key} of row ${k + 1}`,
        ).toBeLessThan(1e-4);
    });
  });
});

const canScore =
  hasReference && spawnSync("/usr/bin/python3", ["-c", "import mpmath, numpy"]).status === 0;

describe.each(["face", "point", "lmi"])("%s from the start that Conewalk finds", (name) => {
  test.each(DIRECTIONS)("converges fast with %s", async (direction) => {
    const { result } = await solvePath(paperPath(name), { direction, tolerance: 1e-9 });
    expect(result).toMatchObject({
      status: "solved",
      method: "superlinear",
      start: "feasible",
      warnings: [],
    });
    expect(result.auxiliary.found).toBe(true);
    expect(result.iterations[0].centrality).toBeLessThan(1e-10);
    expect(leastRatio(result)).toBeLessThan(1e-2);
  });

  test.for(["hkm", "nt"])("reaches 1e-29 with %s", async (direction, { skip }) => {
    const options = { method: "superlinear", direction, tolerance: 1e-30, presolve: false };
    const { file, ...outcome } = await solvePath(paperPath(name), options);
    expect(outcome.result).toMatchObject({
      status: "solved",
      convergence: { superlinear: true },
      theorem: { status: "covered" },
    });
    expect(leastRatio(outcome.result)).toBeLessThan(1e-7);

    skip(!canScore, "the independent scorer is not here");
    const solution = join(scratchFolder(), "answer.sol");
    await saveSolution(solution, file, outcome);
    const scorer = [reference("tools/score.py"), paperPath(name), solution];
    const { stdout } = spawnSync("/usr/bin/python3", scorer, { encoding: "utf8" });
    expect(JSON.parse(stdout).worst).toBeLessThan(1e-29);
  });
});
