import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { homeFolder } from "../../src/home.ts";
import { packagePath } from "../../src/package-root.ts";
import { conewalk } from "../support/run.ts";
import * as electron from "./electron-stand-in.js";

vi.mock("electron", () => import("./electron-stand-in.js"));

const { app, seen, user } = electron;
const home = mkdtempSync(join(tmpdir(), "conewalk-"));
const example = (name) => packagePath("examples", name);
const events = [];
const eventually = (test) => vi.waitUntil(() => events.findLast(test), { timeout: 60_000 });
let bridge;

beforeAll(async () => {
  vi.stubEnv("CONEWALK_HOME", home);
  process.argv = ["electron", "--some-flag", ".", example("corner.dat-s")];
  await import(packagePath("out/main/index.js"));
  await vi.waitUntil(() => seen.windows.length);
  // As in the sandbox, the preload is a plain script that can require nothing else.
  const { preload } = seen.windows[0].options.webPreferences;
  runInNewContext(readFileSync(preload, "utf8"), { require: (name) => ({ electron })[name] });
  bridge = seen.exposed.conewalk;
  bridge.subscribe((event) => events.push(event));
});

afterAll(() => {
  app.emit("will-quit");
  rmSync(home, { recursive: true });
});

test("the argument is opened, solved through the preload, and reported", async () => {
  const [{ id: fileId, name }] = (await eventually(({ type }) => type === "snapshot")).files;
  expect(name).toBe("corner.dat-s");
  await bridge.request("run", { fileId, runs: [{ direction: "nt" }] });
  const { run } = await eventually((event) => event.run?.phase === "ended");
  expect(run.result.objective).toBeCloseTo(-2.96937, 5);

  const save = () => bridge.request("saveReport", { fileId, runIds: [run.id], format: "json" });
  expect(await save()).toEqual({ answer: null });
  user.savesAs = join(home, "report.json");
  await save();
  expect(JSON.parse(readFileSync(user.savesAs, "utf8")).runs[0].direction).toBe("nt");
});

test("files arrive by dialog, drop, a second instance and the macOS event", async () => {
  user.opens = [example("face.dat-s")];
  await bridge.chooseFiles();
  await bridge.openFiles([{ path: example("empty.dat-s") }, { name: "made up by the page" }]);
  app.emit("second-instance", {}, ["electron", ".", "lovasz.dat-s"], packagePath("examples"));
  app.emit("open-file", { preventDefault() {} }, example("spin-glass.dat-s"));
  const recent = seen.menu
    .flatMap((menu) => menu.submenu ?? [])
    .find(({ label }) => label === "Open recent");
  expect(recent.submenu.slice(0, 4).map(({ label }) => label)).toEqual(
    ["spin-glass", "lovasz", "empty", "face"].map((name) => example(`${name}.dat-s`)),
  );
  expect(seen.windows).toHaveLength(1);
});

test("the page is sandboxed, goes nowhere, and is served nothing but itself", async () => {
  const [{ options, url, webContents }] = seen.windows;
  expect(options.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  const navigation = { preventDefault: vi.fn() };
  webContents.emit("will-navigate", navigation);
  expect(navigation.preventDefault).toHaveBeenCalled();
  expect(seen.openWindow()).toEqual({ action: "deny" });
  expect(seen.permits("media")).toBe(false);

  const page = seen.fetch(url);
  expect(page.headers.get("Content-Security-Policy")).toContain("default-src 'none'");
  const [, script] = /src="([^"]+)"/.exec(await page.text());
  expect(seen.fetch(new URL(script, url).href).status).toBe(200);
  expect(seen.fetch(`${url}assets/../../main/index.js`).status).toBe(404);
});

test("other senders and bad payloads are refused", async () => {
  const frames = [
    null,
    { url: "file:///page.html", parent: null },
    { url: seen.windows[0].url, parent: {} },
  ];
  for (const handler of seen.handlers.values())
    for (const senderFrame of frames) expect(() => handler({ senderFrame })).toThrow("sender");
  for (const [name, payload] of [
    ["constructor", {}],
    ["close", { fileId: 1 }],
    ["openRecent", { path: packagePath("LICENSE") }],
  ])
    expect(await bridge.request(name, payload)).toHaveProperty("fault");
});

test("menus reach the page, and the theme and the window's place are kept", async () => {
  seen.menu.find(({ label }) => label === "&Run").submenu[0].click();
  expect(events.at(-1)).toEqual({ type: "command", command: "run" });
  await bridge.request("setPreferences", { theme: "dark" });
  expect(electron.nativeTheme.themeSource).toBe("dark");
  seen.windows[0].emit("close");
  const settings = JSON.parse(readFileSync(join(home, "settings.json"), "utf8"));
  expect(settings).toMatchObject({ preferences: { theme: "dark" }, window: { width: 1111 } });
});

test("a dialog opens in the folder of the last file", async () => {
  user.opens = [packagePath("examples/corner.dat-s")];
  await bridge.chooseFiles();
  await bridge.chooseFiles();
  expect(seen.dialog.defaultPath).toBe(packagePath("examples"));
});

const recentItems = () =>
  seen.menu.flatMap((menu) => menu.submenu ?? []).find(({ label }) => label === "Open recent")
    .submenu;
const tabNamed = async (name, test = () => true) =>
  (await eventually(({ file }) => file?.name === name && !file.reading && test(file))).file;

