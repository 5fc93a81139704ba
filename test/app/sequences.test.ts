// Drives a real `conewalk ui` through random sequences of what users and machines do to it.
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { connect } from "../support/backend.ts";
import { scratchFolder } from "../support/paths.ts";
import { startUi } from "../support/server.ts";

const COUNT = Number(process.env.CONEWALK_SEQUENCES ?? 2);
const NAMES = ["first.lmi", "second.lmi"];
/** Its optimum is `shift` plus the number in the data file, which shows what a run has answered. */
const modelWith = (shift) =>
  `variable x\nminimize(x)\n[x - readmatrix('low.csv') - ${shift} + 1, 1; 1, 1] >= 0\n`;
const sha256 = (text) => createHash("sha256").update(text).digest("hex");
const [SHIFTS, LOWS] = [[0, 1, 2], [10, 20]]; // prettier-ignore

class User {
  home = scratchFolder();
  /** By tab. */
  typed = new Map();
  /** Every run that has been seen with a result. */
  finished = new Map();

  async begin() {
    for (const name of NAMES) writeFileSync(join(this.home, name), modelWith(0));
    this.data({ pick: 0 });
    await this.start(...NAMES.map((name) => join(this.home, name)));
  }

  async start(...paths) {
    this.server = await startUi(this.home, ...paths);
    this.page = await connect(this.server.url);
  }

  runs = (fileId) => [...this.page.runs.values()].filter((run) => !fileId || run.fileId === fileId);
  shown = (fileId) => this.runs(fileId).filter((run) => run.result && !run.isShelved);

  async tab({ name }) {
    const find = () => [...this.page.files.values()].find((file) => file.name === name);
    if (!find()) await this.open({ name });
    return (await this.page.until(() => find()?.model && find())).id;
  }

  open = ({ name }) => this.page.ask("openRecent", { path: join(this.home, name) });
  data = ({ pick }) => writeFileSync(join(this.home, "low.csv"), `${LOWS[pick % 2]}\n`);
  wait = () => this.page.until(() => this.runs().every(({ phase }) => phase === "ended"));

  async edit(step) {
    const [fileId, text] = [await this.tab(step), modelWith(SHIFTS[step.pick % 3])];
    await this.page.ask("edit", { fileId, text });
    this.typed.set(fileId, text);
  }

  async run(step) {
    const directions = [["hkm"], ["nt"], ["hkm"], ["hkm", "nt"]][step.pick % 4];
    const runs = directions.map((direction) => ({ direction }));
    expect(await this.page.ask("run", { fileId: await this.tab(step), runs })).not.toHaveProperty(
      "fault",
    );
    await this.page.catchUp();
    if (step.pick < 8) await this.wait();
  }

  async cancel(step) {
    await this.run({ ...step, pick: 8 + (step.pick % 4) });
    const fileIds = [...this.page.files.keys()];
    for (let times = step.pick % 3 ? 1 : 2; times > 0; times--)
      await this.page.ask("cancel", { fileIds });
  }

  async verify(step) {
    const runIds = this.shown(await this.tab(step))
      .slice(0, 1)
      .map(({ id }) => id);
    await this.page.ask("rerun", { runIds, verify: true });
    await this.page.catchUp();
    await this.wait();
  }

  async reload() {
    this.page.close();
    this.page = await connect(this.server.url);
  }

  async crash() {
    await this.server.stop("SIGKILL");
    await this.start();
  }

  async export(step) {
    await this.wait();
    const fileId = await this.tab(step);
    const runs = this.shown(fileId).sort((a, b) => a.style - b.style);
    if (runs.length === 0) return;
    const runIds = runs.map(({ id }) => id);
    const { answer, fault } = await this.page.ask("saveReport", { fileId, runIds, format: "json" });
    await this.page.catchUp();
    // The tab may have just noticed that its data has changed back.
    if (runIds.some((id) => this.page.runs.get(id).isShelved)) return;
    expect(fault).toBeUndefined();
    const { problem, runs: exported } = JSON.parse(await this.page.download(answer));
    expect(exported).toMatchObject(
      runIds.map((id) => {
        const { options, result, iterations } = this.page.runs.get(id);
        return { ...result, options, iterations };
      }),
    );
    expect(new Set(exported.map(({ dataFiles }) => JSON.stringify(dataFiles))).size).toBe(1);
    const shift = SHIFTS.find((each) => sha256(modelWith(each)) === problem.sha256);
    for (const { status, objective, dataFiles } of exported) {
      const low = LOWS.find((each) => sha256(`${each}\n`) === dataFiles[0].sha256);
      if (status === "solved") expect(objective).toBeCloseTo(shift + low, 4);
    }
  }

  /** A finished run may give way only to the same answer, with at least its proof. */
  async expectNothingLost() {
    await this.page.catchUp();
    const gist = ({ fileId, options, result }) =>
      JSON.stringify([fileId, options.direction, result.status, result.objective]);
    const present = this.runs().filter(({ result }) => result);
    for (const run of present) this.finished.set(run.id, run);
    for (const run of this.finished.values()) {
      const isHeir = (other) =>
        !run.cancelled && gist(other) === gist(run) && (other.result.proof || !run.result.proof);
      expect(
        present.some((other) => other.id === run.id || isHeir(other)),
        gist(run),
      ).toBe(true);
    }
    for (const [fileId, text] of this.typed)
      expect(this.page.files.get(fileId)?.model?.text ?? modelWith(0)).toBe(text);
  }
}

const ACTIONS = "open edit edit data run run run cancel verify reload crash export export".split(
  " ",
);
const step = fc.record({
  action: fc.noBias(fc.constantFrom(...ACTIONS)),
  name: fc.noBias(fc.constantFrom(NAMES[0], ...NAMES)),
  pick: fc.noBias(fc.nat(11)),
});

test(
  "no finished run or typed text is lost, and every export agrees with the records",
  { timeout: 60_000 * COUNT },
  () =>
    fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 30, maxLength: 30 }), async (steps) => {
        const user = new User();
        await user.begin();
        try {
          const ending = ["wait", "crash", "export"].map((action) => ({ action, name: NAMES[0] }));
          for (const each of [...steps, ...ending]) {
            await user[each.action](each);
            await user.expectNothingLost();
          }
        } finally {
          await user.server.stop();
        }
      }),
      { numRuns: COUNT, endOnFailure: true },
    ),
);
