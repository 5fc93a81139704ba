import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect } from "@playwright/test";
import { packagePath } from "../src/package-root.ts";
import { CLI } from "../test/support/run.ts";
import { example, test } from "./window.ts";

/** Runs Python from the checks' environment, with the window's home. */
async function python(app, code, ...args) {
  const env = {
    ...{ ...process.env, CONEWALK_HOME: app.home, CONEWALK: packagePath("bin/conewalk.js") },
    PYTHONPATH: packagePath("bindings/python/src"),
  };
  const command = packagePath("out/python/checks/bin/python");
  return (await promisify(execFile)(command, ["-c", code, ...args], { env })).stdout;
}

const watchedSolve = (app, ...flags) =>
  promisify(execFile)(
    process.execPath,
    [CLI, "solve", example("corner.dat-s"), "--watch", ...flags],
    {
      env: { ...process.env, CONEWALK_HOME: app.home },
    },
  );

test("a solve from CVXPY arrives, and directions are compared on it", async ({ app, page }) => {
  await app.start();
  await python(
    app,
    `import cvxpy as cp
from conewalk.cvxpy import CONEWALK
X = cp.Variable((3, 3), PSD=True)
problem = cp.Problem(cp.Maximize(10 - cp.sum(X) - X[0, 1]), [cp.diag(X) == 1])
problem.solve(solver=CONEWALK(), direction="aho", watch=True)`,
  );
  await expect(page).toHaveTitle(/cvxpy-1\.cbf/);
  await app.expectStatuses("Solved");
  await expect(page.locator("canvas").first()).toBeVisible();
  await app.button("Compare").click();
  await app.expectStatuses("Solved", "Solved", "Solved");
  // With X₀₁ = 2c² − 1 and X₀₂ = X₁₂ = −c, the greatest value is at c = 1/3.
  await expect(app.runs).toContainText(Array(3).fill(/Solved\s*10\.6666/));
  expect(JSON.parse((await app.exportReport("JSON")).bytes).runs).toHaveLength(3);
});

test("a loop of solves leaves the newest tabs, and any that were worked in", async ({ app }) => {
  const loop = `import conewalk, sys
for b in range(int(sys.argv[1])):
    conewalk.solve([1], [[-1]], [-b], {"nonnegative": 1}, watch=True)`;
  await app.start();
  await python(app, loop, "1");
  await app.button("Compare").click();
  await app.expectStatuses("Solved", "Solved");
  await python(app, loop, "40");
  await expect(app.button("Close arrays-41.cbf")).toBeAttached();
  await expect(app.button(/^Close arrays/)).toHaveCount(9);
  await expect(app.button("Close arrays-1.cbf")).toBeAttached();
});

test("a watched run is drawn live, and Cancel ends the caller's solve", async ({ app, page }) => {
  await app.start();
  const code = `import conewalk, sys
print(conewalk.solve_file(sys.argv[1], direction="hkm", tolerance=1e-45, watch=True).status)`;
  const printed = python(app, code, example("spin-glass.dat-s"));
  await app.expectStatuses("Iterating");
  await expect(page.locator("canvas").first()).toBeVisible();
  await app.button("Cancel").click();
  expect(await printed).toBe("cancelled\n");
});

test("watched solves leave the typist alone", async ({ app, page }) => {
  await app.start();
  await app.button("New model").click();
  await app.editor.fill("% before");
  await watchedSolve(app);
  await expect(app.button("Close corner-1.dat-s")).toBeAttached();
  await page.keyboard.type(" and after");
  await expect(app.editor).toHaveText("% before and after");
});

test("a watched run is timed again before it is ranked", async ({ app }) => {
  await app.start();
  await watchedSolve(app, "--direction", "aho");
  await app.only("NT");
  await app.button("Run").click();
  await app.expectStatuses("Solved", "Solved");
  const { runs } = JSON.parse((await app.exportReport("JSON")).bytes);
  expect(runs.map(({ timing }) => timing?.repeats > 1)).toEqual([true, true]);
});
