// A run is a record: it answers one input from one start, and nothing but the user removes it.
import { writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { conewalk } from "../test/support/run.ts";
import { example, test } from "./window.ts";

const BOUNDED = "low = readmatrix('low.csv');\nvariable x\nminimize(x)\nx >= low\n";

async function run(app, direction, ...statuses) {
  await app.only(direction);
  await app.button("Run").click();
  await app.expectStatuses(...statuses);
}

/** Gives the solver's process, once a run that would take minutes has made an iteration. */
async function startLongRun(app, page) {
  await app.start(example("spin-glass.dat-s"));
  await page.getByRole("textbox", { name: "Tolerance" }).fill("1e-45");
  await app.only("HKM");
  await app.button("Run").click();
  await expect(app.runs.locator("td").nth(2)).toHaveText(/[1-9]/);
  return Number(/\d+$/.exec(await app.runs.getByTitle(/in process/).getAttribute("title")));
}

test("Cancel waits for the iterate, however long that takes", async ({ app, page }) => {
  const pid = await startLongRun(app, page);
  process.kill(pid, "SIGSTOP");
  await app.button("Cancel").click();
  // Longer than any solver that responds needs to notice.
  await page.waitForTimeout(1200);
  process.kill(pid, "SIGCONT");
  await app.view("Results");
  await expect(app.button("Save .sol")).toBeEnabled();
});

test("running again keeps a cancelled run, and a dead server ends the other", async ({
  app,
  page,
}) => {
  await startLongRun(app, page);
  await app.button("Cancel").click();
  await expect(app.button("Export")).toBeEnabled();
  await app.button("Run").click();
  await expect(app.runs.last()).toContainText("Iterating");
  await expect.soft(app.runs).toContainText(["Cancelled", "Iterating"]);
  await app.killServer();
  await expect(app.runs.last()).toContainText("Failed. The server has stopped.");
  await expect(app.button("Cancel")).toBeDisabled();
});

test("Verify proves the selected run from its own start, and the proof and names last", async ({
  app,
  page,
  write,
}, info) => {
  const start = info.outputPath("warm.sol");
  conewalk("solve", example("corner.dat-s"), "--max-iterations", "3", "--solution", start);
  await app.start(example("corner.dat-s"));
  await run(app, "HKM", "Solved");
  await app.open(start);
  await expect(app.button("Do not start from warm.sol")).toBeVisible();
  await run(app, "HKM", "Solved", "Solved");
  await app.button("HKM").click();
  await app.button("Verify").click();
  await expect.soft(page.getByRole("tabpanel")).toContainText("Proven lower bound");

  await app.button("Do not start from warm.sol").click();
  await expect(app.button("Start from a .sol file…")).toBeVisible();
  await Promise.all([page.waitForResponse(/run$/), app.button("Run").click()]);
  await app.expectStatuses("Solved", "Solved");
  const { bytes } = await app.exportReport("JSON");
  const proofs = JSON.parse(bytes).runs.map(({ start, proof }) => [start, Boolean(proof)]);
  expect.soft(proofs).toEqual([["default", true], ["given", false]]); // prettier-ignore

  await app.open(write("saved.json", bytes));
  await expect(page).toHaveTitle(/^saved.json/);
  await expect(app.runs.getByRole("rowheader")).toHaveText(["HKM", "HKM, from warm.sol"]);
});

test("runs on other data are set aside, and return with it", async ({ app, page, write }) => {
  const data = write("low.csv", "3\n");
  await app.start(write("bounded.lmi", BOUNDED));
  await run(app, "HKM", "Solved");
  writeFileSync(data, "5\n");
  await expect.soft(page.getByText("This answers an earlier")).toBeVisible();
  await app.only("NT");
  await app.button("Run").click();
  await expect(app.runs).toHaveText([/NT.*5\.0000/s]);
  writeFileSync(data, "3\n");
  await expect(app.runs).toHaveText([/HKM.*3\.0000/s]);

  await app.start();
  await expect(app.runs, "after a crash").toHaveText([/HKM.*3\.0000/s]);
  await app.view("Results");
  // A .sol file has a model's variables negated, as its export to SDPA does.
  expect(parseFloat((await app.download(app.button("Save .sol"))).bytes)).toBeCloseTo(-3, 5);
});

test("a mended data file is read without an edit", async ({ app, page, write }) => {
  write("low.csv", "1,2\nthree\n");
  await app.start(write("bounded.lmi", BOUNDED));
  await expect(page.getByRole("region", { name: "Source" })).toContainText("low.csv, line");
  write("low.csv", "3\n");
  await run(app, "HKM", "Solved");
});

test("a model's variables keep their signs, in a window that is 800 pixels wide", async ({
  app,
  page,
  write,
}) => {
  await page.setViewportSize({ width: 800, height: 600 });
  await app.start(
    write("sum.lmi", "variables a b\nminimize(a+b)\na >= 3\nb >= 5\n[a 1; 1 b] >= 0"),
  );
  await app.button("Compare").click();
  await app.expectStatuses("Solved", "Solved");
  for (const name of ["Export", "Remove NT"])
    await expect.soft(app.button(name)).toBeInViewport({ ratio: 1 });

  await app.view("Path");
  const svg = String((await app.download(app.button(/^Save Paths.* as SVG/))).bytes);
  expect.soft(svg).toContain(">NT<");
  expect.soft(svg).toMatch(/>3(\.0)?</);
  expect.soft(svg).not.toMatch(/>[−-]3(\.0)?</);
  await app.view("Results");
  await app.pick("Solution");
  await expect(page.getByRole("group", { name: "Blocks of the solution" })).toBeVisible();
  await expect(page.getByRole("tabpanel")).toContainText(/a = 3\.0000.*b = 5\.0000/s);
  await expect(page.getByRole("tabpanel")).not.toContainText(/−[35]\.0000/);
});
