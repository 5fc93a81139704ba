import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { conewalk } from "../test/support/run.ts";
import { example, inkOf, test } from "./window.ts";

const progressOf = (page) => page.getByRole("main").getByRole("status");
const listOf = (page) => page.getByRole("region", { name: "Runs of the study" });

async function type(place, label, text) {
  await place.getByRole("textbox", { name: label, exact: true }).fill(text);
  await place.getByRole("textbox", { name: label, exact: true }).blur();
}

test("a study is set up, run, looked into, saved, exported and reopened", async ({
  app,
  page,
  write,
}) => {
  await app.start();
  await app.button("New study").click();
  await type(page, "Seeds", "1-3");
  await app.button("Add a family").click();
  await type(page.getByRole("group", { name: "Family 2" }), "Seeds", "7");
  await type(page, "Tolerance", "1e-12, small");
  await expect(page.getByRole("alert")).toContainText(
    "vary.tolerance[1]: tolerance must be a number",
  );
  await type(page, "Tolerance", "1e-12");
  await page.getByRole("checkbox", { name: "AHO" }).check();
  await app.button("Run").click();
  await expect(progressOf(page)).toHaveText("24 of 24 runs done");

  const medians = app.chart("Order of convergence: face-n8-m10-r4");
  await expect.poll(() => inkOf(medians, [0xd5, 0x5e, 0x00])).toBeGreaterThan(50);
  await app.expectAccessible();
  const figure = await app.download(medians.getByRole("button", { name: /as TEX$/ }));
  expect(String(figure.bytes)).toMatch(/% [\da-f]{64} {2}seed 3[^]*\\addplot/);
  for (const [view, title] of [
    ["Convergence", "Convergence"],
    ["Profile", "Performance profile"],
  ]) {
    await app.view(view);
    await expect(page.getByRole("figure", { name: title })).toHaveCount(2);
  }

  // The top right cell, of the family that has one problem.
  await app.view("Heat map");
  const map = page.getByRole("figure").last().locator("canvas");
  const { width } = await map.boundingBox();
  await map.click({ position: { x: width - 30, y: 30 } });
  await expect(app.runs.getByRole("rowheader")).toHaveText(["AHO"]);
  await expect(app.chart("Duality measure")).toBeVisible();
  const [run] = JSON.parse((await app.exportReport("JSON")).bytes).runs;
  expect(run.options).toMatchObject({ step: "safe", tolerance: 1e-12 });
  await app.button(/^Close no-strict.*seed7/).click();

  await page.reload();
  await expect(page.getByRole("tab", { name: "Heat map", selected: true })).toBeVisible();
  const saved = write("mine.json", (await app.download(app.button("Save"))).bytes);
  const [csv, pdf, json] = [
    await app.exportReport("CSV"),
    await app.exportReport("PDF"),
    await app.exportReport("JSON"),
  ];
  expect(String(pdf.bytes)).toMatch(/^%PDF/);

  // The command line makes the same table of the saved file, and the window finds those runs.
  conewalk("study", saved, "--report", `${saved}.csv`);
  const untimed = (text) => String(text).split("\r\n").map((line) => line.split(",").toSpliced(6, 1)); // prettier-ignore
  expect(untimed(readFileSync(`${saved}.csv`))).toEqual(untimed(csv.bytes));
  await app.button("Close untitled.json").click();
  await app.start(saved);
  await expect(progressOf(page)).toHaveText("24 of 24 runs done");
  await page.getByRole("checkbox", { name: "Dual HKM" }).check();
  await expect(progressOf(page)).toHaveText("24 of 32 runs done");
  await app.button("Close mine.json").click();
  await page.getByRole("dialog").getByRole("button", { name: "Save" }).click();
  await expect.poll(() => readFileSync(saved, "utf8")).toContain("dual-hkm");

  await app.open(write("report.json", json.bytes));
  await expect(progressOf(page)).toHaveText("24 of 24 runs done");
  await app.view("Runs");
  await app
    .button(/seed 2/)
    .first()
    .click();
  await expect(app.runs.getByRole("rowheader")).toHaveText(["HKM"]);
});

test.describe("in the dark theme", () => {
  test.use({ colorScheme: "dark" });

  test("a dropped folder becomes a timed study, whose runs sort and open", async ({
    app,
    page,
  }, info) => {
    const folder = info.outputPath("my set");
    mkdirSync(folder);
    for (const name of ["corner.dat-s", "empty.dat-s"]) cpSync(example(name), `${folder}/${name}`);
    writeFileSync(`${folder}/broken.dat-s`, "2\n1\nthree\n");
    writeFileSync(`${folder}/notes.md`, "Not a problem.");
    await app.start();
    await app.drop(folder);
    await expect(page.getByRole("heading", { name: "my set" })).toBeVisible();
    await expect(progressOf(page)).toHaveText("6 of 6 runs done, 2 with an error");
    const rows = listOf(page).locator("tbody tr");
    await expect(rows).toContainText([
      /^broken.*:3:1/s,
      /^broken/,
      "−2.969",
      "−2.969",
      "infeasible",
      "infeasible",
    ]);
    await app.expectAccessible();

    await app.button("m").click();
    await app.button("m ↑").click();
    await expect(rows.first()).toContainText("empty.dat-s");
    await expect(rows.last()).toContainText("broken.dat-s");
    await app.button("corner.dat-s").first().click();
    await app.expectStatuses("Solved", "Solved");
    await app.button("Close corner.dat-s").click();
    await app.view("Profile");
    await expect(app.chart("Performance profile")).toContainText("fastest");
    await app.button("Close my set").click();
    await expect(page.getByRole("heading", { level: 1 })).toContainText("step by step");
  });
});

test("an uploaded study asks for its files, and outlives a cancel and a crash", async ({
  app,
  page,
  write,
}) => {
  const study = {
    problems: ["data/corner.dat-s", { generate: { order: 5 }, seeds: { from: 1, to: 2499 } }],
    vary: { direction: ["hkm", "nt"] },
  };
  await app.start();
  await app.open(write("typo.json", JSON.stringify({ ...study, option: {} })));
  await expect(page.getByText('did you mean "options"?')).toBeVisible();
  await app.open(write("large.json", JSON.stringify(study)));
  await expect(page.getByRole("alert")).toContainText(
    "data/corner.dat-s did not come with the study",
  );
  await app.choose("Add files", example("corner.dat-s"));
  await app.button("Run").click();
  await expect(progressOf(page)).toHaveText(/^[1-9][\d,]* of 5,000 runs done/);
  await app.button("Cancel").click();
  await expect(app.button("Run")).toBeEnabled();
  const done = async () =>
    Number((await progressOf(page).textContent()).split(" of")[0].replace(",", ""));
  const cancelled = await done();

  await app.button("Run").click();
  await expect.poll(done).toBeGreaterThan(cancelled);
  const seen = await done();
  await app.start();
  await expect.poll(done).toBeGreaterThanOrEqual(seen);
});
