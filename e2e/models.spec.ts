import { readFileSync, writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { test } from "./window.ts";

const lyapunov = (data) => `A = ${data};\nvariable P(2,2) symmetric\nP > 0\nA'*P + P*A < 0\n`;
const STABLE = lyapunov("[0 1; -2 -3]");

test("a model is checked as it is typed, solved, and its variables copied", async ({
  app,
  page,
}) => {
  await app.start();
  await app.button("New model").click();
  await app.editor.fill(STABLE.replace("P*A", "P*B"));
  await expect(page.locator(".cm-lintRange-error")).toHaveText("B");
  await expect(app.button("Line 4")).toBeVisible();

  await app.editor.fill(STABLE);
  await app.editor.press("Control+Enter");
  await app.expectStatuses("Solved", "Solved");
  await expect(page.locator(".cm-margin")).toHaveText([/^margin \d/, /^margin \d/]);
  await app.expectAccessible();
  await app.button("Copy P as NumPy").click();
  await expect(page.getByText("Copied P")).toBeVisible();
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  const [[a, b], [, d]] = JSON.parse(/^P = np\.array\((.*)\)$/s.exec(copied)[1]);
  expect(Math.min(a, a * d - b * b)).toBeGreaterThan(0);

  await app.editor.fill(lyapunov("[0 1; 2 3]"));
  await app.editor.press("Control+Enter");
  await app.expectStatuses("infeasible", "infeasible");
  await expect(page.locator(".cm-conflict")).toHaveCount(2);
});

test("an unsaved edit survives a crash, and closing asks first", async ({ app, page, write }) => {
  const path = write("plant.lmi", STABLE);
  const edited = `% edited\n${STABLE}`;
  await app.start(path);
  await Promise.all([page.waitForResponse(/edit$/), app.editor.fill(edited)]);

  await app.start();
  await expect(app.editor).toContainText("% edited");
  expect(readFileSync(path, "utf8")).toBe(STABLE);
  await app.button("Close plant.lmi").click();
  await page.getByRole("dialog").getByRole("button", { name: "Save" }).click();
  await expect(page).toHaveTitle("Conewalk");
  expect(readFileSync(path, "utf8")).toBe(edited);
});

test("saving never overwrites a change that another program made", async ({ app, write }) => {
  const path = write("plant.lmi", STABLE);
  await app.start(path);
  await app.editor.fill("% mine");
  writeFileSync(path, "% theirs");
  expect(String((await app.download(app.button("Save"))).bytes)).toBe("% mine");
  expect(readFileSync(path, "utf8")).toBe("% theirs");
});

test("an uploaded model reads only the data that came with it", async ({ app, page, write }) => {
  const [model, data] = [
    write("m.lmi", lyapunov("readmatrix('A.csv')")),
    write("A.csv", "0,1\n-2,-3\n"),
  ];
  await app.start();
  await app.open(model);
  await expect(page.getByRole("region", { name: "Source" })).toContainText(
    "not opened with the model",
  );
  await app.open(model, data);
  await expect(page.getByText("Data: A.csv")).toBeVisible();
  await app.button("Compare").click();
  await app.expectStatuses("Solved", "Solved");
});

test("a bisection shows its bracket", async ({ app, page }) => {
  await app.start();
  await app.button(/^Decay rate/).click();
  await expect(page.getByRole("region", { name: "Answer" })).toContainText(
    /rate lies in \[1\.(499|5)/,
  );
  await expect(app.chart("The bracket")).toBeVisible();
});

test("a script's output is shown, and each of its solves can be charted", async ({ app, page }) => {
  await app.start();
  await app.button(/^YALMIP/).click();
  await app.expectStatuses("Solved", "Solved");
  await expect(page.getByRole("region", { name: "Answer" })).toContainText(
    "weight      1: cost  3.4641",
  );
  await expect(page.getByRole("group", { name: "Solves" }).locator("tbody tr")).toHaveCount(5);
  await expect(page.locator(".cm-dialect").first()).toHaveText("sdpvar");
  await app.expectAccessible();

  await app.view("Convergence");
  const picture = () =>
    page
      .locator("canvas")
      .first()
      .evaluate((canvas) => canvas.toDataURL());
  const last = await picture();
  await page.getByRole("combobox", { name: "Solve" }).selectOption({ index: 0 });
  await expect.poll(picture).not.toBe(last);
  await app.expectAccessible();

  await app.view("Results");
  expect(String((await app.download(app.button("Save .sol"))).bytes)).toMatch(/^(\S+ ){5}\S+ ?\n/);
});

test("the editor completes the words of each dialect", async ({ app, page }) => {
  await app.start();
  await app.button("New model").click();
  for (const word of ["sdpvar", "lmiterm", "cvx_begin"]) {
    await app.editor.fill("");
    await app.editor.pressSequentially(word.slice(0, 5));
    await page.getByRole("option", { name: word }).click();
    await expect(page.locator(".cm-dialect")).toHaveText(word);
  }
});

test("a function file that comes with a script gets no tab", async ({ app, write }) => {
  await app.start();
  await app.open(
    write("main.m", "x = sdpvar(1); optimize(x >= twice(2), x);"),
    write("twice.m", "function y = twice(x)\ny = 2*x;"),
  );
  await expect(app.editor).toContainText("optimize");
  await app.button("Compare").click();
  await app.expectStatuses("Solved", "Solved");
  await expect(app.button("Close twice.m")).toHaveCount(0);
});

test("a pasted script prints as it runs, and an error after a solve has its mark", async ({
  app,
  page,
}) => {
  const first = "sdpvar x; optimize(x >= 2, x);\nK = round(value(x))\nz = [1+2i, -Inf];\n";
  const answer = page.getByRole("region", { name: "Answer" });
  await app.start();
  await app.button("New model").click();
  await app.editor.fill(`${first}optimize(x >= missing, x);`);
  await app.editor.press("Control+Enter");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("missing");
  await expect(app.button("Line 4")).toBeVisible();
  await expect(answer).toContainText("K = 2");
  await expect(answer).toContainText("−Inf");
  await app.button("Copy z as MATLAB").click();
  await expect(page.getByText("Copied z")).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe("z = [1+2i, -Inf];");

  await app.editor.fill(`disp('early');\n${first}while 1, optimize(x >= 2, x); end`);
  await expect(page.locator(".cm-lintRange-error")).toHaveCount(0);
  await app.editor.press("Control+Enter");
  await expect(page.getByLabel("Output so far")).toHaveText(/^early\s+K = 2/);
});
