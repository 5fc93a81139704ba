import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect } from "@playwright/test";
import { packagePath } from "../src/package-root.ts";
import { example, test } from "./window.ts";

const CORNER = readFileSync(example("corner.dat-s"), "utf8");

test("a file opens from the dialog, shows its sizes, and is solved in two directions", async ({
  app,
  page,
}) => {
  await app.start();
  await app.expectAccessible();
  await app.open(example("corner.dat-s"));
  await expect(page.getByRole("tabpanel")).toContainText(
    /Constraints, m\s*2\s*Matrix order, n\s*5\s*Blocks\s*3/,
  );
  await app.expectAccessible();
  await app.button("Compare").click();
  await app.expectStatuses("Solved", "Solved");
  // Where the circle meets the parabola, 2 x₂² + x₂ − 1.4 = 0.
  const x2 = (Math.sqrt(12.2) - 1) / 4;
  const optimum = (3 * Math.sqrt(1 - x2 ** 2) + x2).toFixed(8).slice(0, 6);
  await expect(app.runs).toContainText([`−${optimum}`, `−${optimum}`]);
});

test("dropped files open side by side, and their names stay text", async ({ app, page }) => {
  await app.start();
  const names = ["<img src=x onerror=alert(1)>.dat-s", "second.dat-s"];
  const dataTransfer = await page.evaluateHandle(
    ([names, text]) => {
      const transfer = new DataTransfer();
      for (const name of names) transfer.items.add(new File([text], name));
      return transfer;
    },
    [names, CORNER],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
  const tabs = page.getByRole("navigation").locator(".name");
  await expect(tabs).toHaveText(names);
  await app.button("Close second.dat-s").click();
  await expect(page).toHaveTitle(`${names[0]} – Conewalk`);
});

test("a bad file shows its line, and opens once it is mended", async ({ app, page, write }) => {
  const path = write("bad.dat-s", CORNER.replace("1 2 1 2 1", "1 2 1 two 1"));
  await app.start(path);
  await expect(page.getByRole("alert")).toContainText("Line 17, column 7");
  await expect(page.locator("pre")).toContainText("1 2 1 two 1");
  await app.expectAccessible();
  writeFileSync(path, CORNER);
  await app.button("Try again").click();
  await expect(app.button("Compare")).toBeEnabled();
});

test("recent files, the theme and the settings outlast a restart", async ({ app, page }) => {
  await app.start(example("corner.dat-s"));
  const stored = (text) =>
    page.waitForResponse((response) => response.request().postData()?.includes(text));
  await Promise.all([stored("aho"), page.getByRole("checkbox", { name: "AHO" }).check()]);
  await app.button("Theme: system").click();
  await Promise.all([stored("dark"), app.button("Theme: light").click()]);

  await app.start();
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
  await app.expectAccessible();
  await page.getByRole("list", { name: "Recent files" }).getByRole("button").click();
  await expect(page.getByRole("checkbox", { name: "AHO" })).toBeChecked();
});

test("each format opens and gives the same answer", async ({ app, page, write }) => {
  await app.start();
  const formats = { "p.dat": "SDPA dense", "p.cbf": "CBF", "p.mat": "SeDuMi" };
  for (const [name, format] of Object.entries(formats)) {
    const path = test.info().outputPath(name);
    const convert = [packagePath("bin/conewalk.js"), "convert", example("corner.dat-s"), path];
    execFileSync(process.execPath, convert, { stdio: "pipe" });
    await app.open(write(`${name}.gz`, gzipSync(readFileSync(path))));
    await expect(page.getByRole("tabpanel")).toContainText(format);
    await app.button("Compare").click();
    await expect(app.runs).toContainText([/Solved.*2\.9693/s, /Solved.*2\.9693/s]);
  }
});

test("a complementarity problem opens, runs and shows its X and Y", async ({
  app,
  page,
  write,
}) => {
  const manual = readFileSync(packagePath("docs/method.md"), "utf8");
  await app.start(write("parts.json", /```json\n(.*?)```/s.exec(manual)[1]));
  await expect(page.getByRole("tabpanel")).toContainText(/Kind\s*Complementarity/);
  await app.button("Compare").click();
  await app.expectStatuses("Solved", "Solved");
  await app.view("Results");
  // Y is the positive part of [1, 2; 2, 1], and all its entries are 3/2.
  await expect(page.getByRole("tabpanel")).toContainText(/Y 2 × 2[^]*1\.5000/);
});
