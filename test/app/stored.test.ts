import { spawn } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Drafts } from "../../app/backend/drafts.ts";
import { SettingsStore } from "../../app/backend/settings.ts";
import { fixture, scratchFolder } from "../support/paths.ts";

test("settings and drafts of version 1 open whole, and later keys survive a change", () => {
  const home = scratchFolder();
  cpSync(fixture("home-v1"), home, { recursive: true });
  const stored = JSON.parse(readFileSync(join(home, "settings.json"), "utf8"));
  writeFileSync(join(home, "settings.json"), JSON.stringify({ ...stored, later: 1 }));
  new SettingsStore(home).update(() => ({ recent: [] }));
  expect(new SettingsStore(home).current).toEqual({ ...stored, recent: [], later: 1 });
  expect(new Drafts(home).abandoned()).toMatchObject([
    ["draft", { name: "plant.lmi", text: "A = 2;\n" }],
  ]);
});

test.each(["", "{", "null", '"text"', '{"recent": 3, "preferences": {"theme": "plaid"}}'])(
  "damaged settings %j give the defaults",
  (text) => {
    const home = scratchFolder();
    writeFileSync(join(home, "settings.json"), text);
    expect(new SettingsStore(home).current).toMatchObject({
      formatVersion: 1,
      recent: [],
      preferences: {},
    });
  },
);

test.runIf(process.platform === "linux")("a draft is free as soon as its owner has died", () => {
  const home = scratchFolder();
  cpSync(fixture("home-v1"), home, { recursive: true });
  const path = join(home, "drafts/draft.json");
  const child = spawn("sleep", ["60"]);
  const own = (more) => {
    const draft = JSON.parse(readFileSync(path, "utf8"));
    writeFileSync(path, JSON.stringify({ ...draft, owner: child.pid, birth: undefined, ...more }));
    return new Drafts(home).abandoned().length;
  };
  expect(own()).toBe(0);
  expect.soft(own({ birth: "1" }), "its id has gone to another process").toBe(1);
  child.kill("SIGKILL");
  // Until this test yields, nobody hears of the death.
  while (!readFileSync(`/proc/${child.pid}/stat`, "utf8").includes(") Z"));
  expect(own()).toBe(1);
});
