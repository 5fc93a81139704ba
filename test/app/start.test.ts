import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { scratchFolder } from "../support/paths.ts";

test.runIf(process.platform === "linux")(
  "without a display, npm start says so in one line and serves the window",
  async () => {
    const env = {
      ...process.env,
      DISPLAY: "",
      WAYLAND_DISPLAY: "",
      BROWSER: "",
      CONEWALK_HOME: scratchFolder(),
    };
    const child = spawn(process.execPath, [packagePath("scripts/start.js")], { env });
    onTestFinished(() => void child.kill());
    const complaints = text(child.stderr);
    const [url] = await once(child.stdout, "data");
    expect(await (await fetch(String(url))).text()).toContain("<title>Conewalk</title>");
    child.kill();
    expect(await complaints).toMatch(/^There is no display, .*\n$/);
  },
);

test("in a clone that has only its command line, ui builds the window first", () => {
  const clone = scratchFolder();
  for (const part of ["bin", "scripts", "out/node", "package.json"])
    cpSync(packagePath(part), join(clone, part), { recursive: true });
  for (const part of ["src", "build/Release", "out/host"])
    mkdirSync(join(clone, part), { recursive: true });
  writeFileSync(join(clone, "build/Release/conewalk.node"), "");
  // The real build takes long, and `npm test` has just done it. This one's server only says hello.
  const server = 'export const startServer = async () => ({ url: "built" });';
  writeFileSync(
    join(clone, "scripts/lib/build-bundles.js"),
    `import { writeFileSync } from "node:fs";
    export const buildNodeBundles = () => {};
    export const buildWindowBundles = () => writeFileSync("out/host/server.js", ${JSON.stringify(server)});`,
  );
  const options = { cwd: clone, encoding: "utf8" };
  expect(
    spawnSync(process.execPath, ["bin/conewalk.js", "ui", "--no-open"], options),
  ).toMatchObject({
    stdout: "built\n",
    status: 0,
  });
});
