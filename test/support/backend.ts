import { request as send } from "node:http";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { vi } from "vitest";

/** What a page knows of a running `conewalk ui`, and its requests. */
export async function connect(url) {
  const call = (route, method, body) =>
    new Promise((resolve, reject) => {
      const options = { method, headers: { origin: url.origin }, agent: false };
      send(new URL(route, url), options, resolve).on("error", reject).end(body);
    });
  const page = {
    files: new Map(),
    runs: new Map(),
    events: [],
    /** Gives the reply, with its `answer` or its `fault`. */
    ask: async (name, payload) =>
      JSON.parse(await text(await call(`request/${name}`, "POST", JSON.stringify(payload)))),
    download: async ({ url }) => text(await call(url, "GET")),
    until: (test) => vi.waitUntil(test, { timeout: 60_000, interval: 2 }),
    close: () => stream.destroy(),
  };
  const stream = await call("events", "GET");
  createInterface(stream)
    .on("error", () => {})
    .on("line", (line) => {
      if (!line.endsWith("}")) return;
      const event = JSON.parse(line.slice("data: ".length));
      for (const file of [event.files ?? [], event.file ?? []].flat())
        page.files.set(file.id, file);
      for (const run of [event.runs ?? [], event.run ?? []].flat()) page.runs.set(run.id, run);
      if (event.type === "removed") page.runs.delete(event.runId);
      page.events.push(event);
    });
  await page.until(() => page.events.length > 0);
  /** Resolves once all events so far have come. */
  page.catchUp = async () => {
    const { length } = page.events;
    await page.ask("setPreferences", {});
    await page.until(() => page.events.slice(length).some(({ type }) => type === "preferences"));
  };
  return page;
}
