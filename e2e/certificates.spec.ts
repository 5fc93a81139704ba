import { expect } from "@playwright/test";
import { fixture } from "../test/support/paths.ts";
import { test } from "./window.ts";

test("a run's certificate is saved", async ({ app }) => {
  await app.start(fixture("certificates/descent-3.dat-s"));
  await app.button("Compare").click();
  await app.expectStatuses("Solved", "Solved");
  await app.view("Results");
  const { name, bytes } = await app.download(app.button("Certificate"));
  expect([name, JSON.parse(bytes).upper]).toEqual(["descent-3-certificate.json", "1/14"]);
  await app.expectAccessible();
});
