import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { AxeBuilder } from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";
import { packagePath } from "../src/package-root.ts";
import { startUi } from "../test/support/server.ts";

export const example = (name) => packagePath("examples", name);

/** How many of a chart's pixels have a run's colour. */
export const inkOf = (chart, colour) =>
  chart.locator("canvas").evaluate((canvas, colour) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const isInk = (at) => colour.every((level, k) => Math.abs(data[at + k] - level) < 8);
    return data.filter((_, at) => at % 4 === 0 && isInk(at)).length;
  }, colour);

/** The window, in the words of its user. */
export class Window {
  constructor(page) {
    this.page = page;
    this.runs = page.getByRole("region", { name: "Runs" }).locator("tbody tr");
    this.editor = page.getByRole("textbox", { name: "Model text" });
  }

  button = (name) => this.page.getByRole("button", { name, exact: typeof name === "string" });
  chart = (name) => this.page.getByRole("figure", { name, exact: true });
  view = (name) => this.page.getByRole("tab", { name }).click();
  pick = (name) => this.page.getByRole("radio", { name }).check();

  /** Leaves only this direction ticked. */
  async only(direction) {
    for (const name of ["HKM", "NT"])
      await this.page.getByRole("checkbox", { name, exact: true }).setChecked(name === direction);
  }

  open = (...paths) => this.choose("Open a file", ...paths);

  async choose(button, ...paths) {
    const chooser = this.page.waitForEvent("filechooser");
    await this.button(button).click();
    await (await chooser).setFiles(paths);
  }

  async expectStatuses(...statuses) {
    await expect(this.runs.locator("td:first-of-type")).toContainText(statuses);
    await expect(this.runs).toHaveCount(statuses.length);
    // The times of finished runs go on changing while they are repeated.
    if (statuses.every((status) => status === "Solved"))
      await expect(this.page.getByRole("region", { name: "Runs", exact: true })).toHaveAttribute(
        "aria-busy",
        "false",
      );
  }

  async download(button) {
    const download = this.page.waitForEvent("download");
    await button.click();
    const file = await download;
    return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
  }

  async exportReport(format) {
    await this.button("Export").click();
    return this.download(this.button(new RegExp(`^${format}`)));
  }

  async drop(...files) {
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files, dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"])
      await session.send("Input.dispatchDragEvent", { type, x: 400, y: 300, data });
  }

  /** Also that the page fits the smallest window. */
  async expectAccessible() {
    const { violations } = await new AxeBuilder({ page: this.page }).setLegacyMode().analyze();
    const serious = violations.filter(
      ({ impact }) => impact === "serious" || impact === "critical",
    );
    expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    const overflow = await this.page.evaluate(() =>
      [document.body, ...document.querySelectorAll("[role=tabpanel]")].some(
        (box) => box.scrollWidth > box.clientWidth,
      ),
    );
    expect(overflow).toBe(false);
  }
}

/** Each test has a server of its own, and fails on any error in the page's console. */
export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern
  async write({}, use, info) {
    await use(
      (name, content) => (writeFileSync(info.outputPath(name), content), info.outputPath(name)),
    );
  },

  async app({ page }, use, info) {
    const errors = [];
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.on("pageerror", (error) => errors.push(error.stack));
    const home = info.outputPath("home");
    mkdirSync(home);

    let server;
    const app = Object.assign(new Window(page), { home });
    /** A second start kills the first server, as a power cut would. */
    app.start = async (...paths) => {
      if (server) await page.goto("about:blank").then(() => server.stop("SIGKILL"));
      server = await startUi(home, ...paths);
      await page.goto(server.url.href);
      await expect(page.getByRole("main")).toBeVisible();
    };
    /** The page's failed requests are then no fault of its own. */
    app.killServer = () => (page.removeAllListeners("console"), server.stop("SIGKILL"));
    await use(app);
    await page.close();
    await server?.stop();
    expect(errors).toEqual([]);
  },
});
