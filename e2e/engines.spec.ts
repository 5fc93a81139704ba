import { expect } from "@playwright/test";
import { randomCut } from "../bench/families.ts";
import { sdpaSparseText } from "../src/formats/sdpa/write.ts";
import { test } from "./window.ts";

test("methods stand side by side, with the rank and a factored solution", async ({
  app,
  page,
  write,
}) => {
  await app.start(write("cut.dat-s", [...sdpaSparseText(randomCut(2100))].join("")));
  const method = page.getByRole("combobox", { name: "Method" });
  await method.selectOption("low-rank");
  await expect(page.getByRole("checkbox", { name: "NT", exact: true })).toBeDisabled();
  await app.button("Run").click();
  await app.expectStatuses("Solved");
  await expect(app.chart("Rank")).toBeVisible();
  await app.view("Results");
  await app.pick("Solution");
  await expect(page.getByText("X is held as a factor")).toBeAttached();

  await method.selectOption("augmented-lagrangian");
  await page.getByText("More", { exact: true }).click();
  await page.getByRole("textbox", { name: "Time limit" }).fill("0.001");
  await page.keyboard.press("Control+Enter");
  await expect(app.runs).toContainText(["low rank", "augmented Lagrangian"]);
});