test("a desktop entry's file:// address is opened", async () => {
  const path = join(home, "with space é.dat-s");
  cpSync(example("corner.dat-s"), path);
  app.emit("second-instance", {}, ["electron", ".", pathToFileURL(path).href], "/");
  expect(recentItems()[0].label).toBe(path);
  expect((await tabNamed("with space é.dat-s")).problem.constraints).toBe(2);
});

test("dialogs give a model its data and its start, and Save As gives it a new home", async () => {
  const [model, data, start] = ["m.lmi", "data/low.csv", "data/warm.txt"].map((name) =>
    join(home, name),
  );
  mkdirSync(join(home, "data"));
  writeFileSync(model, "variable x\nx >= readmatrix('low.csv')");
  for (const path of [data, start]) writeFileSync(path, "3\n");
  const choose = (path, purpose) => ((user.opens = [path]), bridge.chooseFiles(purpose));
  await choose(model);
  const { id: fileId } = await tabNamed("m.lmi", ({ fault }) => fault);
  await choose(data, { fileId, role: "data" });
  await choose(start, { fileId, role: "start" });
  await tabNamed("m.lmi", ({ problem, initial }) => problem && initial === "warm.txt");

  user.savesAs = join(home, "moved.lmi");
  await bridge.request("saveModel", { fileId, ask: true });
  await bridge.request("edit", { fileId, text: "% later" });
  await bridge.request("saveModel", { fileId, ask: false });
  expect(readFileSync(user.savesAs, "utf8")).toBe("% later");
  expect(recentItems()[0].label).toBe(user.savesAs);
});

test("typing that another page has not seen is moved aside, and not replaced", async () => {
  await bridge.request("newModel", {});
  const { id: fileId, model } = events.findLast(({ file }) => file?.model).file;
  for (const author of ["first", "second"])
    await bridge.request("edit", { fileId, text: `% ${author}`, author, base: model.revision });
  const textOf = (name) => events.findLast(({ file }) => file?.name === name).file.model.text;
  expect(["untitled.lmi", "other-untitled.lmi"].map(textOf)).toEqual(["% second", "% first"]);
});

test("a dropped folder becomes a set with all its problems, and a recent item", async () => {
  const folder = join(home, "mixed");
  mkdirSync(folder);
  conewalk("convert", example("corner.dat-s"), join(folder, "corner.mat"));
  writeFileSync(join(folder, "model.lmi"), "variable x\nx >= 1");
  const lastSet = () => events.findLast(({ type }) => type === "set").set;
  await bridge.openFiles([{ path: folder }]);
  const { id, name, fileIds } = lastSet();
  expect([name, fileIds.length]).toEqual(["mixed", 2]);
  await bridge.request("closeSet", { setId: id });

  recentItems()[0].click();
  expect(lastSet()).toMatchObject({ name, id: expect.not.stringMatching(id) });
  await bridge.request("closeSet", { setId: lastSet().id });
  for (const file of ["corner.mat", "model.lmi"]) rmSync(join(folder, file));
  recentItems()[0].click();
  expect(seen.error).toContain("holds no problem files");
  recentItems().at(-1).click();
  expect(recentItems().map(({ label }) => label)).toEqual([undefined, "Clear"]);
});

test("a command for a closed window waits until the new page listens", async () => {
  const [{ webContents }] = seen.windows.splice(0);
  webContents.isDestroyed = () => true;
  events.length = 0;
  seen.menu.find(({ label }) => label === "&File").submenu[0].click();
  expect([seen.windows.length, events]).toEqual([1, []]);
  await electron.ipcRenderer.invoke("conewalk:subscribe");
  expect(events.map(({ type }) => type)).toEqual(["snapshot", "command"]);
});

test("a relative home is made absolute, as Electron needs", () => {
  vi.stubEnv("CONEWALK_HOME", "here");
  expect(homeFolder()).toBe(join(process.cwd(), "here"));
});

test("the requests of a set still run and sum up a study, and name no file of their own", async () => {
  const paths = ["corner.dat-s", "empty.dat-s", "face.dat-s"].map((name) => ({
    path: example(name),
  }));
  const lastSet = () => events.findLast(({ type }) => type === "set").set;
  await bridge.openFiles(paths);
  const setId = lastSet().id;
  const runs = [{ direction: "aho", tolerance: 1e-8 }];
  expect(await bridge.request("runSet", { setId, runs })).not.toHaveProperty("fault");
  await vi.waitUntil(() => !lastSet().isRunning, { timeout: 60_000 });
  expect(lastSet().runs).toMatchObject(runs);

  user.savesAs = join(home, "summary.csv");
  await bridge.request("saveSummary", { setId, format: "csv" });
  expect(readFileSync(user.savesAs, "utf8")).toMatch(
    /^file,direction,status.*\r\ncorner.dat-s,aho,solved/,
  );
  await bridge.request("focus", { fileId: lastSet().fileIds[2] });
  expect(events.findLast(({ type }) => type === "run").run).toMatchObject({
    fileId: lastSet().fileIds[2],
    result: { status: "solved" },
  });

  // Saved elsewhere, it finds its problems from there, and takes its runs along.
  user.savesAs = join(home, "set.json");
  await bridge.request("saveStudy", { setId, ask: true });
  expect(conewalk("study", user.savesAs).stderr).toContain("3 of 3 runs are in");
  await bridge.request("editStudy", { setId, study: { problems: [example("lovasz.dat-s")] } });
  expect(lastSet().fault.reason).toContain("did not come with the study");
  await bridge.request("closeSet", { setId });
});
