import { expect } from "@playwright/test";
import { fixture } from "../test/support/paths.ts";
import { example, inkOf, test } from "./window.ts";

const BLUE = [31, 127, 201];

async function compareOnFace(app) {
  await app.start(fixture("paper/face.dat-s"));
  await app.button("Compare").click();
  await app.expectStatuses("Solved", "Solved");
}

test("a zoom within one step still shows the curve", async ({ app }) => {
  await compareOnFace(app);
  const chart = app.chart("Duality measure");
  const plot = chart.getByRole("slider");
  const end = async (name) => Number(await plot.getAttribute(`aria-value${name}`));
  await plot.press("Home");
  for (let k = 0; k < 8; k++) await plot.press("+");
  // Without the cursor, it closes in on the middle of the first step.
  await plot.blur();
  await plot.press("+");
  expect(Math.floor(await end("max"))).toBeLessThan(await end("min"));
  await expect.poll(() => inkOf(chart, BLUE)).toBeGreaterThan(100);
});

test("panels are saved with the axes that they share, under their own names", async ({ app }) => {
  await compareOnFace(app);
  await app.pick("Side by side");
  const buttons = app.button("Save Duality measure as SVG");
  const [hkm, nt] = [await app.download(buttons.first()), await app.download(buttons.last())];
  expect([hkm.name, nt.name]).toEqual(["face-mu-hkm.svg", "face-mu-nt.svg"]);
  const ticks = ({ bytes }) => String(bytes).match(/<text [^>]*text-anchor.*/g);
  expect(ticks(hkm)).toEqual(ticks(nt));
});

test("the performance profile names its lines, and has a way out of a zoom", async ({
  app,
  page,
}) => {
  await app.start(...["corner.dat-s", "empty.dat-s", "face.dat-s"].map(example));
  await page.getByRole("checkbox", { name: "AHO" }).check();
  await app.button("Run").click();
  await app.view("Profile");
  const chart = app.chart("Performance profile");
  await expect(chart.getByRole("listitem")).toContainText(["HKM", "NT", "AHO"]);
  await chart.getByRole("slider").press("+");
  await chart.getByRole("button", { name: "Show all" }).click();
  await expect(chart.getByRole("slider")).toHaveAttribute("aria-valuemin", "1");
});
