import { expect } from "@playwright/test";
import { example, test } from "./window.ts";

/** Runs AHO on the largest example, which takes minutes, and gives the solver's process. */
async function startLongRun(app, page) {
  await app.start(example("spin-glass.dat-s"));
  await page.getByRole("checkbox", { name: "AHO" }).check();
  for (const name of ["HKM", "NT"])
    await page.getByRole("checkbox", { name, exact: true }).uncheck();
  await page.getByRole("textbox", { name: "Tolerance" }).fill("1e-20");
  await app.button("Run").click();
  const title = await app.runs.getByTitle(/in process/).getAttribute("title");
  return Number(/\d+$/.exec(title));
}

function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

test("a second Cancel ends even a solver that no longer responds", async ({ app, page }) => {
  const pid = await startLongRun(app, page);
  process.kill(pid, "SIGSTOP");
  await app.view("Problem");
  await expect(page.getByRole("tabpanel")).toContainText("900");
  await app.button("Cancel").click();
  await app.expectStatuses("Stopping");
  await app.button("Cancel").click();
  await app.expectStatuses("Cancelled");
  await expect.poll(() => isAlive(pid)).toBe(false);
});

test("a killed solver costs its own run, and the next one starts", async ({ app, page }) => {
  const pid = await startLongRun(app, page);
  await app.button("Conewalk").click();
  await app.button(/^Eigenvalues part ways/).click();
  await app.expectStatuses("Waiting", "Waiting");
  process.kill(pid, "SIGKILL");
  await app.expectStatuses("Solved", "Solved");
  await app.button("spin-glass.dat-s").click();
  await app.expectStatuses("Failed. The solver's process was killed");
  await app.expectAccessible();
});

test("runs are told apart by what differs, repeated in place, and kept over a reload", async ({
  app,
  page,
}) => {
  await app.start(example("corner.dat-s"));
  await page.getByRole("checkbox", { name: "NT", exact: true }).uncheck();
  await page.getByRole("textbox", { name: "Tolerance" }).fill("tight");
  await expect(page.getByRole("alert")).toContainText("Tolerance must be a number");
  for (const [tolerance, count] of [
    ["1e-3", 1],
    ["1e-8", 2],
    ["1e-8", 2],
  ]) {
    await page.getByRole("textbox", { name: "Tolerance" }).fill(tolerance);
    await page.keyboard.press("Control+Enter");
    await app.expectStatuses(...Array(count).fill("Solved"));
  }
  await page.reload();
  await expect(app.runs).toContainText(["HKM, tolerance 0.001", "HKM, tolerance 1e−8"]);
});
