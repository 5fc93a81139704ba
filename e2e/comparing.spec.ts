import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { packagePath } from "../src/package-root.ts";
import { conewalk } from "../test/support/run.ts";
import { example, test } from "./window.ts";

const logOf = (solver) => packagePath("test/fixtures/logs", `${solver}-lovasz.log`);

for (const colorScheme of ["light", "dark"])
  test.describe(`in the ${colorScheme} theme`, () => {
    test.use({ colorScheme });

    test("results stand side by side, under a conclusion", async ({ app, page }) => {
      await app.start(example("lovasz.dat-s"));
      await page.getByRole("checkbox", { name: "AHO" }).check();
      await app.button("Compare").click();
      await app.view("Results");
      const comparison = page.getByRole("region", { name: "Comparison" });
      await expect(comparison).toContainText(/iterations.*; .*time.*; .*accuracy.*\./);
      await expect(comparison.getByRole("columnheader")).toHaveText(["HKM", "NT", "AHO"]);
      const cellsOf = (name) => comparison.getByRole("row", { name }).getByRole("cell");
      await expect(cellsOf(/^Spread/)).toHaveText(Array(3).fill(/ to .*, in \d+ runs/));
      await expect(cellsOf(/^A\(X\) = b/)).toHaveText(Array(3).fill(/\de−\d/));
      await expect(comparison.getByRole("img", { name: /Schur assembly/ })).toHaveCount(3);
      await app.expectAccessible();
    });
  });

test("a dropped log joins the runs, and is not ranked on time", async ({ app, page, write }) => {
  const log = logOf("csdp");
  await app.start();
  await app.drop(log);
  await expect(page.getByText("open its problem first")).toBeVisible();
  await app.drop(example("lovasz.dat-s"), log, logOf("sedumi"));
  await app.button("Compare").click();
  await app.expectStatuses("Solved", "Solved", "Solved", "Solved");
  await app.view("Convergence");
  await expect(app.chart("Gap").getByRole("listitem")).toHaveCount(3);
  await app.pick("Time");
  await app.button("CSDP (imported)").click();
  await expect(page.getByRole("region", { name: "Comparison" })).toContainText(
    "not ranked on time",
  );
  await expect(page.getByRole("region", { name: "Verdict" })).toContainText(
    "By its log, CSDP solved",
  );
  await expect(page.getByRole("main")).not.toContainText(/undefined|NaN|Infinity/);

  await app.open(write("report.json", (await app.exportReport("JSON")).bytes));
  await expect(app.button("Close report.json")).toBeVisible();
  await expect(app.runs.getByRole("rowheader")).toHaveText([
    "HKM",
    "NT",
    "CSDP (imported)",
    "SeDuMi (imported)",
  ]);
  await app.drop(write("odd.log", "Dear all,\n"));
  await expect(page.getByText("odd.log, line 1: this has no table")).toBeVisible();
});

test("runs start from a .sol file, beside those that do not", async ({
  app,
  page,
  write,
}, info) => {
  const start = info.outputPath("warm.sol");
  conewalk("solve", example("corner.dat-s"), "--max-iterations", "3", "--solution", start);
  await app.start(example("corner.dat-s"));
  await app.button("Compare").click();
  await app.expectStatuses("Solved", "Solved");
  const choose = async (path) => {
    const chooser = page.waitForEvent("filechooser");
    await app.button("Start from a .sol file…").click();
    await (await chooser).setFiles(path);
    await expect(app.button(/^Do not start from/)).toBeVisible();
    await app.button("Compare").click();
  };
  await choose(start);
  await app.expectStatuses("Solved", "Solved", "Solved", "Solved");
  const { runs, command } = JSON.parse((await app.exportReport("JSON")).bytes);
  expect(runs.map((run) => `${run.label}: ${run.start}`).slice(1, 3)).toEqual([
    "NT: default",
    "HKM, from warm.sol: given",
  ]);
  expect(command).toContain("--initial warm.sol");
  await app.expectAccessible();

  await app.button("Do not start from warm.sol").click();
  await choose(write("short.sol", String(readFileSync(start)).split("\n")[0]));
  await expect(app.runs.last()).toContainText("the start cannot be used", { ignoreCase: true });
});
