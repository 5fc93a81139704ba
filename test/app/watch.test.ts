import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test, vi } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { encodeFrame } from "../../src/worker/frames.ts";
import { fixture, scratchFolder } from "../support/paths.ts";
import { CLI } from "../support/run.ts";
import { startUi } from "../support/server.ts";

const NO_BROWSER = { DISPLAY: "", WAYLAND_DISPLAY: "", BROWSER: "" };

function solveWatched(home, name, env = {}) {
  const settings = {
    env: {
      ...process.env,
      ...NO_BROWSER,
      CONEWALK_HOME: home,
      CONEWALK_WATCH: "1",
      TMPDIR: home,
      ...env,
    },
  };
  return promisify(execFile)(
    process.execPath,
    [CLI, "solve", packagePath("examples", name), "--json"],
    settings,
  );
}

async function snapshotOf(url) {
  const reader = (await fetch(`${url}events`)).body
    .pipeThrough(new TextDecoderStream())
    .getReader();
  let text = "";
  while (!text.includes("\n\n")) text += (await reader.read()).value;
  await reader.cancel();
  return JSON.parse(text.slice("data: ".length, text.indexOf("\n\n")));
}

/** Ends the windows that were started for this home, and gives their addresses' files. */
function windowsIn(home) {
  const names = readdirSync(join(home, "windows"));
  onTestFinished(async () => {
    for (const name of names) process.kill(parseInt(name));
    await vi.waitUntil(() => readdirSync(join(home, "windows")).length === 0, { timeout: 20_000 });
  });
  return names.map((name) => join(home, "windows", name));
}

test("solves side by side start one window, whose address only its user can read", async () => {
  const home = scratchFolder();
  const outputs = await Promise.all(
    ["corner.dat-s", "models/max-cut.lmi"].map((name) => solveWatched(home, name)),
  );
  const [path, ...others] = windowsIn(home);
  const { url } = JSON.parse(readFileSync(path, "utf8"));
  expect([others, statSync(path).mode & 0o077]).toEqual([[], 0]);
  expect(outputs.map(({ stderr }) => stderr)).toEqual(Array(2).fill(`Watch at ${url}\n`));
  const { runs } = await snapshotOf(url);
  const objectives = (results) => results.map(({ objective }) => objective).sort();
  expect(objectives(runs.map(({ result }) => result))).toEqual(
    objectives(outputs.map(({ stdout }) => JSON.parse(stdout))),
  );

  const post = (to, origin) => fetch(to, { method: "POST", body: "", headers: { Origin: origin } });
  expect((await post(new URL("/watch", url), new URL(url).origin)).status).toBe(403);
  expect((await post(`${url}watch`, "http://elsewhere.invalid")).status).toBe(403);
});

test.skipIf(process.platform !== "linux")(
  "the token stays off the browser's command line",
  async () => {
    const home = scratchFolder();
    const seen = join(home, "seen");
    writeFileSync(
      join(home, "xdg-open"),
      `#!/bin/sh\nprintf %s "$1" > "$HOME/part"; mv "$HOME/part" "$HOME/seen"`,
      { mode: 0o755 },
    );
    await solveWatched(home, "corner.dat-s", {
      BROWSER: "any",
      HOME: home,
      PATH: `${home}:${process.env.PATH}`,
    });
    const { url } = JSON.parse(readFileSync(windowsIn(home)[0], "utf8"));
    await vi.waitUntil(() => existsSync(seen), { timeout: 20_000 });
    const page = readFileSync(seen, "utf8");
    expect(page).not.toContain(new URL(url).pathname.slice(1, -1));
    expect([readFileSync(page, "utf8"), statSync(page).mode & 0o077]).toEqual([
      expect.stringContaining(url),
      0,
    ]);
  },
);

test("a window that has died is replaced, and one that cannot be had costs no answer", async () => {
  const home = scratchFolder();
  const dead = await startUi(home);
  await dead.stop("SIGKILL");
  const { stderr } = await solveWatched(home, "corner.dat-s");
  const [path] = windowsIn(home);
  expect(stderr).toMatch(/^Watch at/);
  expect(stderr).not.toContain(dead.url.href);

  const unwatched = await solveWatched(home, "corner.dat-s", { CONEWALK_HOME: path });
  expect([JSON.parse(unwatched.stdout).status, unwatched.stderr]).toEqual([
    "solved",
    expect.stringContaining("cannot be watched"),
  ]);
});

test("a program with an older Conewalk is watched too", async () => {
  const { url, stop } = await startUi(scratchFolder());
  onTestFinished(() => stop());
  const { problem, runs } = JSON.parse(readFileSync(fixture("reports/version-1.json"), "utf8"));
  const [result] = runs;
  const frames = [
    { problem, bytes: Buffer.from("unread"), siblings: [], options: result.options },
    ...[{ activity: "Seeking" }, ...result.iterations.map((row) => ({ row })), { result }],
  ];
  const body = Buffer.concat(frames.flatMap(encodeFrame));
  await (
    await fetch(`${url}watch`, { method: "POST", body, headers: { Origin: url.origin } })
  ).text();
  const [run] = (await snapshotOf(url)).runs;
  expect([run.result.status, run.iterations]).toEqual(["solved", result.iterations]);
});
