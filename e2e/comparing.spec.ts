import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { conewalk } from "../test/support/run.ts";
import { example, test } from "./window.ts";

const NAMES = ["corner.dat-s", "empty.dat-s", "face.dat-s", "lovasz.dat-s"];

function folderOfProblems(info) {
  const folder = info.outputPath("my set");
  mkdirSync(folder);
  for (const name of NAMES) cpSync(example(name), `${folder}/${name}`);
  writeFileSync(`${folder}/broken.dat-s`, "2\n1\nthree\n");
  writeFileSync(`${folder}/notes.md`, "Not a problem.");
  return folder;
}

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

    test("a folder fills one table, which sorts and leads to each problem", async ({
      app,
      page,
    }, info) => {
      await app.start(folderOfProblems(info));
      await expect(page.getByRole("main").getByRole("status")).toHaveText("5 of 5 problems done");
      const table = page.getByRole("region", { name: "Problems" });
      const names = table.getByRole("rowheader");
      await expect(names).toHaveText(["broken.dat-s", ...NAMES]);
      await expect(table.getByRole("row", { name: /^corner/ })).toContainText("−2.969");
      await expect(table.getByRole("row", { name: /^empty/ })).toContainText("infeasible");
      await expect(app.chart("Performance profile")).toBeVisible();
      await app.expectAccessible();

      await app.button("m").click();
      await app.button("m ↑").click();
      await expect(names.first()).toHaveText("lovasz.dat-s");
      await expect(names.last()).toHaveText("broken.dat-s");
      await app.button("lovasz.dat-s").click();
      await expect(app.chart("Duality measure")).toBeVisible();
      await app.button("Close lovasz.dat-s").click();
      await expect(names.first()).toHaveText("lovasz.dat-s");
    });
  });

test("a dropped folder is run, run again with other settings, and exported", async ({
  app,
  page,
}, info) => {
  await app.start();
  await app.drop(folderOfProblems(info));
  const progress = page.getByRole("main").getByRole("status");
  await expect(page.getByRole("heading", { name: "my set" })).toBeVisible();
  await expect(progress).toHaveText("5 of 5 problems done");

  await page.getByRole("checkbox", { name: "AHO" }).check();
  await app.button("Compare").click();
  await expect(app.button("Time of AHO")).toBeVisible();
  await expect(progress).toHaveText("5 of 5 problems done");
  const { name, bytes } = await app.exportReport("CSV");
  const rows = String(bytes).trim().split("\r\n").slice(1);
  expect([name, rows.length]).toEqual(["my set-summary.csv", 1 + 3 * NAMES.length]);
  expect(String((await app.exportReport("SVG")).bytes)).toContain("Performance profile");
  expect(String((await app.exportReport("PDF")).bytes)).toMatch(/^%PDF/);
  await app.button("Close my set").click();
  await expect(page.getByRole("heading", { level: 1 })).toContainText("step by step");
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
