import { expect } from "@playwright/test";
import { fixture } from "../test/support/paths.ts";
import { inkOf, test } from "./window.ts";

async function openExample(app, title) {
  await app.start();
  await app.button(title).click();
  await app.expectStatuses("Solved", "Solved");
}

const [BLUE, VERMILION] = [[31, 127, 201], [213, 94, 0]]; // prettier-ignore

for (const colorScheme of ["light", "dark"])
  test(`every view is drawn and accessible in the ${colorScheme} theme`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme });
    await openExample(app, /^Superlinear convergence/);
    await expect(page.locator("html")).toHaveAttribute("data-theme", colorScheme);
    const charts = {
      Convergence: "Reduction of μ",
      Steps: "Step",
      Eigenvalues: "Eigenvalues of X",
    };
    for (const [view, chart] of Object.entries({
      ...charts,
      Path: "Paths through the feasible set",
    })) {
      await app.view(view);
      await expect.poll(() => inkOf(app.chart(chart), BLUE)).toBeGreaterThan(20);
      await app.expectAccessible();
    }
    await app.view("Results");
    await app.expectAccessible();
    await app.pick("Solution");
    await expect(page.getByRole("group", { name: "Blocks of the solution" })).toBeVisible();
    await app.expectAccessible();
  });

test("charts share a cursor and a zoom, by keyboard and by mouse", async ({ app, page }) => {
  await openExample(app, /^Eigenvalues part ways/);
  await page.keyboard.press("Control+3");
  const [mu, gap] = ["Duality measure", "Gap"].map((name) => app.chart(name).getByRole("slider"));
  for (const key of ["Home", "ArrowRight", "ArrowRight"]) await mu.press(key);
  await expect(gap).toHaveAttribute("aria-valuetext", /^iteration 2: HKM \d.*, NT \d/);

  const whole = Number(await gap.getAttribute("aria-valuemax"));
  const end = async () => Number(await gap.getAttribute("aria-valuemax"));
  await mu.press("+");
  await expect.poll(end).toBeLessThan(whole);
  await mu.press("0");
  await expect.poll(end).toBe(whole);

  const { x, y, width } = await mu.boundingBox();
  await page.mouse.move(x + 0.4 * width, y + 40);
  await page.mouse.down();
  await page.mouse.move(x + 0.7 * width, y + 50, { steps: 3 });
  await page.mouse.up();
  await expect.poll(end).toBeLessThan(0.8 * whole);
  await app.button("Show all").click();
  await expect.poll(end).toBe(whole);
});

test("side by side, each run has its own panel and colour", async ({ app, page }) => {
  await openExample(app, /^Eigenvalues part ways/);
  await app.view("Convergence");
  await app.pick("Side by side");
  await app.pick("Time");
  const panels = app.chart("Duality measure");
  await expect(panels).toHaveCount(2);
  await expect.poll(() => inkOf(panels.last(), VERMILION)).toBeGreaterThan(20);
  expect(await inkOf(panels.last(), BLUE)).toBe(0);
  await page.getByRole("checkbox", { name: "Show NT" }).uncheck();
  await expect(panels).toHaveCount(1);
});

test("the feasible set is traced for a small problem", async ({ app, page }) => {
  await openExample(app, /^Walk to a corner/);
  const shade = [125, 138, 160];
  await expect
    .poll(() => inkOf(app.chart("Paths through the feasible set"), shade))
    .toBeGreaterThan(10_000);
  await page.getByLabel("Across").selectOption("x₂");
  await expect(page.getByRole("combobox", { name: "Up" })).toHaveValue("0");
});

test("eigenvalues of a large block are followed only when asked for", async ({ app, write }) => {
  const n = 170;
  const entries = Array.from(
    { length: n },
    (_, k) => `0 1 ${k || 1} ${k ? k + 1 : n} 1\n${k + 1} 1 ${k + 1} ${k + 1} 1\n`,
  );
  await app.start(write("ring.dat-s", `${n}\n1\n${n}\n${"1 ".repeat(n)}\n${entries.join("")}`));
  await app.button("Compare").click();
  await app.view("Eigenvalues");
  await app.button("Run again with eigenvalues").click();
  await expect(app.chart("Eigenvalues of X")).toBeVisible();
  await app.expectStatuses("Solved", "Solved");
});

test("the window names each kind of block, and gives no rank to a cone that has none", async ({
  app,
  page,
}) => {
  await app.start(fixture("models/every-cone.m"));
  await app.only("HKM");
  await page.keyboard.press("Control+Enter");
  await app.expectStatuses("Solved");
  await app.view("Results");
  await app.pick("Solution");
  const blocks = page.getByRole("group", { name: "Blocks of the solution" });
  for (const kind of ["exponential", "power"])
    await expect(
      blocks.getByRole("row", { name: new RegExp(`${kind} 3 – –`) }).first(),
    ).toBeVisible();
});
