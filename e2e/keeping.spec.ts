// What the user has typed, chosen or handed over is not lost.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { conewalk } from "../test/support/run.ts";
import { example, test, Window } from "./window.ts";

const MODEL = "variable x\nminimize(x)\nx >= 1\n";
const edited = (app, text) =>
  Promise.all([app.page.waitForResponse(/edit$/), app.editor.fill(text)]);

test("a reload keeps each tab's settings, hidden runs and view", async ({ app, page }) => {
  await app.start(example("face.dat-s"), example("corner.dat-s"));
  const tolerance = page.getByRole("textbox", { name: "Tolerance" });
  await tolerance.fill("1e-5");
  await page.keyboard.press("Control+Enter");
  await app.expectStatuses("Solved", "Solved");
  const { preferences } = JSON.parse(readFileSync(`${app.home}/settings.json`, "utf8"));
  expect.soft(preferences.options?.tolerance, "entered with Ctrl+Enter").toBe(1e-5);
  await page.getByRole("checkbox", { name: "Show NT" }).uncheck();
  await app.view("Steps");
  await Promise.all([page.waitForResponse(/focus$/), app.button("face.dat-s").click()]);

  await page.reload();
  await expect.soft(tolerance).toHaveValue("1e-7");
  await app.button("corner.dat-s").click();
  await expect.soft(tolerance).toHaveValue("0.00001");
  await expect.soft(page.getByRole("checkbox", { name: "Show NT" })).not.toBeChecked();
  await expect.soft(page.getByRole("tabpanel", { name: "Steps" })).toBeVisible();
});

test("a folder with a model keeps its .mat problems, and its order over a reload", async ({
  app,
  page,
}, info) => {
  const folder = info.outputPath("mixed");
  mkdirSync(folder);
  conewalk("convert", example("corner.dat-s"), `${folder}/corner.mat`);
  cpSync(`${folder}/corner.mat`, `${folder}/data.mat`);
  writeFileSync(`${folder}/model.lmi`, `load data\n${MODEL}`);
  await app.start();
  await app.drop(folder);
  const names = page.getByRole("region", { name: "Runs of the study" }).getByRole("rowheader");
  await expect.soft(names).toHaveText(["corner.mat", "corner.mat", "model.lmi", "model.lmi"]);
  await app.button("Problem").click();
  await app.button("Problem ↑").click();
  await expect(page.getByRole("main").getByRole("status")).toHaveText(/^(\d) of \1/);
  await page.reload();
  await expect(app.button("Problem ↓")).toBeVisible();
});

test("Save goes on saving in place after Save As", async ({ app, page, write }) => {
  const path = write("plant.lmi", MODEL);
  await app.start(path);
  await edited(app, "% mine");
  await app.download({ click: () => page.keyboard.press("Control+Shift+S") });
  await expect.soft(page.getByRole("img", { name: "unsaved" })).toBeVisible();
  await app.button("Save").click();
  await expect.poll(() => readFileSync(path, "utf8")).toBe("% mine");
});

test("two pages on one file show one text", async ({ app, page, write }) => {
  const path = write("plant.lmi", MODEL);
  await app.start(path);
  await edited(app, "% first page");
  const other = new Window(await page.context().newPage());
  await other.page.goto(page.url());
  await edited(other, "% second page");
  await other.page.close();
  await app.button("Save").click();
  await expect(page.getByText("Saved plant.lmi")).toBeVisible();
  await expect.soft(app.editor).toHaveText(readFileSync(path, "utf8"));
  writeFileSync(path, "% another window");
  await expect(page.getByRole("img", { name: "unsaved" })).toBeVisible();
});

test("typing after the server has died can still be saved", async ({ app, page, write }) => {
  await app.start(write("plant.lmi", MODEL));
  await expect(app.editor).toBeVisible();
  await app.killServer();
  await expect(page.getByRole("alert")).toContainText("has stopped");
  await app.editor.fill("% too late");
  expect(String((await app.download(app.button("Download plant.lmi"))).bytes)).toBe("% too late");
});

test("an upload becomes recent, and its draft keeps its data files", async ({
  app,
  page,
  write,
}) => {
  const text = MODEL.replace("1", "readmatrix('low.csv')");
  const source = page.getByRole("region", { name: "Source" });
  await app.start();
  await app.open(write("bounded.lmi", text), write("low.csv", "3\n"));
  await edited(app, `% edited\n${text}`);
  await app.start();
  await expect.soft(source).toContainText(/Data: low.csv.*% edited.*No mistakes/s);
  await app.button("Conewalk").click();
  await page.getByRole("list", { name: "Recent files" }).getByRole("button").click();
  await expect(source).toContainText(/Data: low.csv.*No mistakes/s);
  await expect(source).not.toContainText("% edited");
});

test("a start is taken whatever its name ends in", async ({ app }, info) => {
  const start = info.outputPath("warm.txt");
  conewalk("solve", example("corner.dat-s"), "--max-iterations", "3", "--solution", start);
  await app.start(example("corner.dat-s"));
  await app.choose("Start from a .sol file…", start);
  await expect(app.button("Do not start from warm.txt")).toBeVisible();
});
