import { readdirSync } from "node:fs";
import { request } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../support/paths.ts";
import { conewalk } from "../support/run.ts";
import { startUi } from "../support/server.ts";

async function start() {
  const home = scratchFolder();
  const { url, stop } = await startUi(home);
  onTestFinished(() => stop());
  /** Always to this test's own server, whatever the headers claim. */
  const status = (path, { body, ...options } = {}) =>
    new Promise((resolve, reject) => {
      const target = { host: "127.0.0.1", port: url.port, path, agent: false, ...options };
      request(target, (response) => resolve(response.resume().statusCode))
        .on("error", reject)
        .end(body);
    });
  return { home, url, stop, status, root: url.pathname };
}

test("the page needs the token, a loopback name and its own origin", async () => {
  const { url, status, root } = await start();
  expect(url.hostname).toBe("127.0.0.1");
  expect(await status(root)).toBe(200);
  expect(await status(root, { headers: { host: "localhost:9" } })).toBe(200);
  for (const path of ["/", "/events", root.replace(/\w/g, "x")])
    expect(await status(path)).toBe(403);
  for (const host of ["elsewhere.invalid", "127.0.0.1.elsewhere.invalid"])
    expect(await status(root, { headers: { host } })).toBe(403);

  const post = (headers) =>
    status(`${root}request/clearRecent`, { method: "POST", body: "{}", headers });
  expect(await post({ origin: url.origin })).toBe(200);
  for (const headers of [{}, { origin: "null" }, { origin: "http://127.0.0.1:9" }])
    expect(await post(headers)).toBe(403);
});

test("it serves no other file, and takes no oversized or broken request", async () => {
  const { url, status, root } = await start();
  for (const path of [
    "../../package.json",
    "assets/../../host/server.js",
    "assets/%2e%2e/index.html",
    "download/../settings.json",
  ])
    expect(await status(root + path)).toBe(404);
  const post = (path, body, more) =>
    status(root + path, { method: "POST", body, headers: { origin: url.origin, ...more } });
  expect(await post("upload", "", { "content-length": 2 ** 30 + 1 })).toBe(413);
  expect(await post("upload", "x", { "transfer-encoding": "chunked" })).toBe(411);
  expect(await post("request/run", "{")).toBe(400);
  expect(await status(root)).toBe(200);
});

test("it says when its port or file is not to be had, and cleans up when stopped", async () => {
  const { home, url, stop } = await start();
  expect(conewalk("ui", "--no-open", "--port", url.port)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("in use"),
  });
  expect(conewalk("ui", "--no-open", "missing.dat-s")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no such file"),
  });
  expect(readdirSync(home)).toHaveLength(2);
  await stop("SIGINT");
  expect(readdirSync(home, { recursive: true })).toEqual(["windows"]);
});
